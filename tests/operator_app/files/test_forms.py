"""Every way of saving one roster gives the clean file's plan."""

import io
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import pytest
import xlsxwriter

from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet, open_source, read_roster
from tests.fleets import terms_with

HEADERS = ["truck", "company", "ready", "destination", "distance_km", "wait_cost_per_min"]
ROWS = [
    ["00417", "Sjöbergs Åkeri", "2026-03-02 08:00", "Jönköping", "1290.5", "7.5"],
    ["B 2", "Öresund Frakt", "2026-03-02 08:02", "Jönköping", "1290.5", ""],
    ["C 3", "Sjöbergs Åkeri", "2026-03-02 08:04", "Jönköping", "1290.5", "12"],
]
MINUTES = (0, 2, 4)


def table(headers=HEADERS, **columns):
    rows = [list(row) for row in ROWS]
    for field, cells in columns.items():
        for row, cell in zip(rows, cells, strict=True):
            row[HEADERS.index(field)] = cell
    return [list(headers), *rows]


def text(rows, separator=";", newline="\n"):
    return "".join(separator.join(row) + newline for row in rows)


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        codes = {datetime: "yyyy-mm-dd hh:mm", date: "dd/mm/yy", time: "hh:mm", timedelta: "[h]:mm"}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name == "Hidden":
                sheet.hide()
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    cell, code = cell if isinstance(cell, tuple) else (cell, codes.get(type(cell)))
                    style = book.add_format({"num_format": code or "General"})
                    if isinstance(cell, str) and cell.startswith("#"):
                        sheet.write_formula(number, column, "=1/0", style, cell)
                    else:
                        sheet.write(number, column, cell, style)
    return content.getvalue()


@pytest.fixture
def plan(run, write):
    def plan(content, *options, name="roster.csv"):
        return run("plan", write(content, name), "--json", "--date", "2026-03-02", *options)

    return plan


@pytest.fixture
def clean(plan):
    made = plan(text(table(), ",")).json
    # 1290.5 km × 35 l × 15 SEK × 10% = 677.51, and the wait of 4 minutes costs 7.50 each.
    (departure,) = made["departures"]
    assert {truck["saving"] for truck in departure["trucks"]} == {"0.00", "677.51"}
    assert {truck["wait_cost"] for truck in departure["trucks"]} == {"30.00", "20.00", "0.00"}
    return made


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850", "mac-roman"]
)
def test_encodings(plan, clean, encoding):
    assert plan(text(table()).encode(encoding)).json == clean


def test_a_polish_code_page_is_recognised_and_named(plan):
    ran = plan("Pojazd;Przewoźnik;Odjazd;Cel\nA;Żubr;8:00;Łódź\n".encode("cp1250"))
    assert ran.json["departures"][0]["destination"] == "Łódź"
    assert "cp1250" in ran.err


LAYOUTS = {
    "tabs": text(table(), "\t"),
    "bars": text(table(), "|"),
    "windows lines": text(table(), newline="\r\n"),
    "old mac lines": text(table(), newline="\r"),
    "sep line": "sep=^\n" + text(table(), "^"),
    "titles": text([["Ferry list, quay 3"], [], ["Printed", "today"], *table()]),
    "gaps": text(["", *row[:2], "", *row[2:], ""] for row in [*table()[:2], [], *table()[2:]]),
    "quoted": text([f'" {cell} "' for cell in row] for row in table()),
    "reordered": text(row[::-1] for row in table()),
    "total": text([*table(), ["Total", "3 trucks"]]),
    "header twice": text([*table()[:2], HEADERS, *table()[2:]]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(plan, clean, layout):
    assert plan(LAYOUTS[layout]).json == clean


@pytest.mark.parametrize(
    "headers",
    [
        " TRUCK ;Company;READY;Destination;Distance (km);Wait cost [SEK/min]",
        "Plate;Carrier;Departure;To;distanceKm;waiting-cost per minute",
        "Vehicle No.;Haulier;ETD;Bound for;KM;Wait cost",
        "Regnr;Åkeri;Avgång;Mål;Sträcka;Väntekostnad kr/min",
        "Kennzeichen;Spedition;Abfahrt;Ziel;Entfernung in km;Wartekosten pro Minute",
        "Kenteken;Vervoerder;Vertrek;Bestemming;Afstand;Wachtkosten",
        "Immatriculation;Transporteur;Départ;Destination;Distance;Coût d'attente",
        "Nr rejestracyjny;Przewoźnik;Odjazd;Cel;Odległość;Koszt oczekiwania",
    ],
)
def test_headers(plan, clean, headers):
    assert plan(text(table(headers.split(";")))).json == clean


@pytest.mark.parametrize("distance", ["1290,5", "1.290,50", "1,290.5", "1 290,5", "1'290.5 km"])
@pytest.mark.parametrize("empty", ["NA", "NULL", "-"])
def test_numbers(plan, clean, distance, empty):
    rows = table(distance_km=[distance] * 3, wait_cost_per_min=["7,50", empty, "12,000"])
    assert plan(text(rows)).json == clean


@pytest.mark.parametrize(
    "spelling",
    [
        "8:0{}",
        "08.0{}",
        "080{}",
        "8:0{} AM",
        "08:0{}:00",
        "2026-03-02T07:0{}:00Z",
        "2026-03-02 09:0{}+02:00",
        "02.03.2026 08:0{}",
        "2 March 2026 8:0{}",
        "2026-03-01 32:0{}",
    ],
)
def test_times(plan, clean, spelling):
    assert plan(text(table(ready=map(spelling.format, MINUTES)))).json == clean


def test_evening_times_and_seconds(plan):
    ran = plan("truck,company,ready\nA,X,8:04:01 PM\n")
    assert ran.json["departures"][0]["time"] == "2026-03-02T20:05:00+01:00"


CELL_TIMES = {
    "datetime": [datetime(2026, 3, 2, 8, minute) for minute in MINUTES],
    "time": [time(8, minute) for minute in MINUTES],
    "duration": [timedelta(hours=8, minutes=minute) for minute in MINUTES],
    "fraction": [(480 + minute) / 1440 for minute in MINUTES],
    "serial": [46083 + (480 + minute) / 1440 for minute in MINUTES],
    "hhmm": [800 + minute for minute in MINUTES],
    "h.mm": [8 + minute / 100 for minute in MINUTES],
}


@pytest.mark.parametrize("kind", CELL_TIMES)
def test_workbook_times(plan, clean, kind):
    rows = table(ready=CELL_TIMES[kind], distance_km=[1290.5] * 3)
    assert plan(workbook(Trucks=rows), name="misnamed.csv").json == clean


def test_a_workbook_time_past_midnight_is_the_next_day(plan):
    rows = [HEADERS[:3], ["A", "X", ((24 * 60 + 10) / 1440, "hh:mm")]]
    assert plan(workbook(S=rows)).json["departures"][0]["time"] == "2026-03-03T00:10:00+01:00"


def test_a_date_and_a_time_in_separate_columns(plan, clean):
    rows = table(ready=[f"8:0{minute}" for minute in MINUTES])
    dated = [[*row, cell] for row, cell in zip(rows, ["Date", *["2.3.2026"] * 3], strict=True)]
    assert plan(text(dated), "--date", "2027-01-01").json == clean


@pytest.mark.parametrize("name", ["office.xls", "office.ods"])
def test_files_saved_by_libreoffice(plan, clean, rosters, name):
    assert plan((rosters / name).read_bytes(), "--date", "2027-01-01", name=name).json == clean


def test_a_number_shown_with_leading_zeros_keeps_them(plan, clean):
    assert plan(workbook(S=table(truck=[(417, "00000"), "B 2", "C 3"]))).json == clean


def test_the_visible_sheet_with_the_table_is_found(plan, clean):
    ran = plan(workbook(Notes=[["Call quay 3"]], Trucks=table(), Hidden=table()[:2]))
    assert ran.json == clean
    assert 'sheet "Trucks"' in ran.err


def test_a_formula_error_is_not_an_empty_cell(plan):
    ran = plan(workbook(S=table(wait_cost_per_min=[7.5, "#REF!", 12])))
    assert ran.code == 1
    assert 'Row 3, column wait_cost_per_min: "#REF!" is not a number' in ran.err


@pytest.mark.parametrize("name", ["shown.xlsx", "shown.xls", "shown.ods"])
def test_a_workbook_is_read_as_it_is_shown(rosters, name):
    options = ImportOptions(date(2026, 3, 2))
    reading = read_roster(load_sheet(open_source(rosters / name), options), options, terms_with())
    assert [(row.truck, row.destination, row.distance_km) for row in reading.rows] == [
        ("00417", "Kiel", Decimal("160.9344")),
        ("B", "Kiel", None),
    ]
    assert reading.rows[1].own.wait_cost_per_min == Decimal("7.125")
    faults = [(problem.row, problem.field) for problem in reading.problems]
    assert faults == [
        (4, "distance_km"),
        (5, "follower_saving"),
        (6, "wait_cost_per_min"),
        (7, "destination"),
    ]
    assert "Hidden rows were read too: 3." in reading.notes[0]


@pytest.mark.parametrize("slot", ["08:00-09:00", "2026-03-02 08:02-08:30", "22:00-02:00"])
def test_a_time_slot_is_not_taken_for_an_offset(plan, slot):
    made = plan(f"truck,company,ready\nA,X,{slot}\n").json
    assert made["departures"][0]["time"] == f"2026-03-02T{slot[-11:-6]}:00+01:00"


@pytest.mark.parametrize("ready", ["2026-03-02T02:00-05:00", "02:00:00-05:00"])
def test_an_unmistakable_western_offset_is_read(plan, ready):
    made = plan(f"truck,company,ready\nA,X,{ready}\n").json
    assert made["departures"][0]["time"] == "2026-03-02T08:00:00+01:00"


def test_a_forms_unused_lines_and_its_total_are_left_out(plan, clean):
    numbered = [["No", *HEADERS], *([n, *row] for n, row in enumerate(ROWS)), [3], [4]]
    assert plan(workbook(S=[*numbered, ["", "Total", "", 3]])).json == clean


QUESTIONS = {
    "date order": (
        text(table(ready=[f"02/03/2026 8:0{minute}" for minute in MINUTES])),
        ["--date-order", "dmy"],
    ),
    "decimal mark": (
        text(table(wait_cost_per_min=["7.500", "", "12"])),
        ["--decimal", "point"],
    ),
    "two candidates": (
        text([*row, "Plate" if row is rows[0] else "?"] for rows in [table()] for row in rows),
        ["--column", "truck=truck"],
    ),
    "unknown header": (text(table(["Rig", *HEADERS[1:]])), ["--column", "truck=rig"]),
    "two sheets": (workbook(Monday=table()[:2], Tuesday=table()), ["--sheet", "tuesday"]),
}


@pytest.mark.parametrize("question", QUESTIONS)
def test_what_cannot_be_decided_names_the_option_that_settles_it(plan, clean, question):
    content, answer = QUESTIONS[question]
    asked = plan(content)
    assert asked.code == 1
    assert answer[0] in asked.err
    assert plan(content, *answer).json == clean


def test_a_swedish_spreadsheet(run, rosters):
    made = run("plan", rosters / "swedish-excel.csv", "--json").json
    (departure,) = made["departures"]
    assert "T08:04" in departure["time"]
    assert {truck["truck"] for truck in departure["trucks"]} == {"ABC 123", "00417", "KLM 907"}
    assert [each["company"] for each in made["companies"]] == ["Sjöbergs Åkeri", "Öresund Frakt"]
    assert {(t["saving"], t["payment"]) for t in departure["trucks"][1:]} == {("152.51", "-50.84")}


def test_a_booking_systems_export(run, rosters):
    refused = run("plan", rosters / "transport-export.csv")
    assert refused.code == 1
    assert "Row 6" in refused.err
    assert "spreadsheet's zero" in refused.err
    ran = run("plan", rosters / "transport-export.csv", "--skip-bad-rows", "--json")
    alone, platoon = ran.json["departures"]
    assert (len(alone["trucks"]), platoon["destination"]) == (1, "Eastport, Coast")
    assert [truck["payment"] for truck in platoon["trucks"]] == ["421.40", "-210.70", "-210.70"]
    assert '"Booking Ref"' in ran.err

"""Which rows and columns of an office's table are trips, in CSV and in workbooks."""

import csv
import io

import pytest

from operator_app.files.reading.table.content import says_cancelled
from tests.office_tools import CLEAN, DAY, offered, planned, trips
from tests.operator_app.files.test_forms import workbook

HEADER = "Truck;Company;Ready;Destination"
A, B, C, D = ROWS = [f"{truck};{company};{ready[11:]};{to}" for truck, company, ready, to in CLEAN]
EXTRA = "MNO 345;Delta Last;08:01;Hamburg"


def beside(header, *cells):
    return [
        f"{HEADER};{header}",
        *(f"{row};{cell}" for row, cell in zip(ROWS, cells * 4, strict=False)),
    ]


def reordered(*order):
    return [";".join(row.split(";")[index] for index in order) for row in ROWS]


def grouped(first, second, header="Truck;Company;Ready"):
    a, b, c, d = reordered(0, 1, 2)
    return [header, first, a, b, second, c, d]


@pytest.fixture
def plan(run, write):
    def plan(lines, *options, as_workbook=False, command="plan"):
        rows, text = [line.split(";") for line in lines], io.StringIO()
        csv.writer(text, delimiter=";").writerows(rows)
        content = workbook(S=rows) if as_workbook else text.getvalue()
        return run(command, write(content), "--json", *DAY, *options)

    return plan


READ = {
    "no header": ROWS,
    "no header, under a title": ["Quay 3", "", *ROWS],
    "no header, reordered": reordered(2, 3, 0, 1),
    "no header, company first": reordered(1, 0, 2, 3),
    "no header, a status": [*(f"{row};OK" for row in ROWS), f"{EXTRA};Cancelled"],
    "formats under the header": [HEADER, ";;hh:mm;", *ROWS],
    "two languages": [HEADER, "Lastbil;Åkeri;Klar;Mål", *ROWS],
    "a band over the header": ["Vehicle;;Trip;", "Plate;Carrier;Departure;Destination", *ROWS],
    "spanning headings": [
        "Truck;Company;Departure;;Destination",
        ";;date;time;",
        *(r.replace(";08", ";2026-03-02;08") for r in ROWS),
    ],
    "the upper row completes it": ["Truck;Company;;", "number;name;Departure;Destination", *ROWS],
    "pages": [
        "Lista",
        HEADER,
        A,
        B,
        "Utskriven 2026-03-01;;Sida 1 av 2",
        "Lista",
        HEADER.upper(),
        C,
        D,
        "Seite 2/2",
    ],
    "subtotals": [HEADER, A, B, "Hamburg total;2", C, D, "Zwischensumme;;;2", "Grand total;4;4;4"],
    "headings that repeat a column": [HEADER, "Hamburg", A, B, "Total Hamburg", "Berlin", C, D],
    "headings that name their field": grouped("Destination: Hamburg", "Destination: Berlin"),
    "dittos": [HEADER, A, B.replace("Hamburg", "〃"), C, D.replace("Berlin", '- " -')],
    "a ditto status": [*beside("Status", "OK"), f"{EXTRA};Avbokad", "PQR 678;do.;Dito;idem;do."],
    "a ticked column": [*beside("Cancelled", "", "no"), f"{EXTRA};x"],
    "a second status": [*beside("Status;Booking status", "Open;OK"), f"{EXTRA};Open;No-show"],
    "a cancelled row is not checked": [*beside("Status", "Not cancelled"), "TBC;;soon;;Storniert"],
    "one origin in two spellings": beside("Från", "Ystad", "YSTAD", ""),
    "times under From": beside("From", "07:00", "07:30"),
    "a delivery time": beside("Delivery date;Time (delivery)", "2026-03-04;14:00"),
    "two dates beside dated times": [
        each.replace(";08", ";2026-03-02 08")
        for each in beside("Date;Loading date", "2026-02-01;2026-02-27")
    ],
    "two dates that agree": beside("Date;Loading date", "2026-03-02;2026-03-02"),
    "labelled headings": grouped("Destination:;Hamburg", "Destination:;Berlin"),
    "Entladeort": ["Kennzeichen;Spedition;Ladezeit;Entladeort", *ROWS],
}
ALSO_IN_A_WORKBOOK = (
    "no header",
    "spanning headings",
    "pages",
    "subtotals",
    "a ditto status",
    "headings that name their field",
)


@pytest.mark.parametrize("kind", READ)
def test_a_table_is_read_without_a_question(plan, kind):
    assert trips(plan(READ[kind])) == CLEAN
    if kind in ALSO_IN_A_WORKBOOK:
        assert trips(plan(READ[kind], as_workbook=True)) == CLEAN


ASKED = {
    "two times without a header": ([f"{row};14:30" for row in ROWS], "--column", "ready=column 3"),
    "headings": (grouped("Hamburg:", "Berlin:"), "--column", "destination=Group heading"),
    "a header for each group": (
        ["Hamburg", *grouped("", "Berlin")[:5], "Truck;Company;Ready", *reordered(0, 1, 2)[2:]],
        "--column",
        "destination=Group heading",
    ),
    "headings that are no places": ([HEADER, "Early", A, "Late", B, C, D], "--column", "origin="),
    "a group of cancelled trips": (
        [HEADER, "Booked", *ROWS, "Cancelled", EXTRA],
        "--column",
        "origin=",
    ),
    "headings with counts": (
        grouped("Hamburg;2 trucks", "Berlin;(2)"),
        "--column",
        "destination=Group heading",
    ),
    "indented headings": (grouped(";Hamburg", ";Berlin"), "--column", "destination=Group heading"),
    "the port that they came from": (
        beside("From", "Rostock", "Travemünde"),
        "--column",
        "origin=",
    ),
    "Ankunft": (
        ["LKW;Firma;Zeit;Ziel;Ankunft", *beside("", "14:00")[1:]],
        "--column",
        "ready=Zeit",
    ),
    "a time after the delivery date": (
        ["Truck;Company;Out;Destination;Delivery date;Time", *beside("", "2026-03-04;14:00")[1:]],
        "--column",
        "ready=Out",
    ),
    "types": (
        ["Fordon;Åkeri;Klar;Mål;Nr", *(f"Kylbil;{r}" for r in reordered(1, 2, 3, 0))],
        "--column",
        "truck=Nr",
    ),
}


@pytest.mark.parametrize("kind", ASKED)
def test_following_the_advice_gives_the_right_plan(plan, kind):
    lines, *answer = ASKED[kind]
    asked = plan(lines)
    assert asked.code == 1
    assert "--skip-bad-rows" not in asked.err
    assert trips(plan(lines, *offered(asked, *answer))) == CLEAN


def test_headings_that_are_depots_lead_to_one_depot(plan):
    lines = [HEADER, "Ystad", *ROWS, "Umeå", EXTRA]
    first = offered(plan(lines), "--column", "origin=Group heading")
    second = offered(plan(lines, *first), "--only", "Group heading=Ystad")
    assert trips(plan(lines, *first, *second)) == CLEAN


def test_headings_that_are_dates_date_their_rows(plan):
    lines = [HEADER, "2026-03-01", EXTRA, "2026-03-02", *ROWS]
    assert trips(plan(lines, "--from", "2026-03-02")) == CLEAN


def test_names_without_a_header_or_a_sign_are_asked_about(plan):
    lines = ["08:00;Kiel;Maersk;ABC 123"]
    answer = offered(plan(lines), "--column", "company=column 3")
    assert trips(plan(lines, *answer)) == [("ABC 123", "Maersk", "2026-03-02T08:00", "Kiel")]


@pytest.mark.parametrize(
    "lines",
    [
        [HEADER, "ABC 123;Alfa;soon;Kiel", B],
        [HEADER, "ABC 123", B],
        ["ABC 123;Alfa Frakt;;Kiel", B],
        [HEADER, 'ABC 123;Alfa;08:00;"', B],
    ],
)
def test_a_faulty_first_trip_is_not_taken_for_a_header_or_a_heading(plan, lines):
    assert "has 1 bad row" in plan(lines).err


def test_a_row_of_units_converts_or_asks(plan):
    header, *rows = beside("Distance", "20")
    assert {t["distance_km"] for t in planned(plan([header, ";;;;[mil]", *rows]))} == {200}
    assert "another unit" in plan([header, "", ";;;;leagues", *rows]).err


@pytest.mark.parametrize(
    "status",
    [
        "CANCELED",
        "Cancelled - not paid",
        "no_show",
        "Inställd",
        "nicht erschienen",
        "Geannuleerd",
        "Annulée",
        "Odwołany",
    ],
)
def test_cancelled(status):
    assert says_cancelled(status)


@pytest.mark.parametrize(
    "status",
    [
        "Not cancelled",
        "not yet cancelled",
        "Ej avbokad",
        "nicht storniert",
        "non annulé",
        "Cancelled: no",
        "Cancellable",
        "",
    ],
)
def test_not_cancelled(status):
    assert not says_cancelled(status)


def test_filters_take_any_value_of_a_header_and_all_headers(plan):
    lines = [
        *beside("Quay;Line;km", "1;TT;1.5", "2;tt;1.250"),
        f"{EXTRA};3;TT;1,5",
        "?;;soon;;1;Stena;",
    ]
    only = ("--only", "quay=1", "--only", "QUAY=2", "--only", "line=TT")
    ran = plan(lines, *only)
    assert trips(ran) == CLEAN
    assert {truck["distance_km"] for truck in planned(ran)} == {1.5, 1.25}
    assert plan(lines, *only, command="compare").code == 0


def test_a_filter_that_matches_nothing_says_what_there_is(plan):
    lines = beside("Origin", "Ystad")
    assert 'It has "Ystad" (4)' in plan(lines, "--only", "Origin=Malmö").err
    assert 'The headers are "Truck"' in plan(lines, "--only", "Quay=1").err
    assert "The list has 2026-03-02" in plan(lines, "--from", "2026-03-03").err
    assert plan(lines, "--only", "Ystad").code == 2
    assert plan(lines, "--from", "2026-03-03", "--to", "2026-03-02").code == 2


def test_other_days_are_not_checked_and_their_origins_do_not_count(plan):
    lines = [each.replace(";08", ";02/03/2026 08") for each in beside("Origin", "Ystad")]
    lines += ["X 1;;14/03/2026 08:00;Kiel;Umeå", "X 2;Alfa;14/03/2026 soon;Kiel;Umeå"]
    assert trips(plan(lines, "--to", "2026-03-02")) == CLEAN


def test_the_columns_and_the_days_are_named(plan):
    ran = plan(["Regnr;Åkeri;Klar", "A;X;23:00", "B;X;24:10"])
    assert 'Columns used: truck from "Regnr", company from "Åkeri", ready from "Klar".' in ran.err
    assert "2026-03-02 (1 truck), 2026-03-03 (1 truck)" in ran.err


def test_an_unknown_column_of_dates_is_offered(plan):
    lines = beside("Körs", "2026-03-05")
    ran = plan(lines, *offered(plan(lines), "--column", "date=Körs"))
    assert {trip[2][:10] for trip in trips(ran)} == {"2026-03-05"}


def test_a_remark_that_cancels_is_pointed_out(plan):
    lines = [*beside("Remarks", "Call first"), f"{EXTRA};Cancelled by phone"]
    assert trips(plan(lines, *offered(plan(lines), "--column", "status=Remarks"))) == CLEAN

"""Slots, whole hours, short dates, weekdays and titles: never a silent wrong day."""

from dataclasses import replace
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest

from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet, read_roster
from operator_app.files.reading.typed import read_typed
from tests.fleets import terms_with
from tests.operator_app.files.test_forms import text, workbook

MONDAY = date(2026, 3, 2)
LATER = date(2026, 3, 20)
HOME = "Europe/Stockholm"


def table(*ready, dates=(), title=None):
    rows = [[f"T{n}", "Alfa", cell, *dates[n : n + 1]] for n, cell in enumerate(ready)]
    return [*[[title]] * bool(title), ["truck", "company", "ready", *["date"] * bool(dates)], *rows]


def read(rows, day=MONDAY, zone=HOME, **choices):
    data = rows if isinstance(rows, bytes) else text(rows).encode()
    options = ImportOptions(day, **choices)
    sheet = load_sheet(Source("list", data), options)
    return read_roster(sheet, options, replace(terms_with(), timezone=zone))


def shown(minute, zone=HOME):
    return f"{datetime.fromtimestamp(minute * 60, UTC).astimezone(ZoneInfo(zone)):%Y-%m-%d %H:%M}"


def times(reading, zone=HOME):
    assert (reading.problems, reading.questions) == ([], [])
    return [shown(row.ready_min, zone) for row in reading.rows]


USUAL = ["02T08:00", "02T08:02", "02T08:03", "02T08:05"]
SAMPLES = {
    "time-slots": USUAL,
    "whole-hours": USUAL,
    "date-in-title": USUAL,
    "plus-one": ["02T23:55", "02T23:58", "03T00:01", "03T00:03"],
    "weekdays": ["02T08:00", "02T08:02", "03T08:03", "03T08:05"],
}


@pytest.mark.parametrize("name", SAMPLES)
def test_office_samples(run, rosters, name):
    day = [] if name == "date-in-title" else ["--date", "2026-03-02"]
    made = run("plan", rosters / "office" / f"{name}.csv", "--json", *day).json
    ready = sorted(truck["ready"] for each in made["departures"] for truck in each["trucks"])
    assert ready == [f"2026-03-{each}:00+01:00" for each in SAMPLES[name]]


FORMS = {
    "2026-03-02 08:00": """08:00-08:30|08:00 - 08:30|08:00–08:30|8.00—8.30|0800-0830|8-9|8 to 9|
        8 bis 9 Uhr|von 8 bis 9|kl 8-9|8 till 9|van 8 tot 9 uur|de 8h à 9h|8h-9h|8h00-8h30|
        od 8 do 9|8-9 Uhr|8-9 am|8am-1pm|8-1 pm|08:00-20:00|08:00:00-08:30:00|07:00-07:30 UTC|
        2026-03-02 08:00-08:30|2026-03-02 8-9|2.3.2026 08:00 bis 09:00|08:00-08:30 2.3.2026|
        2026-03-02 08:00 - 2026-03-02 21:00|Mon 08:00-09:00|08:00 - 09:00 2.3.2026|
        02:00:00-05:00|08:00+01:00|08:00+01|08:00 UTC+1|2026-03-02T08:00+1|2026-03-02 08:00:00+1|
        8 Uhr|8.00 Uhr|kl 8|kl. 8|klockan 8|8h|8 h|8 uur|8u|om 8 uur|godz. 8|o godz. 8|à 8 heures|
        8 o'clock|at 8|2.3.2026 um 8 Uhr|2 mars 2026 à 8h|08:00 h|0800 hrs|8 h 00|kl 8.00|080000|
        260302 08:00|260302 0800|260302T0800|2603020800|260302 kl 8|080000 2.3.2026|
        2.3. 08:00|02.03. 08.00|2.3. 8 Uhr|2.3 08:00|2 Mar 08:00|Mar 2 8am|2nd March 8:00|
        2 maart 8.00|2 marca 08:00|08:00 2 Mar|8 Uhr 2.3.|2026-03-02 (Mon) 08:00|
        Mon 08:00|mån 08:00|Mo. 8 Uhr|ma 08:00|lun. 8h|pon. 08:00|Montag, 2. März 2026 08:00""",
    "2026-03-02 10:00": "2.3. 10 Uhr|2 Mar 10 am|2 Mar 10.00|10-11",
    "2026-03-02 20:00": "8-9 pm|8:00-9:00 PM|20-21|20:00-02:00|20:00-00:30+1|8pm-1am",
    "2026-03-03 00:01": """00:01+1|00:01 +1|00:01 (+1)|0001+1|00:01+1d|00:01 +1 Tag|00:01:00+1|
        2026-03-02 00:01 (+1)|mar. 3 mars 00:01|00:01+1 - 00:30+1|12:01 AM +1""",
    "2026-03-14 08:00": "14/3 08:00|14-3 08:00|3/14 08:00|Sat 14/3 8-9",
}


@pytest.mark.parametrize("moment", FORMS)
def test_forms_in_text_in_a_workbook_and_typed(moment):
    forms = [each.strip() for each in FORMS[moment].split("|")]
    options, terms = ImportOptions(MONDAY), terms_with()
    typed = {form: shown(read_typed({"ready": form}, options, terms)["ready"]) for form in forms}
    assert typed == dict.fromkeys(forms, moment)
    rows = table(*forms[:2])
    assert times(read(rows)) == times(read(workbook(S=rows))) == [moment] * 2


@pytest.mark.parametrize(
    ("ready", "fault"),
    [
        ("08:00-05:00", "long span of time or have an offset"),
        ("23:55-1", "day before or in an offset"),
        ("08:00+2", "later day or in an offset"),
        ("2026-03-02 00:01+1", "later day or in an offset"),
        ("Mon 00:01+1", "both a weekday and"),
        ("Tue 2026-03-02 08:00", "another weekday than its date, Monday 2 March 2026"),
        ("260302", "no time of day"),
        ("2 Mar", "no time of day"),
        ("Mon", "no time of day"),
        ("31.2. 08:00", "does not exist"),
        ("bis 8 Uhr", "not a time"),
        ("8-75", "not a time"),
        ("8", "could be a clock time"),
    ],
)
def test_what_is_unclear_is_a_bad_cell(ready, fault):
    (problem,) = read(table(ready)).problems
    assert fault in problem.fault


def test_the_terminals_own_offset_is_no_slot_unless_the_column_has_slots():
    zone = "America/New_York"
    assert times(read(table("08:00-05:00"), zone=zone), zone) == ["2026-03-02 08:00"]
    both = read(table("04:00-04:30", "04:30-05:00"), zone=zone)
    assert times(both, zone) == ["2026-03-02 04:00", "2026-03-02 04:30"]


@pytest.mark.parametrize("cell", ["260302", 260302, "2.3.", "02.03", "2 Mar", "Mon", "Mo 2.3."])
def test_a_column_of_short_dates(cell):
    rows = table("08:00", dates=[cell])
    data = rows if isinstance(cell, str) else workbook(S=rows)
    assert times(read(data)) == ["2026-03-02 08:00"]


def test_a_serial_number_is_still_a_date():
    assert times(read(table("08:00", dates=["46083"]), LATER)) == ["2026-03-02 08:00"]


@pytest.mark.parametrize("day", [date(2025, 12, 30), date(2026, 1, 2)])
def test_dates_without_a_year_cross_new_year(day):
    reading = read(table("31/12 23:50", "1/1 00:10"), day)
    assert times(reading) == ["2025-12-31 23:50", "2026-01-01 00:10"]
    assert "without a year" in reading.notes[-1]


@pytest.mark.parametrize(
    "rows", [table("2/3 08:00"), table("020326 08:00"), table("08:00", dates=["2-3"])]
)
def test_an_open_order_is_asked(rows):
    assert [each.option for each in read(rows).questions] == ["date_order"]
    assert times(read(rows, date_order="dmy")) == ["2026-03-02 08:00"]
    assert times(read(rows, date_order="mdy")) == ["2026-02-03 08:00"]


def test_weekdays_count_from_the_day_being_planned():
    reading = read(table("Di 00:10", "So 23:50", "Mo 08:00"))
    assert times(reading) == ["2026-03-03 00:10", "2026-03-01 23:50", "2026-03-02 08:00"]


def test_weekdays_that_miss_the_day_are_asked_about():
    rows = table("mar. 08:00", "mer. 08:00")
    assert "--date 2026-03-03" in str(read(rows).questions[0])
    assert times(read(rows, date(2026, 3, 3))) == ["2026-03-03 08:00", "2026-03-04 08:00"]


def test_a_weekday_is_checked_against_the_column_of_dates():
    (problem,) = read(table("Mon 08:00", "Tue 08:00", dates=["2.3.2026"] * 2)).problems
    assert (problem.row, problem.field) == (3, "ready")


def test_a_time_without_a_weekday_among_several_is_a_bad_cell():
    assert [each.row for each in read(table("Mon 08:00", "Tue 08:00", "09:00")).problems] == [4]


@pytest.mark.parametrize(
    "title",
    [
        "Avgångar måndag 2 mars",
        "Abfahrten am 02.03.2026, gedruckt am 01.03.2026 17:45",
        "Printed 2026-03-01 17:45 - Departures 2026-03-02 - Page 1/2",
        "Vertrek ma 2-3",
        "Départs du lundi 02/03/2026",
        "Wyjazdy 2 marca 2026 r.",
        "Lista 260302",
        date(2026, 3, 2),
    ],
)
def test_a_title_gives_the_day(title):
    rows = table("08:00", title=title)
    reading = read(rows if isinstance(title, str) else workbook(S=rows), LATER)
    assert times(reading) == ["2026-03-02 08:00"]
    assert "Monday 2 March 2026" in reading.notes[-1]


@pytest.mark.parametrize("name", ["2026-03-02", "2.3.", "Mon 2 Mar"])
def test_a_sheets_name_gives_the_day(name):
    assert times(read(workbook(**{name: table("08:00")}), LATER)) == ["2026-03-02 08:00"]


@pytest.mark.parametrize(
    "title",
    ["Printed on 2026-03-02", "Utskriven 2 mars", "Stand: 2.3.26", "Page 1/2", "Tel 08-12-34 56"],
)
def test_other_numbers_in_a_title_are_not_the_day(title):
    reading = read(table("08:00", title=title), LATER)
    assert (times(reading), reading.notes) == (["2026-03-20 08:00"], [])


def test_the_chosen_day_wins_over_a_title_with_a_warning(run, write):
    path = write(text(table("08:00", title="Departures 2026-03-02")), "list.csv")
    ran = run("plan", path, "--json", "--date", "2026-03-20")
    assert ran.json["departures"][0]["time"].startswith("2026-03-20")
    assert "Monday 2 March 2026, but" in ran.err


@pytest.mark.parametrize("title", ["List 02/03/2026", "2.3.2026 to 3.3.2026", "2-3 March 2026"])
def test_a_title_with_two_days_is_asked_about(title):
    rows = table("08:00", title=title)
    assert "--date 2026-03-02" in str(read(rows, LATER).questions[0])
    assert times(read(rows, day_chosen=True)) == ["2026-03-02 08:00"]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_date_that_shows_no_time_is_not_midnight(rosters, kind):
    reading = read((rosters / f"bare-date.{kind}").read_bytes())
    assert [shown(row.ready_min) for row in reading.rows] == [
        "2026-03-02 23:55",
        "2026-03-03 00:00",
    ]
    assert [(each.row, each.fault[:18]) for each in reading.problems] == [(4, "has no time of day")]

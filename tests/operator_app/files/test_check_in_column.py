"""The roster's columns `checked_in` and `drive_left_min`."""

from dataclasses import replace
from datetime import date, datetime, time

import pytest

from core.day import Day, Roster
from core.merging import update_day
from core.planner import make_plan
from core.roster import Register, resolve
from core.standing import Choices, standing_of
from core.terms import Terms
from core.times import local_time
from operator_app.files.reading.cells import Sheet
from operator_app.files.reading.header_meanings import meaning_of
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet, open_source, read_roster
from operator_app.files.reading.words import vocabulary
from operator_app.files.writing.exports import write_roster

DAY = date(2026, 3, 2)
TERMS = Terms(timezone="Europe/Stockholm")
HEADER = ["truck", "company", "ready", "checked_in"]


def read(rows, header=HEADER, **options):
    grid = [header, *([f"T {number}", "Alfa", *row] for number, row in enumerate(rows))]
    return read_roster(Sheet(grid), ImportOptions(DAY, **options), TERMS)


def came(row):
    if row.checked_in_min is None:
        return None
    return f"{local_time(row.checked_in_min, TERMS.timezone):%m-%d %H:%M}"


@pytest.mark.parametrize(
    ("listed", "cell", "expected"),
    [
        ("08:00", "08:07", "03-02 08:07"),
        ("08:00", "08:07:01", "03-02 08:08"),
        ("08:00", "8.07", "03-02 08:07"),
        ("08:00", "0807", "03-02 08:07"),
        ("08:00", "07:07Z", "03-02 08:07"),
        ("08:00", time(8, 7), "03-02 08:07"),
        ("08:00", 0.34375, "03-02 08:15"),
        ("08:00", datetime(1899, 12, 30, 8, 7), "03-02 08:07"),
        ("08:00", datetime(2026, 3, 3, 9, 0), "03-03 09:00"),
        ("08:00", "3.3.2026 09:00", "03-03 09:00"),
        ("08:00", "Tue 09:00", "03-03 09:00"),
        ("23:55", "00:07", "03-03 00:07"),
        ("23:55", "24:07", "03-03 00:07"),
        ("23:55", "23:07Z", "03-03 00:07"),
        ("23:55", "23:59:30", "03-03 00:00"),
        ("00:05", "23:58", "03-01 23:58"),
        ("24:05", "24:10", "03-03 00:10"),
        ("2026-03-28 23:55", "03:05", "03-29 03:05"),
        *(("08:00", mark, None) for mark in ("", "-", "--:--", "NULL", "#N/A", "No show", "nej")),
    ],
)
def test_a_check_in_is_read_near_its_listed_time(listed, cell, expected):
    reading = read([[listed, cell]], strict_check_ins=True)
    assert [came(row) for row in reading.rows] == [expected]


def test_a_workbooks_bare_date_among_times_is_midnight():
    rows = [["23:55", datetime(2026, 3, 2, 23, 58)], ["23:55", date(2026, 3, 3)]]
    assert [came(row) for row in read(rows).rows] == ["03-02 23:58", "03-03 00:00"]


@pytest.mark.parametrize("cell", ["yes", "8", 8.5, "2026-03-02", "2026-03-29 02:30", "08:61"])
def test_an_unreadable_check_in_is_a_problem_only_for_the_gate(cell):
    strict = read([["08:00", cell]], strict_check_ins=True)
    assert [(each.row, each.field) for each in strict.problems] == [(2, "checked_in")]
    assert not strict.rows
    lenient = read([["08:00", cell]])
    assert [came(row) for row in lenient.rows] == [None]
    assert "left empty, in rows: 2" in lenient.notes[-1]


@pytest.mark.parametrize(
    ("header", "cells", "option"),
    [
        (HEADER, ["02/03/2026 08:07"], "date_order"),
        ([*HEADER, "Arrived"], ["08:07", "08:09"], "checked_in"),
    ],
)
def test_only_the_gate_asks_about_check_ins(header, cells, option):
    strict = read([["08:00", *cells]], header, strict_check_ins=True)
    assert [question.option for question in strict.questions] == [option]
    assert [came(row) for row in read([["08:00", *cells]], header).rows] == [None]


def test_every_header_of_a_check_in_is_read_and_names_no_other_field():
    for header in vocabulary()["check_in_headers"]:
        assert meaning_of(header) is None
        reading = read([["08:00", "08:07"]], [*HEADER[:3], header.upper()])
        assert came(reading.rows[0]) == "03-02 08:07"


def test_a_header_can_be_chosen_and_can_name_the_zone():
    header = ["truck", "company", "ETA", "Arrival (UTC)"]
    reading = read([["08:00", "07:07"]], header, columns={"checked_in": "Arrival (UTC)"})
    assert came(reading.rows[0]) == "03-02 08:07"


@pytest.mark.parametrize(
    ("header", "cell", "minutes"),
    [("drive_left_min", "90", 90), ("Restlenkzeit (Std)", "1,5", 90), ("Körtid kvar", "4:30", 270)],
)
def test_driving_time_left_is_read_in_minutes(header, cell, minutes):
    assert read([["08:00", cell]], [*HEADER[:3], header]).rows[0].drive_left_min == minutes


@pytest.mark.parametrize("name", ["roster.csv", "roster.xlsx"])
def test_an_export_with_both_columns_imports_unchanged(tmp_path, name):
    cells = [["23:55", "00:00", "0"], ["23:55", "", "90"], ["23:55", "00:07", ""]]
    rows = read(cells, [*HEADER, "drive_left_min"]).rows
    write_roster(tmp_path / name, rows, TERMS.timezone)
    options = ImportOptions(DAY, strict_check_ins=True)
    again = read_roster(load_sheet(open_source(tmp_path / name), options), options, TERMS)
    assert again.rows == rows


def test_a_newer_lists_check_ins_keep_the_pins_and_the_plan():
    def standing(day):
        return standing_of(day, TERMS, Register(), Choices("even-out"), [])

    rows = read([["08:00", ""], ["08:00", ""]]).rows
    plan = make_plan(resolve(rows, TERMS, Register(), 0).trips, TERMS, "even-out")
    day = Day(DAY, Roster(tuple(rows)).pinned(plan.departures, TERMS), plan)
    newer = read([["08:00", "08:07"], ["08:00", ""]])
    roster = update_day(standing(day), newer.rows, newer.columns).roster
    assert [came(row) for row in roster.rows] == ["03-02 08:07", None]
    after = standing(replace(day, roster=roster))
    assert after.pinned_ids == {2, 3}
    assert not after.why_out_of_date

"""Narrowing an export in the import dialog, and lists that cancel trips."""

import pytest

from operator_app.gui.plan.booking import BookingForm
from tests.office_tools import CLEAN
from tests.window_tools import column_of

HEADER = "Truck,Company,Ready,Status\n"


def trucks(operator):
    return column_of(operator.page.roster.table, "Truck")


def pick(operator, dialog, box, value):
    assert box.findData(value) >= 0
    box.setCurrentIndex(box.findData(value))
    operator.settle(dialog)


@pytest.mark.parametrize(
    "name", ["cancelled.csv", "struck-out.xlsx", "no-header.csv", "two-days.csv"]
)
def test_office_rosters_are_imported(operator, rosters, name):
    operator.import_file(rosters / "office" / name)
    assert trucks(operator) == [trip[0] for trip in CLEAN]


def test_group_headings_are_chosen_as_the_destination(operator, rosters):
    def choose(dialog):
        assert not dialog.ok_button.isEnabled()
        pick(operator, dialog, dialog.answers.boxes["destination"], "Group heading")
        dialog.ok_button.click()

    operator.import_file(rosters / "office" / "group-headings.csv", choose)
    assert column_of(operator.page.roster.table, "Destination") == [trip[3] for trip in CLEAN]


def test_the_depot_is_remembered_for_the_layout_but_the_day_is_not(operator):
    def export(day):
        return (
            "Truck,Company,Date,Time,Origin\n"
            f"A{day},X,2026-03-0{day},8:00,Ystad\nB,X,2026-03-0{day},8:00,Umeå\n"
        )

    def narrow(dialog):
        filters = dialog.answers.filters
        assert "several places" in dialog.problem.label.text()
        assert not dialog.ok_button.isEnabled()
        pick(operator, dialog, filters.boxes["Origin"], "Ystad")
        pick(operator, dialog, filters.add, "Date")
        pick(operator, dialog, filters.boxes["Date"], "2026-03-02")
        dialog.ok_button.click()

    operator.import_text(export(2), narrow)
    assert trucks(operator) == ["A2"]
    operator.restart()
    operator.import_text(export(3))
    assert trucks(operator) == ["A3"]


def test_bad_rows_of_other_days_are_not_shown(operator):
    def check(dialog):
        assert (dialog.ok_button.text(), column_of(dialog.grid, "Truck")) == ("Import", ["A"])

    rows = "A,X,2026-03-02 8:00,\nB,X,2026-03-09 8:00,\nC,,2026-03-09 8:00,\n"
    operator.import_text(HEADER + rows, check)


def test_a_list_that_cancels_a_waiting_truck_takes_it_off_the_day(operator):
    def check(dialog):
        assert "taken off the day: B, C." in dialog.counts.text()
        assert "booked, so reverse the booking: A." in dialog.counts.text()
        dialog.ok_button.click()

    operator.import_text(HEADER + "A,X,8:00,\nB,X,9:00,\nC,X,10:00,\nB,X,18:00,\n")
    operator.plan()
    operator.select("A")
    operator.expect(BookingForm)
    operator.press("Book…")
    operator.import_text(HEADER + "A,X,8:00,Cancelled\nB,X,9:00,Cancelled\nC,X,,No show\n", check)
    assert column_of(operator.page.roster.table, "Ready") == ["08:00", "18:00"]
    operator.import_text(HEADER + "C,X,10:00,Confirmed\n")
    assert sorted(trucks(operator)) == ["A", "B", "C"]


def test_a_truck_after_midnight_is_cancelled_from_the_evening_that_has_it(operator):
    operator.import_text(HEADER + "A,X,23:59,\nB,X,24:01,\n")
    operator.import_text(HEADER + "A,X,23:59,\nB,X,24:01,Cancelled\n")
    assert trucks(operator) == ["A"]

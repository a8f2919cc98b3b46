"""A list that is imported again after its trucks have come to the gate."""

from dataclasses import replace
from datetime import date

from core.merging import update_day
from core.roster import Row
from core.standing import Choices
from operator_app.desk import days
from operator_app.desk.gate import calling
from tests.fleets import EIGHT, terms_with
from tests.gate_tools import book_all, check_in, gate_of, list_trucks

ROW = Row(1, "A", "Alfa", EIGHT)
FIELDS = "company", "ready_min"


def the_day(desk):
    return days.open_day(desk, date(2026, 3, 2), Choices("even-out"))


def test_a_cancelled_truck_that_has_checked_in_stays_and_is_noted(desk):
    list_trucks(desk, terms_with(), [ROW])
    check_in(desk, "A", EIGHT)
    update = update_day(the_day(desk), [], FIELDS, [("A", EIGHT)])
    assert (update.roster.rows, update.withdrawn) == ((ROW,), [])
    assert update.cancelled_at_gate == ["A"]


def test_a_new_time_changes_the_row_and_not_the_check_in(desk):
    list_trucks(desk, terms_with(), [ROW])
    checked_in = check_in(desk, "A", EIGHT)
    delayed = replace(ROW, ready_min=EIGHT + 90)
    update = update_day(the_day(desk), [delayed], FIELDS)
    days.save_roster(desk, the_day(desk), update.roster)
    assert the_day(desk).at_gate == {ROW.id: checked_in}
    assert gate_of(desk).waiting == (checked_in,)


def test_a_truck_that_left_hours_after_its_listed_time_is_not_added_again(desk):
    list_trucks(desk, terms_with(), [ROW])
    calling.send_now(desk, check_in(desk, "A", EIGHT + 240).id, EIGHT + 240)
    book_all(desk)
    update = update_day(the_day(desk), [ROW], FIELDS)
    assert (update.outcomes, update.roster.rows) == ({ROW.id: "booked"}, (ROW,))

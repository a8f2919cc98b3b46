"""What was stored in an earlier format can be worked on."""

import json
import shutil
from datetime import date
from pathlib import Path

import pytest

from core.standing import Choices
from operator_app.desk import accounts, days
from operator_app.desk.desk import Desk
from tests.ledger_tools import behind_its_back, problems, rehash
from tests.road_bookings import TREE

FIXTURES = Path(__file__).parents[1] / "ledgers"
FIRST_SEAL = json.loads((FIXTURES / "format-1.json").read_text())["verify"]["seal"]


@pytest.fixture
def upgraded(desk):
    return Desk(shutil.copy(FIXTURES / "format-1.db", desk.path))


def book_the_saved_day(desk, day):
    standing = days.open_day(desk, day, Choices("even-out"))
    ids = days.book(desk, standing, standing.unbooked)
    return standing, [each for each in accounts.bookings(desk, None) if each.id in ids]


def test_a_half_booked_plan_of_format_1_is_booked_to_its_end(upgraded):
    standing, booked = book_the_saved_day(upgraded, date(2026, 3, 20))
    assert {each.plan.id for each in booked} == {standing.booked[0].plan.id}
    shown = {each.key: each.number for each in standing.departures}
    assert [each.departure.number for each in booked] == [shown[d.key] for d in standing.unbooked]
    after = days.open_day(upgraded, date(2026, 3, 20), standing.choices)
    assert {each.key: each.number for each in after.departures} == shown
    assert not after.waiting
    assert problems(upgraded.path, FIRST_SEAL) == []


def test_no_booking_of_format_1_can_follow_one_of_format_2(upgraded):
    _, booked = book_the_saved_day(upgraded, date(2026, 3, 20))
    with behind_its_back(upgraded.path) as connection:
        for table in ("routes", "legs", "platoons"):
            connection.execute(
                f"DELETE FROM {table} WHERE entry_id = (SELECT max(id) FROM entries)"
            )
        rehash(connection)
    assert f"(booking {booked[-1].id}): its routes are missing" in problems(upgraded.path)[0]


def test_a_backup_of_format_1_is_restored_and_left_as_it_was(run, rosters, tmp_path):
    backup = shutil.copy(FIXTURES / "format-1.db", tmp_path / "old.sqlite")
    run("plan", rosters / "three-trucks.csv", "--book")
    assert run("restore", backup, "--json").json["seal"] == FIRST_SEAL
    assert backup.read_bytes() == (FIXTURES / "format-1.db").read_bytes()
    bookings = run("history", "--json").json["bookings"]
    assert {each["platoon"] for each in bookings} == {None}
    assert all(len(each["legs"]) == (len(each["trucks"]) > 1) for each in bookings)


def test_new_numbers_leave_room_for_the_platoons_of_format_1(run, write, upgraded):
    roster = write("truck,company,ready\nX,Alfa,2026-03-20 15:00\nY,Alfa,2026-03-20 15:00\n")
    # One platoon is booked, and the saved plan has numbers up to P5.
    assert run("plan", roster, "--book", "--json").json["departures"][0]["platoon"] == 6


def test_a_saved_day_of_format_2_books_on_its_roads(desk):
    opened = Desk(shutil.copy(FIXTURES / "format-2.db", desk.path))
    opened.save_terms(TREE)
    _, booked = book_the_saved_day(opened, date(2026, 3, 30))
    assert sorted(len(each.departure.legs) for each in booked) == [0, 4]
    assert problems(opened.path, FIRST_SEAL) == []

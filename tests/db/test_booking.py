import random
import subprocess
import sys
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from core.bookings import StaleScores
from core.day import Roster
from core.errors import Refusal
from core.periods import Period
from core.standing import Choices
from core.watch import Watch
from operator_app.desk import accounts, days
from tests.ledger_tools import EVER, day, fleet_rows, planned, problems


def test_over_200_days_leading_rotates_and_scores_stay_close(desk):
    led, rode, spreads = Counter(), Counter(), []
    for number in range(200):
        rows = [replace(row, score=None) for row in fleet_rows(number, trucks=12, span_min=30)]
        plan = planned(desk, rows, "score")
        accounts.book_plan(desk, plan)
        for platoon in (each for each in plan.departures if each.is_platoon):
            led[platoon.leader.truck] += 1
            rode.update(trip.truck for trip in platoon.trips)
        scores = [truck.score / 1e6 for truck in accounts.truck_scores(desk)]
        spreads.append(max(scores) - min(scores))
    share = led.total() / rode.total()
    assert len(led) == 12
    assert all(abs(led[truck] / rode[truck] - share) < 0.06 for truck in rode)
    assert max(spreads) < 4
    assert problems(desk.path) == []


def test_a_changed_ready_time_is_still_the_same_trip(desk):
    rows = fleet_rows(0)
    accounts.book_plan(desk, planned(desk, rows))
    nudged = replace(rows[0], truck="trk-0", ready_min=rows[0].ready_min + 10)
    with pytest.raises(Refusal, match=r"TRK 0.* is already in booking \d"):
        accounts.book_plan(desk, planned(desk, [nudged]))
    assert accounts.book_plan(
        desk, planned(desk, [replace(nudged, ready_min=nudged.ready_min + 1)])
    )


def test_a_plan_is_not_made_stale_by_its_own_bookings(desk):
    morning = fleet_rows(0, span_min=0)
    evening = [replace(row, id=row.id + 10, ready_min=row.ready_min + 600) for row in morning]
    standing = days.open_day(desk, day(0), Choices("score"))
    standing = days.save_roster(desk, standing, Roster((*morning, *evening)))
    standing = days.keep_plan(desk, standing, standing.plan_again(None, Watch()))
    rival = planned(desk, fleet_rows(1), "score")
    first, second = standing.departures
    days.book(desk, standing, [first])
    with pytest.raises(StaleScores):
        accounts.book_plan(desk, rival)
    assert days.book(desk, standing, [second]) == [2]
    assert problems(desk.path) == []


def test_a_ledger_keeps_one_currency(desk):
    accounts.book_plan(desk, planned(desk, fleet_rows(0)))
    plan = planned(desk, fleet_rows(1))
    euros = replace(plan.terms, currency="EUR")
    with pytest.raises(Refusal, match="kept in SEK"):
        accounts.book_plan(desk, replace(plan, terms=euros))
    with pytest.raises(Refusal, match="bookings in SEK"):
        desk.save_terms(euros)


def test_a_range_of_closed_and_open_days_names_the_open_part(desk):
    accounts.book_plan(desk, planned(desk, fleet_rows(0)))
    accounts.settle(desk, Period(day(0), day(2)), close=True)
    with pytest.raises(Refusal, match="open part is 2026-03-01 and 2026-03-05 to 2026-03-07"):
        accounts.settle(desk, Period(day(-1), day(5)))


def test_a_renaming_leaves_history_as_it_was(desk):
    accounts.book_plan(desk, planned(desk, fleet_rows(0)))
    before = accounts.bookings(desk, EVER)
    desk.save_companies([], {"Company 0": "New"})
    assert accounts.bookings(desk, EVER) == before
    assert list(accounts.settle(desk, EVER).balances) == ["Company 1", "Company 2", "New"]
    with pytest.raises(Refusal, match="another company"):
        desk.save_companies([], {"Company 1": "company 0"})


def test_two_windows_cannot_overwrite_each_others_day(desk):
    one = other = days.open_day(desk, day(0), Choices("score"))
    days.save_roster(desk, one, Roster(tuple(fleet_rows(0))))
    with pytest.raises(Refusal, match="Another window"):
        days.save_roster(desk, other, Roster())
    assert days.open_day(desk, day(0), Choices("score")).day.roster.rows == tuple(fleet_rows(0))


def booker(path, *arguments):
    script = Path(__file__).with_name("booker.py")
    command = [sys.executable, script, path, *map(str, arguments)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def test_a_process_killed_100_times_leaves_every_batch_whole_or_absent(desk):
    rng = random.Random(3)
    journal = Path(f"{desk.path}-journal")
    caught_writing = 0
    waiting = booker(desk.path, 0, 50)
    for kill in range(100):
        # The next process imports while this one works.
        process, waiting = waiting, booker(desk.path, 50 * (kill + 1), 50)
        with process:
            assert process.stdout.readline() == "ready\n"
            print(file=process.stdin, flush=True)
            # The first few die while making the file, and the rest in their second booking.
            for line in ["booking", "booked", "booking"][: 1 if kill < 4 else 3]:
                assert process.stdout.readline().strip() == line
            while kill % 2 and not journal.exists() and process.poll() is None:
                pass
            time.sleep(rng.uniform(0, 0.001 if kill % 2 else 0.03))
            process.kill()
        caught_writing += journal.exists()
        accounts.settle(desk, EVER)
    with waiting:
        waiting.kill()
    trips = Counter(
        each.day for each in accounts.bookings(desk, None) for _ in each.departure.seats
    )
    assert set(trips.values()) == {40}
    assert caught_writing >= 10
    assert problems(desk.path) == []


@pytest.mark.parametrize("on_first_use", [True, False])
def test_two_processes_booking_the_same_trips_store_them_once(desk, on_first_use):
    if not on_first_use:
        desk.save_terms(desk.terms())
    processes = [booker(desk.path, 0, 8) for _ in range(2)]
    for process in processes:
        assert process.stdout.readline() == "ready\n"
    for process in processes:
        print(file=process.stdin, flush=True)
    said = Counter(line for process in processes for line in process.communicate()[0].splitlines())
    assert said == {"booking": 16, "booked": 8, "repeat": 8}
    assert sum(len(each.departure.seats) for each in accounts.bookings(desk, None)) == 8 * 40
    assert problems(desk.path) == []

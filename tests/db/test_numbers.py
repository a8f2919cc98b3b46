"""Random shifts, in which no platoon number may change its meaning."""

import random
from dataclasses import replace

import pytest

from core.roster import Row
from core.standing import Choices
from core.watch import Watch
from operator_app.desk import accounts, days
from tests.fleets import EIGHT
from tests.ledger_tools import FIRST_DAY, planned


def trucks(names, minute, first_id):
    return [Row(n, name, "Alfa", EIGHT + minute) for n, name in enumerate(names, first_id)]


def replanned(desk, rows=None, model="even-out"):
    standing = days.open_day(desk, FIRST_DAY, Choices(model))
    if rows is not None:
        standing = days.save_roster(desk, standing, standing.day.roster.with_rows(rows))
    standing = replace(standing, choices=Choices(model))
    return days.keep_plan(desk, standing, standing.plan_again(None, Watch()))


def hand_out(desk, standing):
    days.store(desk, standing.day, replace(standing, day=standing.day.having_given({})))


def named(standing):
    platoons = (each for each in standing.departures if each.is_platoon)
    return {"".join(sorted(t.truck for t in each.trips)): each.number for each in platoons}


def test_a_number_follows_the_time_and_most_of_the_trucks(desk):
    early, late = trucks("ABC", 0, 1), trucks("DE", 60, 4)
    assert named(replanned(desk, late + early)) == {"ABC": 1, "DE": 2}
    for gone, left in enumerate(["BC", "AC", "AB"]):
        rows = early[:gone] + early[gone + 1 :] + late
        assert named(replanned(desk, rows)) == {left: 1, "DE": 2}
        replanned(desk, early + late)
    assert named(replanned(desk, early + trucks("DE", 90, 4))) == {"ABC": 1, "DE": 3}
    assert named(replanned(desk, early + trucks("D", 90, 4) + trucks("F", 90, 6)))["DF"] == 4
    assert named(replanned(desk, early + late)) == {"ABC": 1, "DE": 2}


@pytest.mark.parametrize(("handed_out", "number"), [(False, 1), (True, 2)])
def test_another_model_starts_again_only_while_nothing_is_handed_out(desk, handed_out, number):
    replanned(desk, trucks("AB", 0, 1))
    standing = replanned(desk, trucks("AB", 30, 1))
    if handed_out:
        hand_out(desk, standing)
    assert named(replanned(desk, model="cooperative")) == {"AB": number}


def test_the_window_goes_on_after_a_reversed_command(desk):
    (booking_id,) = accounts.book_plan(desk, planned(desk, trucks("YZ", 0, 1)))
    accounts.reverse(desk, booking_id, "never left")
    assert named(replanned(desk, trucks("AB", 0, 1))) == {"AB": 2}


def test_the_next_day_goes_on_after_a_night_shift(desk):
    replanned(desk, trucks("AB", 0, 1) + trucks("CD", 17 * 60, 3))
    plan = accounts.numbered_for_booking(desk, planned(desk, trucks("YZ", 24 * 60, 1)))
    assert [each.number for each in plan.departures] == [3]


@pytest.mark.parametrize("seed", range(6))
def test_no_number_changes_its_meaning(desk, seed):
    draw, meanings = random.Random(seed), {}
    rows = [Row(n, f"T{n}", "Alfa", EIGHT + 30 * draw.randrange(4)) for n in range(1, 15)]
    hand_out(desk, replanned(desk, rows))
    for step in range(20):
        standing = days.open_day(desk, FIRST_DAY, Choices("even-out"))
        booked = [each.departure for each in accounts.bookings(desk, None) if not each.reversal]
        for departures in (standing.departures, booked):
            platoons = [each for each in departures if each.is_platoon]
            assert len({each.number for each in platoons}) == len(platoons)
            for each in platoons:
                plates = {trip.truck for trip in each.trips}
                time_min, earlier = meanings.setdefault(each.number, (each.time_min, [plates]))
                assert time_min == each.time_min
                assert plates in earlier or 2 * len(plates & earlier[-1]) > len(earlier[-1])
                earlier.append(plates)
        deed, rows = draw.randrange(6), list(standing.day.roster.rows)
        if deed == 0 and standing.unbooked and not standing.why_out_of_date:
            days.book(desk, standing, [draw.choice(standing.unbooked)])
        elif deed == 1 and standing.booked:
            accounts.reverse(desk, draw.choice(standing.booked).id, "never left")
        elif deed == 2:
            others = trucks([f"Y{step}", f"Z{step}"], 30 * draw.randrange(4), 1)
            accounts.book_plan(desk, planned(desk, others))
        else:
            for index in draw.sample(range(len(rows)), 4):
                if rows[index].id not in standing.booking_of:
                    ready_min, no_show = EIGHT + 30 * draw.randrange(4), draw.random() < 0.2
                    rows[index] = replace(rows[index], ready_min=ready_min, no_show=no_show)
            replanned(desk, rows, draw.choice(["even-out", "spontaneous"]))
    assert len(meanings) > 4

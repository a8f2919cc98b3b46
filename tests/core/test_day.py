"""Newer lists and edits, beside what a day already has."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from core.bookings import BookedPlan, Booking
from core.day import Day, Roster
from core.merging import merge
from core.planner import make_plan
from core.roster import Register, Row
from core.standing import Choices, standing_of
from tests.fleets import EIGHT, terms_with, trips_of

DAY, TERMS = date(2026, 3, 2), terms_with()


def rows(*trips):
    """Truck A's, each as minutes after eight and a destination."""
    return [Row(n, "A", "X", EIGHT + minutes, place) for n, (minutes, place) in enumerate(trips, 1)]


def standing(roster, left_min=None):
    """With `left_min`, the first row was booked from then."""
    booked = []
    if left_min is not None:
        trips = [trips_of(roster.rows[:1], TERMS)[0].from_now(EIGHT + left_min)]
        (departure,) = make_plan(trips, TERMS, "even-out").departures
        booked = [Booking(1, BookedPlan(1, "best", 0, TERMS, True), departure, (1,), DAY, "", "")]
    return standing_of(Day(DAY, roster), TERMS, Register(), Choices("even-out"), booked)


def merged(known, listed, left_min=None, fields=("ready", "destination")):
    result = merge(standing(Roster(tuple(known)), left_min), listed, fields)
    return [(row.ready_min - EIGHT, row.destination) for row in result.roster.rows]


@pytest.mark.parametrize(
    ("listed", "left_min", "expected"),
    [
        ((600, "Lund"), None, [(600, "Lund")]),
        ((30, "Kiel"), None, [(30, "Kiel")]),
        ((600, "Kiel"), None, [(0, "Lund"), (600, "Kiel")]),
        ((150, "Lund"), 0, [(0, "Lund")]),
        ((150, "Kiel"), 0, [(0, "Lund"), (150, "Kiel")]),
        ((205, "Lund"), 0, [(0, "Lund"), (205, "Lund")]),
        ((205, "Lund"), 200, [(0, "Lund")]),
    ],
)
def test_a_listed_trip_is_the_known_one_or_another(listed, left_min, expected):
    assert merged(rows((0, "Lund")), rows(listed), left_min) == expected


def test_two_delayed_trips_keep_their_order():
    known, listed = rows((0, "Lund"), (240, "Kiel")), rows((150, ""), (390, ""))
    assert merged(known, listed, fields=["ready"]) == [(150, "Lund"), (390, "Kiel")]


@pytest.mark.parametrize(("minutes", "no_show"), [(0, True), (480, False)])
def test_a_no_show_is_expected_again_at_a_new_time(minutes, no_show):
    roster = Roster((replace(*rows((0, "")), no_show=True),))
    (row,) = merge(standing(roster), rows((minutes, "")), ["ready"]).roster.rows
    assert row.no_show == no_show


@pytest.mark.parametrize(
    "edit",
    [
        lambda roster: roster.without({1}),
        lambda roster: roster.with_values(1, {"no_show": True}),
        lambda roster: roster.with_values(1, {"destination": "Kiel"}),
    ],
)
def test_a_route_keeps_its_distance_without_the_truck_that_gave_it(edit):
    first, second = rows((0, "Lund"), (300, "Lund"))
    roster = edit(Roster((replace(first, distance_km=Decimal(50)), second)))
    assert standing(roster).waiting[2].route.distance_km == 50

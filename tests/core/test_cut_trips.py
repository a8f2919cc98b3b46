"""Trips that a driver's break cuts short. A standard follower saves 0.525 a km."""

from dataclasses import replace
from decimal import Decimal

import pytest

from core.bookings import faults_of
from core.issued.instructions import instructions_in
from core.models import MODELS
from core.planner import make_plan
from core.roster import Register, Row, resolve
from core.terms import OwnTerms
from operator_app.reports.leg_report import LegReport, shared_text
from operator_app.reports.plan_json import plan_json
from tests.fleets import EIGHT, terms_with, trips_of
from tests.road_bookings import TREE

TERMS = terms_with()


def row(number, drive_left_min=None, **values):
    values = {"destination": "Oslo", "distance_km": Decimal(200)} | values
    return Row(number, "ABCDEF"[number], "Alfa", EIGHT, drive_left_min=drive_left_min, **values)


@pytest.mark.parametrize(
    ("minutes", "km", "saving"),
    [(1, "1.33", 70), (50, "66.66", 3500), (149, "198.66", 10430), (150, "200", 10500)],
)
def test_the_driving_time_gives_the_km(minutes, km, saving):
    (trip,) = trips_of([row(0, minutes)], TERMS)
    assert (trip.route.distance_km, trip.follower_saving) == (Decimal(km), saving)
    assert (trip.route.whole_km, trip.route.is_cut) == (200, minutes < 150)


def test_own_savings_go_in_proportion():
    own = OwnTerms(leader_saving=Decimal(10), follower_saving=Decimal("99.99"))
    (trip,) = trips_of([row(0, 75, own=own)], TERMS)
    assert (trip.leader_saving, trip.follower_saving) == (500, 5000)


def test_a_leader_saving_above_the_followers_is_still_a_problem():
    own = OwnTerms(leader_saving=Decimal(20), follower_saving=Decimal(10))
    (problem,) = resolve([row(0, 75, own=own)], TERMS, Register(), 0).problems
    assert problem.value == "20.00"


def test_an_option_says_how_far_a_cut_trip_would_share_the_road():
    one, other = trips_of([row(0, 75), row(1, 75)], TERMS)
    assert (shared_text(one, [other]), shared_text(one, [])) == ("100 km", "")


def test_no_driving_time_means_alone():
    plan = make_plan(trips_of([row(0, 0), row(1)], TERMS), TERMS, "even-out")
    assert [each.is_platoon for each in plan.departures] == [False, False]


@pytest.mark.parametrize("model", MODELS)
def test_a_plan_is_that_of_the_shorter_distances(model):
    places = ["Stockholm", "Stockholm", "Göteborg", "Jönköping", "Göteborg", "Stockholm"]
    minutes = [60, None, 120, 30, None, 270]
    cut = [row(n, minutes[n], destination=places[n], distance_km=None) for n in range(6)]
    kms = [80, 660, 160, 40, 305, 360]
    short = [row(n, destination=places[n], distance_km=Decimal(kms[n])) for n in range(6)]

    def amounts(rows):
        plan = make_plan(trips_of(rows, TREE), TREE, model)
        assert [fault for each in plan.departures for fault in faults_of(each, TREE, 0)] == []
        assert any(each.is_platoon for each in plan.departures)
        return [[replace(s, trip=s.trip.truck) for s in each.seats] for each in plan.departures]

    assert amounts(cut) == amounts(short)


@pytest.mark.parametrize("other_minutes", [None, 75])
def test_the_drivers_part_in_mid_road_and_drive_on_alone(other_minutes):
    plan = make_plan(trips_of([row(0, 75), row(1, other_minutes)], TERMS), TERMS, "even-out")
    (departure,) = plan.departures
    for told in instructions_in(plan.departures, {0, 1}).values():
        (turn,) = told.onward
        assert (told.destination, turn.place.name, turn.place.km) == ("Oslo", "", 100)
        assert turn.role == "alone"
    report = LegReport(departure)
    assert not report.is_plain
    assert report.platooned_text(departure.leader) == "100 of 200 km"
    assert list(report.parting_texts()) == ["At km 100: A, B each go on alone."]
    (shown,) = plan_json(plan)["departures"]
    first = shown["trucks"][0]
    assert (first["distance_km"], first["platoon_km"], first["payment"]) == (200, 100, "26.25")
    assert shown["legs"][0]["to"] is None

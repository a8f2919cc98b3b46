"""What holds for every plan, on seeded rosters."""

import random
from collections import Counter

import pytest

from core.errors import Cancelled
from core.models import MODELS
from core.planner import make_plan
from core.plans import METHODS, seats_of
from core.watch import Watch
from tests import brute_force
from tests.fleets import random_rows, random_trips, terms_with, trips_of

every_model = pytest.mark.parametrize("model", MODELS)
every_fleet = pytest.mark.parametrize("mixed", [False, True], ids=["identical", "mixed"])
every_limit = pytest.mark.parametrize("limit", [0, 1, 2, 3])
SIZES = [(0, 5), (1, 5), (3, 2), (6, 10), (9, 5), (14, 30), (25, 15), (29, 30), (60, 200)]


def rosters_for(mixed):
    for seed, (trucks, span_min) in enumerate(SIZES * 2):
        yield random_rows(seed, trucks, mixed=mixed, span_min=span_min, routes=1 + seed % 2)


def assert_valid(plan, trips):
    assert Counter(seat.trip for seat in seats_of(plan.departures)) == Counter(trips)
    for departure in plan.departures:
        times = {trip.ready_min for trip in trips if trip.route == departure.route}
        assert departure.time_min in times
        assert len(departure.seats) <= (plan.terms.max_platoon or len(trips))
        assert sum(seat.payment for seat in departure.seats) == 0
        assert sum(seat.score_change for seat in departure.seats) == 0
        for seat in departure.seats:
            assert seat.trip.route == departure.route
            assert brute_force.fits(seat.trip, departure.time_min)
            assert seat.wait_cost == brute_force.wait_cost(seat.trip, departure.time_min)
        if not departure.is_platoon:
            assert departure.time_min == departure.leader.ready_min


@every_model
@every_fleet
@every_limit
@pytest.mark.parametrize("method", METHODS)
def test_a_plan_is_valid_and_its_regret_equals_brute_force(model, method, mixed, limit):
    terms = terms_with(max_platoon=limit)
    for rows in rosters_for(mixed):
        trips = trips_of(rows, terms)
        plan = make_plan(trips, terms, model, method)
        assert_valid(plan, trips)
        regret, equilibrium = brute_force.finding(plan)
        assert plan.verdict.max_regret == pytest.approx(float(regret), abs=1e-4)
        assert plan.verdict.equilibrium == equilibrium


@every_model
@every_fleet
@every_limit
def test_shuffling_the_rows_changes_nothing(model, mixed, limit):
    terms = terms_with(max_platoon=limit)
    for rows in rosters_for(mixed):
        plan = make_plan(trips_of(rows, terms), terms, model)
        random.Random(1).shuffle(rows)
        assert make_plan(trips_of(rows, terms), terms, model) == plan


@pytest.mark.parametrize("model", ["even-out", "score", "market", "stable"])
@every_limit
def test_nobody_is_left_below_zero(model, limit):
    terms = terms_with(max_platoon=limit)
    for rows in rosters_for(mixed=True):
        plan = make_plan(trips_of(rows, terms), terms, model)
        assert all(seat.utility >= -1e-4 for seat in seats_of(plan.departures))


@every_fleet
@every_limit
def test_no_model_nets_more_than_the_cooperative_plan(mixed, limit):
    terms = terms_with(max_platoon=limit)
    for rows in rosters_for(mixed):
        plans = {model: make_plan(trips_of(rows, terms), terms, model) for model in MODELS}
        nets = {model: sum(each.net for each in plan.departures) for model, plan in plans.items()}
        assert max(nets.values()) == nets["cooperative"] == plans["cooperative"].upper_bound


@every_model
@pytest.mark.parametrize("looks", [0, 3, 40, 400])
def test_a_plan_cut_short_is_valid_and_honestly_labelled(model, looks):
    terms = terms_with(max_platoon=3)
    trips = random_trips(5, 45, terms, mixed=True, span_min=40)
    clock = iter([100] * looks)
    plan = make_plan(trips, terms, model, watch=Watch(seconds_left=lambda: next(clock, -1)))
    assert_valid(plan, trips)
    regret, _ = brute_force.finding(plan)
    assert plan.verdict.max_regret == pytest.approx(float(regret), abs=1e-4)
    if looks == 0 and model != "spontaneous":
        assert plan.cut_short
    if plan.upper_bound is not None:
        assert plan.upper_bound >= make_plan(trips, terms, "cooperative").upper_bound


@every_model
def test_a_solver_reports_progress_and_can_be_cancelled_midway(model):
    terms = terms_with(max_platoon=3)
    trips = random_trips(2, 90, terms, mixed=True, span_min=300, routes=2)
    seen = []
    make_plan(trips, terms, model, watch=Watch(on_progress=seen.append))
    assert seen[0] == 0 < seen[len(seen) // 2] < seen[-1] == 1
    seen.clear()
    with pytest.raises(Cancelled):
        make_plan(
            trips,
            terms,
            model,
            watch=Watch(cancelled=lambda: len(seen) > 1, on_progress=seen.append),
        )
    assert seen[-1] < 0.9

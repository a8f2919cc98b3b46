"""The solvers beside a list of every possible plan."""

from decimal import Decimal

import pytest

from core.planner import make_plan
from core.totals import totals
from tests import brute_force
from tests.fleets import random_trips, terms_with

every_fleet = pytest.mark.parametrize("mixed", [False, True], ids=["identical", "mixed"])
every_limit = pytest.mark.parametrize("limit", [0, 2, 3])


def small_rosters(terms, mixed):
    for seed in range(24):
        yield random_trips(
            seed, 2 + seed % 6, terms, mixed=mixed, span_min=[8, 15, 30, 30, 20][seed % 5]
        )


@every_fleet
@every_limit
@pytest.mark.parametrize("leader_percent", [0, 7])
def test_cooperative_equals_the_optimum(mixed, limit, leader_percent):
    terms = terms_with(
        max_platoon=limit,
        leader_saving_percent=Decimal(leader_percent),
        free_wait_min=leader_percent // 7,
    )
    for trips in small_rosters(terms, mixed):
        plan = make_plan(trips, terms, "cooperative")
        assert totals(plan.departures, terms).net == brute_force.optimum(trips, limit)
        assert plan.upper_bound == totals(plan.departures, terms).net
        assert plan.verdict.equilibrium
        for departure in plan.departures:
            assert departure.time_min == max(trip.ready_min for trip in departure.trips)


@every_fleet
@every_limit
@pytest.mark.parametrize("model", ["even-out", "score"])
def test_a_small_roster_gets_its_best_equilibrium(model, mixed, limit):
    terms = terms_with(max_platoon=limit)
    for trips in small_rosters(terms, mixed):
        plan = make_plan(trips, terms, model)
        best = brute_force.best_equilibrium(model, trips, limit)
        assert plan.verdict.equilibrium == (best is not None)
        if best is not None:
            assert totals(plan.departures, terms).utility == pytest.approx(float(best))


@every_fleet
@every_limit
def test_market_buyers_take_their_best_offer_and_prices_are_an_equilibrium(mixed, limit):
    terms = terms_with(max_platoon=limit)
    for seed, (trucks, span_min) in enumerate([(8, 10), (29, 30), (70, 20), (150, 400)] * 2):
        plan = make_plan(
            random_trips(seed, trucks, terms, mixed=mixed, span_min=span_min), terms, "market"
        )
        assert brute_force.market_choices(*brute_force.market_of(plan), limit) == {
            each.leader.id: [trip.id for trip in each.trips[1:]]
            for each in plan.departures
            if each.is_platoon
        }
        assert not any(brute_force.market_regrets(plan))

"""Pooling long waits, against every possible plan of a few trucks."""

from dataclasses import replace
from decimal import Decimal

import pytest

from core.models import MODELS
from core.planner import make_plan
from core.solvers import highs
from core.solvers.one_road import search
from core.solvers.one_road.mip import Program
from core.watch import Watch
from tests import brute_force
from tests.fleets import random_rows, terms_with, trips_of


def cluster_of(seed, trucks, limit, **own):
    rows = random_rows(seed, trucks, mixed=True, span_min=2 * trucks)
    terms = terms_with(max_platoon=limit)
    trips = trips_of([replace(row, own=replace(row.own, **own)) for row in rows], terms)
    return sorted(trips, key=lambda trip: (trip.ready_min, trip.ticket)), terms


def pooled(trips, terms, own_times):
    game = MODELS["cooperative"].game(trips, terms)
    # HiGHS keeps one thread count for each thread, and other tests use another.
    ((coalitions, bound),) = Watch().in_parallel(
        [trips], lambda _, watch: Program(game, own_times).dive(watch)
    )
    return game.groups(coalitions), game.total(coalitions), bound


@pytest.mark.parametrize("limit", [0, 2, 3])
@pytest.mark.parametrize("own", [{}, {"max_wait_min": 60}])
def test_the_optimum_lies_between_the_pooled_plan_and_its_bound(limit, own):
    for seed in range(15):
        trips, terms = cluster_of(seed, 6, limit, **own)
        groups, total, bound = pooled(trips, terms, own_times=1 + seed % 2)
        assert total <= brute_force.optimum(trips, limit) <= bound + 0.01
        assert sorted(trip.id for group in groups for trip in group.trips) == list(range(6))
        assert all(brute_force.fits(t, group.time_min) for group in groups for t in group.trips)
        assert all(len(group.trips) <= (limit or 6) for group in groups)


def test_trucks_that_wait_for_free_lose_nothing_in_the_pools():
    for seed in range(10):
        trips, terms = cluster_of(seed, 6, 3, max_wait_min=60, wait_cost_per_min=Decimal(0))
        assert pooled(trips, terms, own_times=1)[1] == brute_force.optimum(trips, 3)


@pytest.mark.parametrize("limit", [0, 3])
def test_a_dense_cluster_is_planned_within_two_percent_of_its_bound(limit, monkeypatch):
    rows = random_rows(1, 45, mixed=True, span_min=20)
    terms = terms_with(max_platoon=limit)
    trips = trips_of([replace(row, own=replace(row.own, max_wait_min=1440)) for row in rows], terms)
    best = make_plan(trips, terms, "cooperative").upper_bound
    monkeypatch.setattr(highs, "MAX_ARCS", 300)
    monkeypatch.setattr(search, "POOLED_ARCS", 135)
    plan = make_plan(trips, terms, "cooperative")
    net = sum(seat.net for departure in plan.departures for seat in departure.seats)
    assert MODELS["cooperative"].game(trips, terms).arcs > highs.MAX_ARCS
    assert 0.98 * plan.upper_bound <= net <= best <= plan.upper_bound

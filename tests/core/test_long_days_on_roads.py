"""The estimates on arrays, and the plans for long days that are made from them."""

import math
import random
from dataclasses import replace
from decimal import Decimal
from itertools import combinations

import numpy as np
import pytest

from core.models import MODELS
from core.planner import make_plan
from core.plans import platoon_savings, seats_of
from core.solvers import equilibrium
from core.solvers.shared_roads.game import RoadGame
from core.solvers.shared_roads.swaps import swapped_freely
from core.trips import clusters
from core.watch import UNWATCHED, Watch
from tests.road_fleets import road_trips, south_sweden


def game_of(seed, trucks, limit, **changes):
    terms = replace(south_sweden(), max_platoon=limit, **changes)
    cluster = max(clusters(road_trips(seed, trucks, terms, mixed=True)), key=len)
    return RoadGame(cluster, MODELS["even-out"], limit)


def exact_net(game, players):
    time_min, ranked = game.soonest(players)
    if any(time_min > game.useful_until[each] for each in ranked):
        return -math.inf
    trips = [game.trips[each] for each in ranked]
    return sum(platoon_savings(trips)) - sum(trip.wait_cost(time_min) for trip in trips)


@pytest.mark.parametrize("middle", [None, Decimal(12), Decimal(7)])
@pytest.mark.parametrize("seed", [0, 4])
def test_estimates_differ_from_the_legs_only_by_rounding(seed, middle):
    game = game_of(seed, 40, 5, middle_saving_percent=middle)
    chance, nobody = random.Random(seed), game.estimates.nobody
    coalitions = [chance.sample(game.queue, chance.randint(1, 5)) for _ in range(300)]
    seats = [chance.sample([*each, *[nobody] * (5 - len(each))], 5) for each in coalitions]
    expected = [exact_net(game, each) for each in coalitions]
    assert sum(net > 0 for net in expected) > 10
    assert game.estimates.nets(np.array(seats).T).tolist() == pytest.approx(expected, abs=10)


@pytest.mark.parametrize("limit", [2, 3, 4])
def test_free_swaps_leave_no_swap_that_raises_the_net(limit):
    game = game_of(1, 30, limit)
    game.useful_until = [game.times[-1]] * len(game.trips)
    start = [game.soonest(game.queue[n : n + limit]) for n in range(0, len(game.queue), limit)]
    plan = swapped_freely(game, start, UNWATCHED)
    assert sorted(each for _, players in plan for each in players) == sorted(game.queue)
    assert sum(map(game.net, plan)) > sum(map(game.net, start))
    for (_, ours), (_, theirs) in combinations(plan, 2):
        now = exact_net(game, ours) + exact_net(game, theirs)
        for one in ours:
            for other in theirs:
                after = [{*players} ^ {one, other} for players in (ours, theirs)]
                assert sum(exact_net(game, each) for each in after) <= now + 10


@pytest.fixture
def long_day(monkeypatch):
    """A short roster that counts as a long day, so that several starts are never needed."""
    monkeypatch.setattr(equilibrium, "LONG_DAY_TRUCKS", 0)
    terms = replace(south_sweden(), max_platoon=3)
    trips = max(clusters(road_trips(4, 300, terms, mixed=True, span_min=120)), key=len)
    monkeypatch.setattr(equilibrium, "quick_plans", lambda *_: pytest.fail("Several starts."))
    return trips, terms


@pytest.mark.parametrize("model", ["even-out", "score"])
def test_a_long_day_gets_one_equilibrium_whatever_the_order_of_rows(long_day, model):
    trips, terms = long_day
    plan = make_plan(trips, terms, model)
    assert plan.verdict.equilibrium
    assert sorted(seat.trip.id for seat in seats_of(plan.departures)) == sorted(t.id for t in trips)
    for departure in plan.departures:
        assert len(departure.seats) <= 3
        assert all(t.ready_min <= departure.time_min <= t.latest_min for t in departure.trips)
    assert make_plan(trips[::-1], terms, model).departures == plan.departures


@pytest.mark.parametrize("looks_at_the_clock", [0, 5, 40, 400, 900])
def test_a_long_day_that_is_cut_short_leaves_nobody_below_zero(long_day, looks_at_the_clock):
    trips, terms = long_day
    seconds = iter([math.inf] * looks_at_the_clock)
    plan = make_plan(trips, terms, "score", watch=Watch(lambda: next(seconds, 0)))
    assert plan.cut_short
    assert len(list(seats_of(plan.departures))) == len(trips)
    assert min(seat.utility for seat in seats_of(plan.departures)) >= -1e-4

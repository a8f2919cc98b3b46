"""Listing pairs and triples, their prices, and the search among them, against brute force."""

import random
from itertools import combinations

import numpy as np
import pytest

from core.models import MODELS
from core.planner import make_plan
from core.plans import platoon_savings
from core.solvers.shared_roads import listing
from core.solvers.shared_roads.beam import beam_search
from core.solvers.shared_roads.listed_prices import lowest_prices
from core.solvers.shared_roads.set_packing import SetPacking
from core.trips import clusters
from core.watch import Watch
from tests.fleets import trips_of
from tests.road_fleets import random_tree, road_rows, road_trips, south_sweden


def games(trucks):
    for seed in range(10):
        terms = random_tree(seed, limit=2 if seed % 3 == 0 else 3)
        trips = road_trips(seed, trucks, terms, mixed=seed % 2 == 1)
        yield MODELS["cooperative"].game(max(clusters(trips), key=len), terms)


def nets_by_legs(game):
    """Every platoon that could leave, valued by its legs."""
    nets = {}
    for size in range(2, game.limit + 1):
        for players in combinations(range(len(game.trips)), size):
            trips = [game.trips[each] for each in players]
            time_min = max(trip.ready_min for trip in trips)
            share_a_road = all(game.partings.points(players[0], players[1:]))
            if share_a_road and all(time_min <= trip.latest_min for trip in trips):
                waiting = sum(trip.wait_cost(time_min) for trip in trips)
                nets[players] = sum(platoon_savings(trips)) - waiting
    return nets


def best_total(nets, free):
    if not free:
        return 0
    first = min(free)
    totals = [
        net + best_total(nets, free - set(players))
        for players, net in nets.items()
        if players[0] == first and free.issuperset(players)
    ]
    return max([best_total(nets, free - {first}), *totals])


def in_a_thread(work):
    """HiGHS keeps one thread count for each thread, and other tests use another."""
    return Watch().in_parallel([[None]], lambda _, watch: work(watch))[0]


def test_every_platoon_that_nets_more_than_its_parts_is_listed_with_its_net(monkeypatch):
    monkeypatch.setattr(listing, "TRIPLES_A_BLOCK", 20)
    for game in games(14):
        nets, platoons = nets_by_legs(game), listing.list_platoons(game, Watch())
        members = [players for _, players in platoons.coalitions(game)]
        listed = dict(zip(members, platoons.nets.tolist(), strict=True))
        assert len(listed) == len(platoons)
        assert listed.items() <= nets.items()
        for players, net in nets.items():
            parts = [nets.get(part, 0) for part in combinations(players, len(players) - 1)]
            assert players in listed or net <= max(0, *parts)


def test_no_platoon_gains_at_the_prices_and_they_equal_the_generated_bound():
    for game in games(20):
        platoons = listing.list_platoons(game, Watch())
        prices = in_a_thread(lambda watch, p=platoons: lowest_prices(p, watch))
        hurried = lowest_prices(platoons, Watch(seconds_left=lambda: -1))
        for players, net in nets_by_legs(game).items():
            assert net <= min(prices[list(players)].sum(), hurried[list(players)].sum()) + 1e-3
        generated = in_a_thread(lambda watch, g=game: SetPacking(g).generate([], watch))
        assert prices.sum() == pytest.approx(generated, abs=0.01)


def test_a_beam_that_drops_nothing_finds_the_optimum_at_any_prices_and_in_any_order():
    chance = np.random.default_rng(1)
    for game in games(9):
        platoons, trucks = listing.list_platoons(game, Watch()), len(game.trips)
        prices = np.append(chance.uniform(0, 9_000, trucks), 0)
        plan = beam_search(platoons, prices, chance.permutation(trucks), 10_000, Watch())
        placed = [player for _, players in plan.coalitions(game) for player in players]
        assert len(placed) == len(set(placed))
        assert plan.nets.sum() == best_total(nets_by_legs(game), set(range(trucks)))


def test_the_first_plan_takes_the_best_platoon_that_is_left():
    for game in games(20):
        platoons = listing.list_platoons(game, Watch())
        plan = [set(players) for _, players in platoons.best_first().coalitions(game)]
        assert sum(map(len, plan)) == len(set().union(*plan))
        nets = nets_by_legs(game)
        for players, net in nets.items():
            rivals = [nets[tuple(sorted(each))] for each in plan if each.intersection(players)]
            assert net <= max([0, *rivals])


def test_a_ferry_comes_within_a_hundredth_of_its_bound_in_any_order_of_rows():
    terms = south_sweden(max_platoon=3)
    trips = trips_of(road_rows(1, 180, terms, mixed=True), terms)
    plan = make_plan(trips, terms, "cooperative")
    assert 0.99 <= sum(each.net for each in plan.departures) / plan.upper_bound <= 1
    assert make_plan(random.Random(1).sample(trips, len(trips)), terms, "cooperative") == plan


def test_a_cluster_that_is_too_large_to_list_gets_the_same_optimum(monkeypatch):
    terms = south_sweden(max_platoon=3)
    trips = road_trips(3, 16, terms, mixed=True)
    listed = make_plan(trips, terms, "cooperative")
    monkeypatch.setattr(listing, "MAX_PLATOONS", 0)
    generated = make_plan(trips, terms, "cooperative")
    assert not listed.cut_short
    assert not generated.cut_short
    assert listed.upper_bound == generated.upper_bound

"""Plans on small random trees, beside brute force."""

import random
from collections import Counter
from dataclasses import replace

import highspy
import pytest

from core.bookings import faults_of
from core.comparison import compare
from core.models import MODELS
from core.planner import make_plan
from core.plans import METHODS, seats_of
from core.solvers.shared_roads import flow_program, least_core
from core.totals import totals
from core.trips import clusters
from core.watch import Watch
from tests.core.test_stable import projected
from tests.road_brute_force import Rules
from tests.road_fleets import random_tree, road_trips, south_sweden

every_limit = pytest.mark.parametrize("limit", [0, 2, 3])


def small_cases(limit, sizes=(2, 4, 5, 6, 6)):
    """Each of the five kinds of savings, with identical and with mixed trucks."""
    for seed in range(10):
        terms = random_tree(seed + 10 * limit, limit)
        size = sizes[(seed + limit) % len(sizes)]
        yield terms, road_trips(seed, size, terms, mixed=seed % 2 == 1, span_min=5)


def assert_sound(plan, trips):
    assert Counter(seat.trip for seat in seats_of(plan.departures)) == Counter(trips)
    assert [fault for each in plan.departures for fault in faults_of(each, plan.terms, 0)] == []
    regret, equilibrium = Rules(plan.terms, plan.model).finding(plan)
    assert plan.verdict.max_regret == pytest.approx(float(regret), abs=1e-4)
    assert plan.verdict.equilibrium == equilibrium


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("limit", [0, 1, 2, 3])
def test_a_plan_is_sound_and_its_regret_equals_brute_force(model, limit):
    sizes = (3, 7) if model == "stable" and not limit else (3, 7, 11)
    for terms, trips in small_cases(limit, sizes):
        for method in METHODS if MODELS[model].has_methods else METHODS[:1]:
            plan = make_plan(trips, terms, model, method)
            assert_sound(plan, trips)
        shuffled = random.Random(1).sample(trips, len(trips))
        assert make_plan(shuffled, terms, model) == make_plan(trips, terms, model)


@every_limit
def test_cooperative_equals_the_optimum_and_no_model_nets_more(limit):
    for terms, trips in small_cases(limit, (4, 7, 8)):
        plans = compare(trips, terms, 0, Watch()).plans
        nets = {name: totals(plan.departures, terms).net for name, plan in plans.items()}
        best = Rules(terms, "cooperative").optimum(trips)
        assert nets["cooperative"] == nets["stable"] == plans["cooperative"].upper_bound == best
        # Another model's leaders may round a hundredth their way on each leg.
        assert max(nets.values()) <= best + len(trips)


@pytest.mark.parametrize("model", ["even-out", "score"])
@every_limit
def test_a_small_roster_gets_its_best_equilibrium(model, limit):
    for terms, trips in small_cases(limit, (3, 5, 5)):
        plan, best = make_plan(trips, terms, model), Rules(terms, model).best_equilibrium(trips)
        assert plan.verdict.equilibrium == (best is not None)
        if best is not None:
            assert totals(plan.departures, terms).utility == pytest.approx(float(best))


@every_limit
def test_market_buyers_take_their_best_offer_and_prices_are_an_equilibrium(limit):
    for seed, (trucks, span_min) in enumerate([(8, 5), (25, 10), (20, 3), (40, 120), (9, 9)]):
        terms = random_tree(seed, limit, places=4)
        trips = road_trips(seed, trucks, terms, mixed=seed % 2, span_min=span_min)
        plan, rules = make_plan(trips, terms, "market"), Rules(terms, "market")
        assert rules.followers(*rules.market_of(plan)) == {
            each.leader: list(each.trips[1:]) for each in plan.departures if each.is_platoon
        }
        assert plan.verdict.equilibrium
        assert not any(rules.market_regrets(plan))


def least_core_over_all_platoons(plan):
    trips = [seat.trip for seat in seats_of(plan.departures)]
    platoons = [(m, float(value)) for m, value in Rules(plan.terms, "stable").platoons(trips)]
    solver = highspy.Highs()
    solver.silent()
    net, gain = {trip: solver.addVariable() for trip in trips}, solver.addVariable()
    for each in plan.departures:
        solver.addConstr(sum(net[trip] for trip in each.trips) == each.net)
    for members, value in platoons:
        solver.addConstr(sum(net[trip] for trip in members) + gain >= value)
    solver.minimize(gain)
    least = solver.val(gain)
    at_least = [([trip], 0) for trip in trips] + [(m, value - least) for m, value in platoons]
    rows = [([trip in members for trip in trips], bound, False) for members, bound in at_least]
    rows += [([trip in d.trips for trip in trips], d.net, True) for d in plan.departures]
    equal = [each.net / len(each.seats) for each in plan.departures for _ in each.seats]
    return least, projected(equal, rows)


def one_cluster(trips):
    """The gain is made least in each cluster, so the oracle needs just one."""
    return max(clusters(replace(t, max_wait_min=max(5, t.max_wait_min)) for t in trips), key=len)


@every_limit
def test_stable_is_the_point_of_the_least_core_nearest_to_equal_splits(limit):
    for terms, trips in small_cases(limit, (5, 6, 7)):
        plan = make_plan(one_cluster(trips), terms, "stable")
        least, nets = least_core_over_all_platoons(plan)
        assert not plan.cut_short
        assert plan.verdict.max_regret == pytest.approx(least, abs=limit or len(trips))
        assert [seat.net for seat in seats_of(plan.departures)] == pytest.approx(nets, abs=1.01)


def test_where_rounds_stall_the_flow_program_still_reaches_the_least_core(monkeypatch):
    monkeypatch.setattr(least_core, "MAX_ROUNDS", 0)
    terms = south_sweden()
    for seed in range(4):
        plan = make_plan(one_cluster(road_trips(seed, 7, terms, span_min=5)), terms, "stable")
        least, nets = least_core_over_all_platoons(plan)
        assert plan.cut_short
        assert plan.verdict.max_regret == pytest.approx(least, abs=7)
        assert [seat.net for seat in seats_of(plan.departures)] == pytest.approx(nets, abs=2500)


@pytest.mark.parametrize("limit", [0, 3])
def test_the_flow_program_bounds_every_platoon_even_in_parts(limit, monkeypatch):
    for name, value in {"PART_ARCS": 1, "PART_MIN": 3, "AHEAD_MIN": 2}.items():
        monkeypatch.setattr(flow_program, name, value)
    for seed in range(10):
        terms = random_tree(seed, limit)
        trips = one_cluster(road_trips(seed, 12, terms, mixed=True, span_min=25))
        game = MODELS["cooperative"].game(trips, terms)
        # HiGHS keeps one thread count for each thread, and the oracles above use another.
        ((platoons, prices),) = Watch().in_parallel(
            [trips], lambda _, w, g=game: flow_program.dive(g, w)
        )
        placed = [player for _, players in platoons for player in players]
        assert len(placed) == len(set(placed))
        for members, value in Rules(terms, "cooperative").platoons(trips):
            if all(
                game.useful_until[game.player_of[t.id]] >= members[0].ready_min for t in members
            ):
                assert value <= sum(prices[game.player_of[t.id]] for t in members) + 1e-3


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("looks", [0, 5, 60, 400])
def test_a_plan_cut_short_is_sound_and_its_bound_is_true(model, looks):
    terms = random_tree(2, limit=3)
    trips, clock = road_trips(5, 14, terms, mixed=True), iter([100] * looks)
    plan = make_plan(trips, terms, model, watch=Watch(seconds_left=lambda: next(clock, -1)))
    assert_sound(plan, trips)
    if plan.upper_bound is not None:
        assert plan.upper_bound >= make_plan(trips, terms, "cooperative").upper_bound


@every_limit
def test_a_trucks_stable_options_are_the_best_groups_that_it_could_join(limit):
    for terms, trips in small_cases(limit):
        plan = make_plan(trips, terms, "stable")
        checker = MODELS["stable"].checker(plan.departures, terms)
        nets = {seat.trip: seat.net for seat in seats_of(plan.departures)}
        gains = [(v - sum(map(nets.get, m)), m) for m, v in Rules(terms, "stable").platoons(nets)]
        for departure in plan.departures:
            for seat in departure.seats:
                offered = [option.gain for option in checker.options(departure, seat)]
                possible = [gain for gain, members in gains if seat.trip in members]
                assert max([0, *offered]) == max([0, *possible])

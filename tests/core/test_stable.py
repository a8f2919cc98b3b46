from dataclasses import replace
from decimal import Decimal

import highspy
import numpy as np
import pytest

from core.bookings import faults_of
from core.comparison import compare
from core.models import MODELS
from core.planner import make_plan
from core.plans import seats_of
from core.terms import OwnTerms
from core.totals import company_totals
from core.watch import Watch
from tests import brute_force
from tests.fleets import random_rows, random_trips, terms_with, trips_of

every_fleet = pytest.mark.parametrize("mixed", [False, True], ids=["identical", "mixed"])
every_limit = pytest.mark.parametrize("limit", [0, 2, 3])


def over_all_platoons(plan):
    """The least largest gain, and the nets nearest to equal splits, with a row for each platoon."""
    trips = [seat.trip for seat in seats_of(plan.departures)]
    solver = highspy.Highs()
    solver.silent()
    net = {trip: solver.addVariable() for trip in trips}
    gain = solver.addVariable()
    for each in plan.departures:
        solver.addConstr(sum(net[trip] for trip in each.trips) == each.net)
    platoons = list(brute_force.possible_platoons(trips, plan.terms.max_platoon))
    for members, value in platoons:
        solver.addConstr(sum(net[trip] for trip in members) + gain >= value)
    solver.minimize(gain)
    least = solver.val(gain)
    equal = [each.net / len(each.seats) for each in plan.departures for _ in each.seats]
    at_least = [([trip], 0) for trip in trips]
    at_least += [(members, value - least) for members, value in platoons]
    rows = [([trip in members for trip in trips], bound, False) for members, bound in at_least]
    rows += [([trip in d.trips for trip in trips], d.net, True) for d in plan.departures]
    return least, projected(equal, rows)


def projected(point, rows):
    """The nearest point whose sums keep their bounds, by Hildreth's method."""
    point, pushes, moved = np.array(point), [0.0] * len(rows), 1.0
    rows = [(np.flatnonzero(members), float(bound), exact) for members, bound, exact in rows]
    while moved > 1e-5:
        moved = 0.0
        for index, (members, bound, exact) in enumerate(rows):
            step = (bound - point[members].sum()) / len(members)
            step = step if exact else max(step, -pushes[index])
            point[members] += step
            pushes[index] += step
            moved = max(moved, abs(step))
    return point.tolist()


@every_fleet
@every_limit
def test_the_shares_are_those_of_a_program_over_all_platoons(mixed, limit):
    terms = terms_with(max_platoon=limit)
    for seed in range(30):
        trips = random_trips(seed, 3 + seed % 5, terms, mixed=mixed, span_min=10)
        # The gain is made least in each cluster, so the oracle needs just one.
        trips = [replace(trip, max_wait_min=max(10, trip.max_wait_min)) for trip in trips]
        plan = make_plan(trips, terms, "stable")
        least, nets = over_all_platoons(plan)
        assert not plan.cut_short
        assert sum(each.net for each in plan.departures) == brute_force.optimum(trips, limit)
        assert plan.verdict.max_regret == pytest.approx(least, abs=limit or len(trips))
        assert [seat.net for seat in seats_of(plan.departures)] == pytest.approx(nets, abs=1.01)


@every_fleet
@every_limit
def test_a_comparison_has_nothing_above_cooperative_and_stable_keeps_its_promise(mixed, limit):
    terms, fully_stable = terms_with(max_platoon=limit), 0
    for seed in range(25):
        trips = random_trips(seed, 7, terms, mixed=mixed, span_min=15)
        compared = compare(trips, terms, 0, Watch())
        nets = {name: sum(d.net for d in plan.departures) for name, plan in compared.plans.items()}
        assert list(nets) == list(MODELS)
        assert max(nets.values()) == nets["cooperative"] == nets["stable"]
        stable = compared.plans["stable"]
        assert stable == make_plan(trips, terms, "stable")
        fully_stable += stable.verdict.equilibrium
        for company in company_totals(stable.departures):
            by_itself = brute_force.optimum(
                [t for t in trips if t.company == company.company], limit
            )
            assert compared.stand_alone[company.company].net == by_itself
            if stable.verdict.equilibrium:
                assert company.net >= by_itself - company.trucks
    assert fully_stable


def test_no_model_beats_cooperative_even_when_its_time_runs_out():
    terms = terms_with(max_platoon=3)
    trips = random_trips(3, 60, terms, mixed=True)
    started = []

    def no_time_after_the_rivals(watch):
        started.append(watch)
        return watch if len(started) < 5 else replace(watch, seconds_left=lambda: 0)

    plans = compare(trips, terms, 0, Watch(), no_time_after_the_rivals).plans
    nets = {name: sum(each.net for each in plan.departures) for name, plan in plans.items()}
    assert plans["cooperative"].cut_short
    assert max(nets.values()) == nets["cooperative"] == nets["stable"]


def test_three_identical_trucks_with_a_limit_of_two_are_not_fully_stable():
    terms = terms_with(max_platoon=2)
    plan = make_plan(random_trips(0, 3, terms, span_min=0), terms, "stable")
    # The pair shares 105.00, and the third truck can offer either of them the other half.
    assert (plan.verdict.equilibrium, plan.verdict.max_regret) == (False, 5250)
    assert sorted(seat.net for seat in seats_of(plan.departures)) == [0, 5250, 5250]


def test_leftover_hundredths_go_to_the_lowest_tickets():
    own = OwnTerms(follower_saving=Decimal(100))
    trips = trips_of([replace(row, own=own) for row in random_rows(0, 3, span_min=0)], terms_with())
    (platoon,) = make_plan(trips, terms_with(), "stable").departures
    by_ticket = sorted(platoon.seats, key=lambda seat: seat.trip.ticket)
    assert [seat.net for seat in by_ticket] == [6667, 6667, 6666]


def test_the_audit_refuses_payments_that_leave_a_truck_below_zero():
    terms = terms_with()
    (platoon,) = make_plan(random_trips(0, 2, terms, span_min=0), terms, "stable").departures
    assert faults_of(platoon, terms, 0) == []
    leader, follower = platoon.seats
    unfair = (
        replace(leader, payment=-1, utility=-1.0),
        replace(follower, payment=1, utility=10501.0),
    )
    assert faults_of(replace(platoon, seats=unfair), terms, 0) == [
        f"{leader.trip.truck} is left below zero"
    ]


@every_limit
def test_a_trucks_options_are_the_best_groups_that_it_could_join(limit):
    terms = terms_with(max_platoon=limit)
    for seed in range(10):
        plan = make_plan(random_trips(seed, 7, terms, mixed=True, span_min=8), terms, "stable")
        checker = MODELS["stable"].checker(plan.departures, terms)
        nets = {seat.trip: seat.net for seat in seats_of(plan.departures)}
        gains = [
            (value - sum(map(nets.get, members)), members)
            for members, value in brute_force.possible_platoons(nets, limit)
        ]
        for departure in plan.departures:
            for seat in departure.seats:
                offered = [option.gain for option in checker.options(departure, seat)]
                possible = [gain for gain, members in gains if seat.trip in members]
                assert max([0, *offered]) == max([0, *possible])

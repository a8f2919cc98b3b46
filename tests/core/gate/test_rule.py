"""The gate's rule, replayed over seeded days and over days small enough to work by hand."""

import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from functools import cache

import pytest

from core.bookings import faults_of
from core.gate.replay import replay
from core.gate.rule import calls_at
from core.models import MODELS
from core.plans import seats_of
from core.roster import Row
from core.terms import OwnTerms
from tests.fleets import EIGHT, terms_with, trips_of
from tests.road_fleets import random_tree, road_trips


def seeded_day(seed):
    """Mixed trucks on a random tree, some in groups or alone. One in ten never comes."""
    chance = random.Random(seed)
    terms = replace(random_tree(seed, [3, 0, 2, 5, 1][seed % 5]), arrives_late_min=8)
    trips = [
        replace(trip, alone=chance.random() < 0.1, platoon_group=chance.choice(["", "", "", "adr"]))
        for trip in road_trips(seed, 24, terms, mixed=seed % 2, span_min=6)
    ]
    came = {t.id: t.ready_min + chance.randint(-4, 12) for t in trips if chance.random() < 0.9}
    return terms, trips, came


@cache
def replayed_day(model, seed):
    terms, trips, came = seeded_day(seed)
    return tuple(replay(trips, came, terms, model, seed=0))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(5))
def test_every_truck_that_comes_is_called_once_within_its_window(model, seed):
    terms, trips, came = seeded_day(seed)
    departures = replayed_day(model, seed)
    assert Counter(seat.trip.id for seat in seats_of(departures)) == Counter(came.keys())
    for departure in departures:
        assert faults_of(departure, terms, seed=0) == []
        for seat in departure.seats:
            listed, wait_min = trips[seat.trip.id], departure.time_min - came[seat.trip.id]
            assert 0 <= wait_min <= (listed.max_wait_min if MODELS[model].waits else 0)
            assert seat.trip.listed_min == listed.ready_min
            assert seat.wait_cost == replace(listed, ready_min=0).wait_cost(wait_min)
            assert not (listed.alone and (departure.is_platoon or wait_min))
            assert listed.platoon_group == departure.leader.platoon_group
            if not MODELS[model].common and MODELS[model].waits:
                assert seat.utility + seat.wait_cost >= -0.001


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(2))
def test_neither_later_check_ins_nor_the_order_of_the_list_change_a_call(model, seed):
    terms, trips, came = seeded_day(seed)
    now_min, chance = EIGHT + 7, random.Random(seed)
    otherwise = {trip_id: minute for trip_id, minute in came.items() if minute <= now_min}
    for trip in trips:
        if trip.id not in otherwise and chance.random() < 0.7:
            otherwise[trip.id] = now_min + chance.randint(1, 9)
    first, second = (
        [each for each in day if each.time_min <= now_min]
        for day in (replayed_day(model, seed), replay(trips[::-1], otherwise, terms, model, 0))
    )
    assert first == second != []


def one_road(*came_min, model="even-out", **terms):
    """Trucks A, B … are listed at 08:00, save 105.00 as followers, and wait for 10.00 a minute."""
    terms = terms_with(**{"arrives_early_min": 0, "arrives_late_min": 4} | terms)
    rows = [Row(n, name, name, EIGHT) for n, name in enumerate("ABCDEFGHIJKL"[: len(came_min)])]
    came = {n: EIGHT + minute for n, minute in enumerate(came_min) if minute is not None}
    return replay(trips_of(rows, terms), came, terms, model, seed=0)


def summary(departures):
    return [(each.time_min - EIGHT, len(each.seats), each.net) for each in departures]


@pytest.mark.parametrize("model", [name for name in MODELS if MODELS[name].waits])
def test_a_truck_waits_for_one_that_is_about_to_come(model):
    assert summary(one_road(0, 1, model=model, arrives_late_min=1)) == [(1, 2, 10500 - 1000)]


def test_a_truck_does_not_wait_when_that_would_cost_more_than_it_could_gain():
    assert summary(one_road(0, 3, wait_cost_per_min=Decimal(110))) == [(0, 1, 0), (3, 1, 0)]


def test_a_truck_that_waits_in_vain_bears_the_cost_and_gives_up_before_its_limit():
    ((wait_min, trucks, net),) = summary(one_road(0, None, max_wait_min=60))
    assert (trucks, net) == (1, -1000 * wait_min)
    assert 4 <= wait_min <= 10


def test_with_nobody_expected_and_no_limit_everybody_leaves_together_at_once():
    assert summary(one_road(*[0] * 12, wait_cost_per_min=Decimal(0))) == [(0, 12, 11 * 10500)]


def test_stable_splits_the_gain_equally():
    (platoon,) = one_road(0, 1, model="stable", arrives_late_min=1)
    assert [seat.net for seat in platoon.seats] == [4750, 4750]


def test_in_the_market_the_price_shares_the_saving_as_evenly_as_the_steps_allow():
    (platoon,) = one_road(0, 0, model="market")
    assert platoon.price in (4200, 6300)


def test_a_trucks_second_trip_has_the_score_that_its_first_left():
    terms = terms_with(max_wait_min=2)
    rows = [Row(n, "AB"[n % 2], "Alfa", EIGHT + n // 2 * 120) for n in range(4)]
    came = {row.id: row.ready_min for row in rows}
    first, second = replay(trips_of(rows, terms), came, terms, "score", seed=0)
    assert [trip.score for trip in second.trips] == [-500_000, 500_000]
    assert first.leader.truck != second.leader.truck


def test_a_crowd_that_is_weighed_in_parts_is_called_whole():
    terms = terms_with(max_platoon=3)
    rows = [Row(n, f"T{n}", "Alfa", EIGHT, own=OwnTerms(max_wait_min=0)) for n in range(300)]
    called = calls_at(EIGHT, trips_of(rows, terms), [], terms, "cooperative", seed=0)
    assert sorted(seat.trip.id for seat in seats_of(called)) == list(range(300))
    assert sum(each.net for each in called) >= 0.95 * 200 * 10500

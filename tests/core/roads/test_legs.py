"""Legs and their amounts, beside a walk along the road in exact fractions."""

import random
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from core.errors import Refusal
from core.models import MODELS
from core.roads.parting_table import PartingTable
from core.roads.pricing import Pricing
from core.roster import Register, Row, resolve
from core.solvers.task import Group
from core.terms import amend
from core.trips import clusters, price_steps
from core.watch import Watch
from tests.brute_force import fits
from tests.fleets import EIGHT, terms_with
from tests.road_brute_force import Rules
from tests.road_fleets import random_tree, road_trips

FORK = {
    "routes": {"Helsingborg": 95, "Göteborg": 305, "Stockholm": 660},
    "via": {"Göteborg": "Helsingborg", "stockholm": "HELSINGBORG"},
}


def random_platoons(count=40):
    for seed in range(count):
        terms = random_tree(seed, limit=0)
        trips = max(
            clusters(road_trips(seed, 3 + seed % 7, terms, mixed=True, span_min=0)), key=len
        )
        if len(trips) > 1:
            yield terms, trips


@pytest.mark.parametrize("model", MODELS)
def test_order_legs_and_amounts_equal_a_walk_along_the_road(model):
    for terms, trips in random_platoons():
        rules, group, seller, step = Rules(terms, model), Group(tuple(trips), EIGHT), None, None
        if model == "market":
            seller = trips[0]
            *_, (price, step) = price_steps(seller.route, terms).items()
            group = replace(group, price=price, price_step=step)
        departure = MODELS[model].departure(group)
        assert list(departure.trips) == rules.order(trips, seller)
        legs = {frozenset(leg.trips): (leg.start.km, leg.end.km) for leg in departure.legs}
        assert legs == rules.legs(trips, seller)
        expected = rules.amounts(trips, seller, step and Fraction(step))
        for seat in departure.seats:
            *amounts, utility = expected[seat.trip.id]
            assert [seat.saving, seat.payment, seat.score_change] == amounts
            assert seat.utility == pytest.approx(utility + seat.payment * (model == "market"))
        assert sum(seat.payment for seat in departure.seats) == 0
        assert sum(seat.score_change for seat in departure.seats) == 0


def test_the_legs_of_a_truck_that_follows_all_the_way_add_up_to_its_saving():
    checked = 0
    for _, trips in random_platoons():
        driven = MODELS["even-out"].departure(Group(tuple(trips), EIGHT)).legs_by_trip()
        for trip in trips:
            legs = [leg for leg, _ in driven[trip.id]]
            if len(legs) > 1 and legs[-1].end.km == trip.route.distance_km:
                assert sum(leg.own_savings(trip)[1] for leg in legs) == trip.follower_saving
                assert sum(leg.follower_saving for leg in legs) == trip.route.follower_saving
                checked += 1
    assert checked > 20


@pytest.mark.parametrize("model", ["even-out", "score", "cooperative"])
def test_the_quick_sums_equal_the_legs_amounts(model):
    for terms, trips in random_platoons():
        rules = Rules(terms, model)
        ranked = sorted(trips, key=rules.rank)
        partings = PartingTable(ranked)
        worth, limits = MODELS[model].worth_on_roads(partings), partings.most_added()
        for truck, trip in enumerate(ranked):
            others = [each for each in range(len(ranked)) if each != truck]
            assert worth(truck, others) == pytest.approx(rules.utility(trip, ranked, EIGHT))
            if model == "cooperative":
                without = rules.total([(EIGHT, [ranked[each] for each in others])])
                added = rules.total([(EIGHT, ranked)]) - without
                assert partings.added_saving(truck, others) == added <= limits[truck]


@pytest.mark.parametrize("limit", [2, 3, 5, 99])
def test_pricing_finds_each_leaders_best_platoon(limit):
    for seed in range(15):
        terms, rng = random_tree(seed, limit), random.Random(seed)
        rules = Rules(terms, "cooperative")
        trips = max(clusters(road_trips(seed, 8, terms, mixed=True, span_min=5)), key=len)
        ranked = sorted(trips, key=rules.rank)
        prices = np.array([float(rng.randint(0, trip.follower_saving // 2)) for trip in ranked])
        reach = {
            t.ready_min: [n for n, u in enumerate(ranked) if fits(u, t.ready_min)] for t in trips
        }
        found = Pricing(PartingTable(ranked), reach, limit).search(prices, Watch(), -np.inf)
        best = {}
        for members, value in rules.platoons(trips):
            numbers = [ranked.index(trip) for trip in members]
            gain = value - prices[numbers].sum()
            best[min(numbers)] = max(best.get(min(numbers), -np.inf), gain)
            assert gain <= found.raises[numbers].sum() + 1e-6
        assert {each.trucks[0]: each.gain for each in found.platoons} == best
        for gain, time_min, numbers in found.platoons:
            value = rules.total([(time_min, [ranked[each] for each in numbers])])
            assert len(numbers) <= limit
            assert gain == value - prices[list(numbers)].sum()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"via": {"Helsingborg": "Göteborg"}}, "Göteborg via Helsingborg via Göteborg is a loop"),
        ({"via": {"Helsingborg": "Helsingborg"}}, "Helsingborg via Helsingborg is a loop"),
        ({"via": {"Göteborg": "Varberg"}}, "Varberg is an unknown place"),
        ({"via": {"Oslo": "Göteborg"}}, "Oslo is an unknown place"),
        ({"routes": {"Göteborg": 95}}, "Göteborg, at 95 km, is no farther than its via"),
        ({"via": {"max_platoon": 3}}, "max_platoon is a term"),
        ({"leader_saving_percent": 4, "middle_saving_percent": 3}, "3 is below leader"),
        ({"routes": {str(n): 1 for n in range(5000)}}, "5,003 places are too many"),
    ],
)
def test_faulty_roads_are_refused_by_name(changes, message):
    with pytest.raises(Refusal, match=message):
        amend(amend(terms_with(), FORK), changes)


def test_vias_take_the_routes_spelling_and_an_empty_one_is_removed():
    terms = amend(terms_with(), FORK)
    assert terms.via == {"Göteborg": "Helsingborg", "Stockholm": "Helsingborg"}
    changes = {"routes": {"helsingborg": 90}, "via": {"Göteborg": ""}}
    assert amend(terms, changes).via == {"Stockholm": "helsingborg"}


def test_one_destination_may_have_several_distances():
    places = [("Göteborg", 300), ("Göteborg", 340), ("Göteborg", None), ("Kiel", 9), ("Kiel", None)]
    rows = [
        Row(n, f"T{n}", "Alfa", EIGHT, place, km and Decimal(km))
        for n, (place, km) in enumerate(places)
    ]
    resolved = resolve(rows, amend(terms_with(), FORK), Register(), 0)
    assert [trip.route.distance_km for trip in resolved.trips] == [300, 340, 305, 9, 9]
    assert "to Göteborg run from 300 to 340 km" in resolved.notes[0]
    assert resolved.notes[1].startswith("Not among the roads: Kiel.")

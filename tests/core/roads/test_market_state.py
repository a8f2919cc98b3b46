"""The market on shared roads updates only what a change touches. Here all is worked out afresh."""

import random

import pytest

from core.roads.offers import Offers
from core.solvers.shared_roads.market import RoadMarket
from core.trips import price_steps, queue_order
from tests.road_fleets import random_tree, road_trips


class PlainMarket:
    def __init__(self, trips, terms, seats):
        self.trips, self.seats, self.amounts = trips, seats, Offers(trips)
        self.steps = [price_steps(trip.route, terms) for trip in trips]
        self.losses = {
            (buyer, seller, price): self.amounts.price(self.amounts.point(buyer, seller), step)
            - self.amounts.value(buyer, seller)
            for buyer, trip in enumerate(trips)
            for seller, leader in enumerate(trips)
            if trip.ready_min <= leader.ready_min <= trip.latest_min
            for price, step in self.steps[seller].items()
        }

    def followers(self, prices):
        followers = {seller: [] for seller in prices}
        for buyer in range(len(self.trips)):
            offers = [
                (self.losses.get((buyer, seller, price), 0), seller)
                for seller, price in prices.items()
                if len(followers[seller]) < self.seats
            ]
            if buyer not in prices and offers and min(offers)[0] < 0:
                followers[min(offers)[1]].append(buyer)
        return followers

    def earning(self, seller, prices):
        step = self.steps[seller][prices[seller]]
        return self.amounts.earning(seller, step, self.followers(prices)[seller])

    def best_price(self, seller, prices):
        return max(
            [prices[seller], *self.steps[seller]],
            key=lambda price: self.earning(seller, prices | {seller: price}),
        )


@pytest.mark.parametrize("seats", [1, 2, 3, 40])
@pytest.mark.parametrize("seed", range(5))
def test_seats_and_best_prices_stay_right_through_any_changes(seed, seats):
    rng, terms = random.Random(seed), random_tree(seed, seats + 1, places=4)
    trips = road_trips(seed, 36, terms, mixed=seed != 2, span_min=[6, 25, 40][seed % 3])
    trips = sorted(trips, key=queue_order)
    market = RoadMarket(trips, rng.sample(range(len(trips)), 12), terms, seats)
    plain = PlainMarket(trips, terms, seats)
    for change in range(1, 21):
        seller = rng.choice(list(market.price))
        if change % 5:
            market.set_price(seller, rng.choice(list(plain.steps[seller])))
        else:
            market.demote(sorted(rng.sample(list(market.price), 2)))
        followers = plain.followers(market.price)
        assert market.seller_of() == {
            buyer: seller for seller, buyers in followers.items() for buyer in buyers
        }
        for seller in market.price:
            assert market.earning(seller) == plain.earning(seller, market.price)
            assert market.best_price(seller) == plain.best_price(seller, market.price)

"""The market procedure: sellers undercut each other, and the weakest become buyers.

The paper's Algorithm 2 can cycle for ever. Here a cycle costs one seller its place, so it ends.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

from core.errors import Refusal
from core.roads.legs import on_one_road
from core.solvers.one_road.market import OneRoadMarket, slots_in_reach
from core.solvers.shared_roads.market import RoadMarket
from core.solvers.spontaneous import deal
from core.solvers.task import Group, alone
from core.terms import Terms
from core.trips import Trip, price_grid, price_steps
from core.watch import Watch

# Prices that have not settled or repeated after this many rounds count as cycling.
MAX_ROUNDS = 12
# A long day is worked from its start, this many waiting windows at a time.
HORIZON_WINDOWS = 3
MAX_COMPARISONS = 40_000_000
PART_TRUCKS = 100


def markets_in(cluster: Sequence[Trip], terms: Terms) -> list[Sequence[Trip]]:
    """The cluster whole, or if it is too crowded to price, in parts by ready time."""
    if _comparisons(cluster, terms) <= MAX_COMPARISONS:
        return [cluster]
    size = math.ceil(len(cluster) / math.ceil(len(cluster) / PART_TRUCKS))
    return [cluster[start : start + size] for start in range(0, len(cluster), size)]


def refuse_if_crowded(cluster: Sequence[Trip], terms: Terms) -> None:
    if (comparisons := _comparisons(cluster, terms)) > MAX_COMPARISONS:
        raise Refusal(
            f"The market cannot price these {len(cluster):,} trucks as one: too many can reach the "
            f"same sellers. One round would take {comparisons:,} comparisons, and the limit is "
            f"{MAX_COMPARISONS:,}. Shorten the longest wait, or choose another model."
        )


def _comparisons(cluster: Sequence[Trip], terms: Terms) -> int:
    """Those of one round of prices."""
    lowest_price = price_grid(cluster[0].route, terms)[0] if on_one_road(cluster) else 0
    times = [group.time_min for group in deal(cluster, terms.max_platoon)]
    return sum(len(slots_in_reach(trip, times, lowest_price)) ** 2 for trip in cluster)


def trade(cluster: Sequence[Trip], terms: Terms, watch: Watch) -> list[Group]:
    refuse_if_crowded(cluster, terms)
    return _PriceWar(cluster, terms, watch).fight()


class _PriceWar:
    def __init__(self, cluster: Sequence[Trip], terms: Terms, watch: Watch) -> None:
        self._cluster, self._terms, self._watch = cluster, terms, watch
        self._seats = (terms.max_platoon or len(cluster)) - 1
        number = {trip.id: truck for truck, trip in enumerate(cluster)}
        sellers = [number[group.trips[0].id] for group in deal(cluster, terms.max_platoon)]
        kind = OneRoadMarket if on_one_road(cluster) else RoadMarket
        self._market = kind(cluster, sellers, terms, max(self._seats, 1))
        # Sellers who may want another price, or may have no follower.
        self._unsure = set(sellers)
        self._maybe_idle = set(sellers)

    def fight(self) -> list[Group]:
        cluster, market = self._cluster, self._market
        if not self._seats:
            return [alone(trip) for trip in cluster]
        ready = [trip.ready_min for trip in cluster]
        window_min = max(
            trip.latest_within(trip.follower_saving) - trip.ready_min for trip in cluster
        )
        horizon = 0
        while (self._unsure or self._maybe_idle) and not self._watch.expired():
            first = min(self._unsure | self._maybe_idle)
            self._watch.report(first / len(cluster))
            horizon = max(horizon, bisect_right(ready, ready[first] + HORIZON_WINDOWS * window_min))
            cycling = self._settle_prices(horizon)
            loser = self._first_idle(horizon)
            if loser is None and cycling:
                loser = min(cycling, key=lambda each: (market.earning(each), each))
            if loser is not None:
                self._unsure.discard(loser)
                self._maybe_idle.discard(loser)
                self._disturb(market.demote([loser]))
        while idle := [seller for seller in market.price if not market.followers(seller)]:
            market.demote(sorted(idle))
        return self._groups()

    def _settle_prices(self, horizon: int) -> set[int]:
        """Best response among the trucks before `horizon`. Returns the sellers in a cycle."""
        price = self._market.price
        original: dict[int, int] = {}
        states: list[set[tuple[int, int]]] = [set()]
        movers: list[set[int]] = []
        while len(movers) < MAX_ROUNDS:
            movers.append(set())
            for seller in range(min(self._unsure, default=horizon), horizon):
                if seller not in self._unsure:
                    continue
                if self._watch.expired():
                    return set()
                if (best := self._market.best_price(seller)) != price[seller]:
                    original.setdefault(seller, price[seller])
                    movers[-1].add(seller)
                    self._disturb(self._market.set_price(seller, best))
                self._unsure.discard(seller)
            state = {(each, price[each]) for each, was in original.items() if price[each] != was}
            if state in states:
                return set().union(*movers[states.index(state) :])
            states.append(state)
        return set().union(*movers[MAX_ROUNDS // 2 :])

    def _first_idle(self, horizon: int) -> int | None:
        for seller in range(min(self._maybe_idle, default=horizon), horizon):
            if seller in self._maybe_idle:
                if not self._market.followers(seller):
                    return seller
                self._maybe_idle.remove(seller)
        return None

    def _disturb(self, trucks: range) -> None:
        sellers = list(filter(self._market.price.__contains__, trucks))
        self._unsure.update(sellers)
        self._maybe_idle.update(sellers)

    def _groups(self) -> list[Group]:
        cluster, price = self._cluster, self._market.price
        seller_of = self._market.seller_of()
        followers = defaultdict(list)
        for buyer, seller in seller_of.items():
            followers[seller].append(cluster[buyer])
        groups = []
        for truck, trip in enumerate(cluster):
            if truck in price:
                step = price_steps(trip.route, self._terms)[price[truck]]
                members = trip, *followers[truck]
                groups.append(Group(members, trip.ready_min, price[truck], price_step=step))
            elif truck not in seller_of:
                groups.append(alone(trip))
        return groups

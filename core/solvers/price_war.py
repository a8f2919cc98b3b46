"""The market procedure: sellers undercut each other, and the weakest become buyers.

The paper's Algorithm 2 can cycle for ever. Here each cycle makes one seller a buyer, so it ends.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence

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
# A cluster that needs more comparisons a round is priced in parts of at most `PART_TRUCKS`.
MAX_COMPARISONS = 40_000_000
PART_TRUCKS = 100


def markets_in(cluster: Sequence[Trip], terms: Terms) -> list[Sequence[Trip]]:
    """Returns the cluster whole, or in parts by ready time if it is too crowded to price.

    Every market returned is small enough for `run_price_war`. Raises Refusal if a part is not.
    """
    if _comparisons(cluster, terms) <= MAX_COMPARISONS:
        return [cluster]
    size = math.ceil(len(cluster) / math.ceil(len(cluster) / PART_TRUCKS))
    parts = [cluster[start : start + size] for start in range(0, len(cluster), size)]
    for part in parts:
        refuse_if_crowded(part, terms)
    return parts


def refuse_if_crowded(cluster: Sequence[Trip], terms: Terms) -> None:
    comparisons = _comparisons(cluster, terms)
    if comparisons > MAX_COMPARISONS:
        raise Refusal(
            f"The market cannot price these {len(cluster):,} trucks as one: too many can reach the "
            f"same sellers. One round would take {comparisons:,} comparisons, and the limit is "
            f"{MAX_COMPARISONS:,}. Shorten the longest wait, or choose another model."
        )


def _comparisons(cluster: Sequence[Trip], terms: Terms) -> int:
    """Estimates the work of one round of prices: each truck's sellers in reach, squared."""
    lowest_price = price_grid(cluster[0].route, terms)[0] if on_one_road(cluster) else 0
    times = [group.time_min for group in deal(cluster, terms.max_platoon)]
    return sum(len(slots_in_reach(trip, times, lowest_price)) ** 2 for trip in cluster)


def trade(cluster: Sequence[Trip], terms: Terms, watch: Watch) -> list[Group]:
    """Prices any cluster as one market, and returns its groups. Refuses one that is too crowded."""
    refuse_if_crowded(cluster, terms)
    return run_price_war(cluster, terms, watch)


def run_price_war(market: Sequence[Trip], terms: Terms, watch: Watch) -> list[Group]:
    """Prices a market that `markets_in` gave, and returns its groups."""
    return _PriceWar(market, terms, watch).run()


class _PriceWar:
    """The course of one market. A truck is given by its index in the cluster."""

    def __init__(self, cluster: Sequence[Trip], terms: Terms, watch: Watch) -> None:
        self._cluster, self._terms, self._watch = cluster, terms, watch
        self._seats = (terms.max_platoon or len(cluster)) - 1
        number = {trip.id: truck for truck, trip in enumerate(cluster)}
        sellers = [number[group.trips[0].id] for group in deal(cluster, terms.max_platoon)]
        kind = OneRoadMarket if on_one_road(cluster) else RoadMarket
        self._market = kind(cluster, sellers, terms, max(self._seats, 1))
        # A flag for each truck: whether it sells, may want another price, or may have no follower.
        self._sells = bytearray(truck in self._market.price for truck in range(len(cluster)))
        self._unsure = self._sells.copy()
        self._maybe_idle = self._sells.copy()

    def run(self) -> list[Group]:
        """Lets prices settle and makes one seller a buyer, again and again until nothing changes.

        The seller to go is the first without a follower, or else the lowest earner in a price
        cycle. Only the trucks before `horizon` take part, and it moves on through the day.
        """
        cluster = self._cluster
        market = self._market
        if not self._seats:
            return [alone(trip) for trip in cluster]
        ready = [trip.ready_min for trip in cluster]
        window_min = max(
            trip.latest_within(trip.follower_saving) - trip.ready_min for trip in cluster
        )
        horizon = 0
        while (first := self._first_in_doubt()) is not None and not self._watch.expired():
            self._watch.report(first / len(cluster))
            horizon = max(horizon, bisect_right(ready, ready[first] + HORIZON_WINDOWS * window_min))
            cycling = self._settle_prices(horizon)
            loser = self._first_idle(horizon)
            if loser is None and cycling:
                loser = min(cycling, key=lambda each: (market.earning(each), each))
            if loser is not None:
                self._sells[loser] = self._unsure[loser] = self._maybe_idle[loser] = False
                self._ask_again(market.demote([loser]))
        # If time ran out, there may still be sellers without a follower.
        while idle := [seller for seller in market.price if not market.followers(seller)]:
            market.demote(sorted(idle))
        return self._groups()

    def _first_in_doubt(self) -> int | None:
        """Returns the first seller that may want another price or be idle, if there is one."""
        firsts = self._unsure.find(True), self._maybe_idle.find(True)
        return min((seller for seller in firsts if seller >= 0), default=None)

    def _settle_prices(self, horizon: int) -> set[int]:
        """Lets the sellers before `horizon` take turns to set their best price.

        Returns the sellers whose prices cycle, which is none if the prices settle or time runs out.
        """
        price = self._market.price
        original: dict[int, int] = {}
        # For each round: the sellers whose price differs from the original, and those who moved.
        states: list[set[tuple[int, int]]] = [set()]
        movers: list[set[int]] = []
        while len(movers) < MAX_ROUNDS:
            movers.append(set())
            for seller in _flagged(self._unsure, horizon):
                if self._watch.expired():
                    return set()
                if (best := self._market.best_price(seller)) != price[seller]:
                    original.setdefault(seller, price[seller])
                    movers[-1].add(seller)
                    self._ask_again(self._market.set_price(seller, best))
                self._unsure[seller] = False
            state = {(each, price[each]) for each, was in original.items() if price[each] != was}
            if state in states:
                return set().union(*movers[states.index(state) :])
            states.append(state)
        return set().union(*movers[MAX_ROUNDS // 2 :])

    def _first_idle(self, horizon: int) -> int | None:
        """Returns the first seller before `horizon` that has no follower, if there is one."""
        for seller in _flagged(self._maybe_idle, horizon):
            if not self._market.followers(seller):
                return seller
            self._maybe_idle[seller] = False
        return None

    def _ask_again(self, trucks: range) -> None:
        """Notes that the sellers among these trucks may now want another price, or be idle."""
        span = slice(trucks.start, trucks.stop)
        self._unsure[span] = self._maybe_idle[span] = self._sells[span]

    def _groups(self) -> list[Group]:
        cluster = self._cluster
        price = self._market.price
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


def _flagged(flags: bytearray, end: int) -> Iterator[int]:
    """Yields, in order, each truck before `end` whose flag is set when its turn comes."""
    truck = -1
    while (truck := flags.find(True, truck + 1, end)) >= 0:
        yield truck

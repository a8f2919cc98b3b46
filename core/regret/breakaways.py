"""Regret under stable sharing: what any group of trucks gains by leaving on its own."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from core.plans import Departure, Seat, Verdict
from core.regret.options import Option
from core.terms import Terms
from core.watch import Watch

# Rounding can cost each member this many hundredths, which is no reason to break away.
ROUNDING = 1


class BreakawayChecker:
    def __init__(self, departures: Sequence[Departure], terms: Terms) -> None:
        by_route: dict[str, list[Seat]] = defaultdict(list)
        for departure in departures:
            by_route[departure.route.destination] += departure.seats
        self._routes = {name: _Route(seats, terms.max_platoon) for name, seats in by_route.items()}

    def verdict(self, watch: Watch) -> Verdict:
        largest, beyond_rounding, movers = 0, 0, tuple[int, ...]()
        for done, route in enumerate(self._routes.values()):
            for time_min in route.times:
                watch.report(done / len(self._routes))
                gain, _ = route.best_breakaway(time_min)
                largest = max(largest, gain)
                if gain > beyond_rounding:
                    gain, members = route.best_breakaway(time_min, allowance=ROUNDING)
                    if gain > beyond_rounding:
                        beyond_rounding, movers = gain, tuple(seat.trip.id for seat in members)
        return Verdict(float(largest), movers)

    def options(self, departure: Departure, seat: Seat) -> list[Option]:
        options = list(self._routes[departure.route.destination].options(departure, seat))
        if departure.is_platoon:
            options.append(Option("alone", seat.trip.ready_min, 0.0, -seat.net))
        return options


class _Route:
    def __init__(self, seats: list[Seat], max_platoon: int) -> None:
        self._seats = sorted(seats, key=lambda seat: seat.trip.ticket)
        self._most_followers = (max_platoon or len(seats)) - 1
        trips = [seat.trip for seat in self._seats]
        self.times = sorted({trip.ready_min for trip in trips})
        self._ready_min = np.array([trip.ready_min for trip in trips])
        self._latest_min = np.array([trip.latest_min for trip in trips])
        self._paid_from_min = self._ready_min + [trip.free_wait_min for trip in trips]
        self._rate = np.array([trip.wait_cost_millionths_per_min for trip in trips])
        self._cost_of_leading = np.array([trip.cost_of_leading for trip in trips])
        self._surplus = np.array([seat.trip.follower_saving - seat.net for seat in self._seats])

    def best_breakaway(
        self, time_min: int, allowance: int = 0, including: Seat | None = None
    ) -> tuple[int, list[Seat]]:
        """The gain and members of the best group to leave then, less `allowance` for each."""
        here = np.flatnonzero((self._ready_min <= time_min) & (time_min <= self._latest_min))
        if len(here) < 2 or not self._most_followers:
            return 0, []
        paid_min = np.maximum(0, time_min - self._paid_from_min[here])
        gains = self._surplus[here] - (self._rate[here] * paid_min + 5_000) // 10_000 - allowance
        bonus = 0
        if including:
            bonus = int(np.abs(gains).sum() + self._cost_of_leading.max() + 1)
            gains[here == self._seats.index(including)] += bonus
        order = np.argsort(-gains, kind="stable")
        here, gains = here[order], gains[order]
        # Whoever leads takes the best followers among the others: all who gain, and at least one.
        rank, sums = np.arange(len(here)), np.concatenate([[0], np.cumsum(gains)])
        followers = np.clip((gains > 0).sum() - (gains > 0), 1, self._most_followers)
        totals = np.where(rank < followers, sums[followers + 1], sums[followers] + gains)
        totals -= self._cost_of_leading[here]
        leader = int(totals.argmax())
        members = [here[leader], *np.delete(here, leader)[: followers[leader]]]
        return int(totals[leader]) - bonus, [self._seats[each] for each in members]

    def options(self, departure: Departure, seat: Seat) -> Iterator[Option]:
        """For each minute open to the truck, the best other group that it could leave with."""
        trip = seat.trip
        seen = {frozenset[int](), frozenset(each.id for each in departure.trips)}
        for time_min in self.times:
            if trip.ready_min <= time_min <= trip.latest_min:
                gain, members = self.best_breakaway(time_min, including=seat)
                trip_ids = [each.trip.id for each in members]
                if frozenset(trip_ids) not in seen:
                    seen.add(frozenset(trip_ids))
                    others = tuple(each for each in trip_ids if each != trip.id)
                    value = gain + sum(each.net for each in members)
                    yield Option("breakaway", time_min, value, gain, trip_ids=others)

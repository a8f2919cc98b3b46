"""Regret under stable sharing: what any group of trucks gains by leaving on its own."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import cached_property
from operator import itemgetter
from typing import Any

import numpy as np

from core.plans import Departure, Seat, Verdict, seats_of
from core.regret.options import Option
from core.regret.pools import by_pool
from core.roads.legs import on_one_road
from core.roads.parting_table import PartingTable
from core.roads.pricing import Floats, Integers, Pricing
from core.terms import Terms
from core.trips import Pool, Trip
from core.watch import Watch

# Rounding can cost each member this many hundredths, which is no reason to break away.
ROUNDING = 1
# A group's gain, and its members.
Breakaway = tuple[int, list[Seat]]


class BreakawayChecker:
    """Finds the group of trucks that would gain most by forming a platoon of its own."""

    def __init__(
        self, departures: Sequence[Departure], terms: Terms, leader_rank: Callable[[Trip], Any]
    ) -> None:
        self._roads: dict[Pool, _OneRoad | _SharedRoads] = {}
        for pool, on_road in by_pool(departures).items():
            seats = list(seats_of(on_road))
            if on_one_road(seat.trip for seat in seats):
                self._roads[pool] = _OneRoad(seats, terms.max_platoon)
            else:
                seats.sort(key=lambda seat: leader_rank(seat.trip))
                self._roads[pool] = _SharedRoads(seats, terms.max_platoon)

    def verdict(self, watch: Watch) -> Verdict:
        """Returns the largest gain of any group.

        It names a group's members only if they gain more than rounding can explain.
        """
        largest = beyond_rounding = 0
        movers: list[Seat] = []
        for done, road in enumerate(self._roads.values()):
            stage = watch.stage(done / len(self._roads), (done + 1) / len(self._roads))
            gain, _ = road.best_of_all(0, stage.stage(0, 0.5))
            largest = max(largest, gain)
            if gain > beyond_rounding:
                gain, members = road.best_of_all(ROUNDING, stage.stage(0.5, 1))
                if gain > beyond_rounding:
                    beyond_rounding, movers = gain, members
        return Verdict(float(largest), tuple(seat.trip.id for seat in movers))

    def options(self, departure: Departure, seat: Seat) -> list[Option]:
        """Returns, for each minute open to the truck, the best other group to leave with."""
        trip = seat.trip
        road = self._roads[departure.leader.pool]
        options = []
        seen = {frozenset[int](), frozenset(each.id for each in departure.trips)}
        for time_min in road.times:
            if trip.ready_min <= time_min <= trip.latest_min:
                gain, members = road.best_breakaway(time_min, including=seat)
                trip_ids = [each.trip.id for each in members]
                if frozenset(trip_ids) not in seen:
                    seen.add(frozenset(trip_ids))
                    others = tuple(each for each in trip_ids if each != trip.id)
                    value = gain + sum(each.net for each in members)
                    options.append(Option("breakaway", time_min, value, gain, trip_ids=others))
        if departure.is_platoon:
            options.append(Option("alone", trip.ready_min, 0.0, -seat.net))
        return options


class _OneRoad:
    """Finds breakaways where all trucks drive the same way. Each array has an entry a seat."""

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
        # How much more each truck would get as a follower who does not wait than the plan gives it.
        self._surplus = np.array([seat.trip.follower_saving - seat.net for seat in self._seats])

    def best_of_all(self, allowance: int, watch: Watch) -> Breakaway:
        """Returns the best breakaway at any minute, with `allowance` taken off for each member.

        The most promising minutes are tried first, so that most need no closer look.
        """
        limits = self._gain_limits(allowance)
        best: Breakaway = (0, [])
        for slot in watch.through(np.argsort(-limits, kind="stable").tolist()):
            if limits[slot] <= best[0]:
                break
            best = max(best, self.best_breakaway(self.times[slot], allowance), key=itemgetter(0))
        return best

    def _gain_limits(self, allowance: int) -> Floats:
        """Returns, for each departure time, a gain that no breakaway can exceed.

        It is worked out as if a platoon could have any size, and its leader needed no follower.
        """
        times = np.array(self.times)
        # Each truck can leave at the times from index `first` up to, but not at, `end`.
        first = np.searchsorted(times, self._ready_min)
        end = np.searchsorted(times, self._latest_min, "right")
        # For each time: the gains of all who would follow, and what the best leader adds to them.
        following: Floats = np.zeros(len(times))
        leading = following - np.inf
        for step in range((end - first).max()):
            trucks = np.flatnonzero(first + step < end)
            slots = first[trucks] + step
            gains = self._gains(trucks, times[slots]) - allowance
            np.add.at(following, slots, gains.clip(0))
            np.maximum.at(leading, slots, gains.clip(None, 0) - self._cost_of_leading[trucks])
        return following + leading

    def _gains(self, trucks: Integers, time_min: int | Integers) -> Integers:
        """Returns what each of these trucks would gain by leaving at that time as a follower."""
        paid_min = np.maximum(0, time_min - self._paid_from_min[trucks])
        # The rate is in millionths. The wait cost is rounded half up to hundredths.
        gains: Integers = self._surplus[trucks] - (self._rate[trucks] * paid_min + 5_000) // 10_000
        return gains

    def best_breakaway(
        self, time_min: int, allowance: int = 0, including: Seat | None = None
    ) -> Breakaway:
        """Returns the gain and the members of the best group that could leave at this minute.

        `allowance` is taken off the gain for each member. The group must hold the seat `including`.
        """
        trucks = np.flatnonzero((self._ready_min <= time_min) & (time_min <= self._latest_min))
        if len(trucks) < 2 or not self._most_followers:
            return 0, []
        gains = self._gains(trucks, time_min) - allowance
        bonus = 0
        if including:
            # This bonus is so large that no group without the truck can be better.
            bonus = int(np.abs(gains).sum() + self._cost_of_leading.max() + 1)
            gains[trucks == self._seats.index(including)] += bonus
        order = np.argsort(-gains, kind="stable")
        trucks, gains = trucks[order], gains[order]
        # Whoever leads takes the best followers among the others: all who gain, and at least one.
        # `rank`, `follower_count` and `totals` have an entry for each possible leader.
        rank = np.arange(len(trucks))
        follower_count = np.clip((gains > 0).sum() - (gains > 0), 1, self._most_followers)
        sum_of_best = np.concatenate([[0], np.cumsum(gains)])
        totals = np.where(
            rank < follower_count,
            sum_of_best[follower_count + 1],
            sum_of_best[follower_count] + gains,
        )
        totals -= self._cost_of_leading[trucks]
        leader = int(totals.argmax())
        members = [trucks[leader], *np.delete(trucks, leader)[: follower_count[leader]]]
        return int(totals[leader]) - bonus, [self._seats[each] for each in members]


class _SharedRoads:
    """Finds breakaways where trucks part on the way, by pricing each truck at its net.

    The seats must be in order of leader rank.
    """

    def __init__(self, seats: list[Seat], max_platoon: int) -> None:
        self._seats, self._limit = seats, max_platoon or len(seats)
        self._partings = PartingTable([seat.trip for seat in seats])
        self._nets = np.array([seat.net for seat in seats], dtype=float)
        self.times = sorted({seat.trip.ready_min for seat in seats})

    @cached_property
    def _pricing(self) -> Pricing:
        """Returns a search over the minutes at which each truck could still beat its net."""
        reach: dict[int, list[int]] = {time_min: [] for time_min in self.times}
        for truck, most in enumerate(self._partings.most_added()):
            trip = self._seats[truck].trip
            end = bisect_right(self.times, trip.latest_within(most - self._nets[truck]))
            for time_min in self.times[bisect_left(self.times, trip.ready_min) : end]:
                reach[time_min].append(truck)
        return Pricing(self._partings, reach, self._limit)

    def best_of_all(self, allowance: int, watch: Watch) -> Breakaway:
        """Returns the best breakaway at any minute, with `allowance` taken off for each member."""
        watch.report(0)
        return self._best(self._pricing, self._nets + allowance, Watch(cancelled=watch.cancelled))

    def best_breakaway(self, time_min: int, including: Seat) -> Breakaway:
        """Returns the best group that could leave at this minute with the seat `including`."""
        trips, prices = self._partings.trips, self._nets.copy()
        able = [
            truck
            for truck, trip in enumerate(trips)
            if trip.ready_min <= time_min <= trip.latest_min
        ]
        # This bonus is so large that no group without the truck can be better.
        bonus = sum(
            trips[truck].wait_cost(time_min) + abs(self._seats[truck].net) for truck in able
        )
        bonus += math.ceil(sum(self._partings.most_added()))
        prices[self._seats.index(including)] -= bonus
        pricing = Pricing(self._partings, {time_min: able}, self._limit)
        gain, members = self._best(pricing, prices, Watch())
        return gain - bonus, members

    def _best(self, pricing: Pricing, prices: Floats, watch: Watch) -> Breakaway:
        found = pricing.search(prices, watch)
        if not found or not found.platoons:
            return 0, []
        gain, _, trucks = found.platoons[0]
        return round(gain), [self._seats[truck] for truck in trucks]

"""Legs, driving order and the savings on each leg. Every amount of a platoon starts here."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from core.trips import Place, Route, Trip, queue_order

Position = Literal["leader", "middle", "last"]
TERMINAL = Place("", Decimal(0), 0, 0, 0)


class Leg(NamedTuple):
    """A longest stretch on which the same two or more trucks drive together, in this order.

    An amount on it is that up to its end less that up to its start, so legs always add up.
    """

    start: Place
    end: Place
    trips: tuple[Trip, ...]

    @property
    def km(self) -> Decimal:
        return self.end.km - self.start.km

    @property
    def leader_saving(self) -> int:
        return self.end.leader_saving - self.start.leader_saving

    @property
    def follower_saving(self) -> int:
        return self.end.follower_saving - self.start.follower_saving

    @property
    def middle_bonus(self) -> int:
        return self.end.middle_bonus - self.start.middle_bonus

    def position(self, index: int) -> Position:
        return "leader" if not index else "middle" if index < len(self.trips) - 1 else "last"

    def own_savings(self, trip: Trip) -> tuple[int, int]:
        """What the truck would save on this leg as leader and as follower."""
        until_end = trip.savings_until(self.end.km)
        if self.start is TERMINAL:
            return until_end
        until_start = trip.savings_until(self.start.km)
        return until_end[0] - until_start[0], until_end[1] - until_start[1]

    def savings(self) -> list[int]:
        """What each truck saves on it."""
        leader, *middle, last = map(self.own_savings, self.trips)
        bonus = self.middle_bonus
        return [leader[0], *[following + bonus for _, following in middle], last[1]]


def parting(one: Route, other: Route) -> Place:
    """Where two routes part: at their fork, or where the shorter ends if that comes first."""
    shorter = one if one.distance_km <= other.distance_km else other
    if one.destination == other.destination:
        return shorter.end
    fork = TERMINAL
    for ours, theirs in zip(one.road, other.road, strict=False):
        if ours.name != theirs.name:
            break
        fork = ours
    return fork if fork.km <= shorter.distance_km else shorter.end


def on_one_road(trips: Iterable[Trip]) -> bool:
    """Whether any platoon of these trips has one leg, on which followers save alike."""
    first, *others = (trip.route for trip in trips)
    return not first.middle_bonus and all(each is first or each == first for each in others)


def legs_of(lineup: Sequence[Trip], *, only_with_first: bool = False) -> list[Leg]:
    """The legs of trips that share a first stretch. Each comes before those that go on from it."""
    legs = []
    branches = [(TERMINAL, tuple(lineup))] if len(lineup) > 1 else []
    while branches:
        start, trips = branches.pop()
        route = trips[0].route
        others = [trip.route for trip in trips if trip.route is not route]
        if not others:
            legs.append(Leg(start, route.end, trips))
            continue
        end = min((parting(route, other) for other in others), key=lambda place: place.km)
        legs.append(Leg(start, end, trips))
        onward = defaultdict(list)
        for trip in trips:
            if trip.route.distance_km > end.km:
                onward[_next_place(trip.route, end.km)].append(trip)
        branches += [
            (end, tuple(branch))
            for branch in reversed(onward.values())
            if len(branch) > 1 and (branch[0] is lineup[0] or not only_with_first)
        ]
    return legs


def driving_order(trips: Iterable[Trip], rank: Callable[[Trip], Any]) -> list[Trip]:
    """The lowest rank leads on every leg. Those that lead on some go first, so none overtakes."""
    ranked = sorted(trips, key=rank)
    if len(ranked) <= 2:
        return ranked
    if len({id(trip.route) for trip in ranked}) == 1:
        return [ranked[0], *sorted(ranked[1:], key=queue_order)]
    leaders = {id(leg.trips[0]) for leg in legs_of(ranked)}
    followers = sorted((trip for trip in ranked if id(trip) not in leaders), key=queue_order)
    return [*(trip for trip in ranked if id(trip) in leaders), *followers]


def summed(
    lineup: Sequence[Trip], legs: Sequence[Leg], amounts: Callable[[Leg], list[Any]]
) -> list[Any]:
    """Each truck's total of the `amounts` that a leg gives its trucks."""
    if len(legs) == 1:
        return amounts(legs[0])
    totals = dict.fromkeys(map(id, lineup), 0)
    for leg in legs:
        for trip, amount in zip(leg.trips, amounts(leg), strict=True):
            totals[id(trip)] += amount
    return list(totals.values())


def _next_place(route: Route, km: Decimal) -> str:
    return next((place.name for place in route.road if place.km > km), route.destination)

"""Legs, driving order and the savings on each leg. Every amount of a platoon starts here."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from core.trips import Place, Route, Trip, queue_order

Position = Literal["leader", "middle", "last"]
TERMINAL = Place("", Decimal(0), 0, 0, 0)


class Leg(NamedTuple):
    """A stretch on which the same two or more trucks drive together, in this order.

    Amounts are rounded as running totals from the terminal. A leg's amount is the total at its end
    minus the total at its start, so the legs of a trip always add up to the whole.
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
        """Returns the kind of position that the truck at this index of `trips` has."""
        if index == 0:
            return "leader"
        return "middle" if index < len(self.trips) - 1 else "last"

    def own_savings(self, trip: Trip) -> tuple[int, int]:
        """Returns what the truck would save on this leg as leader, and as follower."""
        until_end = trip.savings_until(self.end.km)
        if self.start is TERMINAL:
            return until_end
        until_start = trip.savings_until(self.start.km)
        return until_end[0] - until_start[0], until_end[1] - until_start[1]

    def savings(self) -> list[int]:
        """Returns what each truck saves on this leg, in driving order."""
        leader, *middle, last = map(self.own_savings, self.trips)
        bonus = self.middle_bonus
        return [leader[0], *[following + bonus for _, following in middle], last[1]]


def parting(one: Route, other: Route) -> Place:
    """Returns where two routes part: at their fork, or where the shorter ends if sooner."""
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
    """Returns whether the trips all have the same route, with no middle bonus.

    Then any platoon of them has one leg, and the quicker solvers apply.
    """
    first, *others = (trip.route for trip in trips)
    return not first.middle_bonus and all(each is first or each == first for each in others)


def legs_of(lineup: Sequence[Trip], *, only_with_first: bool = False) -> list[Leg]:
    """Returns the legs of trips that leave together, each before those that go on from it.

    With `only_with_first`, a branch counts only if the first trip is on it, as under Market.
    """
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
    """Returns the trips in the order in which they leave the gate.

    On every leg the lowest rank leads. Trucks that lead on any leg line up first, by rank, so that
    none has to overtake. The others follow by ready time and ticket.
    """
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
    """Adds up `amounts(leg)` over the legs, and returns a total for each truck of the lineup."""
    if len(legs) == 1:
        return amounts(legs[0])
    totals = dict.fromkeys(map(id, lineup), 0)
    for leg in legs:
        for trip, amount in zip(leg.trips, amounts(leg), strict=True):
            totals[id(trip)] += amount
    return list(totals.values())


def _next_place(route: Route, km: Decimal) -> str:
    """Returns the name of the first place on the route that is farther out than `km`."""
    return next((place.name for place in route.road if place.km > km), route.destination)

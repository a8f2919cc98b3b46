"""Where each pair of a cluster's trips would part, and what one truck gets among others.

A search asks that millions of times, so these sums skip building the legs. They equal the legs'
amounts, and only the legs' amounts are ever booked.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from core.roads.legs import TERMINAL, parting
from core.trips import Route, Trip, queue_order

Value = TypeVar("Value")
# A truck's gain before waiting, from its number and those of the others in its platoon.
Worth = Callable[[int, Sequence[int]], float]


class _OnDemand(dict[int, Value]):
    """A dictionary that works out each value the first time that it is asked for."""

    def __init__(self, make: Callable[[int], Value]) -> None:
        self._make = make

    def __missing__(self, key: int) -> Value:
        self[key] = value = self._make(key)
        return value


class PartingTable:
    """Quick sums of savings for trucks that part on the way.

    A truck is given by its index in `ranked`, so of two trucks the lower number leads. A point is
    an index into `places`: 0 is the terminal, and a higher point is farther out. In each method,
    `others` are the trucks that leave together with `truck`.
    """

    def __init__(self, ranked: Sequence[Trip]) -> None:
        self.trips = ranked
        by_key = {(trip.route.destination, trip.route.distance_km): trip.route for trip in ranked}
        self._routes = sorted(by_key.values(), key=_depth_first)
        route_number = {
            (route.destination, route.distance_km): index
            for index, route in enumerate(self._routes)
        }
        # Routes are numbered so that those beyond any one point stand together.
        self.route_of = [
            route_number[trip.route.destination, trip.route.distance_km] for trip in ranked
        ]
        at_km = {
            place.km: place
            for route in self._routes
            for place in (TERMINAL, *route.road, route.end)
        }
        self.places = [at_km[km] for km in sorted(at_km)]
        self._point_at = {place.km: point for point, place in enumerate(self.places)}
        self._km = [float(place.km) for place in self.places]
        self._distance_km = [float(trip.route.distance_km) for trip in ranked]
        # `between[a][b]` is the point at which the routes numbered a and b part.
        self.between = [_OnDemand(partial(self._parting, route)) for route in self._routes]
        savings_by_kind: dict[tuple[int, int, int], _OnDemand[tuple[int, int]]] = {}
        # `savings[truck][point]` is its saving up to there as leader and as follower. The middle
        # bonus is added for following and taken off for leading. On a leg of n trucks that comes
        # to n − 2 bonuses, one for each middle truck. Trucks that are alike share one table.
        self.savings = [
            savings_by_kind.setdefault(
                (route, trip.leader_saving, trip.follower_saving),
                _OnDemand(partial(self._savings, trip)),
            )
            for route, trip in zip(self.route_of, ranked, strict=True)
        ]

    def points(self, truck: int, others: Sequence[int]) -> list[int]:
        """Returns the point at which the truck parts from each of the others."""
        between, route_of = self.between[self.route_of[truck]], self.route_of
        return [between[route_of[other]] for other in others]

    def mean_saving(self, truck: int, others: Sequence[int]) -> float:
        """Returns the truck's mean saving if, on each leg, it had every position equally often.

        It starts with the partner that stays longest. Each further one makes the truck lead less
        often, up to where that one parts.
        """
        savings = self.savings[truck]
        points = sorted(self.points(truck, others), reverse=True)
        leading, following = savings[points[0]]
        mean = (leading + following) / 2
        for trucks, point in enumerate(points[1:], 3):
            leading, following = savings[point]
            mean += (following - leading) / (trucks * (trucks - 1))
        return mean

    def own_saving(self, truck: int, others: Sequence[int]) -> int:
        """Returns the truck's saving in the positions that its rank gives it.

        It follows up to the point `led_from`, and leads from there to `end`, where the last of the
        others parts. The middle bonus is then put right for the stretches on which it is first or
        last.
        """
        led_from, end = self._leads_between(truck, others)
        savings = self.savings[truck]
        saving = savings[led_from][1] + savings[end][0] - savings[led_from][0]
        bonus = self.places[end].middle_bonus
        if end > led_from:
            return saving + bonus - self.places[led_from].middle_bonus
        if not bonus:
            return saving
        return saving - bonus + self.places[self._last_from(truck, others)].middle_bonus

    def score_change(self, truck: int, others: Sequence[int]) -> float:
        """Returns the score that the truck gains by leading minus what it gives, unrounded."""
        between, route_of, km = self.between[self.route_of[truck]], self.route_of, self._km
        nearest_first = []
        led_from = 0
        for other in others:
            point = between[route_of[other]]
            nearest_first.append((point, other))
            if other < truck and point > led_from:
                led_from = point
        nearest_first.sort()
        trucks = len(others) + 1
        reached = 0
        given_km = led_km = received = 0.0
        for point, other in nearest_first:
            share_km = (km[point] - km[reached]) / trucks
            if point <= led_from:
                given_km += share_km
            else:
                led_km += share_km
                received += led_km / self._distance_km[other]
            trucks, reached = trucks - 1, point
        return received - given_km / self._distance_km[truck]

    def added_saving(self, truck: int, others: Sequence[int]) -> int:
        """Returns how much more the whole platoon saves with the truck than without it.

        It goes through the stretches from the farthest parting in to the terminal. On each, the
        truck either follows, or takes the lead from the `rival` who would have led.
        """
        farthest_first = sorted(zip(self.points(truck, others), others, strict=True), reverse=True)
        end, leader = farthest_first[0]
        own, rival = self.savings[truck], self.savings[leader]
        # The truck that it stays with longest drove alone from here.
        start = farthest_first[1][0] if len(others) > 1 else 0
        if truck < leader:
            added = own[end][0] - own[start][0] + rival[end][1] - rival[start][1]
        else:
            added = own[end][1] - own[start][1] + rival[end][0] - rival[start][0]
        for index in range(1, len(others)):
            end, other = farthest_first[index]
            leader = min(leader, other)
            if leader < truck:
                # The truck follows all the way from the terminal to here.
                return added + own[end][1]
            start = farthest_first[index + 1][0] if index + 1 < len(others) else 0
            if start < end:
                rival = self.savings[leader]
                added += own[end][0] + rival[end][1] - rival[end][0]
                added -= own[start][0] + rival[start][1] - rival[start][0]
        return added

    def most_added(self) -> list[float]:
        """Returns, for each truck, an amount that its `added_saving` can never exceed."""
        per_km = max(
            trip.follower_saving / km
            for trip, km in zip(self.trips, self._distance_km, strict=True)
        )
        # Each stretch's amounts may be rounded up.
        rounding = 4 * len(self.places)
        return [
            trip.follower_saving + per_km * km + 2 * abs(trip.route.middle_bonus) + rounding
            for trip, km in zip(self.trips, self._distance_km, strict=True)
        ]

    def route_km(self) -> list[float]:
        """Returns each route's distance, by its number."""
        return [float(route.distance_km) for route in self._routes]

    def km_to_next_route(self) -> list[float]:
        """Returns how far each route but the last runs together with the next in number."""
        return [self._km[row[route + 1]] for route, row in enumerate(self.between[:-1])]

    def savings_per_km(self) -> list[tuple[float, float]]:
        """Returns each truck's `savings` for one kilometre, unrounded."""
        return [
            (
                (trip.leader_saving - trip.route.middle_bonus) / km,
                (trip.follower_saving + trip.route.middle_bonus) / km,
            )
            for trip, km in zip(self.trips, self._distance_km, strict=True)
        ]

    def _leads_between(self, truck: int, others: Sequence[int]) -> tuple[int, int]:
        """Returns the points between which the truck leads. They are equal if it never does.

        At the first, the last truck that outranks it parts, and at the second, the last of all.
        """
        between, route_of = self.between[self.route_of[truck]], self.route_of
        led_from = end = 0
        for other in others:
            point = between[route_of[other]]
            if point > end:
                end = point
            if other < truck and point > led_from:
                led_from = point
        return led_from, end

    def _last_from(self, truck: int, others: Sequence[int]) -> int:
        """Returns the point from which a truck that never leads has nobody behind it."""
        points = self.points(truck, others)
        turn, everybody = queue_order(self.trips[truck]), [truck, *others]
        for point, other in sorted(zip(points, others, strict=True), reverse=True):
            if queue_order(self.trips[other]) > turn:
                rest = [each for each in everybody if each != other]
                led_from, end = self._leads_between(other, rest)
                # The other truck is behind only if it never leads either.
                if led_from == end:
                    return point
        return 0

    def _parting(self, route: Route, other: int) -> int:
        return self._point_at[parting(route, self._routes[other]).km]

    def _savings(self, trip: Trip, point: int) -> tuple[int, int]:
        place = self.places[point]
        leading, following = trip.savings_until(place.km)
        return leading - place.middle_bonus, following + place.middle_bonus


def _depth_first(route: Route) -> tuple[object, ...]:
    """Returns a sort key that puts the routes beyond any one place next to each other."""
    passed = [place.name for place in route.road if place.km < route.distance_km]
    towards = route.road[len(passed)].name if len(passed) < len(route.road) else route.destination
    return [*passed, towards], route.distance_km, route.destination

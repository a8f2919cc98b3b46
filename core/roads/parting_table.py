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
    def __init__(self, make: Callable[[int], Value]) -> None:
        self._make = make

    def __missing__(self, key: int) -> Value:
        self[key] = value = self._make(key)
        return value


class PartingTable:
    """Trucks are numbered as in `ranked`, where the first has the best claim to lead.

    A point is an index into `places`, so along one road a higher point is farther out.
    """

    def __init__(self, ranked: Sequence[Trip]) -> None:
        self.trips = ranked
        by_key = {(t.route.destination, t.route.distance_km): t.route for t in ranked}
        self._routes = sorted(by_key.values(), key=_depth_first)
        number = {(each.destination, each.distance_km): n for n, each in enumerate(self._routes)}
        # Routes are numbered so that those beyond any one point stand together.
        self.route_of = [number[t.route.destination, t.route.distance_km] for t in ranked]
        at_km = {p.km: p for each in self._routes for p in (TERMINAL, *each.road, each.end)}
        self.places = [at_km[km] for km in sorted(at_km)]
        self._point_at = {place.km: point for point, place in enumerate(self.places)}
        self._km = [float(place.km) for place in self.places]
        self._distance_km = [float(trip.route.distance_km) for trip in ranked]
        # By one route's number, then another's.
        self.between = [_OnDemand(partial(self._parting, each)) for each in self._routes]
        kinds: dict[tuple[int, int, int], _OnDemand[tuple[int, int]]] = {}
        # By truck and point: its saving up to there as leader and as follower. The middle bonus is
        # added for following and taken off for leading, which comes to n − 2 of them on each leg.
        self.savings = [
            kinds.setdefault(
                (route, trip.leader_saving, trip.follower_saving),
                _OnDemand(partial(self._savings, trip)),
            )
            for route, trip in zip(self.route_of, ranked, strict=True)
        ]

    def points(self, truck: int, others: Sequence[int]) -> list[int]:
        """Where it parts from each."""
        between, route_of = self.between[self.route_of[truck]], self.route_of
        return [between[route_of[other]] for other in others]

    def mean_saving(self, truck: int, others: Sequence[int]) -> float:
        """If on each leg it had every position equally often."""
        savings, points = self.savings[truck], sorted(self.points(truck, others), reverse=True)
        leading, following = savings[points[0]]
        mean = (leading + following) / 2
        for trucks, point in enumerate(points[1:], 3):
            leading, following = savings[point]
            mean += (following - leading) / (trucks * (trucks - 1))
        return mean

    def own_saving(self, truck: int, others: Sequence[int]) -> int:
        """In the positions that its rank gives it."""
        points, savings = self.points(truck, others), self.savings[truck]
        end, led_from = max(points), _followed_until(truck, others, points)
        saving = savings[led_from][1] + savings[end][0] - savings[led_from][0]
        bonus = self.places[end].middle_bonus
        if end > led_from:
            return saving + bonus - self.places[led_from].middle_bonus
        if not bonus:
            return saving
        return saving - bonus + self.places[self._last_from(truck, others, points)].middle_bonus

    def score_change(self, truck: int, others: Sequence[int]) -> float:
        """In points, unrounded."""
        points, km = self.points(truck, others), self._km
        led_from = _followed_until(truck, others, points)
        trucks, reached, given_km, led_km, received = len(others) + 1, 0, 0.0, 0.0, 0.0
        for point, other in sorted(zip(points, others, strict=True)):
            share_km = (km[point] - km[reached]) / trucks
            if point <= led_from:
                given_km += share_km
            else:
                led_km += share_km
                received += led_km / self._distance_km[other]
            trucks, reached = trucks - 1, point
        return received - given_km / self._distance_km[truck]

    def added_saving(self, truck: int, others: Sequence[int]) -> int:
        """How much more the platoon saves in all with it than without."""
        farthest_first = sorted(zip(self.points(truck, others), others, strict=True), reverse=True)
        end, leader = farthest_first[0]
        own, rival = self.savings[truck], self.savings[leader]
        # The truck that it stays with longest drove alone from here.
        start = farthest_first[1][0] if len(others) > 1 else 0
        leads = truck < leader
        added = (
            own[end][not leads] - own[start][not leads] + rival[end][leads] - rival[start][leads]
        )
        for index in range(1, len(others)):
            end, other = farthest_first[index]
            if (leader := min(leader, other)) < truck:
                return added + own[end][1]
            start = farthest_first[index + 1][0] if index + 1 < len(others) else 0
            if start < end:
                rival = self.savings[leader]
                added += own[end][0] + rival[end][1] - rival[end][0]
                added -= own[start][0] + rival[start][1] - rival[start][0]
        return added

    def most_added(self) -> list[float]:
        """For each truck, a limit to its `added_saving`."""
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

    def _last_from(self, truck: int, others: Sequence[int], points: Sequence[int]) -> int:
        """The point from which a truck that never leads has nobody behind it."""
        turn, everybody = queue_order(self.trips[truck]), [truck, *others]
        for point, other in sorted(zip(points, others, strict=True), reverse=True):
            if queue_order(self.trips[other]) > turn:
                rest = [each for each in everybody if each != other]
                parts = self.points(other, rest)
                if max(parts) == _followed_until(other, rest, parts):
                    return point
        return 0

    def _parting(self, route: Route, other: int) -> int:
        return self._point_at[parting(route, self._routes[other]).km]

    def _savings(self, trip: Trip, point: int) -> tuple[int, int]:
        place = self.places[point]
        leading, following = trip.savings_until(place.km)
        return leading - place.middle_bonus, following + place.middle_bonus


def _followed_until(truck: int, others: Sequence[int], points: Sequence[int]) -> int:
    farthest = 0
    for other, point in zip(others, points, strict=True):
        if other < truck and point > farthest:
            farthest = point
    return farthest


def _depth_first(route: Route) -> tuple[object, ...]:
    passed = [place.name for place in route.road if place.km < route.distance_km]
    towards = route.road[len(passed)].name if len(passed) < len(route.road) else route.destination
    return [*passed, towards], route.distance_km, route.destination

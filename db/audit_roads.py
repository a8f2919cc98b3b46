"""What a booking of format 2 must store of its routes, its legs and its number."""

from collections.abc import Iterator
from typing import Any

from core.plans import Departure
from db.departures import Parts
from db.rows import leg_rows, own_values, route_rows

Rows = list[tuple[Any, ...]]


class RoadCheck:
    """For the bookings of one plan. Under its roads, the same routes give the same rows."""

    def __init__(self) -> None:
        self._due: dict[tuple[object, ...], tuple[Rows, Rows]] = {}

    def faults(self, departure: Departure, parts: Parts) -> Iterator[str]:
        ends = [(each.route.destination, each.route.distance_km) for each in departure.trips]
        key = departure.price is None, *ends
        if key not in self._due:
            self._due[key] = (
                [tuple(row.values()) for row in route_rows(departure)],
                [tuple(row.values()) for row in leg_rows(departure)],
            )
        routes, legs = self._due[key]
        if own_values(parts.get("routes", ())) != routes:
            yield "its routes are missing, or do not match its trucks"
        if own_values(parts.get("legs", ())) != legs:
            yield "its legs do not follow from its routes and the roads"
        if [row.number > 0 for row in parts.get("platoons", ())] != [True] * departure.is_platoon:
            yield "a platoon should have one number, and a truck alone none"

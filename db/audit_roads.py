"""What a booking of format 2 must store of its routes, its legs and its number."""

from collections.abc import Iterator
from typing import Any

from core.plans import Departure
from db.departures import Parts
from db.rows import cut_trip_rows, leg_rows, own_values, route_rows

Rows = list[tuple[Any, ...]]


class RoadCheck:
    """Checks the stored routes, legs and numbers of one plan's bookings.

    Within a plan the same routes always give the same rows, so those are worked out once.
    """

    def __init__(self) -> None:
        self._due: dict[tuple[object, ...], tuple[Rows, Rows]] = {}

    def faults(self, departure: Departure, parts: Parts) -> Iterator[str]:
        ends = [(each.route.destination, each.route.distance_km) for each in departure.trips]
        # Market, the one model with a price, forms its legs differently.
        key = (departure.price is None, *ends)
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
        cuts = [tuple(row.values()) for row in cut_trip_rows(departure)]
        if own_values(parts.get("cut_trips", ())) != cuts:
            yield "its cut trips do not match its trucks"
        numbers = [row.number for row in parts.get("platoons", ())]
        numbers_due = 1 if departure.is_platoon else 0
        if len(numbers) != numbers_due or not all(number > 0 for number in numbers):
            yield "a platoon should have one number, and a truck alone none"

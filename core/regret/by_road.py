"""A plan's departures, by the first stretch of road that they take."""

from collections import defaultdict
from collections.abc import Iterable

from core.plans import Departure


def by_road(departures: Iterable[Departure]) -> dict[str, list[Departure]]:
    """By `Route.first_place`. A truck can only ever join those under its own."""
    found = defaultdict(list)
    for departure in departures:
        found[departure.route.first_place].append(departure)
    return found

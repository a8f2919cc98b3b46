"""A plan's departures, by the pool of trucks that could join them."""

from collections import defaultdict
from collections.abc import Iterable

from core.plans import Departure
from core.trips import Pool


def by_pool(departures: Iterable[Departure]) -> dict[Pool, list[Departure]]:
    found = defaultdict(list)
    for departure in departures:
        found[departure.leader.pool].append(departure)
    return found

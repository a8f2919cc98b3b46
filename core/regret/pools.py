"""A plan's departures, by the pool of trucks that could join them."""

from collections import defaultdict
from collections.abc import Iterable

from core.plans import Departure
from core.trips import Pool


def by_pool(departures: Iterable[Departure]) -> dict[Pool, list[Departure]]:
    departures_of = defaultdict(list)
    for departure in departures:
        departures_of[departure.leader.pool].append(departure)
    return departures_of

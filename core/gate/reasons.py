"""Why a truck waits: which trucks that are still to come could drive far with it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.roads.legs import parting
from core.terms import Terms
from core.trips import Pool, Route, Trip

# A truck counts as a partner if it shares at least this much of the longest road that any does.
PARTNER_SHARE = Decimal("0.8")


@dataclass(frozen=True, slots=True)
class Partners:
    """Expected trucks that may come in time, and their destinations, the most common first."""

    trucks: int
    destinations: tuple[str, ...]


def partners_to_come(
    here: Iterable[Trip], expected: Sequence[Trip], terms: Terms
) -> dict[int, Partners]:
    """Returns them by the id of each trip that is here."""
    route_of: dict[tuple[Pool, str, Decimal], Route] = {}
    earliest_min: dict[tuple[Pool, str, Decimal], list[int]] = {}
    for trip in expected:
        way = trip.pool, trip.route.destination, trip.route.distance_km
        route_of[way] = trip.route
        earliest_min.setdefault(way, []).append(trip.ready_min - terms.arrives_early_min)
    found = {}
    for trip in here:
        in_time = []
        for way, route in route_of.items():
            count = sum(1 for minute in earliest_min[way] if minute <= trip.latest_min)
            if count and way[0] == trip.pool:
                in_time.append((parting(trip.route, route).km, route.destination, count))
        longest_km = max((km for km, _, _ in in_time), default=0)
        by_destination: Counter[str] = Counter()
        for km, destination, count in in_time:
            if km >= PARTNER_SHARE * longest_km:
                by_destination[destination] += count
        names = sorted(by_destination, key=lambda name: (-by_destination[name], name))
        found[trip.id] = Partners(by_destination.total(), tuple(names))
    return found

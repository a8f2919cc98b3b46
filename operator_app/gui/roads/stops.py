"""What the picture shows, one stop on each line: the tree of places, or a platoon's legs."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from core.plans import Departure
from core.roads.legs import Leg
from core.trips import Trip

TERMINAL = "Terminal"


@dataclass(frozen=True, slots=True)
class Stop:
    """Each stop is listed after the one before it on the road, and each branch in one piece."""

    name: str
    km: Decimal = Decimal(0)
    # The index of the stop before it. The terminal, which is listed first, has none.
    before: int | None = None
    note: str = ""
    # Whether the road to it is emphasised.
    marked: bool = False
    faulty: bool = False


def tree_stops(routes: Mapping[str, Decimal], via: Mapping[str, str], note: str = "") -> list[Stop]:
    """Side roads come before the main road. A place with a faulty via hangs on the terminal."""
    sound = {
        place: before
        for place, before in via.items()
        if place in routes and before in routes and routes[before] < routes[place]
    }
    onward: dict[str | None, list[str]] = defaultdict(list)
    sizes = dict.fromkeys(routes, 1)
    for place in sorted(routes, key=routes.__getitem__, reverse=True):
        onward[sound.get(place)].append(place)
        if place in sound:
            sizes[sound[place]] += sizes[place]

    def branches(place: str | None, index: int) -> list[tuple[str, int]]:
        return [(each, index) for each in sorted(onward[place], key=lambda p: -sizes[p])]

    stops, waiting = [Stop(TERMINAL, note=note)], branches(None, 0)
    while waiting:
        place, before = waiting.pop()
        faulty = place in via and place not in sound
        fault = f"cannot be reached via {via[place]}" if faulty else ""
        stops.append(Stop(place, routes[place], before, fault, faulty=faulty))
        waiting += branches(place, len(stops) - 1)
    return stops


def departure_stops(departure: Departure, note: str) -> list[Stop]:
    """A marked stop where each leg ends, and a plain one for each truck that goes on alone."""
    stops = [Stop(TERMINAL, note=note)]
    driven = departure.legs_by_trip()
    last_leg = {trip_id: legs[-1][0] for trip_id, legs in driven.items() if legs}
    reached = dict.fromkeys(driven, 0)

    def go_on_alone(trip: Trip) -> None:
        route, before = trip.route, reached[trip.id]
        note = f"{trip.truck} alone" + f" from {stops[before].name}" * bool(before)
        stops.append(Stop(route.destination or "Destination", route.distance_km, before, note))

    for leg in departure.legs:
        before = reached[leg.trips[0].id]
        leader, *followers = (
            each.truck + " (arrives)" * (each.route.distance_km == leg.end.km) for each in leg.trips
        )
        note = f"{leader} leads {', '.join(followers)}"
        stops.append(Stop(_end_name(leg), leg.end.km, before, note, marked=True))
        reached |= dict.fromkeys((each.id for each in leg.trips), len(stops) - 1)
        for trip in leg.trips:
            if last_leg[trip.id].end.km == leg.end.km < trip.route.distance_km:
                go_on_alone(trip)
    if not departure.is_platoon:
        go_on_alone(departure.leader)
    return stops


def _end_name(leg: Leg) -> str:
    """Between places, a leg ends where one of its trucks does."""
    ending = (each.route.destination for each in leg.trips if each.route.distance_km == leg.end.km)
    return leg.end.name or next(ending, "") or "Destination"

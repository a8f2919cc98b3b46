"""What the picture shows, one stop on each line: the tree of places, or a platoon's legs."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from core.plans import Departure
from core.roads.legs import Leg
from core.trips import Trip
from operator_app.reports.leg_report import place_name

TERMINAL = "Terminal"


@dataclass(frozen=True, slots=True)
class Stop:
    """A point in the picture.

    In a list of stops, each comes after the stop before it on the road, and the stops of one branch
    stand together.
    """

    name: str
    km: Decimal = Decimal(0)
    # The index of the stop before it. The terminal, which is listed first, has none.
    before: int | None = None
    note: str = ""
    # Whether the road to it is emphasised.
    marked: bool = False
    faulty: bool = False


def tree_stops(routes: Mapping[str, Decimal], via: Mapping[str, str], note: str = "") -> list[Stop]:
    """Returns the terminal, with `note`, and then every place, depth first.

    At a fork, the branch with fewer places comes first. A place with a faulty via is joined
    straight to the terminal.
    """
    sound_via = {
        place: before
        for place, before in via.items()
        if place in routes and before in routes and routes[before] < routes[place]
    }
    onward: dict[str | None, list[str]] = defaultdict(list)
    branch_size = dict.fromkeys(routes, 1)
    for place in sorted(routes, key=routes.__getitem__, reverse=True):
        onward[sound_via.get(place)].append(place)
        if place in sound_via:
            branch_size[sound_via[place]] += branch_size[place]

    def branches(place: str | None, index: int) -> list[tuple[str, int]]:
        return [
            (next_place, index)
            for next_place in sorted(onward[place], key=lambda name: -branch_size[name])
        ]

    stops = [Stop(TERMINAL, note=note)]
    to_visit = branches(None, 0)
    while to_visit:
        place, before = to_visit.pop()
        faulty = place in via and place not in sound_via
        fault = f"cannot be reached via {via[place]}" if faulty else ""
        stops.append(Stop(place, routes[place], before, fault, faulty=faulty))
        to_visit += branches(place, len(stops) - 1)
    return stops


def departure_stops(departure: Departure, note: str) -> list[Stop]:
    """Returns the stops of one departure, starting with the terminal and its `note`.

    There is a marked stop where each leg ends, and a plain one for each truck that goes on alone.
    """
    stops = [Stop(TERMINAL, note=note)]
    driven = departure.legs_by_trip()
    last_leg = {trip_id: legs[-1][0] for trip_id, legs in driven.items() if legs}
    last_stop_of = dict.fromkeys(driven, 0)

    def go_on_alone(trip: Trip) -> None:
        route = trip.route
        before = last_stop_of[trip.id]
        note = f"{trip.truck} alone"
        if before > 0:
            note += f" from {stops[before].name}"
        stops.append(Stop(route.destination or "Destination", route.whole_km, before, note))

    for leg in departure.legs:
        before = last_stop_of[leg.trips[0].id]
        leader, *followers = (_truck_text(trip, leg) for trip in leg.trips)
        note = f"{leader} leads {', '.join(followers)}"
        stops.append(Stop(_end_name(leg), leg.end.km, before, note, marked=True))
        last_stop_of |= dict.fromkeys((each.id for each in leg.trips), len(stops) - 1)
        for trip in leg.trips:
            leaves_platoon_here = last_leg[trip.id].end.km == leg.end.km
            if leaves_platoon_here and leg.end.km < trip.route.whole_km:
                go_on_alone(trip)
    if not departure.is_platoon:
        go_on_alone(departure.leader)
    return stops


def _end_name(leg: Leg) -> str:
    """Returns the name of the place where the leg ends, or else of a destination that far."""
    ending = [trip.route.destination for trip in leg.trips if trip.route.whole_km == leg.end.km]
    if not ending:
        return place_name(leg.end)
    return leg.end.name or ending[0] or "Destination"


def _truck_text(trip: Trip, leg: Leg) -> str:
    if trip.route.whole_km == leg.end.km:
        return f"{trip.truck} (arrives)"
    return trip.truck

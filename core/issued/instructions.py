"""What a driver is told, in a form that can be stored and compared with a later plan."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

from core.models import MODELS
from core.plans import Departure, Role
from core.roads.partings import partings
from core.trips import Place


@dataclass(frozen=True, slots=True)
class Onward:
    """How the truck goes on from a parting. It is no turn if only others leave."""

    place: Place
    role: Role
    ahead: str
    is_turn: bool


@dataclass(frozen=True, slots=True)
class Instructions:
    """A truck alone has number 0 and size 1. `behind` is given to a leader only."""

    truck: str
    destination: str
    number: int
    time_min: int
    position: int
    size: int
    ahead: str
    behind: str
    onward: tuple[Onward, ...]
    saving: int
    payment: int
    # None where the model moves no scores.
    score_change: int | None


@dataclass(frozen=True, slots=True)
class Difference:
    """`before` is None for a truck that is new, and `after` for one with no place in the plan."""

    trip_id: int
    truck: str
    before: Instructions | None
    after: Instructions | None


def instructions_in(
    departures: Iterable[Departure], trip_ids: Container[int]
) -> dict[int, Instructions]:
    """For those of these trips that have a seat, by trip id, in the departures' order."""
    found = {}
    for each in departures:
        wanted = [(n, seat) for n, seat in enumerate(each.seats) if seat.trip.id in trip_ids]
        driven = each.legs_by_trip() if wanted else {}
        scored = each.is_platoon and MODELS[each.model].uses_scores
        for index, seat in wanted:
            found[seat.trip.id] = Instructions(
                truck=seat.trip.truck,
                destination=seat.trip.route.destination,
                number=each.number if each.is_platoon else 0,
                time_min=each.time_min,
                position=index + 1,
                size=len(each.seats),
                ahead=each.seats[index - 1].trip.truck if index else "",
                behind=each.seats[1].trip.truck if each.is_platoon and not index else "",
                onward=tuple(
                    Onward(place, role, ahead.truck if ahead else "", is_turn)
                    for place, role, ahead, is_turn in partings(driven[seat.trip.id])
                ),
                saving=seat.saving,
                payment=seat.payment,
                score_change=seat.score_change if scored else None,
            )
    return found

"""The one record of what a driver is told. Slips, the hatch and Changes are drawn from it."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

from core.models import MODELS
from core.plans import Departure, Role
from core.roads.partings import partings
from core.trips import Place


@dataclass(frozen=True, slots=True)
class Onward:
    """How the truck goes on from a parting. `is_turn` is False if it keeps the truck ahead."""

    place: Place
    role: Role
    ahead: str
    is_turn: bool


@dataclass(frozen=True, slots=True)
class Instructions:
    """What one driver is told. A truck alone has number 0 and size 1.

    `ahead` is the plate of the truck to follow. `behind` is the plate of the first follower, which
    only a leader is told. Money is in hundredths.
    """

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

    @property
    def essentials(self) -> tuple[object, ...]:
        """Returns what the driver acts on: platoon, time, truck ahead, turns and what is paid.

        The rest, such as the platoon's size, only matters once it stands on a slip.
        """
        is_alone = self.size == 1
        turns = [onward for onward in self.onward if onward.is_turn]
        paid = (self.payment, self.score_change or 0)
        return self.number, self.time_min, is_alone, self.ahead, turns, paid


@dataclass(frozen=True, slots=True)
class Difference:
    """A truck's old and new instructions. Either is None if the truck had or has no seat."""

    trip_id: int
    truck: str
    before: Instructions | None
    after: Instructions | None


def instructions_in(
    departures: Iterable[Departure], trip_ids: Container[int]
) -> dict[int, Instructions]:
    """Returns the instructions of each of these trips that has a seat, by trip id, in order."""
    instructions = {}
    for departure in departures:
        seats = departure.seats
        wanted = [index for index, seat in enumerate(seats) if seat.trip.id in trip_ids]
        if not wanted:
            continue
        driven = departure.legs_by_trip()
        moves_scores = departure.is_platoon and MODELS[departure.model].uses_scores
        for index in wanted:
            seat = seats[index]
            leads = departure.is_platoon and index == 0
            instructions[seat.trip.id] = Instructions(
                truck=seat.trip.truck,
                destination=seat.trip.route.destination,
                number=departure.number if departure.is_platoon else 0,
                time_min=departure.time_min,
                position=index + 1,
                size=len(seats),
                ahead=seats[index - 1].trip.truck if index > 0 else "",
                behind=seats[1].trip.truck if leads else "",
                onward=tuple(
                    Onward(place, role, ahead.truck if ahead else "", is_turn)
                    for place, role, ahead, is_turn in partings(driven[seat.trip.id])
                ),
                saving=seat.saving,
                payment=seat.payment,
                score_change=seat.score_change if moves_scores else None,
            )
    return instructions

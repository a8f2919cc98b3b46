"""What a new plan changes for the drivers."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.issued.instructions import Difference, Instructions, instructions_in
from core.plans import Departure, Seat
from core.roads.partings import partings
from core.trips import Trip

Seating = tuple[Departure, Seat]


@dataclass(frozen=True, slots=True)
class Change:
    """`before` is None for a truck that is new, and `after` for one that is gone."""

    trip: Trip
    before: Seating | None
    after: Seating | None

    @property
    def difference(self) -> Difference:
        trip_id = self.trip.id

        def told(place: Seating | None) -> Instructions | None:
            return instructions_in([place[0]], {trip_id})[trip_id] if place else None

        return Difference(trip_id, self.trip.truck, told(self.before), told(self.after))


def changes(before: Sequence[Departure], after: Sequence[Departure]) -> list[Change]:
    """Trucks with another platoon, time, role, truck ahead, payment or way on from a parting."""
    old, new = _instructions(before), _instructions(after)
    found = [
        Change(place[1].trip, old[trip_id][0] if trip_id in old else None, place)
        for trip_id, (place, told) in new.items()
        if trip_id not in old or old[trip_id][1] != told
    ]
    gone = (place for trip_id, (place, _) in old.items() if trip_id not in new)
    return found + [Change(place[1].trip, place, None) for place in gone]


def _instructions(departures: Sequence[Departure]) -> dict[int, tuple[Seating, object]]:
    found: dict[int, tuple[Seating, object]] = {}
    for each in departures:
        driven = each.legs_by_trip()
        for seat, ahead in zip(each.seats, (None, *(t.id for t in each.trips)), strict=False):
            turns = [
                (turn.place.name, turn.place.km, turn.role, turn.ahead and turn.ahead.id)
                for turn in partings(driven[seat.trip.id])
                if turn.is_turn
            ]
            amounts = seat.payment, seat.score_change
            told = each.number, each.time_min, ahead, seat.role, amounts, turns
            found[seat.trip.id] = (each, seat), told
    return found

"""What a new plan changes for the drivers."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.issued.instructions import Difference, Instructions, instructions_in
from core.plans import Departure, Seat
from core.trips import Trip

Seating = tuple[Departure, Seat]


@dataclass(frozen=True, slots=True)
class Change:
    """A truck's seating in two plans. `before` is None if it is new, and `after` if it is gone."""

    trip: Trip
    before: Seating | None
    after: Seating | None

    @property
    def difference(self) -> Difference:
        """Returns the same change as the driver's old and new instructions."""
        before = self._instructions_at(self.before)
        after = self._instructions_at(self.after)
        return Difference(self.trip.id, self.trip.truck, before, after)

    def _instructions_at(self, seating: Seating | None) -> Instructions | None:
        if seating is None:
            return None
        departure, _ = seating
        return instructions_in([departure], {self.trip.id})[self.trip.id]


def changes(before: Sequence[Departure], after: Sequence[Departure]) -> list[Change]:
    """Returns the trucks that are new or have other `Instructions.essentials`, then those gone."""
    old_seatings, new_seatings = _seatings(before), _seatings(after)
    old = instructions_in(before, new_seatings)
    new = instructions_in(after, old_seatings)
    changed = []
    for trip_id, (departure, seat) in new_seatings.items():
        if trip_id not in old or old[trip_id].essentials != new[trip_id].essentials:
            changed.append(Change(seat.trip, old_seatings.get(trip_id), (departure, seat)))
    for trip_id, (departure, seat) in old_seatings.items():
        if trip_id not in new_seatings:
            changed.append(Change(seat.trip, (departure, seat), None))
    return changed


def _seatings(departures: Sequence[Departure]) -> dict[int, Seating]:
    return {seat.trip.id: (each, seat) for each in departures for seat in each.seats}

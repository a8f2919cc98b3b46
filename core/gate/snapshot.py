"""All that the gate goes by at one moment, and the trips that its rule is given."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from core.gate.check_ins import checked_in, score_changes_of, with_score_changes
from core.gate.horizon import counted_listed_minutes
from core.gate.listing import Listed
from core.gate.state import CheckIn, Gate
from core.roster import Register, Row, resolve
from core.terms import Terms
from core.trips import Trip


def counted_at(gate: Gate, minute: int, terms: Terms) -> range:
    """Returns the listed times of all trucks that may matter to that minute's calls."""
    limit_min = max((each.until_min - each.minute for each in gate.waiting), default=0)
    return counted_listed_minutes(minute, limit_min, terms)


@dataclass(frozen=True)
class Snapshot:
    gate: Gate
    terms: Terms
    model: str
    seed: int
    # The trips on the lists of yesterday, today and tomorrow.
    listed: Sequence[Listed]
    # It has every company, and the scores of the trucks that `trips_at` needs.
    register: Register
    last_entry_id: int
    # A row for each distance that the lists give. It may be the only one to give it.
    distance_rows: Sequence[Row] = ()

    def rows_to_come(self, minute: int) -> list[Row]:
        """Returns the listed trucks that had not come by that minute, and that may matter then."""
        counted = counted_at(self.gate, minute, self.terms)
        rows = [trip.row for trip in self.listed if trip.state == "expected"]
        rows += [each.row for each in self.gate.waiting if each.minute > minute and each.day]
        return [row for row in rows if row.ready_min in counted]

    def trips_at(self, minute: int) -> tuple[list[Trip], list[Trip]]:
        """Returns the trips that wait at that minute, under their check-ins' ids, and the expected.

        Scores count the calls that are not booked yet, so it does not matter when Left is pressed.
        """
        check_ins = [each for each in self.gate.waiting if each.minute <= minute]
        rows = [replace(each.row, id=each.id) for each in check_ins]
        to_come = enumerate(self.rows_to_come(minute), self.gate.last_id + 1)
        rows += [replace(row, id=trip_id) for trip_id, row in to_come]
        trip_of = self._resolved(rows)
        here = [self._since(each, trip_of, minute) for each in check_ins]
        expected = [trip for trip_id, trip in trip_of.items() if trip_id > self.gate.last_id]
        changes = score_changes_of(call.departure for call in self.gate.calls)
        return here, with_score_changes(expected, changes)

    def _resolved(self, rows: Sequence[Row]) -> dict[int, Trip]:
        trips = resolve(rows, self.terms, self.register, self.seed, self.distance_rows).trips
        return {trip.id: trip for trip in trips}

    def _since(self, check_in: CheckIn, trip_of: dict[int, Trip], minute: int) -> Trip:
        """Returns a waiting truck's trip, which nothing that has changed since may keep back."""
        if check_in.id not in trip_of:
            # New terms have put its own saving as a leader above its saving as a follower.
            own = replace(check_in.row.own, leader_saving=Decimal(0))
            trip_of = self._resolved([replace(check_in.row, id=check_in.id, own=own)])
        trip = checked_in(trip_of[check_in.id], check_in.minute, self.terms, self.seed)
        return replace(
            trip,
            listed_min=trip.listed_min if check_in.day else None,
            # A truck whose call was withdrawn can be past its limit.
            max_wait_min=max(trip.max_wait_min, minute - check_in.minute),
        )

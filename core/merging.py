"""Updating a day from a newer list: its unbooked trips change, and no trip is added twice.

This has nothing to do with merging two companies. `merge` and `Merge` are the released names of
`update_day` and `DayUpdate`.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

from core.day import Roster
from core.names import name_key, truck_key
from core.roster import ROW_FIELDS, Row
from core.standing import Standing

# A truck that has left cannot be back this soon, so a listed time this near is the booked trip.
SAME_BOOKED_TRIP_MIN = 180
# Further apart than this, another destination means another trip rather than a changed one.
SAME_REROUTED_TRIP_MIN = 60
# A ferry is at most this late or early, where that takes it across midnight.
LONGEST_DELAY_MIN = 6 * 60
Outcome = Literal["new", "changed", "unchanged", "booked"]


@dataclass(frozen=True)
class DayUpdate:
    """The day's roster after a newer list was laid over it, and what that changed."""

    roster: Roster
    # What became of each listed row, by its id.
    outcomes: Mapping[int, Outcome]
    # How many waiting trips the list does not mention. They stay.
    unlisted: int
    # The waiting trips that the list cancels. They go.
    withdrawn: Sequence[Row] = ()
    # The trucks that it cancels, although they are booked.
    cancelled_too_late: Sequence[str] = ()
    # The trucks that it cancels, although they have checked in at the gate. They stay.
    cancelled_at_gate: Sequence[str] = ()


def update_day(
    standing: Standing,
    listed: Sequence[Row],
    fields: Collection[str],
    cancelled: Sequence[tuple[str, int | None]] = (),
) -> DayUpdate:
    """Returns the day's roster updated from the `listed` rows. Nothing is saved.

    `fields` are those that the list has columns for, and a trip keeps its values for the others.
    `cancelled` gives the trucks that the list cancels, with their ready times where those are
    known.
    """
    roster = standing.day.roster
    rows = {row.id: row for row in roster.rows}
    partner_of = _partners(standing, listed)
    new_ids = count(standing.next_row_id)
    outcomes: dict[int, Outcome] = {}
    for row in listed:
        if row.id not in partner_of:
            new_id = next(new_ids)
            rows[new_id] = replace(row, id=new_id)
            outcomes[row.id] = "new"
        elif (old_id := partner_of[row.id]) in standing.booking_of:
            outcomes[row.id] = "booked"
        else:
            updated = _updated(rows[old_id], row, fields)
            outcomes[row.id] = "unchanged" if updated == rows[old_id] else "changed"
            rows[old_id] = updated
    new_roster = roster.with_rows(rows.values())
    cancelled_rows = _cancelled_rows(standing, cancelled, set(partner_of.values()))
    withdrawn = [row for row in cancelled_rows if row.id in standing.waiting]
    if withdrawn:
        new_roster = new_roster.without({row.id for row in withdrawn})
    unlisted = len(standing.waiting.keys() - partner_of.values()) - len(withdrawn)
    too_late = [row.truck for row in cancelled_rows if row.id in standing.booking_of]
    at_gate = [row.truck for row in cancelled_rows if row.id in standing.at_gate]
    return DayUpdate(new_roster, outcomes, unlisted, withdrawn, too_late, at_gate)


Merge = DayUpdate
merge = update_day


def come_early(
    next_day: Standing, new_rows: Sequence[Row], fields: Collection[str]
) -> dict[int, Row]:
    """Returns the next day's waiting trips that these rows bring forward, by their id on that day.

    Each is updated from its row, and has that row's id.
    """
    waiting = {row.id: row for row in next_day.day.roster.rows if row.id in next_day.waiting}
    partner_of = _partners(next_day, new_rows) if waiting else {}
    return {
        old.id: replace(_updated(old, row, fields), id=row.id)
        for row in new_rows
        if (old := waiting.get(partner_of.get(row.id, -1)))
        and 0 < old.ready_min - row.ready_min <= LONGEST_DELAY_MIN
    }


def _cancelled_rows(
    standing: Standing, cancelled: Sequence[tuple[str, int | None]], still_listed: Collection[int]
) -> list[Row]:
    """Returns the day's rows that are cancelled: for each cancellation, the truck's nearest trip.

    Trips that are `still_listed` are passed over. On a tie, a waiting trip goes before a booked
    one.
    """
    rows_of = defaultdict(list)
    for row in standing.day.roster.rows:
        if row.id not in still_listed:
            rows_of[truck_key(row.truck)].append(row)
    pairs = [
        (math.inf if minute is None else abs(row.ready_min - minute), index, row)
        for index, (truck, minute) in enumerate(cancelled)
        for row in rows_of[truck_key(truck)]
        if minute is None or abs(row.ready_min - minute) <= SAME_BOOKED_TRIP_MIN
    ]
    row_by_index: dict[int, Row] = {}
    for _, index, row in sorted(
        pairs, key=lambda pair: (pair[0], pair[2].id in standing.booking_of)
    ):
        if index not in row_by_index and row in rows_of[truck_key(row.truck)]:
            row_by_index[index] = row
            rows_of[truck_key(row.truck)].remove(row)
    return list(row_by_index.values())


def _updated(old: Row, new: Row, fields: Collection[str]) -> Row:
    """Returns the old row with the new row's values for these fields.

    A name keeps its first spelling. A no-show with a new time is expected again.
    """
    values = {field: new.value(field) for field in ROW_FIELDS[1:] if field in fields}
    for field in ("company", "destination"):
        if field in values and name_key(values[field]) == name_key(old.value(field)):
            del values[field]
    if "destination" in values:
        values.setdefault("distance_km", None)
    if new.ready_min != old.ready_min:
        values["no_show"] = False
    return old.with_values(values)


@dataclass(frozen=True)
class _KnownTrip:
    """A trip that the day has. A booked one was at the terminal until it left."""

    id: int
    destination: str
    from_min: int
    until_min: int
    booked: bool
    # The list's time for a trip that the gate called, which may have come hours from it.
    listed_min: int | None = None

    def apart_min(self, row: Row) -> int:
        """Returns the minutes from the row's ready time to this trip's stay or listed time."""
        from_stay_min = max(self.from_min - row.ready_min, row.ready_min - self.until_min, 0)
        if self.listed_min is None:
            return from_stay_min
        return min(from_stay_min, abs(row.ready_min - self.listed_min))

    def may_be(self, row: Row) -> bool:
        """Tells whether the listed row could be this trip, going by destination and time."""
        routes = {name_key(self.destination), name_key(row.destination)} - {""}
        if len(routes) > 1:
            return self.apart_min(row) <= SAME_REROUTED_TRIP_MIN
        return not self.booked or self.apart_min(row) <= SAME_BOOKED_TRIP_MIN


def _partners(standing: Standing, listed: Sequence[Row]) -> dict[int, int]:
    """Returns the id of the day's trip that each listed row stands for, by the row's id.

    Rows that are new trips are left out.
    """
    known, rows_of = defaultdict(list), defaultdict(list)
    for row in standing.day.roster.rows:
        if row.id not in standing.booking_of:
            waiting = _KnownTrip(
                row.id, row.destination, row.ready_min, row.ready_min, booked=False
            )
            known[truck_key(row.truck)].append(waiting)
    for booking in standing.booked:
        for trip in booking.departure.trips:
            stay = trip.first_ready_min, booking.departure.time_min
            known[truck_key(trip.truck)].append(
                _KnownTrip(
                    trip.id, trip.route.destination, *stay, booked=True, listed_min=trip.listed_min
                )
            )
    for row in listed:
        rows_of[truck_key(row.truck)].append(row)
    return {
        row.id: trip.id for key, rows in rows_of.items() for row, trip in _paired(rows, known[key])
    }


def _paired(rows: list[Row], trips: list[_KnownTrip]) -> Iterator[tuple[Row, _KnownTrip]]:
    """Yields one truck's listed rows, each with the known trip that it stands for.

    Those at the same time pair first. If equally many rows and trips are left and all fit, they
    pair in order of time. Otherwise the nearest pair first. Both lists are changed.
    """
    rows.sort(key=lambda row: row.ready_min)
    trips.sort(key=lambda trip: trip.from_min)
    pairs = [(row, trip) for row in rows for trip in trips if trip.may_be(row)]
    for row, trip in sorted(pairs, key=lambda pair: pair[1].apart_min(pair[0])):
        if (
            trip.apart_min(row)
            and len(rows) == len(trips)
            and all(map(_KnownTrip.may_be, trips, rows))
        ):
            yield from zip(rows, trips, strict=True)
            return
        if row in rows and trip in trips:
            rows.remove(row)
            trips.remove(trip)
            yield row, trip

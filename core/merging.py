"""Bringing a newer list into a day: it updates the unbooked trips, and doubles none."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

from core.day import Roster
from core.names import name_key, truck_key
from core.roster import ROW_FIELDS, Row
from core.standing import Standing

# A truck that has left cannot be back this soon, so a listed time this near is the booked trip.
SAME_TRIP_MIN = 180
Outcome = Literal["new", "changed", "unchanged", "booked"]


@dataclass(frozen=True)
class Merge:
    roster: Roster
    # By the id of each listed row.
    outcomes: Mapping[int, Outcome]
    # How many waiting trips the list does not mention. They stay.
    unlisted: int


def merge(standing: Standing, listed: Sequence[Row], fields: Collection[str]) -> Merge:
    """A trip keeps its values for fields that the list has no column for."""
    roster = standing.day.roster
    rows = {row.id: row for row in roster.rows}
    partner_of = _partners(standing, listed)
    new_ids = count(standing.next_row_id)
    outcomes: dict[int, Outcome] = {}
    for row in listed:
        if row.id not in partner_of:
            new_id = next(new_ids)
            rows[new_id], outcomes[row.id] = replace(row, id=new_id), "new"
        elif (old_id := partner_of[row.id]) in standing.booking_of:
            outcomes[row.id] = "booked"
        else:
            updated = _updated(rows[old_id], row, fields)
            outcomes[row.id] = "unchanged" if updated == rows[old_id] else "changed"
            rows[old_id] = updated
    distances = {
        row.destination: row.distance_km
        for row in listed
        if row.distance_km is not None and outcomes[row.id] != "booked"
    }
    merged = roster.with_rows(rows.values()).with_distances(distances)
    return Merge(merged, outcomes, len(standing.waiting.keys() - partner_of.values()))


def _updated(old: Row, new: Row, fields: Collection[str]) -> Row:
    """The first spelling of a name stays."""
    values = {field: new.value(field) for field in ROW_FIELDS[1:] if field in fields}
    for field in ("company", "destination"):
        if field in values and name_key(values[field]) == name_key(old.value(field)):
            del values[field]
    if "destination" in values:
        values.setdefault("distance_km", None)
    return old.with_values(values)


def _partners(standing: Standing, listed: Sequence[Row]) -> dict[int, int]:
    """Each listed row's trip among those that the day has: the same truck, nearest in time."""
    known = defaultdict(list)
    for row in standing.day.roster.rows:
        known[truck_key(row.truck)].append((row.ready_min, row.id))
    for booking in standing.booked:
        for trip in booking.departure.trips:
            if trip.id < 0:
                known[truck_key(trip.truck)].append((trip.first_ready_min, trip.id))
    pairs = sorted(
        (abs(ready_min - row.ready_min), row.id, old_id)
        for row in listed
        for ready_min, old_id in known.get(truck_key(row.truck), ())
    )
    partner_of: dict[int, int] = {}
    taken = set()
    for apart_min, listed_id, old_id in pairs:
        another_trip = old_id in standing.booking_of and apart_min > SAME_TRIP_MIN
        if listed_id not in partner_of and old_id not in taken and not another_trip:
            partner_of[listed_id] = old_id
            taken.add(old_id)
    return partner_of

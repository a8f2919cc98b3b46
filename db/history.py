"""Reading bookings back."""

import gc
import json
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Connection, and_, func, or_, select

from core.bookings import Booking, Reversal
from core.errors import Refusal
from core.periods import Period
from core.watch import Watch
from db.departures import PlanReader
from db.rows import in_steps, listed
from db.tables import (
    Correction,
    Entry,
    HandMade,
    StoredBooking,
    StoredPlan,
    StoredPlatoon,
    StoredReversal,
    StoredRoute,
    StoredSeat,
)

RECENT_BOOKINGS = 5_000
NOT_REVERSED = ~(
    select(StoredReversal.entry_id)
    .where(StoredReversal.booking_entry_id == StoredSeat.entry_id)
    .exists()
)


def bookings_in_steps(
    connection: Connection,
    last_id: int,
    watch: Watch,
    indexed: ColumnElement[bool],
    *conditions: ColumnElement[bool],
) -> list[Booking]:
    """As they stood at that entry. Only `indexed` is put to the whole ledger in one query."""
    # As one value, since the file stays locked while Python fetches rows.
    ids = select(func.json_group_array(StoredBooking.entry_id)).where(indexed)
    wanted = sorted(n for n in json.loads(connection.execute(ids).scalar_one()) if n <= last_id)
    found: list[Booking] = []
    for step, _ in watch.each(list(in_steps(wanted))):
        among = StoredBooking.entry_id.in_(listed(step))
        # Collecting garbage takes longer the more has been read, so it waits for the step's end.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            found += bookings(connection, among, *conditions, last_id=last_id)
        finally:
            if was_collecting:
                gc.enable()
    return found


def bookings(
    connection: Connection, *conditions: ColumnElement[bool], last_id: int | None = None
) -> list[Booking]:
    """In the order of booking. The functions below make the conditions."""
    heads = connection.execute(
        select(StoredBooking.table(), Entry.recorded_at, Entry.recorded_by)
        .join(Entry, Entry.id == StoredBooking.entry_id)
        .where(*conditions)
    ).all()
    entry_ids = listed(row.entry_id for row in heads)
    parts: dict[int, dict[str, list[Any]]] = defaultdict(dict)
    for part in (StoredSeat, StoredRoute, StoredPlatoon, HandMade, Correction):
        query = select(part.table()).where(part.entry_id.in_(entry_ids))
        for row in connection.execute(query.order_by(part.entry_id, part.position)):
            parts[row.entry_id].setdefault(part.__tablename__, []).append(row)
    plan_ids = listed({row.plan_entry_id for row in heads})
    readers = {
        row.entry_id: PlanReader(row)
        for row in connection.execute(
            select(StoredPlan.table()).where(StoredPlan.entry_id.in_(plan_ids))
        )
    }
    replacements = _replacements(connection, heads)
    reversals = {
        row.booking_entry_id: Reversal(
            row.reason,
            date.fromisoformat(row.counts_on),
            row.recorded_at,
            row.recorded_by,
            tuple(replacements[row.booking_entry_id]),
        )
        for row in connection.execute(
            select(StoredReversal.table(), Entry.recorded_at, Entry.recorded_by)
            .join(Entry, Entry.id == StoredReversal.entry_id)
            .where(StoredReversal.booking_entry_id.in_(entry_ids))
        )
        if last_id is None or row.entry_id <= last_id
    }
    try:
        return [
            Booking(
                id=row.id,
                plan=readers[row.plan_entry_id].plan,
                departure=readers[row.plan_entry_id].departure(row, parts[row.entry_id]),
                company_ids=tuple(seat.company_id for seat in parts[row.entry_id]["seats"]),
                counts_on=date.fromisoformat(row.counts_on),
                recorded_at=row.recorded_at,
                recorded_by=row.recorded_by,
                reversal=reversals.get(row.entry_id),
                replaces=next(
                    (
                        each.replaced_booking_id
                        for each in parts[row.entry_id].get("corrections", ())
                    ),
                    None,
                ),
            )
            for row in sorted(heads, key=lambda row: row.id)
        ]
    except (KeyError, ValueError, ArithmeticError):
        raise Refusal(
            "A booking cannot be read, so the ledger has been altered. Verify it, and restore a "
            "backup."
        ) from None


def _replacements(connection: Connection, heads: Iterable[Any]) -> dict[int, list[int]]:
    """By the entry of each corrected booking, the ids of those that took its place."""
    entry_of, found = {row.id: row.entry_id for row in heads}, defaultdict(list)
    for old, new in connection.execute(
        select(Correction.replaced_booking_id, StoredBooking.id)
        .join(StoredBooking, StoredBooking.entry_id == Correction.entry_id)
        .where(Correction.replaced_booking_id.in_(listed(entry_of)))
    ):
        found[entry_of[old]].append(new)
    return found


def unreversed_ids(connection: Connection, day: date) -> list[int]:
    front_seat = and_(StoredSeat.entry_id == StoredBooking.entry_id, StoredSeat.position == 0)
    query = select(StoredBooking.id).join(StoredSeat, front_seat)
    return sorted(connection.scalars(query.where(leaving_in(Period(day, day)), NOT_REVERSED)))


def recent_destinations(connection: Connection) -> list[str]:
    latest = select(StoredRoute.destination).order_by(StoredRoute.entry_id.desc())
    earlier = select(StoredBooking.destination).order_by(StoredBooking.entry_id.desc())
    found = (connection.scalars(each.limit(RECENT_BOOKINGS)).all() for each in (latest, earlier))
    return list(dict.fromkeys(name for names in found for name in names))


def leaving_in(period: Period) -> ColumnElement[bool]:
    return StoredBooking.day.between(period.first.isoformat(), period.last.isoformat())


def counting_in(period: Period) -> ColumnElement[bool]:
    """The booking counts in the period, or its reversal does."""
    days = period.first.isoformat(), period.last.isoformat()
    reversals = select(StoredReversal.booking_entry_id).where(
        StoredReversal.counts_on.between(*days)
    )
    return or_(StoredBooking.counts_on.between(*days), StoredBooking.entry_id.in_(reversals))


def of_plan(plan_id: int) -> ColumnElement[bool]:
    return StoredBooking.plan_entry_id == plan_id


def with_ids(booking_ids: Iterable[int]) -> ColumnElement[bool]:
    return StoredBooking.id.in_(listed(booking_ids))


def of_companies(company_ids: Iterable[int]) -> ColumnElement[bool]:
    return _has_seat(StoredSeat.company_id.in_(company_ids))


def of_truck(part_of_key: str) -> ColumnElement[bool]:
    return _has_seat(StoredSeat.truck_key.contains(part_of_key, autoescape=True))


def near(
    day: date, truck_keys: Iterable[str], from_min: int, until_min: int
) -> ColumnElement[bool]:
    """It leaves on the day, or has one of these trucks waiting between the two minutes."""
    seats = select(StoredSeat.entry_id).where(waiting_between(truck_keys, from_min, until_min))
    return or_(StoredBooking.day == day.isoformat(), StoredBooking.entry_id.in_(seats))


def waiting_between(
    truck_keys: Iterable[str], from_min: int, until_min: int
) -> ColumnElement[bool]:
    """A condition on seats."""
    return and_(
        StoredSeat.truck_key.in_(listed(set(truck_keys))),
        StoredSeat.latest_min >= from_min,
        StoredSeat.first_ready_min <= until_min,
    )


def _has_seat(condition: ColumnElement[bool]) -> ColumnElement[bool]:
    return (
        select(StoredSeat.position)
        .where(StoredSeat.entry_id == StoredBooking.entry_id, condition)
        .exists()
    )

"""Reading bookings back."""

import gc
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Connection, and_, bindparam, func, or_, select

from core.bookings import Booking, Reversal
from core.errors import Refusal
from core.periods import Period
from core.times import MINUTES_PER_DAY
from core.watch import Watch
from db.columns import (
    Correction,
    CutTrip,
    Entry,
    HandMade,
    ListedTime,
    StoredBooking,
    StoredCall,
    StoredPlan,
    StoredPlatoon,
    StoredReversal,
    StoredRoute,
    StoredSeat,
)
from db.departures import Parts, PlanReader
from db.rows import in_steps, listed, named_rows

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
    """Returns the matching bookings as they stood at entry `last_id`, reading a few at a time.

    `indexed` is put to the whole ledger in one query, so an index must serve it. The other
    conditions are applied to a few bookings at a time.
    """
    # The ids come as one JSON value, since the file stays locked while Python fetches rows.
    ids = select(func.json_group_array(StoredBooking.entry_id)).where(indexed)
    wanted = sorted(n for n in json.loads(connection.execute(ids).scalar_one()) if n <= last_id)
    if conditions:
        wanted = _meeting(connection, wanted, conditions, watch.stage(0, 0.1))
        watch = watch.stage(0.1, 1)
    matches: list[Booking] = []
    for step, _ in watch.each(list(in_steps(wanted))):
        among = StoredBooking.entry_id.in_(listed(step))
        # Collecting garbage takes longer the more has been read, so it waits for the step's end.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            matches += bookings(connection, among, last_id=last_id)
        finally:
            if was_collecting:
                gc.enable()
    return matches


def _meeting(
    connection: Connection,
    entry_ids: Sequence[int],
    conditions: Sequence[ColumnElement[bool]],
    watch: Watch,
) -> list[int]:
    """Returns those of the entries whose bookings meet the conditions."""
    # Building a query takes about as long as running it, so all steps share one.
    step_ids = func.json_each(bindparam("step")).table_valued("value")
    among = StoredBooking.entry_id.in_(select(step_ids.c.value))
    query = select(StoredBooking.entry_id).where(among, *conditions)
    meeting: list[int] = []
    for step in watch.through(list(in_steps(entry_ids))):
        meeting += connection.scalars(query, {"step": json.dumps(step)}).all()
    return sorted(meeting)


def bookings(
    connection: Connection, *conditions: ColumnElement[bool], last_id: int | None = None
) -> list[Booking]:
    """Returns the bookings that meet the conditions, in the order of booking.

    Functions such as `leaving_in` make the conditions. Reversals after `last_id` are left out.
    """
    booking_rows = named_rows(
        connection,
        select(StoredBooking.table(), Entry.recorded_at, Entry.recorded_by)
        .join(Entry.table(), Entry.id == StoredBooking.entry_id)
        .where(*conditions),
    )
    entry_ids = listed(row.entry_id for row in booking_rows)
    parts: dict[int, dict[str, list[Any]]] = defaultdict(dict)
    for part in (
        StoredSeat,
        StoredRoute,
        StoredPlatoon,
        HandMade,
        Correction,
        StoredCall,
        ListedTime,
        CutTrip,
    ):
        query = select(part.table()).where(part.entry_id.in_(entry_ids))
        for row in named_rows(connection, query.order_by(part.entry_id, part.position)):
            parts[row.entry_id].setdefault(part.table_name, []).append(row)
    plan_ids = listed({row.plan_entry_id for row in booking_rows})
    readers = {
        row.entry_id: PlanReader(row)
        for row in connection.execute(
            select(StoredPlan.table()).where(StoredPlan.entry_id.in_(plan_ids))
        )
    }
    replacements = _replacements(connection, booking_rows)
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
            .join(Entry.table(), Entry.id == StoredReversal.entry_id)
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
                replaces=_replaced_id(parts[row.entry_id]),
            )
            for row in sorted(booking_rows, key=lambda row: row.id)
        ]
    except (KeyError, ValueError, ArithmeticError):
        raise Refusal(
            "A booking cannot be read, so the ledger has been altered. Verify it, and restore a "
            "backup."
        ) from None


def _replaced_id(parts: Parts) -> int | None:
    corrections = parts.get("corrections")
    return corrections[0].replaced_booking_id if corrections else None


def _replacements(connection: Connection, booking_rows: Iterable[Any]) -> dict[int, list[int]]:
    """Returns the ids of the replacing bookings, by the entry id of each corrected booking."""
    entry_of = {row.id: row.entry_id for row in booking_rows}
    replaced_by = defaultdict(list)
    for old, new in connection.execute(
        select(Correction.replaced_booking_id, StoredBooking.id)
        .join(StoredBooking.table(), StoredBooking.entry_id == Correction.entry_id)
        .where(Correction.replaced_booking_id.in_(listed(entry_of)))
    ):
        replaced_by[entry_of[old]].append(new)
    return replaced_by


def unreversed_ids(connection: Connection, day: date) -> list[int]:
    front_seat = and_(StoredSeat.entry_id == StoredBooking.entry_id, StoredSeat.position == 0)
    query = select(StoredBooking.id).join(StoredSeat.table(), front_seat)
    return sorted(connection.scalars(query.where(leaving_in(Period(day, day)), NOT_REVERSED)))


def recent_destinations(connection: Connection) -> list[str]:
    """Returns the destinations of the latest bookings, each once."""
    of_routes = select(StoredRoute.destination).order_by(StoredRoute.entry_id.desc())
    # A booking of format 1 has no rows of routes.
    of_bookings = select(StoredBooking.destination).order_by(StoredBooking.entry_id.desc())
    names: list[str] = []
    for query in (of_routes, of_bookings):
        names += connection.scalars(query.limit(RECENT_BOOKINGS)).all()
    return list(dict.fromkeys(names))


def leaving_in(period: Period) -> ColumnElement[bool]:
    return StoredBooking.day.between(period.first.isoformat(), period.last.isoformat())


def counting_in(period: Period) -> ColumnElement[bool]:
    """Matches a booking that counts in the period, or whose reversal does."""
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
    """Matches a booking that leaves on the day, or has one of these trucks due in the span."""
    keys = set(truck_keys)
    seats = select(StoredSeat.entry_id).where(waiting_between(keys, from_min, until_min))
    called = select(ListedTime.entry_id).where(listed_between(keys, from_min, until_min))
    return or_(
        StoredBooking.day == day.isoformat(),
        StoredBooking.entry_id.in_(seats),
        StoredBooking.entry_id.in_(called),
    )


def listed_between(truck_keys: Iterable[str], from_min: int, until_min: int) -> ColumnElement[bool]:
    """Matches a listed time of one of these trucks whose window may reach into the span."""
    return and_(
        ListedTime.truck_key.in_(listed(set(truck_keys))),
        ListedTime.listed_min.between(from_min - MINUTES_PER_DAY, until_min),
    )


def waiting_between(
    truck_keys: Iterable[str], from_min: int, until_min: int
) -> ColumnElement[bool]:
    """Matches a seat of one of these trucks whose waiting window overlaps the span."""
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

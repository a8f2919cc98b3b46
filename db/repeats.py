"""Finding the trips that have left already, so that none is booked twice."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from sqlalchemy import Connection, and_, func, select

from core.bookings import BookedTrip
from core.errors import Refusal
from core.names import truck_key
from core.times import clock_text
from core.trips import Trip
from core.wording import first_lines
from db.columns import ListedTime, StoredBooking, StoredSeat
from db.gate.state import load_gate
from db.history import NOT_REVERSED, listed_between, waiting_between

NAMED_REPEATS = 10


def booked_trips(
    connection: Connection, truck_keys: Collection[str], from_min: int, until_min: int
) -> list[BookedTrip]:
    """Returns these trucks' unreversed trips that waited, or were listed to, about the span."""
    is_its_listed_time = and_(
        ListedTime.entry_id == StoredSeat.entry_id, ListedTime.seat == StoredSeat.position
    )
    trips = (
        select(
            StoredBooking.id,
            StoredSeat.truck_key,
            StoredSeat.first_ready_min,
            StoredSeat.latest_min,
            func.coalesce(ListedTime.listed_min, StoredSeat.first_ready_min),
            StoredBooking.time_min,
        )
        .select_from(StoredSeat.table())
        .join(StoredBooking.table(), StoredBooking.entry_id == StoredSeat.entry_id)
        .where(NOT_REVERSED)
    )
    waited = trips.outerjoin(ListedTime.table(), is_its_listed_time).where(
        waiting_between(truck_keys, from_min, until_min)
    )
    listed = trips.join(ListedTime.table(), is_its_listed_time).where(
        listed_between(truck_keys, from_min, until_min)
    )
    rows = [*connection.execute(waited), *connection.execute(listed)]
    return sorted({BookedTrip._make(row) for row in rows})


def refuse_repeats(connection: Connection, trips: Sequence[Trip], timezone: str) -> None:
    """Refuses trips that an unreversed booking of the same truck has already."""
    by_truck = defaultdict(list)
    for trip in trips:
        by_truck[truck_key(trip.truck)].append(trip)
    both_times = [*trips, *(trip.as_listed() for trip in trips if trip.listed_min is not None)]
    from_min = min(trip.first_ready_min for trip in both_times)
    until_min = max(trip.latest_min for trip in both_times)
    repeats = [
        f"{trip.truck}, ready {clock_text(trip.first_ready_min, timezone)}, is already in "
        f"booking {booked.booking_id}."
        for booked in booked_trips(connection, by_truck, from_min, until_min)
        for trip in by_truck[booked.truck_key]
        if booked.is_repeated_by(trip)
    ]
    if repeats:
        repeats = first_lines(repeats, NAMED_REPEATS, "So are {} more trips.")
        remedy = "Nothing was booked. Leave those trips out, or reverse their bookings first."
        raise Refusal("\n".join([*repeats, remedy]))


def refuse_trucks_at_gate(connection: Connection, trips: Sequence[Trip], timezone: str) -> None:
    """Refuses trips that are at the gate, whose calls could then never be booked."""
    at_gate = {truck_key(each.row.truck): each for each in load_gate(connection).check_ins}
    taken = []
    for trip in trips:
        check_in = at_gate.get(truck_key(trip.truck))
        if check_in and (check_in.is_for(trip) or check_in.is_for(trip.as_listed())):
            taken.append(f"{trip.truck} checked in at {clock_text(check_in.minute, timezone)}.")
    if taken:
        remedy = "Nothing was booked. Book them in the Gate view, or undo their check-ins there."
        raise Refusal("\n".join([*first_lines(taken, NAMED_REPEATS, "So did {} more."), remedy]))

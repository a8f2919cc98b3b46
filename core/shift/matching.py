"""Which rows of a day's list have been booked, and which are at the gate."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import count

from core.bookings import Booking, windows_overlap
from core.gate.state import CheckIn, Gate
from core.names import truck_key
from core.roster import Row
from core.trips import Trip


def bookings_with_row_ids(
    day: date, rows: Sequence[Row], trips: Mapping[int, Trip], bookings: Iterable[Booking]
) -> list[Booking]:
    """Returns the bookings of this day or of its rows. A trip with no row gets a negative id."""
    rows_of_truck = defaultdict(list)
    for row in rows:
        rows_of_truck[truck_key(row.truck)].append(row)
    spare_ids = count(-1, -1)
    taken: set[int] = set()

    def row_id(booked: Trip) -> int:
        """Claims the truck's row at the time that it was listed for, or else at its check-in."""
        for version in (booked.as_listed(), booked):
            for row in rows_of_truck.get(truck_key(booked.truck), ()):
                trip = trips.get(row.id) or replace(booked, ready_min=row.ready_min, waited_min=0)
                if row.id not in taken and windows_overlap(trip, version):
                    taken.add(row.id)
                    return row.id
        return next(spare_ids)

    matched = []
    for booking in bookings:
        departure = booking.departure.with_trip_ids(row_id)
        if booking.day == day or any(trip.id in taken for trip in departure.trips):
            matched.append(replace(booking, departure=replace(departure, fixed=True)))
    return matched


def check_ins_by_row(
    day: date, rows: Iterable[Row], trips: Mapping[int, Trip], gate: Gate
) -> dict[int, CheckIn]:
    """Returns the check-in of each row that was checked in, or whose booking one would block."""
    check_in_of = {truck_key(each.row.truck): each for each in gate.check_ins}
    found = {}
    for row in rows:
        check_in = check_in_of.get(truck_key(row.truck))
        if check_in is None:
            continue
        is_its_row = (check_in.day, check_in.row.id) == (day, row.id)
        if is_its_row or (row.id in trips and check_in.is_for(trips[row.id])):
            found[row.id] = check_in
    return found

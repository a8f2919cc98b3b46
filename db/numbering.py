"""The platoon numbers that a day has used, in the ledger and in the window."""

from collections.abc import Collection
from datetime import date

from sqlalchemy import Connection, and_, func, select

from core.periods import ONE_DAY
from core.plans import Plan, numbered_by_day
from core.times import local_date
from db.columns import StoredBooking, StoredPlatoon, StoredSeat
from db.gate.state import last_called_numbers
from db.rows import listed
from db.unbooked import load_numbers


def numbered_after_booked(connection: Connection, plan: Plan) -> Plan:
    """Returns the plan with its platoons numbered after every number that their day has used."""
    zone = plan.terms.timezone
    days = {local_date(each.time_min, zone) for each in plan.departures}
    return numbered_by_day(plan, last_numbers(connection, days, zone))


def last_numbers(
    connection: Connection, days: Collection[date], timezone: str, apart_from: date | None = None
) -> dict[date, int]:
    """Returns the highest number used on each of these local days. An untouched day is left out.

    Bookings count, even reversed ones. So do the gate's calls, and the numbers that the Plan view
    gave, except while it worked on the day `apart_from`.
    """
    last = _last_booked(connection, days)
    for day, number in last_called_numbers(connection).items():
        if day in days:
            last[day] = max(last.get(day, 0), number)
    # A night shift numbers platoons that leave on the next day.
    shifts = {day + step * ONE_DAY for day in days for step in (-1, 0, 1)}
    for shift in shifts - {apart_from}:
        for lineup in load_numbers(connection, shift).lineups:
            for day in (shift, local_date(lineup.time_min, timezone)):
                if day in days:
                    last[day] = max(last.get(day, 0), lineup.number)
    return last


def _last_booked(connection: Connection, days: Collection[date]) -> dict[date, int]:
    """Returns the highest booked number of each day that has a booking.

    A platoon of format 1 has no stored number, but the window gives it one. So the result is at
    least the count of those platoons.
    """
    # Only a platoon has a second seat.
    second_seat = and_(StoredSeat.entry_id == StoredBooking.entry_id, StoredSeat.position == 1)
    unnumbered = func.count(StoredSeat.entry_id) - func.count(StoredPlatoon.number)
    booked = connection.execute(
        select(StoredBooking.day, unnumbered, func.max(StoredPlatoon.number))
        .select_from(StoredBooking.table())
        .outerjoin(StoredSeat.table(), second_seat)
        .outerjoin(StoredPlatoon.table(), StoredPlatoon.entry_id == StoredBooking.entry_id)
        .where(StoredBooking.day.in_(listed(day.isoformat() for day in days)))
        .group_by(StoredBooking.day)
    )
    return {date.fromisoformat(day): max(count, highest or 0) for day, count, highest in booked}

"""What is not final yet: stored days, and the days and trips that no closing covers."""

from collections import Counter
from datetime import date

from sqlalchemy import Connection, func, select

from core.periods import ONE_DAY, Period
from db.closings import closed_periods
from db.history import NOT_REVERSED
from db.tables import StoredBooking, StoredDay, StoredSeat


def stored_days(connection: Connection, period: Period) -> list[date]:
    """The days of the period that have been worked on in the window, in order."""
    within = StoredDay.day.between(period.first.isoformat(), period.last.isoformat())
    days = connection.scalars(select(StoredDay.day).where(within).order_by(StoredDay.day))
    return [date.fromisoformat(day) for day in days]


def open_periods(connection: Connection) -> list[Period]:
    """The stretches before, between and after the closed periods."""
    found, first = [], date.min
    for closed in sorted(closed_periods(connection)):
        if first < closed.first:
            found.append(Period(first, closed.first - ONE_DAY))
        if closed.last == date.max:
            return found
        first = closed.last + ONE_DAY
    return [*found, Period(first, date.max)]


def trips_by_company(connection: Connection, period: Period, last_id: int) -> Counter[int]:
    """By company id, the booked trips that count in the period and are not reversed."""
    query = (
        select(StoredSeat.company_id, func.count())
        .join(StoredBooking, StoredBooking.entry_id == StoredSeat.entry_id)
        .where(
            StoredBooking.counts_on.between(period.first.isoformat(), period.last.isoformat()),
            StoredBooking.entry_id <= last_id,
            NOT_REVERSED,
        )
        .group_by(StoredSeat.company_id)
    )
    return Counter(dict(connection.execute(query).all()))

"""What is not final yet: stored days, and the days and trips that no closing covers."""

from collections import Counter
from datetime import date

from sqlalchemy import Connection, func, select

from core.periods import ONE_DAY, Period
from db.closings import closed_periods
from db.columns import StoredBooking, StoredDay, StoredSeat
from db.history import NOT_REVERSED


def stored_days(connection: Connection, period: Period) -> list[date]:
    """Returns the days of the period that have been worked on in the window, in order."""
    within = StoredDay.day.between(period.first.isoformat(), period.last.isoformat())
    days = connection.scalars(select(StoredDay.day).where(within).order_by(StoredDay.day))
    return [date.fromisoformat(day) for day in days]


def open_periods(connection: Connection) -> list[Period]:
    """Returns the periods before, between and after the closed ones."""
    periods = []
    first = date.min
    for closed in sorted(closed_periods(connection)):
        if first < closed.first:
            periods.append(Period(first, closed.first - ONE_DAY))
        if closed.last == date.max:
            return periods
        first = closed.last + ONE_DAY
    return [*periods, Period(first, date.max)]


def trips_by_company(connection: Connection, period: Period, last_id: int) -> Counter[int]:
    """Counts, by company id, the unreversed trips that count in the period."""
    query = (
        select(StoredSeat.company_id, func.count())
        .join(StoredBooking.table(), StoredBooking.entry_id == StoredSeat.entry_id)
        .where(
            StoredBooking.counts_on.between(period.first.isoformat(), period.last.isoformat()),
            StoredBooking.entry_id <= last_id,
            NOT_REVERSED,
        )
        .group_by(StoredSeat.company_id)
    )
    return Counter(dict(connection.execute(query).all()))

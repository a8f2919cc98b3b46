"""The numbers that a plan's platoons take beside those that are booked."""

from datetime import date

from sqlalchemy import Connection, and_, func, select

from core.plans import Plan, numbered_by_day
from core.times import local_date
from db.history import NOT_REVERSED
from db.rows import listed
from db.tables import StoredBooking, StoredPlatoon, StoredSeat


def numbered_after_booked(connection: Connection, plan: Plan) -> Plan:
    """A platoon of format 1 has no stored number, but the window gives it one, so it counts."""
    days = {local_date(each.time_min, plan.terms.timezone).isoformat() for each in plan.departures}
    second_seat = and_(StoredSeat.entry_id == StoredBooking.entry_id, StoredSeat.position == 1)
    booked = connection.execute(
        select(StoredBooking.day, func.count(), func.max(StoredPlatoon.number))
        .select_from(StoredBooking)
        .join(StoredSeat, second_seat)
        .outerjoin(StoredPlatoon, StoredPlatoon.entry_id == StoredBooking.entry_id)
        .where(StoredBooking.day.in_(listed(days)), NOT_REVERSED)
        .group_by(StoredBooking.day)
    )
    last = {date.fromisoformat(day): max(count, highest or 0) for day, count, highest in booked}
    return numbered_by_day(plan, last)

"""How late the trucks that the gate has booked came."""

from sqlalchemy import Connection, and_, select

from db.columns import ListedTime, StoredSeat
from db.history import NOT_REVERSED

LATEST_CHECK_INS = 500


def recent_lateness_min(connection: Connection) -> list[int]:
    """Returns each check-in less its listed time, so that a truck that came early is negative."""
    is_its_seat = and_(
        StoredSeat.entry_id == ListedTime.entry_id, StoredSeat.position == ListedTime.seat
    )
    query = (
        select(StoredSeat.first_ready_min - ListedTime.listed_min)
        .select_from(ListedTime.table())
        .join(StoredSeat.table(), is_its_seat)
        .where(NOT_REVERSED)
        .order_by(ListedTime.entry_id.desc())
        .limit(LATEST_CHECK_INS)
    )
    return list(connection.scalars(query))

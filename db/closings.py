"""The periods that are closed."""

from datetime import date

from sqlalchemy import Connection, select

from core.periods import Period
from db.columns import Closing


def closed_periods(connection: Connection) -> dict[Period, int]:
    """Returns each period with the id of the entry that closed it."""
    return {
        Period(date.fromisoformat(row.first_day), date.fromisoformat(row.last_day)): row.entry_id
        for row in connection.execute(select(Closing.table()))
    }

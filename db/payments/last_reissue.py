"""The latest reissue of a closing's statements."""

from typing import NamedTuple

from sqlalchemy import Connection, select

from db.columns import Reissue


class LastReissue(NamedTuple):
    entry_id: int
    # One of the companies whose statements it replaced.
    company_id: int


def last_reissue(connection: Connection, closing_id: int, last_id: int) -> LastReissue | None:
    found = connection.execute(
        select(Reissue.entry_id, Reissue.company_id)
        .where(Reissue.closing_entry_id == closing_id, Reissue.entry_id <= last_id)
        .order_by(Reissue.entry_id.desc())
        .limit(1)
    ).first()
    return LastReissue(*found) if found else None

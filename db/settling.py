"""Settling a period, and closing it."""

from datetime import date

from sqlalchemy import Connection, func, select

from core.errors import Refusal
from core.names import name_key
from core.netting import Settlement, transfers
from core.periods import Period, is_closed
from db.chain import Author, appending, head
from db.companies import company_names
from db.departures import PlanReader
from db.tables import Closing, Entry, Posting, StoredPlan


def closed_periods(connection: Connection) -> dict[Period, int]:
    """Each with the entry that closed it."""
    return {
        Period(date.fromisoformat(row.first_day), date.fromisoformat(row.last_day)): row.entry_id
        for row in connection.execute(select(Closing.table()))
    }


def ledger_currency(connection: Connection) -> str | None:
    """Fixed by the first booking."""
    first = connection.execute(
        select(StoredPlan.table()).order_by(StoredPlan.entry_id).limit(1)
    ).first()
    return PlanReader(first).plan.terms.currency if first else None


def last_entry_for(connection: Connection, period: Period) -> tuple[int, bool]:
    """The entry at which the period is read, and whether it is closed.

    A closed period is read as at its closing, so that even its names and its seal never change.
    """
    closed = closed_periods(connection)
    if is_closed(period, closed):
        return max(entry_id for each, entry_id in closed.items() if each.overlaps(period)), True
    return head(connection)[0], False


def settle(connection: Connection, period: Period, default_currency: str) -> Settlement:
    entry_id, closed = last_entry_for(connection, period)
    name_of = company_names(connection, entry_id).name_of
    sums = connection.execute(
        select(Posting.company_id, func.sum(Posting.money))
        .where(Posting.counts_on.between(period.first.isoformat(), period.last.isoformat()))
        .group_by(Posting.company_id)
    )
    named = (
        (name_of.get(company_id, f"company {company_id}"), total) for company_id, total in sums
    )
    balances = dict(sorted(named, key=lambda balance: name_key(balance[0])))
    seal = connection.scalar(select(Entry.hash).where(Entry.id == entry_id)) or head(connection)[1]
    currency = ledger_currency(connection) or default_currency
    return Settlement(period, closed, currency, balances, transfers(balances), seal)


def close(connection: Connection, period: Period, author: Author) -> None:
    if last_entry_for(connection, period)[1]:
        raise Refusal(f"{period} is closed already. Settle it without closing to see its figures.")
    days = {"first_day": period.first.isoformat(), "last_day": period.last.isoformat()}
    with appending(connection, author) as chain:
        chain.append("closing", {Closing: [days]})

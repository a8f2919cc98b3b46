"""Settling a period, and closing it."""

from collections import Counter

from sqlalchemy import Connection, func, select

from core.errors import Refusal
from core.names import name_key
from core.netting import Settlement, transfers
from core.periods import Period, is_closed
from core.terms import Terms
from db.chain import Author, appending, head, seal_at
from db.closings import closed_periods
from db.companies import company_names
from db.departures import PlanReader
from db.issuing import issue_rows
from db.restoring.undone import replacement_rows
from db.tables import Closing, Posting, StoredPlan

POSTINGS_A_STEP = 50_000


def ledger_currency(connection: Connection) -> str | None:
    """Returns the currency that the first booking fixed, or None before there is one."""
    first = connection.execute(
        select(StoredPlan.table()).order_by(StoredPlan.entry_id).limit(1)
    ).first()
    return PlanReader(first).plan.terms.currency if first else None


def last_entry_for(
    connection: Connection, period: Period, last_id: int | None = None
) -> tuple[int, bool]:
    """Returns the id of the entry as of which the period is read, and whether it is closed.

    A closed period is read as of its closing, so that even its names and its seal never change.
    """
    last_id = head(connection)[0] if last_id is None else last_id
    closed = {
        each: closing_id
        for each, closing_id in closed_periods(connection).items()
        if closing_id <= last_id
    }
    if is_closed(period, closed):
        return max(entry_id for each, entry_id in closed.items() if each.overlaps(period)), True
    return last_id, False


def settle(
    connection: Connection, period: Period, default_currency: str, last_id: int | None = None
) -> Settlement:
    entry_id, closed = last_entry_for(connection, period, last_id)
    name_of = company_names(connection, entry_id).account_names()
    totals: Counter[str] = Counter()
    for company_id, total in _payments_by_company(connection, period, entry_id).items():
        totals[name_of.get(company_id, f"company {company_id}")] += total
    balances = dict(sorted(totals.items(), key=lambda balance: name_key(balance[0])))
    seal = seal_at(connection, entry_id)
    currency = ledger_currency(connection) or default_currency
    return Settlement(period, closed, currency, balances, transfers(balances), seal)


def _payments_by_company(connection: Connection, period: Period, last_id: int) -> Counter[int]:
    """Returns the sum of the period's payments, by company id.

    To keep locks short, each query covers about `POSTINGS_A_STEP` postings, in whole days.
    """
    sums: Counter[int] = Counter()
    day, last = Posting.counts_on, period.last.isoformat()
    start = day >= period.first.isoformat()
    while True:
        ahead = select(day).where(start, day <= last).order_by(day).offset(POSTINGS_A_STEP)
        end = connection.scalar(ahead.limit(1)) or last
        step = select(Posting.company_id, func.sum(Posting.money)).where(
            start, day <= end, Posting.entry_id <= last_id
        )
        sums.update(dict(connection.execute(step.group_by(Posting.company_id)).all()))
        if end == last:
            return sums
        start = day > end


def close(connection: Connection, period: Period, terms: Terms, author: Author) -> None:
    if last_entry_for(connection, period)[1]:
        raise Refusal(f"{period} is closed already. Settle it without closing to see its figures.")
    days = {"first_day": period.first.isoformat(), "last_day": period.last.isoformat()}
    kept = issue_rows(connection, terms, author.moment) | replacement_rows(connection, period)
    with appending(connection, author) as chain:
        chain.append("closing", {Closing: [days], **kept})

"""Settling a period, and closing it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from sqlalchemy import Connection, func, select

from core.errors import Refusal
from core.money import to_hundredths
from core.names import name_key
from core.netting import Settlement, ThroughTerminal, transfers
from core.periods import Period, is_closed
from core.terms import Terms
from db.chain import Author, Values, appending, head, seal_at
from db.closings import closed_periods
from db.columns import Closing, Part, Posting, StoredPlan, StoredRunningAccount, TerminalBank
from db.companies import Names, company_names
from db.departures import PlanReader
from db.issuing import issue_rows, issued, terminal_bank_row
from db.payments.running import running_accounts
from db.restoring.undone import replacement_rows

POSTINGS_A_STEP = 50_000
Value = TypeVar("Value")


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
    connection: Connection, period: Period, terms: Terms, last_id: int | None = None
) -> Settlement:
    """A closed period settles as it did at its closing, and an open one as the terms say now."""
    entry_id, closed = last_entry_for(connection, period, last_id)
    names = company_names(connection, entry_id)
    by_account = balances_by_account(connection, period, entry_id, names)
    balances = by_name(by_account, names)
    currency = ledger_currency(connection) or terms.currency
    seal = seal_at(connection, entry_id)
    settlement = Settlement(period, closed, currency, balances, transfers(balances), seal)
    closings = closed_periods(connection)
    if closed and period not in closings:
        billed_in = tuple(sorted(each for each in closings if each.overlaps(period)))
        return replace(settlement, transfers=[], billed_in=billed_in)
    if closed:
        bank = select(TerminalBank.min_transfer).where(TerminalBank.entry_id == entry_id)
        min_transfer = connection.scalar(bank)
        _, parties = issued(connection, entry_id)
        terminal_name = parties.terminal_name if parties else ""
    else:
        min_transfer = _min_transfer(terms)
        terminal_name = terms.terminal_name or "The terminal"
    if min_transfer is None:
        return settlement
    running = running_accounts(connection, entry_id - 1 if closed else entry_id)
    accounts = by_name(running.at_closing(by_account, min_transfer), names)
    through = ThroughTerminal(terminal_name, min_transfer, accounts)
    return replace(settlement, transfers=through.transfers, through=through)


def _min_transfer(terms: Terms) -> int | None:
    """Returns it in hundredths, or None if the companies pay each other."""
    return to_hundredths(terms.min_transfer) if terms.settle_through_terminal else None


def balances_by_account(
    connection: Connection, period: Period, last_id: int, names: Names
) -> dict[int, int]:
    balances: Counter[int] = Counter()
    for company_id, total in _payments_by_company(connection, period, last_id).items():
        balances[names.account(company_id)] += total
    return balances


def by_name(by_account: Mapping[int, Value], names: Names) -> dict[str, Value]:
    """Returns the values under their accounts' names, in order of name."""
    named = {names.name_of.get(key, f"company {key}"): each for key, each in by_account.items()}
    return dict(sorted(named.items(), key=lambda item: name_key(item[0])))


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
        # Summed by day first, the postings are in the index's order and need no sorting.
        for company_id, total in connection.execute(step.group_by(day, Posting.company_id)).all():
            sums[company_id] += total
        if end == last:
            return sums
        start = day > end


def close(connection: Connection, period: Period, terms: Terms, author: Author) -> None:
    if last_entry_for(connection, period)[1]:
        raise Refusal(f"{period} is closed already. Settle it without closing to see its figures.")
    days = {"first_day": period.first.isoformat(), "last_day": period.last.isoformat()}
    kept = issue_rows(connection, terms, author.moment) | replacement_rows(connection, period)
    if (min_transfer := _min_transfer(terms)) is not None:
        kept |= _through_terminal_rows(connection, period, terms, min_transfer)
    with appending(connection, author) as chain:
        chain.append("closing", {Closing: [days], **kept})


def _through_terminal_rows(
    connection: Connection, period: Period, terms: Terms, min_transfer: int
) -> dict[type[Part], list[Values]]:
    last_id, names = head(connection)[0], company_names(connection)
    bank = terminal_bank_row(terms, min_transfer)
    if names.account_called(terms.terminal_name):
        raise Refusal(
            f'"{terms.terminal_name}" is also the name of a company, so its transfers could not '
            "be told from the terminal's. Change terminal_name in the terms. Nothing was closed."
        )
    balances = balances_by_account(connection, period, last_id, names)
    accounts = running_accounts(connection, last_id).at_closing(balances, min_transfer)
    rows = [
        {
            "company_id": company_id,
            "brought_forward": account.brought_forward,
            "balance": account.balance,
            "transfer": account.transfer,
        }
        for company_id, account in accounts.items()
    ]
    return {TerminalBank: [bank], StoredRunningAccount: rows}

"""Reading the running accounts back from the chain."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import Any

import msgspec
from sqlalchemy import Connection, select

from core.payments.records import IssuedTransfer, Payment, Undoing
from core.payments.running import RunningAccount, RunningAccounts
from core.periods import Period
from core.statements.issuing import Issue, payment_reference
from db.closings import closed_periods
from db.columns import (
    Entry,
    Merger,
    Part,
    PaymentReversal,
    StoredPayment,
    StoredRunningAccount,
    TerminalBank,
)
from db.issuing import issued


def payment_of(row: Any) -> Payment:
    day = date.fromisoformat(row.day)
    return Payment(row.id, row.kind, row.reference, row.amount, day, row.note, _bank_ids(row))


def payments(connection: Connection, last_id: int) -> list[Payment]:
    """Returns every payment and write-off as it stood at that entry, in order."""
    by_id = {row.id: payment_of(row) for row in _rows(connection, StoredPayment, last_id)}
    for row in _rows(connection, PaymentReversal, last_id):
        undoing = Undoing(date.fromisoformat(row.day), row.reason, _bank_ids(row))
        by_id[row.payment_id] = replace(by_id[row.payment_id], undoing=undoing)
    return list(by_id.values())


def running_accounts(connection: Connection, last_id: int) -> RunningAccounts:
    """Returns the accounts as they stood after that entry."""
    accounts = RunningAccounts()
    closings = {entry_id: period for period, entry_id in closed_periods(connection).items()}
    stored_accounts = defaultdict(list)
    for row in _rows(connection, StoredRunningAccount, last_id):
        stored_accounts[row.entry_id].append(row)
    events = [
        (part, row)
        for part in (TerminalBank, Merger, StoredPayment, PaymentReversal)
        for row in _rows(connection, part, last_id)
    ]
    by_id: dict[int, Payment] = {}
    for part, row in sorted(events, key=lambda event: event[1].entry_id):
        if part is Merger:
            accounts.merge(row.company_id, row.into_company_id, day_of(connection, row.entry_id))
        elif part is StoredPayment and row.reference in accounts.transfers:
            by_id[row.id] = payment_of(row)
            accounts.pay(by_id[row.id])
        elif part is PaymentReversal and row.payment_id in by_id:
            accounts.undo(by_id[row.payment_id], date.fromisoformat(row.day))
        elif part is TerminalBank and row.entry_id in closings:
            issue, _ = issued(connection, row.entry_id)
            close_accounts(accounts, closings[row.entry_id], issue, stored_accounts[row.entry_id])
    return accounts


def close_accounts(
    accounts: RunningAccounts, period: Period, issue: Issue, rows: Sequence[Any]
) -> None:
    """Applies a closing through the terminal, given its rows of `running_accounts`."""
    transfers = []
    for row in rows:
        if row.transfer:
            account = RunningAccount(row.brought_forward, row.balance, row.transfer)
            payer_id, payee_id = account.payer_and_payee(row.company_id)
            reference = payment_reference(period, payer_id, payee_id, issue.mark)
            amount = abs(row.transfer)
            transfers.append(
                IssuedTransfer(reference, payer_id, payee_id, amount, period, issue.due_on)
            )
    accounts.close(issue.entry_id, {row.company_id: row.balance for row in rows}, transfers)


def day_of(connection: Connection, entry_id: int) -> date:
    """Returns the day, in UTC, on which the entry was recorded."""
    recorded_at = connection.execute(select(Entry.recorded_at).where(Entry.id == entry_id))
    return datetime.fromisoformat(recorded_at.scalar_one()).date()


def _rows(connection: Connection, part: type[Part], last_id: int) -> Iterable[Any]:
    query = select(part.table()).where(part.entry_id <= last_id)
    return connection.execute(query.order_by(part.entry_id, part.position)).all()


def _bank_ids(row: Any) -> tuple[str, ...] | None:
    ids = msgspec.json.decode(row.bank_ids)
    return None if ids is None else tuple(ids)

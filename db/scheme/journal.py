"""Reading closings through the terminal, payments and mergers as lines of a journal."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from typing import Any

from sqlalchemy import Connection, select

from core.payments.records import IssuedTransfer
from core.scheme.journal import BANK, WRITTEN_OFF, Account, Line
from db.closings import closed_periods
from db.columns import Merger, PaymentReversal, StoredPayment, StoredRunningAccount
from db.companies import Names, company_names
from db.payments.running import day_of, running_accounts


def journal_lines(connection: Connection, last_id: int) -> list[Line]:
    """Returns every line up to that entry. A closing is dated on its period's last day."""
    transfers = running_accounts(connection, last_id).transfers
    books = _Books(company_names(connection, last_id).name_of, transfers)
    closings = {entry_id: period for period, entry_id in closed_periods(connection).items()}
    events = [
        (part, row)
        for part in (StoredRunningAccount, Merger, StoredPayment, PaymentReversal)
        for row in connection.execute(select(part.table()).where(part.entry_id <= last_id)).all()
    ]
    for part, row in sorted(events, key=lambda event: (event[1].entry_id, event[1].position)):
        if part is StoredRunningAccount:
            period = closings[row.entry_id]
            books.close(row, period.last, str(period))
        elif part is Merger:
            books.merge(row, day_of(connection, row.entry_id))
        elif part is StoredPayment:
            books.pay(row)
        else:
            books.reverse(row)
    return books.lines


class _Books:
    """Takes the stored rows in the chain's order, and posts each to the accounts of its time."""

    def __init__(self, name_of: dict[int, str], transfers: Mapping[str, IssuedTransfer]) -> None:
        self.lines: list[Line] = []
        self._names = Names(name_of)
        self._transfers = transfers
        self._payments: dict[int, Any] = {}
        self._balances: Counter[Account] = Counter()

    def close(self, row: Any, day: date, note: str) -> None:
        account = self._account(row.company_id)
        self._post(Line(row.entry_id, day, "Closing", "", note, account, -row.balance))

    def merge(self, row: Any, day: date) -> None:
        ending, going_on = self._account(row.company_id), self._account(row.into_company_id)
        amount, note = self._balances[ending], f"{ending.name} into {going_on.name}"
        self._post(Line(row.entry_id, day, "Merger", "", note, going_on, amount))
        self._post(Line(row.entry_id, day, "Merger", "", note, ending, -amount))
        self._names.merge(row.company_id, row.into_company_id)

    def pay(self, row: Any) -> None:
        # A payment between two companies does not touch the terminal's books.
        if row.reference in self._transfers:
            self._payments[row.id] = row
            self._post_payment(row, row, row.amount, row.kind.capitalize(), row.note)

    def reverse(self, row: Any) -> None:
        if payment := self._payments.get(row.payment_id):
            kind = f"Reversal of {payment.kind} {payment.id}"
            self._post_payment(row, payment, -payment.amount, kind, row.reason)

    def _post_payment(self, row: Any, payment: Any, amount: int, kind: str, note: str) -> None:
        transfer = self._transfers[payment.reference]
        received = transfer.on_account(amount)
        own = BANK if payment.kind == "payment" else WRITTEN_OFF
        day = date.fromisoformat(row.day)
        for account, debit in ((own, received), (self._account(transfer.company_id), -received)):
            self._post(Line(row.entry_id, day, kind, payment.reference, note, account, debit))

    def _post(self, line: Line) -> None:
        if line.amount:
            self.lines.append(line)
            self._balances[line.account] += line.amount

    def _account(self, company_id: int) -> Account:
        account_id = self._names.account(company_id)
        return Account(self._names.name_of[account_id], account_id)

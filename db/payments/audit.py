"""The audit's rules for running accounts, payments, write-offs and reissues."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from sqlalchemy import Connection

from core.payments.records import IssuedTransfer, Payment
from core.payments.running import RunningAccounts
from core.periods import Period
from db.closings import closed_periods
from db.columns import TerminalBank
from db.companies import Names
from db.departures import Parts
from db.issuing import issued
from db.payments.owed import transfers_between_companies
from db.payments.running import close_accounts, day_of, payment_of
from db.rows import is_marked, own_values
from db.settling import balances_by_account

CLOSING_TABLES = {"through_terminal", "running_accounts"}


class PaymentRules:
    """Follows the running accounts along the chain, and recomputes each closing's."""

    def __init__(self) -> None:
        self._accounts = RunningAccounts()
        self._standing: dict[int, Payment] = {}
        self._payments = 0
        # Those between companies are worked out only once a payment names one.
        self._between_companies: dict[str, IssuedTransfer] = {}
        self._paid_between: Counter[str] = Counter()

    def merge(self, connection: Connection, parts: Parts) -> None:
        (row,) = parts["mergers"]
        self._accounts.merge(row.company_id, row.into_company_id, day_of(connection, row.entry_id))

    def closing_faults(
        self, connection: Connection, parts: Parts, period: Period, names: Names
    ) -> Iterator[str]:
        (bank,) = parts["through_terminal"]
        rows = parts.get("running_accounts", ())
        balances = balances_by_account(connection, period, bank.entry_id, names)
        due = [
            (company_id, account.brought_forward, account.balance, account.transfer)
            for company_id, account in self._accounts.at_closing(
                balances, bank.min_transfer
            ).items()
        ]
        if own_values(rows) != due:
            yield "its running accounts do not follow from the bookings and the payments"
        close_accounts(self._accounts, period, issued(connection, bank.entry_id)[0], rows)
        if self._accounts.imbalance:
            yield "what the terminal is owed, owes, holds and has written off does not sum to zero"

    def payment_faults(self, connection: Connection, parts: Parts) -> Iterator[str]:
        (row,) = parts["payments"]
        payment = payment_of(row)
        self._payments += 1
        if payment.id != self._payments:
            yield f"it should be payment {self._payments}"
        if payment.amount <= 0 or payment.kind not in ("payment", "write-off"):
            yield "it is no payment or write-off of an amount above zero"
        if payment.kind == "write-off" and not payment.note:
            yield "it gives no reason"
        self._standing[payment.id] = payment
        if transfer := self._accounts.transfers.get(payment.reference):
            self._accounts.pay(payment)
            account = self._accounts.account_of(transfer.company_id)
            is_overpaid = transfer.on_account(self._accounts.open[account]) > 0
            if payment.kind == "write-off" and is_overpaid:
                yield "it writes off more than was open"
            return
        if payment.reference not in self._between_companies:
            transfers = transfers_between_companies(connection, row.entry_id)
            self._between_companies = {each.reference: each for each in transfers}
        self._paid_between[payment.reference] += payment.amount
        if payment.reference not in self._between_companies:
            yield f"no earlier closing has a transfer with the reference {payment.reference}"
        elif (
            self._paid_between[payment.reference]
            > self._between_companies[payment.reference].amount
        ):
            yield "it is for more than was open"

    def reversal_faults(self, _: Connection, parts: Parts) -> Iterator[str]:
        (row,) = parts["payment_reversals"]
        if not row.reason:
            yield "it gives no reason"
        payment = self._standing.pop(row.payment_id, None)
        if payment is None:
            yield f"payment {row.payment_id} does not exist, or is reversed already"
        elif payment.reference in self._accounts.transfers:
            self._accounts.undo(payment, date.fromisoformat(row.day))
        else:
            self._paid_between[payment.reference] -= payment.amount


def reissue_faults(connection: Connection, parts: Parts, names: Names) -> Iterator[str]:
    closing_ids = set(closed_periods(connection).values())
    for row in parts["reissues"]:
        closing_id = row.closing_entry_id
        if closing_id not in closing_ids or closing_id > row.entry_id:
            yield "it reissues the statements of no earlier closing"
        elif is_marked(connection, TerminalBank, closing_id) != ("through_terminal" in parts):
            yield "it changes whether the closing went through the terminal"
        if row.company_id not in names.name_of:
            yield "it reissues the statement of an unknown company"

"""The companies' running accounts with the terminal.

Amounts are in hundredths. A positive one is owed to the company, and a negative one by it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal

from core.payments.records import TERMINAL_ID, IssuedTransfer, Payment

ChangeKind = Literal["payment", "write-off", "reversal", "merger"]


@dataclass(frozen=True, slots=True)
class Change:
    """What moved an account between two closings. A merger has no reference."""

    day: date
    kind: ChangeKind
    reference: str
    amount: int


@dataclass(frozen=True, slots=True)
class RunningAccount:
    """One company's account at a closing."""

    brought_forward: int
    balance: int
    # All that is to pay, or 0 if that is below the minimum and is carried.
    transfer: int
    # Its last closing before this one, or 0, and what was to pay then. With the `changes` since,
    # that makes up what is brought forward.
    previous_closing_id: int = 0
    previous_to_pay: int = 0
    changes: tuple[Change, ...] = ()

    @property
    def to_pay(self) -> int:
        return self.brought_forward + self.balance

    @property
    def carried(self) -> int:
        return self.to_pay - self.transfer

    def payer_and_payee(self, company_id: int) -> tuple[int, int]:
        return (TERMINAL_ID, company_id) if self.transfer > 0 else (company_id, TERMINAL_ID)


def transfer_for(to_pay: int, min_transfer: int) -> int:
    return to_pay if abs(to_pay) >= min_transfer else 0


class RunningAccounts:
    """Follows the closings, payments and mergers of a ledger, which must come in order."""

    def __init__(self) -> None:
        # By account, what is open now.
        self.open: Counter[int] = Counter()
        # What the terminal has received less what it has paid out, and what it has given up.
        self.held = self.written_off = 0
        # Every transfer through the terminal, by reference.
        self.transfers: dict[str, IssuedTransfer] = {}
        self._latest_transfers: list[IssuedTransfer] = []
        self._merged_into: dict[int, int] = {}
        self._last_closing: dict[int, tuple[int, int]] = {}
        self._changes: dict[int, list[Change]] = defaultdict(list)

    @property
    def imbalance(self) -> int:
        """What the terminal is owed, less what it owes, plus what it holds and has written off."""
        return self.held + self.written_off - sum(self.open.values())

    def account_of(self, company_id: int) -> int:
        while company_id in self._merged_into:
            company_id = self._merged_into[company_id]
        return company_id

    def at_closing(
        self, balances: Mapping[int, int], min_transfer: int
    ) -> dict[int, RunningAccount]:
        """Returns the accounts that a closing with these balances would have, and changes nothing.

        A company is among them if it has a balance, or anything to bring forward.
        """
        accounts = {}
        for account in sorted({*balances, *(each for each, owed in self.open.items() if owed)}):
            brought_forward, balance = self.open[account], balances.get(account, 0)
            accounts[account] = RunningAccount(
                brought_forward,
                balance,
                transfer_for(brought_forward + balance, min_transfer),
                *self._last_closing.get(account, (0, 0)),
                tuple(self._changes.get(account, ())),
            )
        return accounts

    def close(
        self, closing_id: int, balances: Mapping[int, int], transfers: Iterable[IssuedTransfer]
    ) -> None:
        """`balances` has every account of the closing. Its transfers replace all earlier ones."""
        for account, balance in balances.items():
            self.open[account] += balance
            self._last_closing[account] = closing_id, self.open[account]
            self._changes.pop(account, None)
        self._latest_transfers = list(transfers)
        self.transfers |= {each.reference: each for each in self._latest_transfers}

    def merge(self, company_id: int, into_id: int, day: date) -> None:
        self._merged_into[company_id] = into_id
        if amount := self.open.pop(company_id, 0):
            self._change(into_id, Change(day, "merger", "", amount))

    def pay(self, payment: Payment) -> None:
        self._move(payment, payment.amount, payment.day, payment.kind)

    def undo(self, payment: Payment, day: date) -> None:
        self._move(payment, -payment.amount, day, "reversal")

    def open_transfers(self) -> dict[int, IssuedTransfer]:
        """Returns, by account, the latest closing's transfer under which it is open.

        An account with none is carried: its amount was too small, or it has been overpaid. A
        merged account can have two, and goes by the larger of those in its direction.
        """
        found = {}
        for transfer in sorted(self._latest_transfers, key=lambda each: each.amount):
            account = self.account_of(transfer.company_id)
            if transfer.on_account(1) * self.open[account] < 0:
                found[account] = transfer
        return found

    def _move(self, payment: Payment, amount: int, day: date, kind: ChangeKind) -> None:
        transfer = self.transfers[payment.reference]
        on_account = transfer.on_account(amount)
        if payment.kind == "payment":
            self.held += on_account
        else:
            self.written_off += on_account
        account = self.account_of(transfer.company_id)
        self._change(account, Change(day, kind, payment.reference, on_account))

    def _change(self, account: int, change: Change) -> None:
        self.open[account] += change.amount
        self._changes[account].append(change)

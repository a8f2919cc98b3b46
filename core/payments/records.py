"""The transfers that closings have issued, and the payments and write-offs made on them.

Amounts are in hundredths and above zero. Payers and payees are company ids, or `TERMINAL_ID`.
"""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from core.periods import Period

TERMINAL_ID = 0
Kind = Literal["payment", "write-off"]


@dataclass(frozen=True, slots=True)
class IssuedTransfer:
    reference: str
    payer_id: int
    payee_id: int
    amount: int
    period: Period
    due_on: date

    @property
    def is_through_terminal(self) -> bool:
        return TERMINAL_ID in (self.payer_id, self.payee_id)

    @property
    def company_id(self) -> int:
        """The side that is not the terminal. Between two companies, it is the payer."""
        return self.payee_id if self.payer_id == TERMINAL_ID else self.payer_id

    def is_too_early(self, day: date, today: date) -> bool:
        """Tells whether a payment's day must be wrong, since the period had not begun."""
        return day < min(self.period.first, today)

    def on_account(self, amount: int) -> int:
        """Returns what paying or writing off so much of it adds to the company's balance."""
        return -amount if self.payer_id == TERMINAL_ID else amount


@dataclass(frozen=True, slots=True)
class Undoing:
    """The reversal of a payment or a write-off."""

    day: date
    reason: str
    # As in `Payment`.
    bank_ids: tuple[str, ...] | None = None


@dataclass(frozen=True, slots=True)
class Payment:
    """A payment of a transfer, in its direction, or a write-off of it. `note` is the reason."""

    id: int
    kind: Kind
    reference: str
    amount: int
    day: date
    note: str = ""
    # None if it was entered by hand. Otherwise the ids, if any, that the bank gave its line.
    bank_ids: tuple[str, ...] | None = None
    undoing: Undoing | None = None


def compact_reference(text: str) -> str:
    """Returns a reference as it is stored: "rf18 5390" gives "RF185390"."""
    return "".join(text.split()).upper()

"""Which payouts go into a file for the bank, so that none is paid twice.

Amounts are in hundredths.
"""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from core.payments.owed import Owed
from core.payments.records import TERMINAL_ID
from core.periods import Period


@dataclass(frozen=True)
class Order:
    """A file that has been written. The ledger stores these, so the fields keep their names."""

    message_id: str
    # By reference.
    amounts: dict[str, int]
    # Only payments after this one can have come of the order.
    last_payment_id: int


@dataclass(frozen=True, slots=True)
class Payout:
    reference: str
    company: str
    amount: int
    iban: str
    bic: str


@dataclass(frozen=True, slots=True)
class Ordered:
    """A payout that has been in a file, and as much of it as is not recorded as paid."""

    reference: str
    account_id: int
    company: str
    amount: int
    message_id: str


def message_id_for(seal: str, references: Iterable[str]) -> str:
    """Returns the same id for the same payouts, also after a backup has been restored."""
    digest = hashlib.sha256(" ".join([seal, *sorted(references)]).encode()).hexdigest()
    return f"PD{digest[:28].upper()}"


def unpaid(owed: Owed, orders: Sequence[Order]) -> list[Ordered]:
    """Returns what is ordered and still open. An order outdates its account's earlier periods'."""
    found = []
    left = Counter(owed.running.open)
    latest_periods: dict[int, Period] = {}
    for order in reversed(orders):
        paid: Counter[str] = Counter()
        for payment in owed.payments:
            if payment.id > order.last_payment_id and not payment.undoing:
                paid[payment.reference] += payment.amount
        for reference, ordered in order.amounts.items():
            transfer = owed.transfers[reference]
            account = owed.running.account_of(transfer.company_id)
            if account not in latest_periods:
                latest_periods[account] = transfer.period
            amount = min(ordered - paid[reference], left[account])
            if amount > 0 and transfer.period == latest_periods[account]:
                left[account] -= amount
                name = owed.names[account]
                found.append(Ordered(reference, account, name, amount, order.message_id))
    return found


def open_payouts(owed: Owed) -> dict[str, int]:
    """Returns, by reference, what the terminal has left to pay on the latest closing."""
    return {
        item.transfer.reference: item.open
        for item in owed.items
        if item.transfer.payer_id == TERMINAL_ID
    }


def never_ordered(
    owed: Owed, orders: Sequence[Order], waiting: Sequence[Ordered]
) -> dict[str, int]:
    """Returns the open payouts that no file has had.

    A merged account may include a payout that is `waiting` at the bank, which is taken off.
    """
    ordered = {reference for order in orders for reference in order.amounts}
    found = {}
    for reference, amount in open_payouts(owed).items():
        account = owed.running.account_of(owed.transfers[reference].company_id)
        at_the_bank = sum(each.amount for each in waiting if each.account_id == account)
        if reference not in ordered and amount > at_the_bank:
            found[reference] = amount - at_the_bank
    return found

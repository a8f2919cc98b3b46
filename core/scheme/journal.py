"""The running accounts in double entry, as the terminal's bookkeeper sees them.

Amounts are in hundredths. A positive one is a debit, and a negative one a credit, so a company
that owes the terminal has a positive balance.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from core.names import name_key
from core.periods import Period


@dataclass(frozen=True, slots=True)
class Account:
    name: str
    # None for the terminal's own accounts. It keeps them apart from a company called "Bank".
    company_id: int | None = None


BANK = Account("Bank")
WRITTEN_OFF = Account("Written off")


@dataclass(frozen=True, slots=True)
class Line:
    """The lines of one entry of the ledger sum to zero."""

    entry_id: int
    day: date
    kind: str
    reference: str
    note: str
    account: Account
    amount: int


@dataclass(slots=True)
class Balance:
    opening: int = 0
    debits: int = 0
    credits: int = 0

    @property
    def closing(self) -> int:
        return self.opening + self.debits - self.credits


@dataclass(frozen=True)
class Journal:
    lines: Sequence[Line]
    balances: dict[Account, Balance]


def journal_of(period: Period, all_lines: Iterable[Line]) -> Journal:
    """Returns the period's lines by day. Earlier lines make up the opening balances."""
    lines = []
    balances: dict[Account, Balance] = defaultdict(Balance)
    for line in sorted(all_lines, key=lambda line: (line.day, line.entry_id)):
        if line.day < period.first:
            balances[line.account].opening += line.amount
        elif line.day <= period.last:
            lines.append(line)
            balances[line.account].debits += max(line.amount, 0)
            balances[line.account].credits += max(-line.amount, 0)
    in_use = [account for account, balance in balances.items() if balance != Balance()]
    in_use.sort(key=lambda account: (account.company_id is None, name_key(account.name)))
    return Journal(lines, {account: balances[account] for account in in_use})

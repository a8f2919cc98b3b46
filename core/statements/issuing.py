"""What makes a statement payable: the parties' details, its number, dates and references."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from core.payments.records import TERMINAL_ID
from core.periods import Period

_BASE_36 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"


@dataclass(frozen=True, slots=True)
class Details:
    """The details of a company or the terminal. One that has not been given is empty."""

    address: str = ""
    vat: str = ""
    iban: str = ""
    bic: str = ""
    email: str = ""


NO_DETAILS = Details()


@dataclass(frozen=True, slots=True)
class Parties:
    """The details of the terminal and the companies, as a statement shows them.

    A closed statement has them as they were at its closing, and a draft as they are now.
    """

    terminal_name: str = ""
    terminal: Details = Details()
    # By company id.
    companies: Mapping[int, Details] = field(default_factory=dict)

    def of(self, company_id: int) -> Details:
        if company_id == TERMINAL_ID:
            return self.terminal
        return self.companies.get(company_id, Details())


@dataclass(frozen=True, slots=True)
class Issue:
    """The dates and numbering of a closed period's statements. `entry_id` is its closing's."""

    entry_id: int
    issued_on: date
    due_on: date
    # Set if the days may have had statements before a backup was restored. See `closing_mark`.
    mark: str = ""
    # By account, the numbers of those earlier statements, where they are known.
    replaces: Mapping[int, tuple[str, ...]] = field(default_factory=dict)
    # Above 1 for one company's statement that has been reissued with mended details.
    revision: int = 1


def closing_mark(seal: str) -> str:
    """Returns what sets a repeated closing's numbers and references apart from earlier ones.

    It comes from the closing's seal, since a count of the closings could be lost with the ledger.
    """
    return seal[:6].upper()


def statement_number(period: Period, company_id: int, mark: str = "", revision: int = 1) -> str:
    """Returns a number such as 20260301-20260331-2, then any mark, then a revision such as r2.

    It follows from the arguments alone, so it can neither change nor repeat.
    """
    parts = [f"{period.first:%Y%m%d}", f"{period.last:%Y%m%d}", str(company_id)]
    if mark:
        parts.append(mark)
    if revision > 1:
        parts.append(f"r{revision}")
    return "-".join(parts)


def _in_base_36(number: int) -> str:
    """Returns the number in four characters: 37 gives "0011"."""
    return "".join(_BASE_36[number // 36**power % 36] for power in (3, 2, 1, 0))


def payment_reference(period: Period, payer_id: int, payee_id: int, mark: str = "") -> str:
    """Returns a creditor reference of ISO 11649, the same for the payer and the payee."""
    from stdnum.iso7064 import mod_97_10  # It is slow to import.

    accounts = _in_base_36(payer_id) + _in_base_36(payee_id)
    # The standard allows 21 characters, so a mark takes the place of the last day.
    closing = f"R{mark}" if mark else f"{period.last:%y%m%d}"
    body = f"{period.first:%y%m%d}{closing}{accounts}"
    return f"RF{mod_97_10.calc_check_digits(body + 'RF')}{body}"

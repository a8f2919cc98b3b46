"""Matching the lines of a bank's file to transfers, so that nothing is guessed or doubled."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from core.payments.owed import Owed
from core.payments.records import TERMINAL_ID, IssuedTransfer, Payment, Undoing

# The lengths of `payment_reference`, without and with a closing's mark.
_REFERENCE_LENGTHS = 24, 25


@dataclass(frozen=True, slots=True)
class BankLine:
    """One movement on the terminal's account. `place` is such as "Row 7" or "Entry 3"."""

    place: str
    # None only if it is not booked.
    day: date | None
    # In hundredths. Money that comes in is positive.
    amount: int
    currency: str
    text: str
    bank_ids: tuple[str, ...] = ()
    is_booked: bool = True
    is_reversal: bool = False
    # Why the reader could not make one payment of it, if so.
    doubt: str = ""


@dataclass(frozen=True, slots=True)
class Unmatched:
    line: BankLine
    reason: str


@dataclass
class Matched:
    """What a file adds. New payments are numbered on from the ledger's last."""

    recorded: list[Payment] = field(default_factory=list)
    # Each with its new `undoing`. It may be among `recorded` too.
    reversed: list[Payment] = field(default_factory=list)
    known: list[BankLine] = field(default_factory=list)
    unmatched: list[Unmatched] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class _Candidate:
    """A booked line that names one transfer through the terminal. `index` is its place."""

    index: int
    line: BankLine
    day: date
    goes_back: bool


def references_in(text: str, transfers: Mapping[str, IssuedTransfer]) -> set[str]:
    """Returns the known references in a text, whatever their case and spacing."""
    compact = re.sub("[^A-Z0-9]", "", text.upper())
    starts = [found.start() for found in re.finditer("RF[0-9]{2}", compact)]
    pieces = {compact[start : start + length] for start in starts for length in _REFERENCE_LENGTHS}
    return {piece for piece in pieces if piece in transfers}


def match(lines: Sequence[BankLine], owed: Owed, today: date) -> Matched:
    matcher = _Matcher(lines, owed)
    # Only lines and payments of one reference and amount can be taken for each other.
    groups: dict[tuple[str, int], list[_Candidate]] = defaultdict(list)
    for index, line in enumerate(lines):
        references = references_in(line.text, owed.transfers)
        if reason := _why_not(line, references, owed, today):
            matcher.reasons[index] = reason
            continue
        assert line.day is not None
        (reference,) = references
        comes_in = owed.transfers[reference].payee_id == TERMINAL_ID
        goes_back = (line.amount > 0) != comes_in
        groups[reference, abs(line.amount)].append(_Candidate(index, line, line.day, goes_back))
    for (reference, amount), candidates in groups.items():
        matcher.match_payments(reference, amount, [c for c in candidates if not c.goes_back])
        matcher.match_reversals(reference, amount, [c for c in candidates if c.goes_back])
    return matcher.result()


def _why_not(line: BankLine, references: set[str], owed: Owed, today: date) -> str:
    """Returns why the line can be no payment at all, or nothing."""
    if not line.is_booked or line.day is None:
        return "The bank has not booked it."
    if line.currency != owed.currency:
        return f"It is in {line.currency}, and the ledger is in {owed.currency}."
    if line.doubt:
        return line.doubt
    if not references:
        return "It has no reference of this ledger."
    if len(references) > 1:
        return "It has several references. Record each one's part by hand."
    transfer = owed.transfers[min(references)]
    if not transfer.is_through_terminal:
        return "Its reference is of a transfer between two companies, not of the terminal's."
    if line.amount == 0:
        return "Its amount is zero."
    if line.day > today:
        return "Its day is in the future."
    if transfer.is_too_early(line.day, today):
        return f"Its day is before {transfer.period}, which its reference is for."
    return ""


class _Matcher:
    def __init__(self, lines: Sequence[BankLine], owed: Owed) -> None:
        self.reasons: dict[int, str] = {}
        self._lines = lines
        self._known: set[int] = set()
        self._matched = Matched()
        self._last_id = max((payment.id for payment in owed.payments), default=0)
        self._payments: dict[tuple[str, int], list[Payment]] = defaultdict(list)
        for payment in owed.payments:
            if payment.kind == "payment":
                self._payments[payment.reference, payment.amount].append(payment)

    def result(self) -> Matched:
        known = [self._lines[index] for index in sorted(self._known)]
        unmatched = [Unmatched(self._lines[i], why) for i, why in sorted(self.reasons.items())]
        return replace(self._matched, known=known, unmatched=unmatched)

    def match_payments(self, reference: str, amount: int, candidates: list[_Candidate]) -> None:
        payments = self._payments[reference, amount]
        by_hand = [each for each in payments if _stands_for_a_line(each)]
        others = [each for each in payments if not _stands_for_a_line(each)]
        new = self._without_known(candidates, others)
        # The day of a payment that was entered by hand is often that of typing it.
        days_by_hand = {each.day for each in by_hand}
        for candidate in sorted(new, key=lambda each: (each.day not in days_by_hand, each.day)):
            twins = [p for p in by_hand if not p.undoing or candidate.day <= p.undoing.day]
            if candidate.line.is_reversal:
                self.reasons[candidate.index] = "It is a reversal, but goes the transfer's own way."
            elif twins:
                twin = min(twins, key=lambda each: abs(each.day - candidate.day))
                by_hand.remove(twin)
                self.reasons[candidate.index] = (
                    f"It equals payment {twin.id}, which was entered by hand for {twin.day}. If "
                    "it is another payment, record that by hand too."
                )
            else:
                self._last_id += 1
                ids = candidate.line.bank_ids
                payment = Payment(
                    self._last_id, "payment", reference, amount, candidate.day, "", ids
                )
                payments.append(payment)
                self._matched.recorded.append(payment)

    def match_reversals(self, reference: str, amount: int, candidates: list[_Candidate]) -> None:
        payments = self._payments[reference, amount]
        standing = [each for each in payments if not each.undoing]
        new = self._without_known(candidates, [each.undoing for each in payments if each.undoing])
        for candidate in sorted(new, key=lambda each: each.day):
            earlier = [p for p in standing if p.day <= candidate.day or p.bank_ids is None]
            if not candidate.line.is_reversal:
                self.reasons[candidate.index] = (
                    "The money goes the wrong way for its reference. If a payment came back, "
                    "reverse that payment."
                )
            elif earlier:
                payment = min(earlier, key=lambda each: each.day)
                standing.remove(payment)
                undoing = Undoing(candidate.day, "Reversed by the bank", candidate.line.bank_ids)
                self._matched.reversed.append(replace(payment, undoing=undoing))
            else:
                self.reasons[candidate.index] = (
                    "It is a reversal, but no payment of that reference and amount stands."
                )

    def _without_known(
        self, candidates: list[_Candidate], stored: Sequence[Payment | Undoing]
    ) -> list[_Candidate]:
        """Lets each stored record claim one line of its day, and returns the other lines.

        The surest pairs go first, so that a line without ids takes no other line's record.
        """
        unclaimed = list(stored)
        for is_pair in (_share_an_id, _only_the_line_has_ids, _line_has_no_ids):
            for candidate in candidates:
                if candidate.index in self._known:
                    continue
                for record in unclaimed:
                    if record.day == candidate.day and is_pair(candidate.line, record):
                        unclaimed.remove(record)
                        self._known.add(candidate.index)
                        break
        return [each for each in candidates if each.index not in self._known]


def _stands_for_a_line(payment: Payment) -> bool:
    """Tells whether it was entered by hand, and was not taken back by hand as a mistake."""
    if payment.bank_ids is not None:
        return False
    return payment.undoing is None or payment.undoing.bank_ids is not None


def _share_an_id(line: BankLine, record: Payment | Undoing) -> bool:
    return not set(line.bank_ids).isdisjoint(record.bank_ids or ())


def _only_the_line_has_ids(line: BankLine, record: Payment | Undoing) -> bool:
    return bool(line.bank_ids) and not record.bank_ids


def _line_has_no_ids(line: BankLine, _: Payment | Undoing) -> bool:
    return not line.bank_ids

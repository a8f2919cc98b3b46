"""What can be checked between statements: two companies' of one period, or one's of several."""

from collections.abc import Iterator, Sequence
from itertools import combinations, groupby

from msgspec.structs import replace

from core.names import truck_key
from core.statements.account_check import continuation_faults
from core.statements.changes import changed_payment_details, changed_terms
from core.statements.document import Document, Line, Transfer
from core.statements.one_check import line_title, unbalanced
from core.statements.payment_check import repeated_references
from core.statements.replacements import in_force, replacement_faults, replacement_notes
from core.statements.trip_check import (
    Billed,
    Doubt,
    double_departures,
    early_departures,
    takes_back,
)


def check_together(documents: Sequence[Document]) -> list[str]:
    """Returns the problems that show only between statements.

    Each statement must have passed by itself, and no two may be the same.
    """
    if problems := list(replacement_faults(documents)):
        return problems
    in_order = _in_force(documents)
    for earlier, later in combinations(in_order, 2):
        if earlier.account == later.account:
            problems += continuation_faults(earlier, later)
            problems += _same_company_faults(earlier, later)
        elif (earlier.first, earlier.last) == (later.first, later.last):
            problems += _same_period_faults(earlier, later)
    if not problems:
        for _, same_period in groupby(in_order, key=lambda each: (each.first, each.last)):
            problems += unbalanced([line for each in same_period for line in each.lines])
        problems += [each.text for each in _doubts(in_order) if each.is_problem]
        problems += repeated_references(in_order)
    return problems


def notes_together(documents: Sequence[Document]) -> list[str]:
    """Returns notes on what may be honest, but should be looked at.

    Each statement must have passed by itself.
    """
    in_order = _in_force(documents)
    return [
        *replacement_notes(documents),
        *changed_payment_details(documents),
        *(each.text for each in _doubts(in_order) if not each.is_problem),
        *changed_terms(in_order),
        *early_departures(in_order),
    ]


def _in_force(documents: Sequence[Document]) -> list[Document]:
    """Returns the statements that are not superseded, in order of period."""
    return sorted(in_force(documents), key=lambda each: (each.first, each.last, each.account))


def _doubts(in_order: Sequence[Document]) -> Iterator[Doubt]:
    yield from double_departures(in_order)
    for earlier, later in combinations(in_order, 2):
        if earlier.account == later.account:
            yield from _score_jumps(earlier, later, in_order)


def _same_period_faults(one: Document, other: Document) -> Iterator[str]:
    """Yields where two companies' statements of one period disagree."""
    both = f"The statements of {one.company} and {other.company}"
    if (one.seal, one.currency) != (other.seal, other.currency):
        yield f"{both} have different seals or currencies, so they are not from the same books."
    ours, theirs = _bookings_with(one, other.company), _bookings_with(other, one.company)
    for key in sorted(ours.keys() | theirs.keys()):
        if key not in ours or key not in theirs:
            has, lacks = (one, other) if key in ours else (other, one)
            yield (
                f"{line_title((ours | theirs)[key][0])} is on the statement of {has.company}, "
                f"with a truck of {lacks.company}, but is not on theirs."
            )
        elif not all(_agree(one, a, other, b) for a in ours[key] for b in theirs[key]):
            yield (
                f"{line_title(ours[key][0])}: {both.replace('The', 'the', 1)} tell it differently."
            )
    names = {one.company, other.company}
    # A reissue may have mended a payee's bank details, and a note points that out.
    with_bank = one.revision == other.revision == 1
    if _transfers_among(one, names, with_bank) != _transfers_among(other, names, with_bank):
        yield f"{both} give different transfers between the two."


def _transfers_among(document: Document, names: set[str], with_bank: bool) -> set[Transfer]:
    among = {each for each in document.transfers if {each.payer, each.payee} == names}
    return among if with_bank else {replace(each, iban="", bic="") for each in among}


def _bookings_with(document: Document, company: str) -> dict[tuple[int, str], list[Line]]:
    """Returns the lines whose platoon has a truck of `company`, by booking and kind of entry."""
    shared: dict[tuple[int, str], list[Line]] = {}
    for line in document.lines:
        if any(each.company == company for each in line.trucks):
            shared.setdefault((line.booking, line.entry), []).append(line)
    return shared


def _agree(one: Document, ours: Line, other: Document, theirs: Line) -> bool:
    """Returns whether two companies' lines tell the same of their platoon and its shared legs."""

    def facts(document: Document, line: Line, partner: Line) -> tuple[object, ...]:
        trucks = [
            (member.truck, member.company, member.ticket, member.score) for member in line.trucks
        ]
        shared = [
            (leg.from_km, leg.to_km, leg.trucks)
            for leg in line.legs
            if any(line.trucks[each].truck == partner.truck for each in leg.trucks)
        ]
        about = line.counts_on, line.left, line.model, line.made, line.called, line.price_step
        return about, document.terms[line.terms], trucks, shared

    return facts(one, ours, theirs) == facts(other, theirs, ours)


def _same_company_faults(earlier: Document, later: Document) -> Iterator[str]:
    """Yields what two statements of one company bill twice or reverse wrongly."""
    both = f"Statements {earlier.number} and {later.number} of {later.company}"
    if later.first <= earlier.last:
        yield f"{both} cover some of the same days. Pay only one of them, and ask the terminal."
        return
    billed = {(line.booking, line.entry, truck_key(line.truck)) for line in earlier.lines}
    booked = {(line.booking, line.truck): line for line in earlier.lines if line.entry == "booking"}
    for line in later.lines:
        if (line.booking, line.entry, truck_key(line.truck)) in billed:
            yield (
                f"{line_title(line)}: {line.truck} is billed twice, on {earlier.number} and "
                f"{later.number}."
            )
            continue
        booking = booked.get((line.booking, line.truck))
        if booking and not takes_back(Billed(line, later), Billed(booking, earlier)):
            yield (
                f"{line_title(line)}: it does not take back what {earlier.number} billed for "
                f"{line.truck}."
            )


def _score_jumps(earlier: Document, later: Document, given: Sequence[Document]) -> Iterator[Doubt]:
    """Yields each score that opens at another value than it closed at the day before.

    It is only a note if still earlier days were closed after `earlier`, since that statement could
    not know of trips that were booked on those days in between.
    """
    if (later.first - earlier.last).days != 1 or earlier.closing_entry >= later.closing_entry:
        return
    were_earlier_days_open = any(
        each.last < earlier.first and each.closing_entry > earlier.closing_entry for each in given
    )
    if were_earlier_days_open:
        cause = f"Days before {earlier.first} were closed later, so their trips may be the cause."
    else:
        cause = (
            f"If days before {earlier.first} were closed later than {earlier.number}, add the "
            "statement for those days."
        )
    closing = {truck_key(each.truck): each.closing for each in earlier.scores}
    for each in later.scores:
        before = closing.get(truck_key(each.truck))
        if before is not None and before != each.opening:
            yield Doubt(
                f"Statements {earlier.number} and {later.number} of {later.company}: the score of "
                f"{each.truck} closes at {before}, but opens at {each.opening}. {cause}",
                is_problem=not were_earlier_days_open,
            )

"""What can be checked in one signed statement by itself."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal

from core.models import MODELS
from core.money import money, points
from core.names import truck_key
from core.periods import Period
from core.statements.account_check import account_faults, change_notes
from core.statements.document import Document, Line
from core.statements.gross import Gross
from core.statements.issuing import closing_mark, statement_number
from core.statements.line_check import LED, RANKED, STABLE, LineCheck, Rates, hundredths, millionths
from core.statements.payment_check import payment_faults
from core.statements.trip_check import old_tickets, reversal_faults, uneven_reversals
from core.watch import Watch

_UNPROVEN = {
    STABLE: (
        "Stable payments come from a solver and the other companies' costs, so they could only "
        "be added up"
    ),
    RANKED: (
        "Under Cooperative and Stable, private costs decide who leads, so that could not be checked"
    ),
    LED: (
        "A leader's points depend on how far its followers drove on, so some could only be added up"
    ),
}


def line_title(line: Line) -> str:
    return f"{'The reversal of booking' if line.entry == 'reversal' else 'Booking'} {line.booking}"


def check_one(document: Document, watch: Watch) -> tuple[list[str], list[str]]:
    """Returns the statement's problems, and notes on what could not be recomputed."""
    if document.first > document.last:
        return [f"Its period ends on {document.last}, before it begins."], []
    rates = [Rates(terms) for terms in document.terms]
    gross = Gross(document.company)
    problems: list[str] = []
    unproven: dict[str, list[Line]] = defaultdict(list)
    for line in watch.through(document.lines):
        faults = ["refers to terms that the statement does not hold"]
        if line.terms < len(rates):
            check = LineCheck(line, rates[line.terms], gross)
            try:
                faults = check.faults()
            except ArithmeticError:
                faults = ["has figures that are far out of range"]
            for kind in check.unproven:
                unproven[kind].append(line)
        if (
            not document.first <= line.counts_on <= document.last
            or line.counts_on < line.left.date()
        ):
            faults.append(
                f"counts on {line.counts_on}, which is outside the period or before it left"
            )
        problems += [f"{line_title(line)}: {line.truck} {fault}." for fault in faults]
    problems += _repeats(document)
    # Sums would only repeat the fault of a line.
    problems = problems or [
        *_among_own_trucks(document),
        *_sum_faults(document, gross),
        *_statement_number_faults(document),
        *_score_faults(document),
        *reversal_faults(document),
    ]
    problems += payment_faults(document)
    notes = (
        []
        if problems
        else [*uneven_reversals(document), *old_tickets(document), *change_notes(document)]
    )
    notes += [_unproven_note(kind, unproven[kind], document.currency) for kind in sorted(unproven)]
    if trucks_elsewhere := [each.truck for each in document.scores if millionths(each.elsewhere)]:
        notes.append(
            f"Some points are from trips for other companies: {', '.join(trucks_elsewhere[:10])}."
        )
    return problems, notes


def has_unproven_amounts(document: Document) -> bool:
    """Returns whether some payments follow from no terms, and can only be added up."""
    return any(
        line.legs and line.model in MODELS and not MODELS[line.model].pays_by_leg
        for line in document.lines
    )


def _unproven_note(kind: str, lines: list[Line], currency: str) -> str:
    text = f"{_UNPROVEN[kind]} ({len(lines):,} of the lines)."
    if kind == STABLE:
        payments = [hundredths(line.payment) for line in lines]
        paid = money(-sum(each for each in payments if each < 0))
        received = money(sum(each for each in payments if each > 0))
        return f"{text} You pay {paid} and receive {received} {currency} on those lines."
    if kind == LED:
        gained = points(sum(millionths(line.score_change) for line in lines))
        return f"{text} Those lines come to {gained} points."
    return text


def unbalanced(lines: list[Line]) -> Iterator[str]:
    """Yields a problem for each platoon whose payments or points do not add up to zero.

    That is checked only if every one of its trucks has a line here. A Stable platoon that the gate
    called must also leave the trucks that are here with equal nets, to a hundredth.
    """
    by_entry: dict[tuple[int, str], list[Line]] = {}
    for line in lines:
        by_entry.setdefault((line.booking, line.entry), []).append(line)
    for platoon in by_entry.values():
        nets = [each.booked_net for each in platoon if each.is_stable_call]
        if nets and max(nets) - min(nets) > money(1):
            yield (
                f"{line_title(platoon[0])}: its trucks net from {min(nets)} to {max(nets)}, though "
                "a Stable platoon that the gate called is split equally."
            )
        if len(platoon) == len(platoon[0].trucks):
            paid = sum(Decimal(each.payment) for each in platoon)
            scored = sum(Decimal(each.score_change) for each in platoon)
            if paid or scored:
                what = f"payments add up to {paid}" if paid else f"points add up to {scored}"
                yield f"{line_title(platoon[0])}: its trucks' {what}, and should cancel each other."


def _among_own_trucks(document: Document) -> Iterator[str]:
    """Yields the platoons that do not balance, and the company's trucks that lack a line."""
    yield from unbalanced(document.lines)
    listed = {(line.booking, line.entry, line.truck) for line in document.lines}
    for line in document.lines:
        for each in line.trucks:
            if (
                each.company == document.company
                and (line.booking, line.entry, each.truck) not in listed
            ):
                listed.add((line.booking, line.entry, each.truck))
                yield f"{line_title(line)}: your truck {each.truck} was in it, but has no line."


def _repeats(document: Document) -> list[str]:
    """Returns a problem for each truck that is billed more than once for one booking."""
    counts = Counter((line_title(line), truck_key(line.truck)) for line in document.lines)
    return [
        f"{title}: {truck} is billed {n} times." for (title, truck), n in counts.items() if n > 1
    ]


def _sum_faults(document: Document, gross: Gross) -> Iterator[str]:
    """Yields where the lines, gross amounts or transfers do not come to the balance."""
    balance, company = hundredths(document.payment), document.company
    if (total := sum(hundredths(line.payment) for line in document.lines)) != balance:
        yield f"Its lines add up to {money(total)}, but its balance is {document.payment}."
    stated = {
        each.company: (hundredths(each.owes_you), hundredths(each.you_owe))
        for each in document.gross
    }
    due = {name: (to_us, by_us) for name, to_us, by_us in gross.rows}
    for name in sorted(stated.keys() | due.keys()):
        if stated.get(name) != due.get(name):
            to_us, by_us = map(money, due.get(name, (0, 0)))
            yield (
                f"The gross amounts of {name} are wrong: by the lines it owes you {to_us}, and "
                f"you owe it {by_us}."
            )
    if hundredths(document.unpaired) != gross.unpaired or len(stated) < len(document.gross):
        yield f"Its gross amounts do not add up to its balance of {document.payment}."
    received = 0
    for each in document.transfers:
        is_with_another_company = [each.payer, each.payee].count(company) == 1
        if not is_with_another_company or hundredths(each.amount) <= 0:
            yield (
                f"The transfer of {each.amount} from {each.payer} to {each.payee} is not one of "
                "yours."
            )
        if each.payee == company:
            received += hundredths(each.amount)
        else:
            received -= hundredths(each.amount)
    if document.running_account:
        yield from account_faults(document, document.running_account, received)
    elif received != balance:
        yield f"Its transfers come to {money(received)}, but its balance is {document.payment}."


def _statement_number_faults(document: Document) -> Iterator[str]:
    period = Period(document.first, document.last)
    if document.number != statement_number(
        period, document.account, document.mark, document.revision
    ):
        yield "Its number is not that of its period and account."
    if document.mark and document.mark != closing_mark(document.seal):
        yield "The mark in its number is not that of its seal."


def _score_faults(document: Document) -> Iterator[str]:
    changes: Counter[str] = Counter()
    for line in document.lines:
        changes[truck_key(line.truck)] += millionths(line.score_change)
    for each in document.scores:
        change = changes.pop(truck_key(each.truck), 0)
        closing = millionths(each.opening) + change + millionths(each.elsewhere)
        if closing != millionths(each.closing):
            yield (
                f"The score of {each.truck} closes at {each.closing}, but its lines lead to "
                f"{points(closing)}."
            )
    for truck in changes:
        yield f"{truck} has trips, but no opening and closing score."

"""A statement as a report. Of other companies it shows only names: their costs are private."""

from collections.abc import Mapping

from core.models import MODELS
from core.money import money, points
from core.statements import Line, Statement
from core.times import local_time
from operator_app.files.ledger_report import period_text, transfers_table
from operator_app.files.plan_report import AMOUNT_HEADINGS
from operator_app.files.table import Heading, Report, Table, Value

NAMED_PARTNERS, NAMED_PARTNERS_ON_PAPER = 30, 4
_LINE_HEADINGS = (
    Heading("Booking", "count"),
    Heading("Left", "time"),
    Heading("Truck"),
    Heading("Destination"),
    Heading("Role"),
    Heading("Partners"),
    Heading("How"),
    *AMOUNT_HEADINGS,
)
_SUMMED = range(len(_LINE_HEADINGS) - len(AMOUNT_HEADINGS), len(_LINE_HEADINGS))


def statement_report(statement: Statement, *, on_paper: bool) -> Report:
    """On paper the transfers come before the long list of trips, since they say what to do."""
    settlement, total = statement.settlement, statement.total
    named = NAMED_PARTNERS_ON_PAPER if on_paper else NAMED_PARTNERS
    trips = Table(
        "Trips", _LINE_HEADINGS, [_row(each, statement.names, named) for each in statement.lines]
    )
    trips = trips.with_total(_SUMMED)
    if not any(line.seat.score_change for line in statement.lines):
        trips = trips.without("Points")
    scores = Table(
        "Scores",
        [Heading("Truck"), Heading("Opening score", "points"), Heading("Closing score", "points")],
        [(truck, points(a), points(b)) for truck, (a, b) in statement.scores.items()],
    )
    transfers = transfers_table(statement.transfers, settlement.currency)
    due = "You receive" if total > 0 else "You pay" if total else "Nothing is due"
    return Report(
        f"Statement for {statement.company}",
        [
            ("Period", period_text(settlement)),
            (f"{due}, {settlement.currency}", money(abs(total))),
            (
                "Amounts",
                f"In {settlement.currency}. A positive payment is received. Savings are estimates, "
                "and only payments are settled.",
            ),
            ("Seal", settlement.seal),
            ("Audit", "Keep the seal. With it an auditor can prove that the ledger is unchanged."),
        ],
        [transfers, trips, scores] if on_paper else [trips, transfers, scores],
    )


def _row(line: Line, names: Mapping[int, str], named: int) -> list[Value]:
    booking, seat = line.booking, line.seat
    departure = booking.departure
    members = zip(departure.seats[: named + 1], booking.company_ids, strict=False)
    partners = [
        f"{each.trip.truck} ({names[company_id]}{', leader' * (each.role == 'leader')})"
        for each, company_id in members
        if each is not seat
    ]
    if unnamed := len(departure.seats) - 1 - len(partners):
        partners.append(f"{unnamed} more")
    amounts = seat.saving, seat.wait_cost, seat.payment, seat.net
    return [
        booking.id,
        local_time(departure.time_min, booking.plan.terms.timezone),
        seat.trip.truck,
        departure.route.destination,
        seat.role,
        ", ".join(partners),
        _how(line),
        *(money(line.sign * amount) for amount in amounts),
        points(line.sign * seat.score_change),
    ]


def _how(line: Line) -> str:
    booking, parts = line.booking, []
    if line.counts_on != booking.day:
        parts.append(f"Correction, counted on {line.counts_on}")
    if line.sign < 0 and booking.reversal:
        parts.append(f"Reversed: {booking.reversal.reason}")
    elif booking.departure.is_platoon:
        model = MODELS[booking.departure.model]
        parts.append(f"{model.title}: {model.formula(booking.departure, line.seat)}")
    return ". ".join(parts)

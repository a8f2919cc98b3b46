"""A statement as a report. Of other companies it shows only names: their costs are private."""

from collections.abc import Iterator, Mapping

from core.models import MODELS
from core.money import money, points
from core.statements.account import Line, Statement
from core.times import local_time
from core.watch import UNWATCHED, Watch
from operator_app.reports.ledger_report import (
    bookings_text,
    making_text,
    period_text,
    transfers_table,
)
from operator_app.reports.leg_report import LegReport, members_text, stretch_text
from operator_app.reports.plan_report import AMOUNT_HEADINGS, platoon_name
from operator_app.reports.table import Heading, Report, Table, Value

NAMED_PARTNERS, NAMED_PARTNERS_ON_PAPER = 30, 4
_LINE_HEADINGS = (
    Heading("Booking", "count"),
    Heading("Left", "time"),
    Heading("Platoon"),
    Heading("Truck"),
    Heading("Destination"),
    Heading("Role"),
    Heading("Partners"),
    Heading("How"),
    *AMOUNT_HEADINGS,
)
_LEG_HEADINGS = (
    Heading("Booking", "count"),
    Heading("Truck"),
    Heading("Leg"),
    Heading("Position"),
    Heading("Driving order"),
    Heading("How saved"),
    Heading("How paid"),
    Heading("Saving", "money"),
    Heading("Payment", "payment"),
    Heading("Points", "change"),
)
_SUMMED = range(len(_LINE_HEADINGS) - len(AMOUNT_HEADINGS), len(_LINE_HEADINGS))


def statement_report(statement: Statement, watch: Watch = UNWATCHED, *, on_paper: bool) -> Report:
    """On paper the transfers come before the long list of trips, since they say what to do."""
    settlement, total = statement.settlement, statement.total
    named = NAMED_PARTNERS_ON_PAPER if on_paper else NAMED_PARTNERS
    reports: dict[int, LegReport] = {}
    trip_rows, leg_rows = [], list[list[Value]]()
    for line in watch.through(statement.lines):
        if line.booking.id not in reports:
            reports[line.booking.id] = LegReport(line.booking.departure)
        trip_rows.append(_row(line, reports[line.booking.id], statement.names, named))
        leg_rows += _leg_rows(line, reports[line.booking.id])
    trips = Table("Trips", _LINE_HEADINGS, trip_rows).with_total(_SUMMED)
    legs = Table("Legs", _LEG_HEADINGS, leg_rows)
    if not any(line.seat.score_change for line in statement.lines):
        trips, legs = trips.without("Points"), legs.without("Points")
    any_legs = [legs] if legs.rows else []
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
        [transfers, trips, *any_legs, scores]
        if on_paper
        else [trips, transfers, scores, *any_legs],
    )


def _row(line: Line, report: LegReport, names: Mapping[int, str], named: int) -> list[Value]:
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
        platoon_name(departure),
        seat.trip.truck,
        seat.trip.route.destination,
        report.role_text(seat.trip, seat.role),
        ", ".join(partners),
        _how(line, report),
        *(money(line.sign * amount) for amount in amounts),
        points(line.sign * seat.score_change),
    ]


def _leg_rows(line: Line, report: LegReport) -> Iterator[list[Value]]:
    """Only the legs that the line's own truck drove, which tell nothing of where others went."""
    before = None
    for part in () if report.is_plain else report.parts_of(line.seat.trip):
        yield [
            line.booking.id,
            part.trip.truck,
            stretch_text(part.leg),
            f"{part.position}, {part.index + 1} of {len(part.leg.trips)}",
            members_text(part.leg, before),
            *((part.saving_formula(), part.formula) if line.sign > 0 else ("Reversed", "")),
            money(line.sign * part.saving),
            None if part.payment is None else money(line.sign * part.payment),
            points(line.sign * part.score_change),
        ]
        before = part.leg


def _how(line: Line, report: LegReport) -> str:
    booking, parts = line.booking, []
    if line.counts_on != booking.day:
        parts.append(f"Correction, counted on {line.counts_on}")
    if line.sign < 0 and booking.reversal:
        parts.append(f"Reversed: {booking.reversal.reason}")
        if booking.reversal.replaced_by:
            parts.append(f"Replaced by {bookings_text(booking.reversal.replaced_by)}")
        return ". ".join(parts)
    if making := making_text(booking):
        parts.append(making.capitalize())
    if booking.departure.is_platoon:
        model = MODELS[booking.departure.model]
        parts.append(f"{model.title}: {report.formula(line.seat, 'see Legs')}")
    return ". ".join(parts)

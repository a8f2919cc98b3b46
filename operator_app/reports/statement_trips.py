"""A statement's trips. Of other companies they show only names: their costs are private."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from core.bookings import Booking
from core.models import MODELS
from core.money import money, points
from core.roads.legs import Leg
from core.statements.account import Line, Statement
from core.times import clock_text
from core.trips import Trip
from core.watch import Watch
from operator_app.reports.ledger_report import (
    CALLED_TEXT,
    bookings_text,
    lone_wait_text,
    making_text,
)
from operator_app.reports.leg_report import LegReport, Part, cut_text, stretch_text
from operator_app.reports.plan_report import AMOUNT_HEADINGS, platoon_name
from operator_app.reports.table import GroupedTable, Heading, Table, Value

# A paragraph cannot be split over two pages.
NAMES_A_PARAGRAPH = 100
# A longer platoon is listed by company, which then is named only once.
TRUCKS_IN_A_SENTENCE = 12
_PRINTED_HEADINGS = (
    Heading("Truck", key="truck"),
    Heading("Trip, legs and arithmetic"),
    *AMOUNT_HEADINGS,
)


@dataclass
class Entry:
    """The company's lines of one booking, or of its reversal."""

    statement: Statement
    booking: Booking
    lines: list[Line] = field(default_factory=list)

    @cached_property
    def report(self) -> LegReport:
        return LegReport(self.booking.departure)

    @cached_property
    def company_of(self) -> dict[int, str]:
        """Returns the name of each truck's company, by trip id."""
        owners = zip(self.booking.departure.trips, self.booking.company_ids, strict=True)
        return {trip.id: self.statement.names[owner] for trip, owner in owners}

    @cached_property
    def parts(self) -> dict[int, list[Part]]:
        """Returns the legs of the company's own trucks, by trip id. Other legs are private."""
        own: dict[int, list[Part]] = {line.seat.trip.id: [] for line in self.lines}
        for part in () if self.report.is_plain else self.report.parts:
            if part.trip.id in own:
                own[part.trip.id].append(part)
        return own

    def legs(self) -> Iterable[Leg]:
        """Returns each leg in `parts` once, even if several of the company's trucks drove it."""
        return {id(part.leg): part.leg for parts in self.parts.values() for part in parts}.values()

    def named(self, trip: Trip) -> str:
        departure = self.booking.departure
        leads = departure.is_platoon and trip.id == departure.leader.id
        company = self.company_of[trip.id]
        return f"{trip.truck} ({company}, leader)" if leads else f"{trip.truck} ({company})"

    def remarks(self) -> list[str]:
        booking = self.booking
        line = self.lines[0]
        remarks = []
        if booking.departure.called:
            remarks.append(CALLED_TEXT.capitalize())
        if line.counts_on != booking.day:
            remarks.append(f"Correction, counted on {line.counts_on}")
        if line.sign < 0 and booking.reversal:
            remarks.append(f"Reversed: {booking.reversal.reason}")
            if booking.reversal.replaced_by:
                remarks.append(f"Replaced by {bookings_text(booking.reversal.replaced_by)}")
        elif making := making_text(booking):
            remarks.append(making.capitalize())
        return remarks

    def trip_remarks(self, line: Line) -> list[str]:
        """Returns what only the truck's own company is told: its cut, or its wait in vain."""
        departure = self.booking.departure
        if line.sign < 0:
            return []
        remark = cut_text(line.seat.trip) if departure.is_platoon else lone_wait_text(departure)
        return [remark.capitalize()] if remark else []

    def formula(self, line: Line, by_leg: str) -> str:
        """Returns how the payment arises, or "" for a reversal and for a truck alone."""
        if line.sign < 0 or not self.booking.departure.is_platoon:
            return ""
        return f"{MODELS[self.booking.departure.model].title}: " + self.report.formula(
            line.seat, by_leg
        )


def entries_of(statement: Statement) -> list[Entry]:
    entries: dict[tuple[int, int], Entry] = {}
    for line in statement.lines:
        key = line.booking.id, line.sign
        entries.setdefault(key, Entry(statement, line.booking)).lines.append(line)
    return list(entries.values())


def amounts_of(line: Line) -> list[Decimal]:
    seat = line.seat
    amounts = seat.saving, seat.wait_cost, seat.payment, seat.net
    return [*(money(line.sign * each) for each in amounts), points(line.sign * seat.score_change)]


def position_text(part: Part) -> str:
    return f"{part.position}, {part.index + 1} of {len(part.leg.trips)}"


def without_idle_points(table: Table, statement: Statement) -> Table:
    moved = any(line.seat.score_change for line in statement.lines)
    return table if moved else table.without_keys(["points"])


def scores_table(statement: Statement) -> Table:
    return Table(
        "Scores",
        [
            Heading("Truck", key="truck"),
            Heading("Opening score", "points"),
            Heading("Closing score", "points"),
        ],
        [(truck, points(a), points(b)) for truck, (a, b) in statement.scores.items()],
    )


def printed_trips(statement: Statement, watch: Watch) -> GroupedTable:
    """A booking's trucks are named once, above the company's own trips and their legs."""
    rows: list[Sequence[Value]] = []
    captions: dict[int, list[str]] = defaultdict(list)
    leg_rows: set[int] = set()
    sums = [Decimal(0)] * len(AMOUNT_HEADINGS)
    for entry, stage in watch.in_steps(entries_of(statement)):
        captions[len(rows)] += _captions(entry)
        for line in stage.through(entry.lines):
            trip, amounts = line.seat.trip, amounts_of(line)
            rows.append([trip.truck, _trip_text(entry, line), *amounts])
            sums = [a + b for a, b in zip(sums, amounts, strict=True)]
            for part in entry.parts[trip.id]:
                leg_rows.add(len(rows))
                rows.append(_leg_row(part, line.sign))
    total: list[Value] = ["Total", None, *sums]
    table = Table("Trips", _PRINTED_HEADINGS, rows, total if rows else None)
    return GroupedTable(without_idle_points(table, statement), captions, leg_rows)


def _trip_text(entry: Entry, line: Line) -> str:
    trip = line.seat.trip
    role = entry.report.role_text(trip, line.seat.role)
    if trip.route.destination:
        opening = f"To {trip.route.destination}, {role}"
    else:
        opening = role[0].upper() + role[1:]
    sentences = ". ".join([opening, *entry.trip_remarks(line)])
    return f"{sentences}. {entry.formula(line, 'by leg')}".strip()


def _captions(entry: Entry) -> Iterator[str]:
    booking, departure = entry.booking, entry.booking.departure
    left = clock_text(departure.time_min, booking.plan.terms.timezone)
    words = f"Booking {booking.id}", left, platoon_name(departure), *entry.remarks()
    yield " · ".join(filter(None, words))
    if len(departure.trips) > TRUCKS_IN_A_SENTENCE:
        yield "By company, each truck with its place in the line:"
        fleets = defaultdict[str, list[str]](list)
        for position, trip in enumerate(departure.trips, 1):
            fleets[entry.company_of[trip.id]].append(f"{trip.truck} ({position})")
        for company, trucks in fleets.items():
            yield from _paragraphs(trucks, f"{company}: ")
    elif departure.is_platoon:
        yield ", ".join(map(entry.named, departure.trips))
    for leg in entry.legs():
        if tuple(leg.trips) != tuple(departure.trips):
            yield from _paragraphs([trip.truck for trip in leg.trips], f"{stretch_text(leg)}: ")


def _paragraphs(names: Sequence[str], opening: str) -> Iterator[str]:
    for start in range(0, len(names), NAMES_A_PARAGRAPH):
        end = start + NAMES_A_PARAGRAPH
        text = ", ".join(names[start:end])
        if start == 0:
            text = opening + text
        if end < len(names):
            text += ","
        yield text


def _leg_row(part: Part, sign: int) -> list[Value]:
    sentences = [f"{stretch_text(part.leg)}: {position_text(part)}"]
    if sign > 0:
        sentences.append(f"Saving: {part.saving_formula()}")
        if part.formula:
            sentences.append(f"{'Share' if part.payment is None else 'Payment'}: {part.formula}")
    return [
        None,
        ". ".join(sentences),
        money(sign * part.saving),
        None,
        None if part.payment is None else money(sign * part.payment),
        None,
        points(sign * part.score_change),
    ]

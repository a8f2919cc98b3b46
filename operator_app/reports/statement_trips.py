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
from core.trips import Trip
from core.watch import Watch
from operator_app.reports.language import ENGLISH, Language
from operator_app.reports.leg_report import LegReport, Part, cut_text, stretch_text
from operator_app.reports.model_wording import model_title
from operator_app.reports.plan_report import AMOUNT_HEADINGS, platoon_name
from operator_app.reports.table import GroupedTable, Heading, Table, Value

# A paragraph cannot be split over two pages.
NAMES_A_PARAGRAPH = 100
# A longer platoon is listed by company, which then is named only once.
TRUCKS_IN_A_SENTENCE = 12


@dataclass
class Entry:
    """The company's lines of one booking, or of its reversal."""

    statement: Statement
    booking: Booking
    words: Language
    lines: list[Line] = field(default_factory=list)

    @cached_property
    def report(self) -> LegReport:
        return LegReport(self.booking.departure, self.words)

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
        if leads:
            return f"{trip.truck} ({company}, {self.words.say('leader')})"
        return f"{trip.truck} ({company})"

    def remarks(self) -> list[str]:
        booking, words = self.booking, self.words
        line = self.lines[0]
        remarks = []
        if booking.departure.called:
            remarks.append(words.say("Called at the gate"))
        if line.counts_on != booking.day:
            remarks.append(words.say("Correction, counted on {day}", day=words.day(line.counts_on)))
        if line.sign < 0 and booking.reversal:
            remarks.append(words.say("Reversed: {reason}", reason=booking.reversal.reason))
            if ids := sorted(booking.reversal.replaced_by):
                remarks.append(
                    words.say_counted(
                        "Replaced by booking {numbers}",
                        "Replaced by bookings {numbers}",
                        len(ids),
                        numbers=", ".join(map(str, ids)),
                    )
                )
        elif booking.replaces is not None:
            remarks.append(
                words.say("Corrected, replaces booking {number}", number=booking.replaces)
            )
        elif booking.departure.made == "by hand":
            remarks.append(_as_sentence(words.say("made by hand")))
        return remarks

    def trip_remarks(self, line: Line) -> list[str]:
        """Returns what only the truck's own company is told: its cut, or its wait in vain."""
        departure, words = self.booking.departure, self.words
        if line.sign < 0:
            return []
        if departure.is_platoon:
            cut = cut_text(line.seat.trip, words)
            return [_as_sentence(cut)] if cut else []
        wait_min = departure.wait_min(line.seat)
        if not departure.called or not wait_min:
            return []
        if not line.seat.wait_cost:
            return [words.say("Waited {minutes} min in vain, at no cost", minutes=wait_min)]
        cost = words.number(money(line.seat.wait_cost))
        return [
            words.say("Waited {minutes} min in vain, a loss of {cost}", minutes=wait_min, cost=cost)
        ]

    def formula(self, line: Line, by_leg: str) -> str:
        """Returns how the payment arises, or "" for a reversal and for a truck alone."""
        if line.sign < 0 or not self.booking.departure.is_platoon:
            return ""
        title = model_title(self.booking.departure.model, self.words)
        return f"{title}: {self.report.formula(line.seat, by_leg)}"


def _as_sentence(text: str) -> str:
    """Returns the text with a capital first. Unlike `capitalize`, it keeps the other capitals."""
    return text[0].upper() + text[1:]


def entries_of(statement: Statement, words: Language = ENGLISH) -> list[Entry]:
    entries: dict[tuple[int, int], Entry] = {}
    for line in statement.lines:
        key = line.booking.id, line.sign
        entries.setdefault(key, Entry(statement, line.booking, words)).lines.append(line)
    return list(entries.values())


def uses_scores(statement: Statement) -> bool:
    return any(MODELS[line.booking.departure.model].uses_scores for line in statement.lines)


def amounts_of(line: Line) -> list[Decimal]:
    seat = line.seat
    amounts = seat.saving, seat.wait_cost, seat.payment, seat.net
    return [*(money(line.sign * each) for each in amounts), points(line.sign * seat.score_change)]


def position_text(part: Part) -> str:
    return part.words.say(
        "{role}, {position} of {trucks}",
        role=part.position,
        position=part.index + 1,
        trucks=len(part.leg.trips),
    )


def without_idle_points(table: Table, statement: Statement) -> Table:
    moved = any(line.seat.score_change for line in statement.lines)
    return table if moved else table.without_keys(["points"])


def scores_table(statement: Statement, words: Language = ENGLISH) -> Table:
    return Table(
        words.say("Scores"),
        [
            Heading(words.say("Truck"), key="truck"),
            Heading(words.say("Opening score"), "points"),
            Heading(words.say("Closing score"), "points"),
        ],
        [(truck, points(a), points(b)) for truck, (a, b) in statement.scores.items()],
    )


def _printed_headings(words: Language) -> list[Heading]:
    return [
        Heading(words.say("Truck"), key="truck"),
        Heading(words.say("Trip, legs and arithmetic")),
        Heading(words.say("Saving"), "money"),
        Heading(words.say("Wait cost"), "money"),
        Heading(words.say("Payment"), "payment"),
        Heading(words.say("Net"), "money"),
        Heading(words.say("Points"), "change", key="points"),
    ]


def printed_trips(statement: Statement, watch: Watch, words: Language = ENGLISH) -> GroupedTable:
    """A booking's trucks are named once, above the company's own trips and their legs."""
    rows: list[Sequence[Value]] = []
    captions: dict[int, list[str]] = defaultdict(list)
    leg_rows: set[int] = set()
    sums = [Decimal(0)] * len(AMOUNT_HEADINGS)
    for entry, stage in watch.in_steps(entries_of(statement, words)):
        captions[len(rows)] += _captions(entry)
        for line in stage.through(entry.lines):
            trip, amounts = line.seat.trip, amounts_of(line)
            rows.append([trip.truck, _trip_text(entry, line), *amounts])
            sums = [a + b for a, b in zip(sums, amounts, strict=True)]
            for part in entry.parts[trip.id]:
                leg_rows.add(len(rows))
                rows.append(_leg_row(part, line.sign))
    total: list[Value] = [words.say("Total"), None, *sums]
    table = Table(words.say("Trips"), _printed_headings(words), rows, total if rows else None)
    return GroupedTable(without_idle_points(table, statement), captions, leg_rows)


def _trip_text(entry: Entry, line: Line) -> str:
    trip, words = line.seat.trip, entry.words
    role = entry.report.role_text(trip, line.seat.role)
    if trip.route.destination:
        opening = words.say(
            "To {destination}, {role}", destination=trip.route.destination, role=role
        )
    else:
        opening = _as_sentence(role)
    sentences = ". ".join([opening, *entry.trip_remarks(line)])
    return f"{sentences}. {entry.formula(line, words.say('by leg'))}".strip()


def _captions(entry: Entry) -> Iterator[str]:
    booking, departure = entry.booking, entry.booking.departure
    words = entry.words
    number = words.say("Booking {number}", number=booking.id)
    left = words.clock(departure.time_min, booking.plan.terms.timezone)
    yield " · ".join(filter(None, [number, left, platoon_name(departure), *entry.remarks()]))
    if len(departure.trips) > TRUCKS_IN_A_SENTENCE:
        yield words.say("By company, each truck with its place in the line:")
        fleets = defaultdict[str, list[str]](list)
        for position, trip in enumerate(departure.trips, 1):
            fleets[entry.company_of[trip.id]].append(f"{trip.truck} ({position})")
        for company, trucks in fleets.items():
            yield from _paragraphs(trucks, f"{company}: ")
    elif departure.is_platoon:
        yield ", ".join(map(entry.named, departure.trips))
    for leg in entry.legs():
        if tuple(leg.trips) != tuple(departure.trips):
            trucks = [trip.truck for trip in leg.trips]
            yield from _paragraphs(trucks, f"{stretch_text(leg, words)}: ")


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
    words = part.words
    sentences = [f"{stretch_text(part.leg, words)}: {position_text(part)}"]
    if sign > 0:
        sentences.append(f"{words.say('Saving')}: {part.saving_formula()}")
        if part.formula:
            label = words.say("Share") if part.payment is None else words.say("Payment")
            sentences.append(f"{label}: {part.formula}")
    return [
        None,
        ". ".join(sentences),
        money(sign * part.saving),
        None,
        None if part.payment is None else money(sign * part.payment),
        None,
        points(sign * part.score_change),
    ]

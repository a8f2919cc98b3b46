"""Whether the trips on statements can all have been driven: once each, and reversed as booked."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from core.names import truck_key
from core.statements.document import Document, Line
from core.wording import first_few, first_lines

# No truck is this fast, so one that leaves again sooner cannot have arrived.
TOP_SPEED_KM_PER_H = 120
# A night ferry's trucks may well wait past midnight, but seldom for longer than this.
USUAL_WAIT_PAST_MIDNIGHT = timedelta(hours=3)
NAMED_BOOKINGS = 10


class Billed(NamedTuple):
    line: Line
    document: Document


class Doubt(NamedTuple):
    """Something suspect. It is a note, and no problem, if it may have an honest cause."""

    text: str
    is_problem: bool


def takes_back(reversal: Billed, booking: Billed) -> bool:
    """Returns whether the reversal tells of the booking's trip, with opposite amounts."""
    billed, back = booking.line, reversal.line
    return (
        _is_same_trip(reversal, booking)
        and Decimal(billed.payment) == -Decimal(back.payment)
        and Decimal(billed.score_change) == -Decimal(back.score_change)
    )


def _is_same_trip(one: Billed, other: Billed) -> bool:
    def facts(line: Line, document: Document) -> tuple[object, ...]:
        # Companies are left out, since they may have been renamed or merged in between.
        trucks = [(each.truck, each.ticket, each.score) for each in line.trucks]
        return line.left, line.model, line.called, document.terms[line.terms], trucks, line.legs

    return facts(*one) == facts(*other)


def reversal_faults(document: Document) -> Iterator[str]:
    """Yields each reversal that differs from its booking, or whose booking is missing.

    A trip that left and was reversed within the period must be billed on this statement too.
    """
    for line, booking in _reversals(document):
        title = f"The reversal of booking {line.booking}"
        if booking and not _is_same_trip(Billed(line, document), Billed(booking, document)):
            yield f"{title}: it does not take back the trip that was billed for {line.truck}."
        elif not booking and line.left.date() >= document.first:
            yield (
                f"{title}: {line.truck} left in this period, but the statement does not bill "
                "that trip."
            )


def uneven_reversals(document: Document) -> Iterator[str]:
    """Yields a note for each reversal whose payment does not cancel its booking's.

    Only a payment that cannot be recomputed, such as Stable's, gets this far.
    """
    for line, booking in _reversals(document):
        if booking and Decimal(booking.payment) != -Decimal(line.payment):
            yield (
                f"Booking {line.booking} has a payment of {booking.payment} for {line.truck}, and "
                f"its reversal {line.payment}. The two should cancel, so ask the terminal."
            )


def _reversals(document: Document) -> list[tuple[Line, Line | None]]:
    """Returns each reversal's line with its booking's, or None if that is not on this statement."""
    lines = document.lines
    booked = {(each.booking, each.truck): each for each in lines if each.entry == "booking"}
    reversals = (each for each in lines if each.entry == "reversal")
    return [(each, booked.get((each.booking, each.truck))) for each in reversals]


def double_departures(documents: Sequence[Document]) -> Iterator[Doubt]:
    """Yields each pair of unreversed bookings in which one truck leaves in the same minute."""
    by_departure: dict[tuple[str, int], dict[int, Billed]] = defaultdict(dict)
    for billed in _unreversed_lines(documents):
        minute = _minute_left(billed.line)
        for each in billed.line.trucks:
            by_departure[truck_key(each.truck), minute].setdefault(billed.line.booking, billed)
    reported: set[tuple[int, int]] = set()
    for (key, _), by_booking in by_departure.items():
        for numbers in pairwise(sorted(by_booking)):
            if numbers not in reported:
                reported.add(numbers)
                first, second = (by_booking[number] for number in numbers)
                yield _double_departure(key, first, second, documents)


def _double_departure(
    key: str, first: Billed, second: Billed, documents: Sequence[Document]
) -> Doubt:
    """Returns a problem, or only a note if a missing statement could hold the reversal."""
    truck = next(each.truck for each in first.line.trucks if truck_key(each.truck) == key)
    numbers = " and ".join(dict.fromkeys(each.document.number for each in (first, second)))
    text = (
        f"Bookings {first.line.booking} and {second.line.booking} both have {truck} leave at "
        f"{first.line.left:%Y-%m-%d %H:%M}, on {numbers}"
    )
    # The first must be reversed before the second is booked, so that counts between the two.
    company_documents = [each for each in documents if each.account == first.document.account]
    is_same_day = first.line.left.date() == second.line.left.date()
    if first.document is second.document or (
        is_same_day
        and _cover_every_day(company_documents, first.line.counts_on, second.line.counts_on)
    ):
        return Doubt(f"{text}, and neither is reversed.", is_problem=True)
    return Doubt(
        f"{text}. That is right only if booking {first.line.booking} is reversed on a statement "
        "that is not among these files. Add it, and check again.",
        is_problem=False,
    )


def early_departures(documents: Sequence[Document]) -> list[str]:
    """Returns notes on the companies' trucks that leave again before they can have arrived."""
    lines_of_truck = defaultdict(list)
    for line, _ in _unreversed_lines(documents):
        lines_of_truck[truck_key(line.truck)].append(line)
    notes = []
    for lines in lines_of_truck.values():
        for first, second in pairwise(sorted(lines, key=_minute_left)):
            gap_min = _minute_left(second) - _minute_left(first)
            km = first.whole_km or first.distance_km
            if 0 < gap_min * TOP_SPEED_KM_PER_H < Decimal(km) * 60:
                notes.append(
                    f"{second.truck} leaves again in booking {second.booking}, {gap_min:,} "
                    f"minutes after it set out on {km} km in booking "
                    f"{first.booking}. Compare both with your own records."
                )
    return first_lines(notes, NAMED_BOOKINGS, "{} more trips begin as soon after another.")


def old_tickets(document: Document) -> list[str]:
    """Returns a note if a ticket's date means a long wait that the statement does not show."""
    numbers = sorted({line.booking for line in document.lines if _has_old_ticket(line)})
    if not numbers:
        return []
    named = first_few([str(number) for number in numbers], NAMED_BOOKINGS)
    return [
        "A truck has a ticket from an earlier day, which is right only if it had been ready since "
        f"then. The ticket can decide who leads. See booking {named}."
    ]


def _has_old_ticket(line: Line) -> bool:
    for each in line.trucks:
        shown_wait_min = line.wait_min if each.truck == line.truck else 0
        past_midnight = time_past_ticket_day(line, each.ticket_date)
        if past_midnight > USUAL_WAIT_PAST_MIDNIGHT and (
            past_midnight.total_seconds() > shown_wait_min * 60
        ):
            return True
    return False


def time_past_ticket_day(line: Line, ticket_date: date) -> timedelta:
    """Returns how long after the end of `ticket_date` the line left, by the terminal's clock.

    It is negative for a departure on that same day.
    """
    return line.left.replace(tzinfo=None) - datetime.combine(ticket_date, time()) - timedelta(1)


def _unreversed_lines(documents: Sequence[Document]) -> list[Billed]:
    """Returns the lines of the bookings that none of these statements reverses."""
    lines = [Billed(line, document) for document in documents for line in document.lines]
    reversed_numbers = {line.booking for line, _ in lines if line.entry == "reversal"}
    return [each for each in lines if each.line.booking not in reversed_numbers]


def _minute_left(line: Line) -> int:
    return int(line.left.timestamp() // 60)


def _cover_every_day(documents: Sequence[Document], first: date, last: date) -> bool:
    """Returns whether each day from `first` to `last` is in one of the statements' periods."""
    next_day = first.toordinal()
    for each in sorted(documents, key=lambda each: each.first):
        if each.first.toordinal() <= next_day <= each.last.toordinal():
            next_day = each.last.toordinal() + 1
    return next_day > last.toordinal()

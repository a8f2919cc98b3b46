"""One company's account for a period."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from core.bookings import Booking
from core.netting import Settlement, Transfer
from core.periods import Period
from core.plans import Seat


@dataclass(frozen=True, slots=True)
class Line:
    """A booked trip, or with a `sign` of −1 its reversal."""

    counts_on: date
    booking: Booking
    seat: Seat
    sign: int


@dataclass(frozen=True, slots=True)
class Statement:
    company: str
    settlement: Settlement
    lines: Sequence[Line]
    # The opening and closing score of each truck on its lines, by name.
    scores: Mapping[str, tuple[int, int]]
    # By every company's id, the name of its account in the settlement.
    names: Mapping[int, str]

    @property
    def total(self) -> int:
        return sum(line.sign * line.seat.payment for line in self.lines)

    @property
    def transfers(self) -> list[Transfer]:
        return [t for t in self.settlement.transfers if self.company in (t.payer, t.payee)]


def lines_of(
    bookings: Iterable[Booking], company_id: int, period: Period, merged_ids: Collection[int] = ()
) -> list[Line]:
    """`merged_ids` are the other companies on its account."""
    lines = []
    for booking in bookings:
        entries = [(booking.counts_on, 1)]
        if booking.reversal:
            entries.append((booking.reversal.counts_on, -1))
        lines += [
            Line(counts_on, booking, seat, sign)
            for counts_on, sign in entries
            if period.first <= counts_on <= period.last
            for seat, owner in zip(booking.departure.seats, booking.company_ids, strict=True)
            if owner == company_id or owner in merged_ids
        ]
    return sorted(lines, key=lambda each: (each.counts_on, each.booking.departure.time_min))

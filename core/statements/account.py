"""One company's account for a period."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from core.bookings import Booking
from core.netting import Settlement, Transfer
from core.payments.running import RunningAccount
from core.periods import Period
from core.plans import Seat
from core.statements.issuing import Details, Issue, Parties, payment_reference, statement_number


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
    # Each account's id by its name, and the terminal's if the period goes through it.
    accounts: Mapping[str, int] = field(default_factory=dict)
    parties: Parties = field(default_factory=Parties)
    # None for a draft, whose period is still open, and for days that are not one closing's.
    issue: Issue | None = None

    @property
    def company_id(self) -> int:
        return self.accounts[self.company]

    @property
    def number(self) -> str:
        """Returns the statement's number. A draft has one too, but does not show it."""
        return self._number_of(self.issue.revision if self.issue else 1)

    @property
    def replaces(self) -> tuple[str, ...]:
        """Returns the numbers of the company's earlier statements that this one replaces."""
        if self.issue is None:
            return ()
        of_undone_closings = self.issue.replaces.get(self.company_id, ())
        if self.issue.revision > 1:
            return (*of_undone_closings, self._number_of(self.issue.revision - 1))
        return of_undone_closings

    @property
    def running_account(self) -> RunningAccount | None:
        """Returns the company's account with the terminal, if the period goes through that."""
        through = self.settlement.through
        if through is None:
            return None
        return through.accounts.get(self.company)

    def _number_of(self, revision: int) -> str:
        return statement_number(self.settlement.period, self.company_id, self._mark, revision)

    @property
    def _mark(self) -> str:
        return self.issue.mark if self.issue else ""

    @property
    def total(self) -> int:
        return sum(line.sign * line.seat.payment for line in self.lines)

    @property
    def transfers(self) -> list[Transfer]:
        return [t for t in self.settlement.transfers if self.company in (t.payer, t.payee)]

    @property
    def transfers_due(self) -> list[tuple[Transfer, str, Details]]:
        """Returns each of the company's transfers with its reference and its payee's details."""
        due = []
        for transfer in self.transfers:
            payer_id, payee_id = self.accounts[transfer.payer], self.accounts[transfer.payee]
            reference = payment_reference(self.settlement.period, payer_id, payee_id, self._mark)
            due.append((transfer, reference, self.parties.of(payee_id)))
        return due


def lines_of(
    bookings: Iterable[Booking], company_id: int, period: Period, merged_ids: Collection[int] = ()
) -> list[Line]:
    """Returns the company's trips and reversals that count in the period, in order of time.

    `merged_ids` are the other companies on its account.
    """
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

"""Who owes whom before netting: on each leg, a follower owes the leg's leader."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from core.models import MODELS
from core.names import name_key
from core.solvers.task import Group
from core.statements.account import Statement
from core.watch import UNWATCHED, Watch


@dataclass
class Gross:
    """One company's, in hundredths. A reversal takes back what its booking added."""

    company: str
    # By the other company's name: what it owes this one, and what this one owes it.
    owed: dict[str, list[int]] = field(default_factory=lambda: defaultdict(lambda: [0, 0]))
    # The payments that a solver shared out, which have no payer or payee.
    unpaired: int = 0

    def add_leg(
        self, companies: Sequence[str], payments: Sequence[int], index: int, sign: int
    ) -> None:
        """For the company's truck at `index` of a leg with these companies and payments."""
        if index:
            received = [(companies[0], payments[index])]
        else:
            received = [
                (name, -each) for name, each in zip(companies[1:], payments[1:], strict=True)
            ]
        for other, amount in received:
            if amount and other != self.company:
                self.owed[other][amount < 0] += sign * abs(amount)

    @property
    def rows(self) -> list[tuple[str, int, int]]:
        """Each other company, what it owes this one, and what this one owes it."""
        names = sorted((name for name, sums in self.owed.items() if any(sums)), key=name_key)
        return [(name, self.owed[name][0], self.owed[name][1]) for name in names]

    @property
    def balance(self) -> int:
        return self.unpaired + sum(to_us - by_us for to_us, by_us in self.owed.values())


def gross_of(statement: Statement, watch: Watch = UNWATCHED) -> Gross:
    gross = Gross(statement.company)
    for line in watch.through(statement.lines):
        departure = line.booking.departure
        model, trips = MODELS[departure.model], departure.trips
        if not model.pays_by_leg:
            gross.unpaired += line.sign * line.seat.payment
            continue
        name_of = {
            t.id: statement.names[n] for t, n in zip(trips, line.booking.company_ids, strict=True)
        }
        group = Group(trips, departure.time_min, departure.price, price_step=departure.price_step)
        for leg, index in departure.legs_by_trip()[line.seat.trip.id]:
            companies = [name_of[trip.id] for trip in leg.trips]
            gross.add_leg(companies, model.payments_on(leg, group), index, line.sign)
    return gross

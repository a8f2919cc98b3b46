"""Who owes whom before netting: on each leg, a follower owes the leg's leader."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from core.models import MODELS
from core.names import name_key
from core.solvers.task import Group
from core.statements.account import Statement
from core.watch import UNWATCHED, Watch


@dataclass
class Gross:
    """What one company and each other one owe each other before netting, in hundredths.

    A reversal takes back what its booking added.
    """

    company: str
    # Both are keyed by the other company's name.
    _owed_to_us: Counter[str] = field(default_factory=Counter)
    _owed_by_us: Counter[str] = field(default_factory=Counter)
    # The payments that a solver shared out, which have no payer or payee.
    unpaired: int = 0

    def add_leg(
        self, companies: Sequence[str], payments: Sequence[int], position: int, sign: int
    ) -> None:
        """Adds the debts of the company's truck at `position` on one leg, where 0 leads.

        `companies` and `payments` are in driving order. `sign` is -1 for a reversal.
        """
        if position == 0:
            followers = zip(companies[1:], payments[1:], strict=True)
            received = [(name, -payment) for name, payment in followers]
        else:
            received = [(companies[0], payments[position])]
        for other, amount in received:
            if other == self.company:
                continue
            if amount > 0:
                self._owed_to_us[other] += sign * amount
            elif amount < 0:
                self._owed_by_us[other] += sign * -amount

    @property
    def rows(self) -> list[tuple[str, int, int]]:
        """Returns each other company with what it owes this one and what this one owes it."""
        names = sorted(dict.fromkeys([*self._owed_to_us, *self._owed_by_us]), key=name_key)
        rows = [(name, self._owed_to_us[name], self._owed_by_us[name]) for name in names]
        return [(name, to_us, by_us) for name, to_us, by_us in rows if to_us or by_us]

    @property
    def balance(self) -> int:
        return self.unpaired + self._owed_to_us.total() - self._owed_by_us.total()


def gross_of(statement: Statement, watch: Watch = UNWATCHED) -> Gross:
    gross = Gross(statement.company)
    for line in watch.through(statement.lines):
        departure = line.booking.departure
        model, trips = MODELS[departure.model], departure.trips
        if not model.pays_by_leg:
            gross.unpaired += line.sign * line.seat.payment
            continue
        name_of = {
            trip.id: statement.names[company_id]
            for trip, company_id in zip(trips, line.booking.company_ids, strict=True)
        }
        group = Group(trips, departure.time_min, departure.price, price_step=departure.price_step)
        for leg, position in departure.legs_by_trip()[line.seat.trip.id]:
            companies = [name_of[trip.id] for trip in leg.trips]
            gross.add_leg(companies, model.payments_on(leg, group), position, line.sign)
    return gross

"""One truck's part in a plan, in the words that an operator would give its driver."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.changes import Change
from core.models import MODELS
from core.money import money, plain, points
from core.plans import Departure, Seat
from core.regret.options import Option
from core.times import clock_text
from core.trips import Trip
from operator_app.reports.driver_report import ChangeRow, DriverReport, table_of_changes
from operator_app.reports.leg_report import LegReport, Part, shared_text
from operator_app.reports.model_wording import wording
from operator_app.reports.plan_report import NumberText, payment_text, points_text, signed
from operator_app.reports.table import Table

SHOWN_OPTIONS = 8


@dataclass(frozen=True)
class Step:
    """A line of arithmetic."""

    title: str
    amount: str
    how: str = ""
    is_sum: bool = False


@dataclass(frozen=True)
class TruckReport:
    """Explains a truck's amounts. `label_of` is by the leader's trip id, `trip_of` by trip id."""

    timezone: str
    day: date
    show: NumberText
    label_of: Mapping[int, str]
    trip_of: Mapping[int, Trip]

    def clock(self, minute: int) -> str:
        return clock_text(minute, self.timezone, self.day)

    def place(self, departure: Departure, seat: Seat) -> str:
        """Returns when the truck leaves and its position, such as "Follows AB 12 at 06:10"."""
        when = self.clock(departure.time_min)
        if not departure.is_platoon:
            return f"Leaves alone at {when}"
        index = departure.seats.index(seat)
        if index == 0:
            return f"Leads at {when}"
        follows = f"Follows {departure.seats[index - 1].trip.truck} at {when}"
        return follows if index == 1 else f"{follows}, in place {index + 1}"

    def steps(self, report: LegReport, seat: Seat) -> list[Step]:
        """Returns the arithmetic from the truck's fuel saving to its net gain."""
        departure = report.departure
        model = MODELS[departure.model]
        trip = seat.trip
        wait_min = departure.wait_min(seat)
        alone = Step("Net", self._money(seat.net), "Alone, it saves and pays nothing.", is_sum=True)
        if not departure.is_platoon and not seat.wait_cost:
            return [alone]
        free_min = min(wait_min, trip.free_wait_min)
        # The rate has two decimals, and more only where it needs them.
        rate = self.show(Decimal(plain(points(trip.wait_cost_millionths_per_min))) + money(0))
        paid = f"({wait_min} − {free_min} free)" if free_min else wait_min
        waiting = []
        if wait_min:
            waiting.append(f"{paid} min × {rate}")
        if trip.waited_min:
            waiting.append(f"{trip.waited_min} min already waited cost nothing")
        waits = Step(f"Waits {wait_min} min", self._change(-seat.wait_cost), "; ".join(waiting))
        if not departure.is_platoon:
            return [waits, alone]
        formula = report.formula(seat, "leg by leg, below")
        saved = f"as {seat.role}" if report.is_plain else f"over {report.platooned_text(trip)}"
        steps = [
            Step("Fuel saving", self._money(seat.saving), saved),
            waits,
            Step(
                _verb(seat.payment),
                self._change(seat.payment),
                "" if model.uses_scores else formula,
            ),
            Step("Net", self._money(seat.net), is_sum=True),
        ]
        if model.uses_scores:
            before = f"had {self.show(round(points(trip.score), 3))}"
            steps.append(
                Step("Score", payment_text(departure, seat, self.show), f"{before}; {formula}")
            )
        if how := wording(model.name).utility_formula(departure, seat):
            steps.append(Step(wording(model.name).utility_text, self._money(seat.utility), how))
        return steps

    def leg_steps(self, part: Part) -> list[Step]:
        saved = Step("Fuel saving", self._money(part.saving), part.saving_formula(self.show))
        if part.score_change:
            return [saved, Step("Score", points_text(part.score_change, self.show), part.formula)]
        if part.payment is None:
            return [saved]
        return [saved, Step(_verb(part.payment), self._change(part.payment), part.formula)]

    def options(self, trip: Trip, options: Sequence[Option]) -> list[tuple[str, str, str, str]]:
        """Returns the best few options, each as its name, shared distance, value and gain."""
        ranked = sorted(options, key=lambda option: (-option.gain, option.time_min))
        shown = [o for rank, o in enumerate(ranked) if rank < SHOWN_OPTIONS or o.kind == "alone"]
        return [
            (
                self._option(o),
                shared_text(trip, self._partners(o)),
                self._money(o.value),
                self._change(o.gain),
            )
            for o in shown
        ]

    @property
    def drivers(self) -> DriverReport:
        return DriverReport(self.clock, self.show)

    def changes_table(self, changes: Sequence[Change | ChangeRow]) -> Table:
        """Returns the table of the Changes tab.

        Wording thousands of changes is slow, so the window does that beforehand, a few at a time.
        """
        drivers = self.drivers
        rows = [
            drivers.change_row(each.difference) if isinstance(each, Change) else each
            for each in changes
        ]
        return table_of_changes(rows)

    def _partners(self, option: Option) -> Sequence[Trip]:
        if option.departure is None:
            return [self.trip_of[each] for each in option.trip_ids if each in self.trip_of]
        # A buyer platoons only as far as the seller goes its way.
        return option.departure.trips if option.price is None else [option.departure.leader]

    def _option(self, option: Option) -> str:
        when = self.clock(option.time_min)
        if option.kind == "price":
            return f"Ask {self._money(option.price or 0)}"
        if option.kind == "breakaway":
            first, *others = option.trip_ids
            truck = self.trip_of[first].truck if first in self.trip_of else "?"
            return f"{truck} + {len(others)}, {when}" if others else f"{truck}, {when}"
        if option.departure is None:
            return f"Alone, {when}"
        leader = option.departure.leader
        return f"{self.label_of.get(leader.id) or f'With {leader.truck}'}, {when}"

    def _money(self, hundredths: float) -> str:
        return self.show(money(round(hundredths)))

    def _change(self, hundredths: float) -> str:
        return signed(money(round(hundredths)), self.show)


def _verb(payment: int) -> str:
    if payment == 0:
        return "Payment"
    return "Receives" if payment > 0 else "Pays"

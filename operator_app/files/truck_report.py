"""One truck's part in a plan, in the words that an operator would give its driver."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.changes import Change, Place
from core.models import MODELS
from core.money import money, plain, points
from core.plans import Departure, Seat
from core.regret.options import Option
from core.times import clock_text
from operator_app.files.plan_report import NumberText, payment_text, signed
from operator_app.files.table import Heading, Table

SHOWN_OPTIONS = 8


@dataclass(frozen=True)
class Step:
    """A line of arithmetic."""

    title: str
    amount: str
    how: str = ""
    is_sum: bool = False


@dataclass(frozen=True)
class Teller:
    """`label_of` names platoons by their leader's trip id, and `truck_of` names trips."""

    timezone: str
    day: date
    show: NumberText
    label_of: Mapping[int, str]
    truck_of: Mapping[int, str]

    def clock(self, minute: int) -> str:
        return clock_text(minute, self.timezone, self.day)

    def place(self, departure: Departure, seat: Seat) -> str:
        when, position = self.clock(departure.time_min), departure.seats.index(seat)
        if not departure.is_platoon:
            return f"Leaves alone at {when}"
        if not position:
            return f"Leads at {when}"
        behind = f", behind {departure.seats[position - 1].trip.truck}" * (position > 1)
        return f"Follows {departure.leader.truck} at {when}{behind}"

    def steps(self, departure: Departure, seat: Seat) -> list[Step]:
        model, trip, wait_min = MODELS[departure.model], seat.trip, departure.wait_min(seat)
        if not departure.is_platoon:
            return [Step("Net", self._money(0), "Alone, it saves and pays nothing.", is_sum=True)]
        free_min = min(wait_min, trip.free_wait_min)
        # The sum has two decimals, and more only where the rate needs them.
        rate = self.show(Decimal(plain(points(trip.wait_cost_millionths_per_min))) + money(0))
        paid = f"({wait_min} − {free_min} free)" if free_min else wait_min
        waiting = [f"{paid} min × {rate}"] * bool(wait_min)
        waiting += [f"{trip.waited_min} min already waited cost nothing"] * bool(trip.waited_min)
        verb = "Receives" if seat.payment > 0 else "Pays" if seat.payment else "Payment"
        formula = model.formula(departure, seat)
        steps = [
            Step("Fuel saving", self._money(seat.saving), f"as {seat.role}"),
            Step(f"Waits {wait_min} min", self._change(-seat.wait_cost), "; ".join(waiting)),
            Step(verb, self._change(seat.payment), "" if model.uses_scores else formula),
            Step("Net", self._money(seat.net), is_sum=True),
        ]
        if model.uses_scores:
            before = f"had {self.show(round(points(trip.score), 3))}"
            steps.append(
                Step("Score", payment_text(departure, seat, self.show), f"{before}; {formula}")
            )
        if how := model.utility_formula(departure, seat):
            steps.append(Step(model.utility_text, self._money(seat.utility), how))
        return steps

    def options(self, options: Sequence[Option]) -> list[tuple[str, str, str]]:
        """The best few: what each is, what it gives, and how that differs from the plan."""
        ranked = sorted(options, key=lambda option: (-option.gain, option.time_min))
        shown = [o for rank, o in enumerate(ranked) if rank < SHOWN_OPTIONS or o.kind == "alone"]
        return [(self._option(o), self._money(o.value), self._change(o.gain)) for o in shown]

    def changes_table(self, changes: Sequence[Change]) -> Table:
        def told(place: Place | None) -> list[str]:
            if place is None:
                return ["—"] * 3
            departure, seat = place
            position = departure.seats.index(seat)
            ahead = departure.seats[position - 1].trip.truck if position else None
            behind = ahead or ("leads" if departure.is_platoon else "alone")
            return [self.clock(departure.time_min), behind, payment_text(*place, self.show) or "—"]

        rows = []
        for change in changes:
            pairs = zip(told(change.before), told(change.after), strict=True)
            rows.append([change.trip.truck, *(b if a == b else f"{a} → {b}" for a, b in pairs)])
        return Table("Changes", [*map(Heading, ("Truck", "Leaves", "Behind", "Payment"))], rows)

    def _option(self, option: Option) -> str:
        when = self.clock(option.time_min)
        if option.kind == "price":
            return f"Ask {self._money(option.price or 0)}"
        if option.kind == "breakaway":
            first, *others = option.trip_ids
            return f"{self.truck_of.get(first, '?')}{f' + {len(others)}' * bool(others)}, {when}"
        if option.departure is None:
            return f"Alone, {when}"
        leader = option.departure.leader
        return f"{self.label_of.get(leader.id) or f'With {leader.truck}'}, {when}"

    def _money(self, hundredths: float) -> str:
        return self.show(money(round(hundredths)))

    def _change(self, hundredths: float) -> str:
        return signed(money(round(hundredths)), self.show)

"""How a day stands: what is booked, what is pinned, and whether its plan still holds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from core.bookings import Booking
from core.day import Day, Pin
from core.errors import Refusal
from core.gate.state import CheckIn, Gate
from core.issued.keeping import IssuedPlatoons
from core.models import MODELS
from core.models.base import Checker
from core.planner import DEFAULT_TIME_LIMIT_S, make_plan
from core.plans import Departure, Plan, Seat, Verdict, in_time_order, numbered, seats_of
from core.platoon_numbers import Numbers, numbers_for_shift
from core.regret.options import Option
from core.roster import Problem, Register, repeated_trips, resolve
from core.shift.holding import holds, is_unchanged, renamed
from core.shift.matching import bookings_with_row_ids, check_ins_by_row
from core.shift.with_booked import numbered_together, plan_with
from core.solvers.task import alone
from core.terms import Terms
from core.trips import Trip
from core.watch import Watch


@dataclass(frozen=True, slots=True)
class Choices:
    """How the operator has chosen to plan."""

    model: str
    seed: int = 0
    time_limit_s: float = DEFAULT_TIME_LIMIT_S


@dataclass(frozen=True)
class Standing:
    """A day's unbooked work beside the ledger's bookings. It is computed, never stored."""

    day: Day
    terms: Terms
    register: Register
    choices: Choices
    # The trips still to leave, by row id, apart from those at the gate.
    waiting: Mapping[int, Trip]
    # Their trips carry row ids; one that has no row gets a negative id.
    booked: Sequence[Booking]
    problems: Sequence[Problem]
    notes: Sequence[str]
    # By local day, the last number used by a booking, reversed or not, or by another day's plan.
    last_elsewhere: Mapping[date, int] = field(default_factory=dict)
    gate: Gate = field(default_factory=Gate)
    # The rows that have checked in, by id. The gate calls them, so no plan has them.
    at_gate: Mapping[int, CheckIn] = field(default_factory=dict)

    @cached_property
    def booking_of(self) -> dict[int, Booking]:
        return {seat.trip.id: each for each in self.booked for seat in each.departure.seats}

    @property
    def next_row_id(self) -> int:
        """Returns an id for a new row, above any that a row, plan, number or slip still names."""
        planned = seats_of(self.day.plan.departures if self.day.plan else ())
        used = [*(row.id for row in self.day.roster.rows), *(seat.trip.id for seat in planned)]
        used += [row_id for each in self.day.numbers.lineups for row_id in each.members]
        return max([0, *used, *self.day.told]) + 1

    @cached_property
    def pins(self) -> list[Pin]:
        """Returns the pins that still hold: terms and members are unchanged, apart from names."""
        pins = (pin for pin in self.day.roster.pins if pin.terms == self.terms)
        current = (replace(pin, departure=renamed(pin.departure, self.waiting)) for pin in pins)
        return [pin for pin in current if holds(pin.departure, self.waiting)]

    @cached_property
    def pinned_ids(self) -> frozenset[int]:
        return frozenset(trip_id for pin in self.pins for trip_id in pin.trip_ids)

    @cached_property
    def kept(self) -> list[Departure]:
        """Returns the platoons that the plan took over for their slips, and not for a pin."""
        fixed = (self.seating_of[each.leader.id][0] for each in self.unbooked if each.fixed)
        unpinned = (each for each in fixed if each.leader.id not in self.pinned_ids)
        return [each for each in unpinned if each.is_platoon and self._issued.count_slips(each)]

    @cached_property
    def kept_ids(self) -> frozenset[int]:
        return frozenset(seat.trip.id for seat in seats_of(self.kept))

    @cached_property
    def unbooked(self) -> list[Departure]:
        """Returns the plan's departures of which no truck is booked or at the gate."""
        planned = self.day.plan.departures if self.day.plan else ()
        taken = {*self.booking_of, *self.at_gate}
        return [each for each in planned if taken.isdisjoint(trip.id for trip in each.trips)]

    @cached_property
    def departures(self) -> tuple[Departure, ...]:
        """Returns the planned and the booked departures in time order, each platoon numbered."""
        booked = [booking.departure for booking in self.booked]
        zone = self.terms.timezone
        return numbered_together(self.day, self.unbooked, booked, self.last_elsewhere, zone)

    @cached_property
    def seating_of(self) -> dict[int, tuple[Departure, Seat]]:
        """Returns the departure and seat of each planned or booked trip, by trip id."""
        return {seat.trip.id: (each, seat) for each in self.departures for seat in each.seats}

    @property
    def place_of(self) -> dict[int, tuple[Departure, Seat]]:
        """Returns `seating_of`, under the name that it was released with."""
        return self.seating_of

    @cached_property
    def plan(self) -> Plan:
        """Returns the day's plan together with everything booked."""
        plan = self.day.plan or Plan(
            self.choices.model, "best", self.choices.seed, self.terms, (), Verdict()
        )
        return plan_with(plan, self.departures)

    @cached_property
    def why_out_of_date(self) -> str:
        """Returns why the plan may not be booked, or "" if it may be or there is no plan."""
        plan = self.day.plan
        if plan is None or not (self.unbooked or self.waiting or self.problems):
            return ""
        if plan.terms != self.terms or plan.seed != self.choices.seed:
            return "the terms have changed"
        if plan.model != self.choices.model:
            return f"it was made with the {MODELS[plan.model].title} model"
        for each in plan.departures if self.at_gate else ():
            trip_ids = {trip.id for trip in each.trips}
            if trip_ids & self.at_gate.keys() and trip_ids & self.waiting.keys():
                return "part of a platoon has checked in at the gate"
        trips = [seat.trip for seat in seats_of(self.unbooked)]
        sent_alone = {
            each.leader.id for each in self.unbooked if each.fixed and not each.is_platoon
        }
        planned_seats = {each.seats for each in self.unbooked} if self.pins else set()
        if (
            self.problems
            or len(trips) != len(self.waiting)
            or not all(is_unchanged(trip, self.waiting) for trip in trips)
            or sent_alone != self._sent_alone
            or any(pin.departure.seats not in planned_seats for pin in self.pins)
        ):
            return "the trucks have changed"
        return ""

    def can_pin(self, departure: Departure) -> bool:
        plan = self.day.plan
        if plan is None or plan.terms != self.terms:
            return False
        return departure.is_platoon and holds(departure, self.waiting)

    def options_of(self, trip_id: int) -> list[Option] | None:
        """Returns what else the truck could have chosen, or None if its departure was fixed."""
        for departure in self._free_departures:
            for seat in departure.seats:
                if seat.trip.id == trip_id and departure.model == self.seating_of[trip_id][0].model:
                    return self._checker.options(departure, seat)
        return None

    def open_trips(self, now_min: int | None) -> tuple[list[Trip], list[Departure]]:
        """Returns the trips that a plan made afresh may group, and the departures that it keeps."""
        trips = [
            trip if now_min is None else trip.from_now(now_min)
            for trip in self.waiting.values()
            if trip.id not in self.pinned_ids
        ]
        pinned = [pin.departure for pin in self.pins]
        if self.problems:
            raise Refusal(
                "Some trucks have values that cannot be planned. Mend the marked cells first."
            )
        pinned_trips = [seat.trip for seat in seats_of(pinned)]
        repeats = repeated_trips([*trips, *pinned_trips], self.terms)
        if repeats:
            raise Refusal(
                f"From now, two trips of {repeats[0].value} would wait at the same time. Book the "
                "earlier one, or mark it as a no-show."
            )
        model = MODELS[self.choices.model]
        singles = [model.departure(alone(trip)) for trip in trips if trip.id in self._sent_alone]
        return [trip for trip in trips if trip.id not in self._sent_alone], pinned + singles

    def day_with(self, plan: Plan) -> Day:
        """Returns the day under a new plan. Platoons keep their numbers or get unused ones."""
        given = self.day.numbers.including(self.departures)
        highest = given.highest
        if plan.model != self.plan.model and not self._numbers_have_gone_out:
            # Nobody else has seen the numbers, so another model may start again from 1.
            pinned = (each for each in self.departures if each.leader.id in self.pinned_ids)
            given = Numbers().including(pinned)
            highest = 0
        booked = [each for each in self.departures if each.leader.id in self.booking_of]
        kept = {each.key: each.number for each in booked if each.is_platoon}
        planned = in_time_order(each for each in plan.departures if each.is_platoon)
        kept |= self._issued.numbers_in(planned, kept.values(), self.last_elsewhere)
        kept |= given.inherited([each for each in planned if each.key not in kept], kept.values())
        numbers = numbers_for_shift(
            planned, kept, highest, self.last_elsewhere, plan.terms.timezone
        )
        given = given.including(numbered(planned, numbers))
        plan = replace(plan, numbers=numbers)
        return replace(
            self.day, plan=plan, numbers=given, set_aside=self._issued.set_aside_by(plan)
        )

    def plan_again(self, now_min: int | None, watch: Watch) -> Plan:
        """Returns a plan that keeps the pins and the platoons that drivers have been told of."""
        return self._plan_around(self._issued.kept(now_min), now_min, watch)

    def plan_afresh(self, now_min: int | None, watch: Watch) -> Plan:
        """Returns a plan that keeps only the pins."""
        return self._plan_around([], now_min, watch)

    def _plan_around(self, kept: list[Departure], now_min: int | None, watch: Watch) -> Plan:
        trips, fixed = self.open_trips(now_min)
        kept_ids = {seat.trip.id for seat in seats_of(kept)}
        free = [trip for trip in trips if trip.id not in kept_ids]
        model, seed = self.choices.model, self.choices.seed
        return make_plan(free, self.terms, model, seed=seed, watch=watch, fixed=fixed + kept)

    @cached_property
    def _issued(self) -> IssuedPlatoons:
        day, plan = self.day, self.day.plan
        planned: Sequence[Departure] = ()
        if plan and day.told:
            shown = {each.key: self.seating_of[each.leader.id][0].number for each in self.unbooked}
            planned = numbered(plan.departures, {**plan.numbers, **shown})
        return IssuedPlatoons(
            [each for each in planned if each.is_platoon and each.leader.id not in self.booking_of],
            day.set_aside,
            day.told,
            {trip.id: trip for trip in self.waiting.values() if trip.id not in self.pinned_ids},
            self.terms,
            self.choices.seed,
            has_same_terms=plan is not None and plan.terms == self.terms,
        )

    @property
    def _numbers_have_gone_out(self) -> bool:
        """Returns whether anybody but the operator may have seen a platoon number of this day."""
        day = self.day
        return day.numbers.handed_out or bool(self.booked) or day.date in self.last_elsewhere

    @cached_property
    def _sent_alone(self) -> set[int]:
        return {trip.id for trip in self.waiting.values() if trip.alone}

    @cached_property
    def _free_departures(self) -> list[Departure]:
        return self.day.plan.free_departures if self.day.plan else []

    @cached_property
    def _checker(self) -> Checker:
        return MODELS[self.plan.model].checker(self._free_departures, self.plan.terms)


def standing_of(
    day: Day,
    terms: Terms,
    register: Register,
    choices: Choices,
    bookings: Iterable[Booking],
    last_elsewhere: Mapping[date, int] | None = None,
    gate: Gate | None = None,
) -> Standing:
    """Returns how the day stands, by matching bookings and check-ins with the roster's rows.

    `bookings` are the unreversed ones near the day. The ledger alone says what is booked.
    """
    rows = [row for row in day.roster.rows if not row.no_show]
    absent = [row for row in day.roster.rows if row.no_show]
    resolved = resolve(rows, terms, register, choices.seed, absent)
    waiting = {trip.id: trip for trip in resolved.trips}
    gate = gate or Gate()
    booked = bookings_with_row_ids(day.date, rows, waiting, bookings)
    taken = {trip.id for booking in booked for trip in booking.departure.trips}
    unbooked_rows = (row for row in day.roster.rows if row.id not in taken)
    at_gate = check_ins_by_row(day.date, unbooked_rows, waiting, gate)
    taken.update(at_gate)
    return Standing(
        day,
        terms,
        register,
        choices,
        {trip_id: trip for trip_id, trip in waiting.items() if trip_id not in taken},
        booked,
        [problem for problem in resolved.problems if problem.row not in taken],
        resolved.notes,
        last_elsewhere or {},
        gate,
        at_gate,
    )

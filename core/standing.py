"""How a day stands: what is booked, what is pinned, and whether its plan still holds."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import count

from core.bookings import Booking, windows_overlap
from core.by_hand import with_trips
from core.day import Day, Pin
from core.errors import Refusal
from core.models import MODELS
from core.models.base import Checker
from core.names import truck_key
from core.planner import DEFAULT_TIME_LIMIT_S, make_plan
from core.plans import Departure, Plan, Seat, Verdict, in_time_order, numbered, seats_of
from core.platoon_numbers import Numbers, numbers_for_shift
from core.regret.options import Option
from core.roster import Problem, Register, repeated_trips, resolve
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
    # The trips still to leave, by row id.
    waiting: Mapping[int, Trip]
    # Their trips carry row ids; one that has no row gets a negative id.
    booked: Sequence[Booking]
    problems: Sequence[Problem]
    notes: Sequence[str]
    # By local day, the last number used by a booking, reversed or not, or by another day's plan.
    last_elsewhere: Mapping[date, int] = field(default_factory=dict)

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
        renamed = (replace(pin, departure=self._renamed(pin.departure)) for pin in pins)
        return [pin for pin in renamed if self._holds(pin.departure)]

    @cached_property
    def pinned_ids(self) -> frozenset[int]:
        return frozenset(trip_id for pin in self.pins for trip_id in pin.trip_ids)

    @cached_property
    def unbooked(self) -> list[Departure]:
        planned = self.day.plan.departures if self.day.plan else ()
        return [
            each
            for each in planned
            if not any(seat.trip.id in self.booking_of for seat in each.seats)
        ]

    @cached_property
    def departures(self) -> tuple[Departure, ...]:
        """Returns the planned and the booked departures in time order, each platoon numbered."""
        booked = [booking.departure for booking in self.booked]
        departures = in_time_order([*self.unbooked, *booked])
        booked_numbers = {each.key: each.number for each in booked if each.number}
        planned_numbers = self.day.plan.numbers if self.day.plan else {}
        # A command can book between the window's reading of the ledger and its storing of a plan.
        # The booking then keeps its number, and the planned platoon that had it gets a new one.
        taken = set(booked_numbers.values())
        kept = {key: number for key, number in planned_numbers.items() if number not in taken}
        kept |= booked_numbers
        planned = [each for each in departures if each.key in planned_numbers]
        highest = max([self.day.numbers.highest, *kept.values()])
        numbers = numbers_for_shift(
            planned, kept, highest, self.last_elsewhere, self.terms.timezone
        )
        return numbered(departures, numbers)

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
        bound = plan.upper_bound
        if bound is not None:
            net_with_booked = sum(each.net for each in self.departures)
            net_as_planned = sum(each.net for each in plan.departures)
            bound += net_with_booked - net_as_planned
        movers = tuple(each for each in plan.verdict.movers if each in self.seating_of)
        verdict = replace(plan.verdict, movers=movers)
        return replace(plan, departures=self.departures, verdict=verdict, upper_bound=bound)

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
        trips = [seat.trip for seat in seats_of(self.unbooked)]
        sent_alone = {
            each.leader.id for each in self.unbooked if each.fixed and not each.is_platoon
        }
        planned_seats = {each.seats for each in self.unbooked} if self.pins else set()
        if (
            self.problems
            or len(trips) != len(self.waiting)
            or not all(map(self._unchanged, trips))
            or sent_alone != self._sent_alone
            or any(pin.departure.seats not in planned_seats for pin in self.pins)
        ):
            return "the trucks have changed"
        return ""

    def can_pin(self, departure: Departure) -> bool:
        plan = self.day.plan
        if plan is None or plan.terms != self.terms:
            return False
        return departure.is_platoon and self._holds(departure)

    def options_of(self, trip_id: int) -> list[Option] | None:
        """Returns what else the truck could have chosen, or None if its departure was fixed."""
        for departure in self._free_departures:
            for seat in departure.seats:
                if seat.trip.id == trip_id and departure.model == self.seating_of[trip_id][0].model:
                    return self._checker.options(departure, seat)
        return None

    def open_trips(self, now_min: int | None) -> tuple[list[Trip], list[Departure]]:
        """Returns the trips that a new plan may group, and the departures that it must keep."""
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
        kept |= given.inherited(planned, kept.values())
        numbers = numbers_for_shift(
            planned, kept, highest, self.last_elsewhere, plan.terms.timezone
        )
        given = given.including(numbered(planned, numbers))
        return replace(self.day, plan=replace(plan, numbers=numbers), numbers=given)

    def plan_again(self, now_min: int | None, watch: Watch) -> Plan:
        trips, fixed = self.open_trips(now_min)
        choices = self.choices
        return make_plan(
            trips, self.terms, choices.model, seed=choices.seed, watch=watch, fixed=fixed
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

    def _renamed(self, departure: Departure) -> Departure:
        """Returns the departure with today's names. A new plate brings its own ticket and score."""
        trips = []
        for trip in departure.trips:
            now = self.waiting.get(trip.id, trip)
            if now.truck != trip.truck:
                trip = replace(trip, truck=now.truck, ticket=now.ticket, score=now.score)
            trips.append(replace(trip, company=now.company))
        return departure if tuple(trips) == departure.trips else with_trips(departure, trips)

    def _holds(self, departure: Departure) -> bool:
        """Returns whether the departure's members are as they were when it was planned."""
        uses_scores = MODELS[departure.model].uses_scores
        for trip in departure.trips:
            if not self._unchanged(trip) or trip.id in self._sent_alone:
                return False
            if uses_scores and self.waiting[trip.id].score != trip.score:
                return False
        return True

    def _unchanged(self, planned: Trip) -> bool:
        """Returns whether the trip still waits with the values that it was planned with.

        Its score is ignored, since the ledger checks that when booking. So is being sent alone.
        """
        trip = self.waiting.get(planned.id)
        if trip is None:
            return False
        if trip == planned:
            return True
        from_then = trip.from_now(planned.ready_min)
        return replace(from_then, score=planned.score, alone=planned.alone) == planned


def standing_of(
    day: Day,
    terms: Terms,
    register: Register,
    choices: Choices,
    bookings: Iterable[Booking],
    last_elsewhere: Mapping[date, int] | None = None,
) -> Standing:
    """Returns how the day stands, by matching booked trips with the roster's rows.

    `bookings` are the unreversed ones near the day. The ledger alone says what is booked.
    """
    rows = [row for row in day.roster.rows if not row.no_show]
    absent = [row for row in day.roster.rows if row.no_show]
    resolved = resolve(rows, terms, register, choices.seed, absent)
    waiting = {trip.id: trip for trip in resolved.trips}
    rows_of_truck = defaultdict(list)
    for row in rows:
        rows_of_truck[truck_key(row.truck)].append(row)
    spare_ids = count(-1, -1)
    taken: set[int] = set()

    def row_id(booked: Trip) -> int:
        """Claims the row of the same truck at an overlapping time, or else a negative id."""
        booked = booked.as_listed()
        for row in rows_of_truck.get(truck_key(booked.truck), ()):
            trip = waiting.get(row.id) or replace(booked, ready_min=row.ready_min, waited_min=0)
            if row.id not in taken and windows_overlap(trip, booked):
                taken.add(row.id)
                return row.id
        return next(spare_ids)

    booked = []
    for booking in bookings:
        departure = booking.departure.with_trip_ids(row_id)
        if booking.day == day.date or any(trip.id in taken for trip in departure.trips):
            booked.append(replace(booking, departure=replace(departure, fixed=True)))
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
    )

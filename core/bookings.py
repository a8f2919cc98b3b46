"""A departure as the ledger recorded it, and how its amounts are checked without a solver."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from core.errors import Refusal
from core.models import MODELS
from core.names import draw_ticket
from core.plans import Departure
from core.solvers.task import Group
from core.terms import Terms
from core.times import local_date
from core.trips import Route, Trip, price_steps, standard_route

# The utility is left out, since it is a float and is never booked.
_amounts = attrgetter("role", "saving", "wait_cost", "payment", "score_change")


class StaleScores(Refusal):
    """A score has changed since the plan read it. Planning again cures it."""


class NumbersTaken(Refusal):
    """Another booking has come between numbering a plan's platoons and booking them."""


@dataclass(frozen=True, slots=True)
class BookedPlan:
    """Holds what all bookings of one plan share."""

    id: int
    method: str
    seed: int
    terms: Terms
    equilibrium: bool


@dataclass(frozen=True, slots=True)
class Reversal:
    reason: str
    counts_on: date
    recorded_at: str
    recorded_by: str
    # The bookings that a correction made in its place.
    replaced_by: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Booking:
    """A departure as it was booked.

    Its names are those of that moment. `company_ids`, one for each seat, outlast a renaming.
    """

    id: int
    plan: BookedPlan
    departure: Departure
    company_ids: tuple[int, ...]
    counts_on: date
    recorded_at: str
    recorded_by: str
    reversal: Reversal | None = None
    # The booking that this one corrects.
    replaces: int | None = None

    @property
    def day(self) -> date:
        return local_date(self.departure.time_min, self.plan.terms.timezone)

    @property
    def counts_late(self) -> bool:
        """Returns whether the booking counts on a later day because its own day was closed."""
        return self.counts_on != self.day

    @property
    def is_correction(self) -> bool:
        """Returns `counts_late`, under its released name. It says nothing about `replaces`."""
        return self.counts_late


@dataclass(frozen=True, slots=True)
class Audit:
    entries: int
    seal: str
    problems: list[str]


def windows_overlap(one: Trip, other: Trip) -> bool:
    return one.first_ready_min <= other.latest_min and other.first_ready_min <= one.latest_min


class BookedTrip(NamedTuple):
    """The little of an unreversed booking that tells whether a truck's trip has left."""

    booking_id: int
    truck_key: str
    ready_min: int
    latest_min: int
    # It equals `ready_min`, unless the truck checked in at the gate.
    listed_min: int
    left_min: int

    def waited_within(self, from_min: int, until_min: int) -> bool:
        return self.ready_min <= until_min and from_min <= self.latest_min

    def was_listed_within(self, from_min: int, until_min: int) -> bool:
        """Returns whether its window would overlap the span, had it come when listed."""
        shift_min = self.ready_min - self.listed_min
        return self.waited_within(from_min + shift_min, until_min + shift_min)

    def is_repeated_by(self, trip: Trip) -> bool:
        """A trip of the same truck repeats it if their real windows overlap, or their listed."""
        listed = trip.as_listed()
        if self.waited_within(trip.first_ready_min, trip.latest_min):
            return True
        return self.was_listed_within(listed.first_ready_min, listed.latest_min)


def _first_difference(departure: Departure, expected: Departure) -> str | None:
    """Returns how the leader, the order or an amount differs from what is expected, or None."""
    if expected.trips != departure.trips:
        if expected.leader != departure.leader:
            return f"{expected.leader.truck} should lead, not {departure.leader.truck}"
        return f"the driving order should be {', '.join(trip.truck for trip in expected.trips)}"
    for seat, expected_seat in zip(departure.seats, expected.seats, strict=True):
        if _amounts(seat) != _amounts(expected_seat):
            return f"the amounts of {seat.trip.truck} do not follow from the stored values"
    return None


def faults_of(
    departure: Departure,
    terms: Terms,
    seed: int,
    standard: Callable[[str, Decimal], Route] | None = None,
) -> list[str]:
    """Recomputes the departure from its own inputs, and returns a text for each difference.

    `standard` may stand in for `standard_route` under these terms, to work each route out once.
    """
    model, trips = MODELS.get(departure.model), departure.trips
    if model is None:
        return [f"there is no model called {departure.model!r}"]
    routes = list({id(trip.route): trip.route for trip in trips}.values())
    if len({route.first_place for route in routes}) > 1:
        return ["its trucks do not share a first stretch of road"]
    if len({trip.pool for trip in trips}) > 1:
        return ["its trucks may not platoon with each other"]
    faults = []
    standard = standard or partial(standard_route, terms=terms)
    uncut = [replace(route, cut_from_km=None) if route.is_cut else route for route in routes]
    if uncut != [standard(route.destination, route.distance_km) for route in routes]:
        faults.append("the standard savings do not follow from the terms")
    if any(route.is_cut and not 0 < route.distance_km < route.whole_km for route in routes):
        faults.append("a trip is cut short at a km that is not on its way")
    if not terms.has_room(len(trips) - 1):
        faults.append("the platoon is over the size limit")
    for trip in trips:
        ready_date = local_date(trip.first_ready_min, terms.timezone)
        if trip.ticket != draw_ticket(seed, ready_date, trip.truck):
            faults.append(f"the ticket of {trip.truck} is not the one drawn")
        if not trip.ready_min <= departure.time_min <= trip.latest_min:
            faults.append(f"{trip.truck} leaves outside its window")
    stated = {seat.trip.id: seat.payment for seat in departure.seats}
    if sum(stated.values()) or sum(seat.score_change for seat in departure.seats):
        faults.append("the payments or the points do not sum to zero")
    step = None
    if departure.price is not None:
        step = price_steps(departure.route, terms).get(departure.price)
    group = Group(trips, departure.time_min, departure.price, stated, step, departure.called)
    expected = model.departure(group)
    if difference := _first_difference(departure, expected):
        faults.append(difference)
    if departure.is_platoon:
        faults += model.breaches(departure, terms)
    return faults

"""A departure as the ledger recorded it, and how its amounts are checked without a solver."""

from dataclasses import dataclass
from datetime import date

from core.errors import Refusal
from core.models import MODELS
from core.names import draw_ticket
from core.plans import Departure
from core.solvers.task import Group
from core.terms import Terms
from core.times import local_date
from core.trips import Trip, standard_route


class StaleScores(Refusal):
    """A score has changed since the plan read it. Planning again cures it."""


@dataclass(frozen=True, slots=True)
class BookedPlan:
    """What all bookings of one plan share."""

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


@dataclass(frozen=True, slots=True)
class Booking:
    """Names are as they were when it was booked; `company_ids` outlast a renaming."""

    id: int
    plan: BookedPlan
    departure: Departure
    company_ids: tuple[int, ...]
    counts_on: date
    recorded_at: str
    recorded_by: str
    reversal: Reversal | None = None

    @property
    def day(self) -> date:
        return local_date(self.departure.time_min, self.plan.terms.timezone)

    @property
    def is_correction(self) -> bool:
        """Whether its day was closed already, so that it counts on a later one."""
        return self.counts_on != self.day


@dataclass(frozen=True, slots=True)
class Audit:
    entries: int
    seal: str
    problems: list[str]


def windows_overlap(one: Trip, other: Trip) -> bool:
    return one.first_ready_min <= other.latest_min and other.first_ready_min <= one.latest_min


def faults_of(departure: Departure, terms: Terms, seed: int) -> list[str]:
    """Where the departure differs from what its own inputs give."""
    model, route, trips = MODELS.get(departure.model), departure.route, departure.trips
    if model is None:
        return [f"there is no model called {departure.model!r}"]
    faults = []
    if route != standard_route(route.destination, route.distance_km, terms):
        faults.append("the standard savings do not follow from the terms")
    if not terms.has_room(len(trips) - 1):
        faults.append("the platoon is over the size limit")
    for trip in trips:
        if trip.ticket != draw_ticket(
            seed, local_date(trip.first_ready_min, terms.timezone), trip.truck
        ):
            faults.append(f"the ticket of {trip.truck} is not the one drawn")
        if not trip.ready_min <= departure.time_min <= trip.latest_min:
            faults.append(f"{trip.truck} leaves outside its window")
    stated = {seat.trip.id: seat.payment for seat in departure.seats}
    if sum(stated.values()) or sum(seat.score_change for seat in departure.seats):
        faults.append("the payments or the points do not sum to zero")
    expected = model.departure(Group(trips, departure.time_min, departure.price, stated))
    if expected.leader != departure.leader:
        faults.append(f"{expected.leader.truck} should lead, not {departure.leader.truck}")
    elif expected.seats != departure.seats:
        pairs = zip(departure.seats, expected.seats, strict=True)
        wrong = next(seat for seat, right in pairs if seat != right)
        faults.append(f"the amounts of {wrong.trip.truck} do not follow from the stored values")
    return faults + (model.breaches(departure, terms) if departure.is_platoon else [])

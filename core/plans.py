"""A finished plan: who leaves when, behind whom, and with what amounts."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Literal

from core.platoon_numbers import numbers_by_day, numbers_for_display
from core.roads.legs import Leg, legs_of, summed
from core.terms import Terms
from core.trips import Route, Trip

Method = Literal["best", "paper"]
Role = Literal["leader", "follower", "alone"]
# Who put the trucks together: a solver, the operator beforehand, or the operator afterwards.
Made = Literal["planned", "by hand", "corrected"]
METHODS: tuple[Method, ...] = ("best", "paper")


@dataclass(frozen=True, slots=True)
class Seat:
    """One truck's part in a departure. Money is in hundredths; a positive payment is received."""

    trip: Trip
    role: Role
    saving: int
    wait_cost: int
    payment: int
    score_change: int
    utility: float

    @property
    def net(self) -> int:
        return self.saving - self.wait_cost + self.payment


@dataclass(frozen=True, slots=True)
class Departure:
    """Seats are in driving order. A fixed departure was booked, pinned or sent alone."""

    model: str
    time_min: int
    seats: tuple[Seat, ...]
    price: int | None = None
    fixed: bool = False
    # A platoon's number on the board, or 0 until `core.platoon_numbers` has given it one.
    number: int = 0
    # `price` as a share of the standard follower saving.
    price_step: Decimal | None = None
    made: Made = "planned"
    # Whether the gate called it. Its trucks then bear their whole wait, even one that is alone.
    called: bool = False

    @property
    def key(self) -> str:
        """Returns its minute and its leader's ticket, which identify it from plan to plan."""
        return f"{self.time_min} {self.leader.ticket}"

    @property
    def leader(self) -> Trip:
        return self.seats[0].trip

    @property
    def route(self) -> Route:
        """Returns the route of the front truck."""
        return self.leader.route

    @property
    def legs(self) -> list[Leg]:
        """Returns the stretches driven together. In Market, only those with the seller count."""
        return legs_of(self.trips, only_with_first=self.price is not None)

    def legs_by_trip(self) -> dict[int, list[tuple[Leg, int]]]:
        """Returns, by trip id, each leg that the truck drives and its index in that leg's line."""
        driven: dict[int, list[tuple[Leg, int]]] = {seat.trip.id: [] for seat in self.seats}
        for leg in self.legs:
            for index, trip in enumerate(leg.trips):
                driven[trip.id].append((leg, index))
        return driven

    def platooned_km(self) -> dict[int, Decimal]:
        """Returns, by trip id, how far each truck drives in a platoon."""
        return {
            trip_id: legs[-1][0].end.km if legs else Decimal(0)
            for trip_id, legs in self.legs_by_trip().items()
        }

    @property
    def trips(self) -> tuple[Trip, ...]:
        return tuple([seat.trip for seat in self.seats])

    @property
    def is_platoon(self) -> bool:
        return len(self.seats) > 1

    @property
    def net(self) -> int:
        return sum(seat.net for seat in self.seats)

    def with_trip_ids(self, id_of: Callable[[Trip], int]) -> "Departure":
        seats = (replace(seat, trip=replace(seat.trip, id=id_of(seat.trip))) for seat in self.seats)
        return replace(self, seats=tuple(seats))

    def wait_min(self, seat: Seat) -> int:
        return self.time_min - seat.trip.ready_min


@dataclass(frozen=True, slots=True)
class Verdict:
    """The checker's finding. `movers` are the trips that would gain by moving, most first."""

    max_regret: float = 0.0
    movers: tuple[int, ...] = ()
    # False for the gate's calls, of which no equilibrium is claimed.
    is_checked: bool = True

    @property
    def equilibrium(self) -> bool:
        return self.is_checked and not self.movers


@dataclass(frozen=True, slots=True)
class Plan:
    model: str
    method: Method
    seed: int
    terms: Terms
    departures: tuple[Departure, ...]
    verdict: Verdict
    # No plan for these trips nets more hundredths than this.
    upper_bound: int | None = None
    cut_short: bool = False
    # The numbers of the day's platoons, booked ones too, by `Departure.key`.
    numbers: Mapping[str, int] = field(default_factory=dict)

    @property
    def free_departures(self) -> list[Departure]:
        return [each for each in self.departures if not each.fixed]


def platoon_savings(in_driving_order: Sequence[Trip]) -> list[int]:
    """Returns what each truck of a departure saves, in hundredths."""
    return summed(in_driving_order, legs_of(in_driving_order), Leg.savings)


def in_time_order(departures: Iterable[Departure]) -> tuple[Departure, ...]:
    return tuple(
        sorted(departures, key=lambda d: (d.time_min, d.route.destination, d.leader.ticket))
    )


def numbered(departures: Sequence[Departure], kept: Mapping[str, int]) -> tuple[Departure, ...]:
    """Returns the departures with their numbers in `kept`. Others get the lowest that are free."""
    known = [kept.get(each.key, 0) if each.is_platoon else 0 for each in departures]
    return _with_numbers(departures, numbers_for_display(departures, known))


def numbered_by_day(plan: Plan, last_numbers: Mapping[date, int]) -> Plan:
    """Returns the plan with each local day's platoons numbered on from that day's last number."""
    numbers = numbers_by_day(plan.departures, last_numbers, plan.terms.timezone)
    return replace(plan, departures=_with_numbers(plan.departures, numbers))


def _with_numbers(departures: Sequence[Departure], numbers: Sequence[int]) -> tuple[Departure, ...]:
    return tuple(
        replace(departure, number=number) if departure.is_platoon else departure
        for departure, number in zip(departures, numbers, strict=True)
    )


def seats_of(departures: Iterable[Departure]) -> Iterator[Seat]:
    return (seat for departure in departures for seat in departure.seats)

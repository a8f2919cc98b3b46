"""A finished plan: who leaves when, behind whom, and with what amounts."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from itertools import count
from typing import Literal

from core.roads.legs import Leg, legs_of, summed
from core.terms import Terms
from core.times import local_date
from core.trips import Route, Trip

Method = Literal["best", "paper"]
Role = Literal["leader", "follower", "alone"]
# Who put the trucks together: a solver, the operator beforehand, or the operator afterwards.
Made = Literal["planned", "by hand", "corrected"]
METHODS: tuple[Method, ...] = ("best", "paper")


@dataclass(frozen=True, slots=True)
class Seat:
    """A trip's place in a departure. Money is in hundredths; a positive payment is received."""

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
    # A platoon's number on the board, once it has one.
    number: int = 0
    # The share of the standard follower saving that `price` is.
    price_step: Decimal | None = None
    made: Made = "planned"

    @property
    def key(self) -> str:
        """What makes it the same platoon in another plan."""
        return f"{self.time_min} {self.leader.ticket}"

    @property
    def leader(self) -> Trip:
        return self.seats[0].trip

    @property
    def route(self) -> Route:
        """The front truck's."""
        return self.leader.route

    @property
    def legs(self) -> list[Leg]:
        """Where there is a seller, only legs with it are platooned."""
        return legs_of(self.trips, only_with_first=self.price is not None)

    def legs_by_trip(self) -> dict[int, list[tuple[Leg, int]]]:
        """By trip id, the legs that each truck drives, in order, and its index on each."""
        found: dict[int, list[tuple[Leg, int]]] = {seat.trip.id: [] for seat in self.seats}
        for leg in self.legs:
            for index, trip in enumerate(leg.trips):
                found[trip.id].append((leg, index))
        return found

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
    """The checker's finding. `movers` are the ids of the trips that would gain, keenest first."""

    max_regret: float = 0.0
    movers: tuple[int, ...] = ()

    @property
    def equilibrium(self) -> bool:
        return not self.movers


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
    # The numbers that the day's platoons go by, booked ones too, by key.
    numbers: Mapping[str, int] = field(default_factory=dict)

    @property
    def free_departures(self) -> list[Departure]:
        return [each for each in self.departures if not each.fixed]


def platoon_savings(in_driving_order: Sequence[Trip]) -> list[int]:
    """What each truck of a departure saves, in hundredths."""
    return summed(in_driving_order, legs_of(in_driving_order), Leg.savings)


def in_time_order(departures: Iterable[Departure]) -> tuple[Departure, ...]:
    return tuple(
        sorted(departures, key=lambda d: (d.time_min, d.route.destination, d.leader.ticket))
    )


def numbered(departures: Sequence[Departure], kept: Mapping[str, int]) -> tuple[Departure, ...]:
    """Platoons keep the numbers in `kept`, and the others take the lowest that are free."""
    taken = {kept.get(each.key) for each in departures if each.is_platoon}
    free = (number for number in count(1) if number not in taken)
    return tuple(
        replace(each, number=kept.get(each.key) or next(free)) if each.is_platoon else each
        for each in departures
    )


def numbered_by_day(plan: Plan, last_numbers: Mapping[date, int]) -> Plan:
    """Each local day's platoons are numbered in time order, after that day's last number."""
    last = Counter(last_numbers)
    departures = []
    for each in plan.departures:
        day = local_date(each.time_min, plan.terms.timezone)
        last[day] += each.is_platoon
        departures.append(replace(each, number=last[day]) if each.is_platoon else each)
    return replace(plan, departures=tuple(departures))


def seats_of(departures: Iterable[Departure]) -> Iterator[Seat]:
    return (seat for departure in departures for seat in departure.seats)

"""A trip with every value settled, its route, and the clusters that trips fall into."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

from core.money import round_half_up
from core.terms import Terms


@dataclass(frozen=True, slots=True)
class Route:
    """A destination with its standard savings, in hundredths."""

    destination: str
    distance_km: Decimal
    leader_saving: int
    follower_saving: int


@dataclass(frozen=True, slots=True)
class Trip:
    """One truck leaving once. Savings are in hundredths and the score in millionths."""

    id: int
    truck: str
    company: str
    route: Route
    ready_min: int
    max_wait_min: int
    free_wait_min: int
    wait_cost_millionths_per_min: int
    leader_saving: int
    follower_saving: int
    score_value: Decimal
    score: int
    ticket: str
    # Minutes spent waiting before a plan "from now" moved `ready_min` up.
    waited_min: int = 0

    @property
    def latest_min(self) -> int:
        return self.ready_min + self.max_wait_min

    @property
    def first_ready_min(self) -> int:
        return self.ready_min - self.waited_min

    @property
    def cost_of_leading(self) -> int:
        return self.follower_saving - self.leader_saving

    def wait_cost(self, time_min: int) -> int:
        """In hundredths, rounded half up."""
        paid_min = time_min - self.ready_min - self.free_wait_min
        if paid_min <= 0:
            return 0
        return (self.wait_cost_millionths_per_min * paid_min + 5_000) // 10_000

    def latest_within(self, budget: float) -> int:
        """No later minute of the window costs this many hundredths or less to wait for."""
        if not self.wait_cost_millionths_per_min:
            return self.latest_min
        paid_min = int((max(budget, 0) + 0.5) * 10_000 / self.wait_cost_millionths_per_min)
        return min(self.latest_min, self.ready_min + self.free_wait_min + paid_min)

    def from_now(self, now_min: int) -> "Trip":
        """Ready now, with the minutes already waited taken from its limit and its free minutes."""
        waited_min = now_min - self.ready_min
        if waited_min <= 0:
            return self
        return replace(
            self,
            ready_min=now_min,
            max_wait_min=max(0, self.max_wait_min - waited_min),
            free_wait_min=max(0, self.free_wait_min - waited_min),
            waited_min=self.waited_min + waited_min,
        )


def fuel_savings(distance_km: Decimal, l_per_100km: Decimal, terms: Terms) -> tuple[int, int]:
    """What a leader and a follower save, in hundredths."""
    fuel_cost = distance_km * l_per_100km / 100 * terms.fuel_price
    # A percentage of a sum of money is that many hundredths.
    return (
        round_half_up(fuel_cost * terms.leader_saving_percent),
        round_half_up(fuel_cost * terms.follower_saving_percent),
    )


def standard_route(destination: str, distance_km: Decimal, terms: Terms) -> Route:
    savings = fuel_savings(distance_km, terms.consumption_l_per_100km, terms)
    return Route(destination, distance_km, *savings)


def price_grid(route: Route, terms: Terms) -> list[int]:
    """The prices that a seller may ask, in hundredths, lowest first."""
    return sorted({round_half_up(step * route.follower_saving) for step in terms.price_steps})


def queue_order(trip: Trip) -> tuple[int, str]:
    return trip.ready_min, trip.ticket


def clusters(trips: Iterable[Trip]) -> list[list[Trip]]:
    """Sets of trips that can never meet each other, in an order that ignores the input's."""
    by_route = defaultdict(list)
    for trip in trips:
        by_route[trip.route.destination].append(trip)
    found: list[list[Trip]] = []
    for destination in sorted(by_route):
        open_until = None
        for trip in sorted(by_route[destination], key=queue_order):
            if open_until is None or trip.ready_min > open_until:
                found.append([])
                open_until = trip.latest_min
            found[-1].append(trip)
            open_until = max(open_until, trip.latest_min)
    return found

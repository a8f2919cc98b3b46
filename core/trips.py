"""A trip with every value settled, its route, and the clusters that trips fall into."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from core.money import round_half_up
from core.roads.tree import road_to
from core.terms import Terms

# The road's first place, the platoon group, and the trip's id if it must drive alone.
Pool = tuple[str, str, int | None]


class Place(NamedTuple):
    """A point on a road, with the standard savings from the terminal to it, in hundredths.

    Between places the name is empty.
    """

    name: str
    km: Decimal
    leader_saving: int
    follower_saving: int
    # What a truck between two others saves beyond a follower. It may be negative.
    middle_bonus: int


@dataclass(frozen=True, slots=True)
class Route:
    """A destination and a distance, with the standard savings over it, in hundredths."""

    destination: str
    distance_km: Decimal
    leader_saving: int
    follower_saving: int
    middle_bonus: int = 0
    # The destination's road, whatever the distance. Empty where the terms have no tree for it.
    road: tuple[Place, ...] = ()
    # The whole distance of a trip that is cut short for platooning. `distance_km` and the savings
    # then reach only to the cut.
    cut_from_km: Decimal | None = None

    @property
    def is_cut(self) -> bool:
        return self.cut_from_km is not None

    @property
    def whole_km(self) -> Decimal:
        """Returns how far the truck drives, in a platoon or not."""
        return self.distance_km if self.cut_from_km is None else self.cut_from_km

    @property
    def first_place(self) -> str:
        """Returns the first place on the road. Routes with the same one share a first stretch."""
        return self.road[0].name if self.road else self.destination

    @property
    def end(self) -> Place:
        """Returns the point where the trip ends.

        That is not the destination if the trip is cut, or its distance differs from the road's.
        """
        km, name = self.distance_km, self.destination
        if self.is_cut or (self.road and self.road[-1].km != km):
            name = next((place.name for place in self.road if place.km == km), "")
        return Place(name, km, self.leader_saving, self.follower_saving, self.middle_bonus)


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
    # The `name_key` of its platoon group, and whether it never platoons.
    platoon_group: str = ""
    alone: bool = False
    # For a listed truck that has checked in at the gate. `ready_min` is then its check-in.
    listed_min: int | None = None

    @property
    def pool(self) -> Pool:
        """Returns a key that trips must have in common to leave together."""
        return self.route.first_place, self.platoon_group, self.id if self.alone else None

    @property
    def latest_min(self) -> int:
        return self.ready_min + self.max_wait_min

    @property
    def first_ready_min(self) -> int:
        return self.ready_min - self.waited_min

    @property
    def cost_of_leading(self) -> int:
        return self.follower_saving - self.leader_saving

    def as_listed(self) -> "Trip":
        """Returns the trip at its listed time, which is how a roster's row has it."""
        if self.listed_min is None:
            return self
        return replace(self, ready_min=self.listed_min, listed_min=None)

    def savings_until(self, km: Decimal) -> tuple[int, int]:
        """Returns what the trip saves in its first `km`, as a leader and as a follower.

        Its savings are spread evenly over its distance.
        """
        distance_km = self.route.distance_km
        if km == distance_km:
            return self.leader_saving, self.follower_saving
        if not km:
            return 0, 0
        following = round_half_up(self.follower_saving * km / distance_km)
        if not self.leader_saving:
            return 0, following
        return round_half_up(self.leader_saving * km / distance_km), following

    def wait_cost(self, time_min: int) -> int:
        """Returns what waiting until that minute costs, in hundredths, rounded half up."""
        paid_min = time_min - self.ready_min - self.free_wait_min
        if paid_min <= 0:
            return 0
        return (self.wait_cost_millionths_per_min * paid_min + 5_000) // 10_000

    def latest_within(self, budget: float) -> int:
        """Returns a minute after which waiting costs more than `budget` hundredths.

        It is never later than the end of the trip's window.
        """
        if not self.wait_cost_millionths_per_min:
            return self.latest_min
        paid_min = int((max(budget, 0) + 0.5) * 10_000 / self.wait_cost_millionths_per_min)
        return min(self.latest_min, self.ready_min + self.free_wait_min + paid_min)

    def from_now(self, now_min: int) -> "Trip":
        """Returns the trip as if it became ready at `now_min`, unless it is ready later.

        The minutes that it has waited are taken from its longest wait and from its free minutes.
        """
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
    """Returns what a leader and a follower save over this distance, in hundredths."""
    fuel_cost = _fuel_cost(distance_km, l_per_100km, terms)
    # A percentage of a sum of money is that many hundredths.
    return (
        round_half_up(fuel_cost * terms.leader_saving_percent),
        round_half_up(fuel_cost * terms.follower_saving_percent),
    )


def standard_place(name: str, km: Decimal, terms: Terms) -> Place:
    l_per_100km = terms.consumption_l_per_100km
    leader_saving, follower_saving = fuel_savings(km, l_per_100km, terms)
    bonus = 0
    if (percent := terms.middle_saving_percent) is not None:
        bonus = round_half_up(_fuel_cost(km, l_per_100km, terms) * percent) - follower_saving
    return Place(name, km, leader_saving, follower_saving, bonus)


def standard_route(destination: str, distance_km: Decimal, terms: Terms) -> Route:
    names = road_to(destination, terms.via) if terms.via and destination in terms.routes else ()
    road = tuple(standard_place(name, terms.routes[name], terms) for name in names)
    return Route(*standard_place(destination, distance_km, terms), road)


def price_until(place: Place, step: Decimal) -> int:
    """Returns what a buyer pays for following from the terminal to the place, in hundredths."""
    return round_half_up(step * place.follower_saving)


def price_steps(route: Route, terms: Terms) -> dict[int, Decimal]:
    """Returns each price that a seller may ask, lowest first, with the lowest step giving it."""
    steps: dict[int, Decimal] = {}
    for step in sorted(terms.price_steps):
        steps.setdefault(round_half_up(step * route.follower_saving), step)
    return steps


def price_grid(route: Route, terms: Terms) -> list[int]:
    """Returns the prices that a seller may ask, in hundredths, lowest first."""
    return list(price_steps(route, terms))


def _fuel_cost(distance_km: Decimal, l_per_100km: Decimal, terms: Terms) -> Decimal:
    return distance_km * l_per_100km / 100 * terms.fuel_price


def queue_order(trip: Trip) -> tuple[int, str]:
    return trip.ready_min, trip.ticket


def clusters(trips: Iterable[Trip]) -> list[list[Trip]]:
    """Splits the trips into clusters, so that no platoon can have trips from two of them.

    A cluster is a run of overlapping windows in one pool. The input's order does not matter.
    """
    by_pool: dict[Pool, list[Trip]] = defaultdict(list)
    alone: list[Trip] = []
    for trip in trips:
        if trip.alone:
            alone.append(trip)
        else:
            by_pool[trip.pool].append(trip)
    all_clusters = [[trip] for trip in sorted(alone, key=queue_order)]
    for pool in sorted(by_pool):
        open_until = None
        for trip in sorted(by_pool[pool], key=queue_order):
            if open_until is None or trip.ready_min > open_until:
                all_clusters.append([])
                open_until = trip.latest_min
            all_clusters[-1].append(trip)
            open_until = max(open_until, trip.latest_min)
    return all_clusters

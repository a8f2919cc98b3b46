"""What every model provides. The defaults describe a game of departure times without money."""

from collections.abc import Sequence
from decimal import Decimal
from operator import add
from typing import Any, ClassVar, Protocol

from core.plans import Departure, Role, Seat, Verdict
from core.preferences import Stake
from core.regret.moves import MoveChecker
from core.regret.options import Option
from core.roads.legs import Leg, driving_order, legs_of, on_one_road, summed
from core.roads.parting_table import PartingTable, Worth
from core.solvers.best_response import as_published
from core.solvers.equilibrium import best_equilibrium
from core.solvers.one_road.game import OneRoadGame
from core.solvers.shared_roads.game import RoadGame
from core.solvers.spontaneous import deal
from core.solvers.task import Group, Solution, Task, cluster_by_cluster
from core.terms import Terms
from core.trips import Trip
from core.watch import Watch


class Checker(Protocol):
    def verdict(self, watch: Watch) -> Verdict: ...

    def options(self, departure: Departure, seat: Seat) -> list[Option]: ...


class Model:
    name: ClassVar[str]
    title: ClassVar[str]
    in_paper: ClassVar[bool] = True
    # Whether the published method and ours differ.
    has_methods: ClassVar[bool] = True
    # The model whose departures this one takes over.
    builds_on: ClassVar[str] = ""
    uses_scores: ClassVar[bool] = False
    uses_prices: ClassVar[bool] = False
    # Whether payments follow from each leg, and whether a truck's own costs decide its rank.
    pays_by_leg: ClassVar[bool] = True
    ranks_by_own_costs: ClassVar[bool] = False
    # Whether a truck knows its payment when it chooses, so that its utility is its net.
    utility_is_net: ClassVar[bool] = False
    # Whether trucks want the highest total rather than their own highest utility.
    common: ClassVar[bool] = False

    def leader_rank(self, trip: Trip) -> Any:
        """The lowest on a leg leads it."""
        return trip.ticket

    def stake(self, trip: Trip) -> Stake:
        return Stake(trip.leader_saving, trip.follower_saving, 0)

    def worth_on_roads(self, partings: PartingTable) -> Worth:
        """The sum of `utilities_on` for one truck, worked out quickly."""
        return partings.own_saving

    def payments_on(self, leg: Leg, group: Group) -> list[int]:
        """In hundredths, for the leg's trucks."""
        return [0] * len(leg.trips)

    def score_changes_on(self, leg: Leg) -> list[int]:
        """In millionths, for the leg's trucks."""
        return [0] * len(leg.trips)

    def utilities_on(self, leg: Leg) -> list[float]:
        """What the leg is worth to each of its trucks when they choose."""
        return [*leg.savings()]

    def breaches(self, departure: Departure, terms: Terms) -> list[str]:
        """Faults in those amounts of a platoon that cannot be recomputed without solving."""
        return [] if departure.price is None else ["it has a price, which this model does not use"]

    def game(self, cluster: Sequence[Trip], terms: Terms) -> OneRoadGame | RoadGame:
        game = OneRoadGame if on_one_road(cluster) else RoadGame
        return game(cluster, self, terms.max_platoon)

    def solve(self, task: Task, watch: Watch) -> Solution:
        def solve_cluster(cluster: Sequence[Trip], watch: Watch) -> list[Group]:
            game = self.game(cluster, task.terms)
            start = game.coalitions(deal(cluster, task.terms.max_platoon))
            if task.method == "best":
                return game.groups(best_equilibrium(game, start, watch))
            turns = sorted(game.queue, key=lambda each: task.roster_order[game.trips[each].id])
            return game.groups(as_published(game, start, turns, watch))

        return cluster_by_cluster(task, watch, solve_cluster)

    def checker(self, departures: Sequence[Departure], terms: Terms) -> Checker:
        return MoveChecker(departures, terms, self)

    def group_by_hand(self, trips: Sequence[Trip], time_min: int, step: Decimal | None) -> Group:
        """Trips that no solver put together. With a price `step`, the first is the seller."""
        return Group(tuple(trips), time_min)

    def lineup(self, group: Group) -> list[Trip]:
        return driving_order(group.trips, self.leader_rank)

    def payments(self, group: Group, lineup: Sequence[Trip], legs: Sequence[Leg]) -> list[int]:
        """In hundredths, in driving order."""
        return summed(lineup, legs, lambda leg: self.payments_on(leg, group))

    def utilities(
        self, lineup: Sequence[Trip], legs: Sequence[Leg], payments: Sequence[int]
    ) -> list[float]:
        """Before wait costs, in driving order."""
        worths = summed(lineup, legs, self.utilities_on)
        return list(map(add, worths, payments)) if self.utility_is_net else worths

    def departure(self, group: Group) -> Departure:
        """The group in driving order, with every amount worked out."""
        if len(group.trips) == 1:
            trip = group.trips[0]
            return Departure(self.name, trip.ready_min, (Seat(trip, "alone", 0, 0, 0, 0, 0.0),))
        lineup = self.lineup(group)
        legs = legs_of(lineup, only_with_first=group.price is not None)
        payments = self.payments(group, lineup, legs)
        seats: list[Seat] = []
        for trip, saving, payment, score_change, worth in zip(
            lineup,
            summed(lineup, legs, Leg.savings),
            payments,
            summed(lineup, legs, self.score_changes_on),
            self.utilities(lineup, legs, payments),
            strict=True,
        ):
            role: Role = "follower" if seats else "leader"
            wait_cost = trip.wait_cost(group.time_min)
            utility = float(worth - wait_cost)
            seats.append(Seat(trip, role, saving, wait_cost, payment, score_change, utility))
        return Departure(
            self.name, group.time_min, tuple(seats), group.price, price_step=group.price_step
        )


def to_leader(given: Sequence[int]) -> list[int]:
    """The followers give these amounts, and the leader gets their sum."""
    return [sum(given), *[-each for each in given]]

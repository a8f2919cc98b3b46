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
    """Judges a finished plan."""

    def verdict(self, watch: Watch) -> Verdict:
        """Returns the largest regret in the plan, and the trips that have a regret."""

    def options(self, departure: Departure, seat: Seat) -> list[Option]:
        """Returns what the truck in this seat could do instead, and what it would gain."""


class Model:
    """The rules of one profit-sharing model: who leads, who pays, and how a plan is found."""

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
    # Whether a truck ever waits for others.
    waits: ClassVar[bool] = True

    def leader_rank(self, trip: Trip) -> Any:
        """Returns the key by which trucks are ranked. On each leg, the lowest rank leads."""
        return trip.ticket

    def stake(self, trip: Trip) -> Stake:
        """Returns what leading and following are worth to the truck on one road."""
        return Stake(trip.leader_saving, trip.follower_saving, 0)

    def worth_on_roads(self, partings: PartingTable) -> Worth:
        """Returns a quick function for one truck's `utilities_on`, summed over its legs."""
        return partings.own_saving

    def payments_on(self, leg: Leg, group: Group) -> list[int]:
        """Returns what each of the leg's trucks receives, in hundredths. Paying is negative."""
        return [0] * len(leg.trips)

    def score_changes_on(self, leg: Leg) -> list[int]:
        """Returns the change of score for each of the leg's trucks, in millionths of a point."""
        return [0] * len(leg.trips)

    def utilities_on(self, leg: Leg) -> list[float]:
        """Returns what the leg is worth to each of its trucks when they choose a departure."""
        return [*leg.savings()]

    def breaches(self, departure: Departure, terms: Terms) -> list[str]:
        """Returns a message for each rule that the platoon's price or payments break.

        It covers the amounts that an audit cannot recompute without solving again.
        """
        return [] if departure.price is None else ["it has a price, which this model does not use"]

    def game(self, cluster: Sequence[Trip], terms: Terms) -> OneRoadGame | RoadGame:
        game = OneRoadGame if on_one_road(cluster) else RoadGame
        return game(cluster, self, terms.max_platoon)

    def solve(self, task: Task, watch: Watch) -> Solution:
        """Groups the task's trips, one cluster at a time, by searching for an equilibrium."""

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
        """Returns a group of trips that the operator put together.

        With a price `step`, the first trip is the seller.
        """
        return Group(tuple(trips), time_min)

    def lineup(self, group: Group) -> list[Trip]:
        """Returns the group's trips in driving order."""
        return driving_order(group.trips, self.leader_rank)

    def payments(self, group: Group, lineup: Sequence[Trip], legs: Sequence[Leg]) -> list[int]:
        """Returns what each truck receives over all its legs, in hundredths, in driving order."""
        return summed(lineup, legs, lambda leg: self.payments_on(leg, group))

    def utilities(
        self, lineup: Sequence[Trip], legs: Sequence[Leg], payments: Sequence[int]
    ) -> list[float]:
        """Returns each truck's utility before its wait cost, in driving order."""
        worths = summed(lineup, legs, self.utilities_on)
        return list(map(add, worths, payments)) if self.utility_is_net else worths

    def departure(self, group: Group) -> Departure:
        """Returns the group as a departure, in driving order and with every amount worked out."""
        if len(group.trips) == 1:
            return self._lone_departure(group)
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
            self.name,
            group.time_min,
            tuple(seats),
            group.price,
            price_step=group.price_step,
            called=group.called,
        )

    def _lone_departure(self, group: Group) -> Departure:
        """In a plan, a truck alone leaves when it is ready. At the gate it may wait in vain."""
        (trip,) = group.trips
        time_min = group.time_min if group.called else trip.ready_min
        wait_cost = trip.wait_cost(time_min)
        seat = Seat(trip, "alone", 0, wait_cost, 0, 0, float(-wait_cost))
        return Departure(self.name, time_min, (seat,), called=group.called)


def to_leader(given: Sequence[int]) -> list[int]:
    """Returns a leg's transfers when the followers give these amounts to the leader.

    For example, [3, 4] becomes [7, -3, -4].
    """
    return [sum(given), *[-each for each in given]]

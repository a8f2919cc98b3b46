"""What every model provides. The defaults describe a game of departure times without money."""

from collections.abc import Sequence
from typing import Any, ClassVar, Protocol

from core.plans import Departure, Plan, Role, Seat, Verdict, platoon_savings
from core.regret.moves import MoveChecker
from core.regret.options import Option
from core.solvers.best_response import as_published
from core.solvers.dealing import deal
from core.solvers.equilibrium import best_equilibrium
from core.solvers.game import Game
from core.solvers.task import Group, Solution, Task, cluster_by_cluster
from core.stakes import Stake
from core.terms import Terms
from core.trips import Trip, queue_order
from core.watch import Watch


class Checker(Protocol):
    def verdict(self, watch: Watch) -> Verdict: ...

    def options(self, departure: Departure, seat: Seat) -> list[Option]: ...


class Model:
    name: ClassVar[str]
    title: ClassVar[str]
    # One plain sentence each, for the operator.
    summary: ClassVar[str]
    leader_rule: ClassVar[str]
    settled_text: ClassVar[str] = "No truck gains by switching"
    unsettled_title: ClassVar[str] = "Not an equilibrium"
    unsettled_text: ClassVar[str] = "would gain by switching"
    utility_text: ClassVar[str] = "Net"

    verdict_hint: ClassVar[str] = (
        "A plan in which no truck gains by switching is a Nash equilibrium. That is checked apart "
        "from the solver, among the trucks that were free to move."
    )
    # What the value and the gain of a truck's other options mean.
    option_titles: ClassVar[tuple[str, str]] = "Gets", "Change"
    options_text: ClassVar[str] = ""
    in_paper: ClassVar[bool] = True
    # Whether the published method and ours differ.
    has_methods: ClassVar[bool] = True
    # The model whose departures this one takes over.
    builds_on: ClassVar[str] = ""
    uses_scores: ClassVar[bool] = False
    # Whether trucks want the highest total rather than their own highest utility.
    common: ClassVar[bool] = False

    def leader_rank(self, trip: Trip) -> Any:
        """The lowest in a platoon leads it."""
        return trip.ticket

    def stake(self, trip: Trip) -> Stake:
        return Stake(trip.leader_saving, trip.follower_saving, 0)

    def payments(self, group: Group, lineup: Sequence[Trip]) -> list[int]:
        """In hundredths, in driving order."""
        return [0] * len(lineup)

    def score_changes(self, trucks: int) -> list[int]:
        """In millionths, in driving order."""
        return [0] * trucks

    def utility(self, trip: Trip, trucks: int, leads: bool, payment: int) -> float:
        """A platoon member's utility before its wait cost."""
        return self.stake(trip).worth(trucks, leads)

    def formula(self, departure: Departure, seat: Seat) -> str:
        """How a platoon member's payment arises, without another truck's own costs."""
        return "no payment in this model"

    def utility_formula(self, departure: Departure, seat: Seat) -> str:
        """How a platoon member's utility arises. Empty where that is its net."""
        return ""

    def breaches(self, departure: Departure, terms: Terms) -> list[str]:
        """Faults in those amounts of a platoon that cannot be recomputed without solving."""
        return [] if departure.price is None else ["it has a price, which this model does not use"]

    def warnings(self, plan: Plan) -> list[str]:
        return []

    def game(self, cluster: Sequence[Trip], terms: Terms) -> Game:
        return Game(cluster, self.stake, self.leader_rank, terms.max_platoon, common=self.common)

    def solve(self, task: Task, watch: Watch) -> Solution:
        def solve_cluster(cluster: Sequence[Trip], watch: Watch) -> list[Group]:
            game = self.game(cluster, task.terms)
            start = game.parties(deal(cluster, task.terms.max_platoon))
            if task.method == "best":
                return game.groups(best_equilibrium(game, start, watch))
            turns = sorted(game.queue, key=lambda each: task.roster_order[game.trips[each].id])
            return game.groups(as_published(game, start, turns, watch))

        return cluster_by_cluster(task, watch, solve_cluster)

    def checker(self, departures: Sequence[Departure], terms: Terms) -> Checker:
        return MoveChecker(departures, terms, self.stake, self.leader_rank, common=self.common)

    def leader(self, group: Group) -> Trip:
        return min(group.trips, key=self.leader_rank)

    def departure(self, group: Group) -> Departure:
        """The group with its leader chosen and every amount worked out."""
        if len(group.trips) == 1:
            trip = group.trips[0]
            return Departure(self.name, trip.ready_min, (Seat(trip, "alone", 0, 0, 0, 0, 0.0),))
        leader = self.leader(group)
        lineup = [leader, *sorted((t for t in group.trips if t is not leader), key=queue_order)]
        seats = []
        for trip, saving, payment, score_change in zip(
            lineup,
            platoon_savings(lineup),
            self.payments(group, lineup),
            self.score_changes(len(lineup)),
            strict=True,
        ):
            role: Role = "leader" if trip is leader else "follower"
            wait_cost = trip.wait_cost(group.time_min)
            utility = float(self.utility(trip, len(lineup), trip is leader, payment) - wait_cost)
            seats.append(Seat(trip, role, saving, wait_cost, payment, score_change, utility))
        return Departure(self.name, group.time_min, tuple(seats), group.price)


def from_followers(each: int, trucks: int) -> list[int]:
    """Every follower gives this much, and the leader gets the sum."""
    return [each * (trucks - 1), *[-each] * (trucks - 1)]

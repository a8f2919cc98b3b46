"""Cooperative: the highest total, as if one company owned every truck."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

from core.errors import Refusal
from core.models.base import Model
from core.models.even_out import EvenOut
from core.models.market import Market
from core.models.score import Score
from core.models.spontaneous import Spontaneous
from core.roads.legs import on_one_road
from core.solvers.optimum import optimum
from core.solvers.task import Group, Solution, Task
from core.trips import Trip
from core.watch import Watch

# On shared roads, Market is no rival for a cluster of more trucks than this.
CROWD = 60


class Cooperative(Model):
    name = "cooperative"
    title = "Cooperative"
    common = True
    ranks_by_own_costs = True

    def leader_rank(self, trip: Trip) -> tuple[Decimal, str]:
        """Ranks first the truck that loses least per km by leading, beside a standard truck."""
        route = trip.route
        beyond_standard = trip.cost_of_leading - route.follower_saving + route.leader_saving
        return beyond_standard / route.distance_km, trip.ticket

    def solve(self, task: Task, watch: Watch) -> Solution:
        if task.method == "paper":
            return super().solve(task, watch)

        def rivals(cluster: Sequence[Trip], watch: Watch) -> Iterator[list[Group]]:
            """Yields the other models' plans for the cluster, for the optimum to beat."""
            models: list[Model] = [Spontaneous(), EvenOut(), Score()]
            # The market platoons only the seller's legs, so in a crowd it is slow and far behind.
            if len(cluster) <= CROWD or on_one_road(cluster):
                models.append(Market())
            for model in models:
                # A model that refuses the cluster has no plan to beat.
                with suppress(Refusal):
                    if not watch.expired():
                        yield model.solve(Task([cluster], task.terms), watch).groups

        return optimum(task, lambda cluster: self.game(cluster, task.terms), rivals, watch)

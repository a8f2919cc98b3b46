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
from core.money import money
from core.plans import Plan
from core.roads.legs import on_one_road
from core.solvers.optimum import optimum
from core.solvers.task import Group, Solution, Task
from core.totals import company_totals
from core.trips import Trip
from core.watch import Watch

CROWD = 60


class Cooperative(Model):
    name = "cooperative"
    title = "Cooperative"
    summary = "The highest total gain, with no payments: right when one company owns every truck."
    leader_rule = "loses least by leading, then lowest ticket"
    settled_text = "No switch raises the total"
    unsettled_text = "could raise the total by switching"
    option_titles = "Gets", "Total"
    options_text = "The last column is the change to the total of all trucks, which alone decides."
    common = True

    def leader_rank(self, trip: Trip) -> tuple[Decimal, str]:
        route = trip.route
        beyond_standard = trip.cost_of_leading - route.follower_saving + route.leader_saving
        return beyond_standard / route.distance_km, trip.ticket

    def solve(self, task: Task, watch: Watch) -> Solution:
        if task.method == "paper":
            return super().solve(task, watch)

        def rivals(cluster: Sequence[Trip], watch: Watch) -> Iterator[list[Group]]:
            # The market platoons only the seller's legs, so in a crowd it is slow and far behind.
            with_market = len(cluster) <= CROWD or on_one_road(cluster)
            for model in (Spontaneous(), EvenOut(), Score(), *[Market()] * with_market):
                # A model that refuses the cluster has no plan to beat.
                with suppress(Refusal):
                    if not watch.expired():
                        yield model.solve(Task([cluster], task.terms), watch).groups

        return optimum(task, lambda cluster: self.game(cluster, task.terms), rivals, watch)

    def warnings(self, plan: Plan) -> list[str]:
        companies = company_totals(plan.departures)
        if len(companies) < 2:
            return []
        text = f"{len(companies)} companies share this plan, and nobody is paid for leading."
        if losers := [f"{each.company} ({money(each.net)})" for each in companies if each.net < 0]:
            text += f" Left below zero: {', '.join(losers)}."
        return [text]

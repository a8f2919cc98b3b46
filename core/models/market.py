"""Market: leaders sell the places behind them."""

from collections.abc import Sequence

from core.models.base import Checker, Model, from_followers
from core.money import money
from core.plans import Departure, Seat
from core.regret.prices import PriceChecker
from core.solvers.price_war import refuse_if_crowded, trade
from core.solvers.task import Group, Solution, Task, cluster_by_cluster
from core.terms import Terms
from core.trips import Trip, price_grid
from core.watch import Watch


class Market(Model):
    name = "market"
    title = "Market"
    summary = "Leaders name a price for following, and every other truck takes the best offer."
    leader_rule = "it sells the places behind it"
    settled_text = "No leader gains by changing its price"
    unsettled_text = "would gain by changing price"
    has_methods = False

    def leader(self, group: Group) -> Trip:
        return group.trips[0]

    def payments(self, group: Group, lineup: Sequence[Trip]) -> list[int]:
        return from_followers(group.price or 0, len(lineup))

    def utility(self, trip: Trip, trucks: int, leads: bool, payment: int) -> float:
        return super().utility(trip, trucks, leads, payment) + payment

    def formula(self, departure: Departure, seat: Seat) -> str:
        price = f"the leader's price of {money(departure.price or 0)}"
        return price if seat.role == "follower" else f"{len(departure.seats) - 1} × {price}"

    def breaches(self, departure: Departure, terms: Terms) -> list[str]:
        faults = []
        if departure.price not in price_grid(departure.route, terms):
            faults.append("the price is not one of the price steps")
        if departure.time_min != departure.leader.ready_min:
            faults.append("the seller does not leave when ready")
        return faults

    def solve(self, task: Task, watch: Watch) -> Solution:
        for cluster in task.clusters:
            refuse_if_crowded(cluster, task.terms)
        return cluster_by_cluster(task, watch, lambda each, stage: trade(each, task.terms, stage))

    def checker(self, departures: Sequence[Departure], terms: Terms) -> Checker:
        return PriceChecker(departures, terms)

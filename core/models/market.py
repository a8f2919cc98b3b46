"""Market: leaders sell the seats behind them."""

from collections.abc import Sequence
from decimal import Decimal

from core.models.base import Checker, Model, to_leader
from core.plans import Departure
from core.regret.prices import PriceChecker
from core.roads.legs import Leg
from core.solvers.price_war import markets_in, run_price_war
from core.solvers.task import Group, Solution, Task, cluster_by_cluster
from core.terms import Terms
from core.trips import Trip, price_steps, price_until, queue_order
from core.watch import Watch


class Market(Model):
    name = "market"
    title = "Market"
    has_methods = False
    uses_prices = True
    utility_is_net = True

    def group_by_hand(self, trips: Sequence[Trip], time_min: int, step: Decimal | None) -> Group:
        price = None if step is None else price_until(trips[0].route.end, step)
        return Group(tuple(trips), time_min, price, price_step=step)

    def lineup(self, group: Group) -> list[Trip]:
        return [group.trips[0], *sorted(group.trips[1:], key=queue_order)]

    def payments_on(self, leg: Leg, group: Group) -> list[int]:
        if (step := group.price_step) is None:
            price = group.price or 0
        else:
            price = price_until(leg.end, step) - price_until(leg.start, step)
        return to_leader([price] * (len(leg.trips) - 1))

    def breaches(self, departure: Departure, terms: Terms) -> list[str]:
        faults = []
        step = price_steps(departure.route, terms).get(departure.price or 0)
        if departure.price is None or step is None or departure.price_step not in (step, None):
            faults.append("the price is not one of the price steps")
        if departure.time_min != departure.leader.ready_min and not departure.called:
            faults.append("the seller does not leave when ready")
        return faults

    def solve(self, task: Task, watch: Watch) -> Solution:
        """Runs a price war in each cluster.

        If a cluster had to be priced in parts, the plan counts as cut short.
        """
        markets = [part for cluster in task.clusters for part in markets_in(cluster, task.terms)]
        if len(markets) == len(task.clusters):
            return cluster_by_cluster(
                task, watch, lambda cluster, stage: run_price_war(cluster, task.terms, stage)
            )
        groups = []
        trucks_left = sum(map(len, markets))
        for market, stage in watch.each(markets):
            time_share = len(market) / trucks_left
            groups += run_price_war(market, task.terms, stage.with_time_share(time_share))
            trucks_left -= len(market)
        return Solution(groups, cut_short=True)

    def checker(self, departures: Sequence[Departure], terms: Terms) -> Checker:
        return PriceChecker(departures, terms)

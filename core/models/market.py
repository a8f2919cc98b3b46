"""Market: leaders sell the places behind them."""

from collections.abc import Sequence

from core.models.base import Checker, Model, to_leader
from core.money import money, plain
from core.plans import Departure, Seat
from core.regret.prices import PriceChecker
from core.roads.legs import Leg
from core.solvers.price_war import refuse_if_crowded, trade
from core.solvers.task import Group, Solution, Task, cluster_by_cluster
from core.terms import Terms
from core.trips import Trip, price_steps, price_until, queue_order
from core.watch import Watch


class Market(Model):
    name = "market"
    title = "Market"
    summary = "Leaders name a price for following, and every other truck takes the best offer."
    leader_rule = "it sells the places behind it"
    settled_text = "No leader gains by changing its price"
    unsettled_text = "would gain by changing price"
    has_methods = False
    utility_is_net = True

    def lineup(self, group: Group) -> list[Trip]:
        return [group.trips[0], *sorted(group.trips[1:], key=queue_order)]

    def payments_on(self, leg: Leg, group: Group) -> list[int]:
        if (step := group.price_step) is None:
            each = group.price or 0
        else:
            each = price_until(leg.end, step) - price_until(leg.start, step)
        return to_leader([each] * (len(leg.trips) - 1))

    def formula(self, departure: Departure, seat: Seat) -> str:
        legs, step = departure.legs, departure.price_step
        if step is None or legs[0].end.km == departure.route.distance_km:
            price = f"the leader's price of {money(departure.price or 0)}"
            return price if seat.role == "follower" else f"{len(departure.seats) - 1} × {price}"
        share = f"the leader's price, {plain(step * 100)}% of the standard saving"
        if seat.role == "leader":
            paid = " + ".join(str(money(-each.payment)) for each in departure.seats[1:])
            return f"{paid}, each {share} until they part"
        end = departure.legs_by_trip()[seat.trip.id][-1][0].end
        return f"{share} of {money(end.follower_saving)} over {plain(end.km)} km"

    def breaches(self, departure: Departure, terms: Terms) -> list[str]:
        faults = []
        step = price_steps(departure.route, terms).get(departure.price or 0)
        if departure.price is None or step is None or departure.price_step not in (step, None):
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

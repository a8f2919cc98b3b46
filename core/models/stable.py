"""Stable: the cooperative plan, with payments that leave the least reason to break away."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from core.models.base import Checker
from core.models.cooperative import Cooperative
from core.plans import Departure, platoon_savings
from core.roads.legs import Leg
from core.solvers.game import Coalition, Game
from core.solvers.one_road.game import OneRoadGame
from core.solvers.task import Group, Solution, Task
from core.terms import Terms
from core.trips import Trip
from core.watch import Watch

# The share of the time that goes to finding the plan. The rest goes to its payments.
OPTIMUM_SHARE = 0.75
# The solver is exact to about this many decimals of a hundredth. Nearer fractions are a tie.
FRACTION_DECIMALS = 3


class Stable(Cooperative):
    name = "stable"
    title = "Stable"
    in_paper = False
    builds_on = Cooperative.name
    utility_is_net = True
    pays_by_leg = False

    def payments(self, group: Group, lineup: Sequence[Trip], legs: Sequence[Leg]) -> list[int]:
        return [group.payments.get(trip.id, 0) for trip in lineup]

    def group_by_hand(self, trips: Sequence[Trip], time_min: int, step: Decimal | None) -> Group:
        """Returns a group whose payments split its gain or loss equally.

        Leftover hundredths go to the lowest tickets, one each.
        """
        group = Group(tuple(trips), time_min)
        before = self._nets_before_payments(group)
        share, leftover = divmod(sum(before.values()), len(trips))
        payments = {}
        for turn, trip in enumerate(sorted(trips, key=lambda trip: trip.ticket)):
            net = share + 1 if turn < leftover else share
            payments[trip.id] = net - before[trip.id]
        return replace(group, payments=payments)

    def breaches(self, departure: Departure, terms: Terms) -> list[str]:
        faults = super().breaches(departure, terms)
        seats = departure.seats
        if departure.made == "planned" and not departure.called:
            faults += [f"{seat.trip.truck} is left below zero" for seat in seats if seat.net < 0]
            return faults
        due = self.group_by_hand(departure.trips, departure.time_min, None).payments
        if any(seat.payment != due[seat.trip.id] for seat in seats):
            faults.append("its total is not split equally")
        return faults

    def checker(self, departures: Sequence[Departure], terms: Terms) -> Checker:
        from core.regret.breakaways import BreakawayChecker  # numpy is slow to import.

        return BreakawayChecker(departures, terms, self.leader_rank)

    def solve(self, task: Task, watch: Watch) -> Solution:
        """Finds the cooperative plan, unless the task brings it, and then sets the payments."""
        from core.solvers.one_road import least_core as on_one_road
        from core.solvers.shared_roads import least_core as on_shared_roads

        best = task.basis or super().solve(task, watch.with_time_share(OPTIMUM_SHARE).stage(0, 0.7))
        group_of = {group.trips[0].id: group for group in best.groups}

        def share_out(cluster: Sequence[Trip], watch: Watch) -> tuple[list[Group], bool]:
            """Returns the cluster's groups with payments, and whether the search for them ended."""
            game = self.game(cluster, task.terms)
            groups = (group_of[trip.id] for trip in cluster if trip.id in group_of)
            coalitions = list(_without_losses(game, game.coalitions(groups)))
            shares, finished = (
                on_one_road.stable_shares(game, coalitions, watch)
                if isinstance(game, OneRoadGame)
                else on_shared_roads.stable_shares(game, coalitions, best.prices, watch)
            )
            return [self._paid(game, coalition, shares) for coalition in coalitions], finished

        results = watch.stage(0.7, 1).in_parallel(task.clusters, share_out)
        return Solution(
            [group for groups, _ in results for group in groups],
            best.upper_bound,
            best.cut_short or not all(finished for _, finished in results),
        )

    def _paid(self, game: Game, coalition: Coalition, shares: Sequence[float]) -> Group:
        """Returns the coalition as a group, with the payments that bring each net to its share."""
        (group,) = game.groups([coalition])
        if len(group.trips) == 1:
            return group
        nets = _rounded(game, coalition, shares)
        before = self._nets_before_payments(group)
        payments = {trip_id: nets[game.player_of[trip_id]] - net for trip_id, net in before.items()}
        return replace(group, payments=payments)

    def _nets_before_payments(self, group: Group) -> dict[int, int]:
        """Returns each truck's saving minus its wait cost, by trip id."""
        lineup = self.lineup(group)
        return {
            trip.id: saving - trip.wait_cost(group.time_min)
            for trip, saving in zip(lineup, platoon_savings(lineup), strict=True)
        }


def _without_losses(game: Game, coalitions: Sequence[Coalition]) -> Iterator[Coalition]:
    """Yields the coalitions, but breaks up any that makes a loss into single trucks.

    A search that was cut short can leave such a platoon, and somebody would have to bear the loss.
    """
    for coalition in coalitions:
        if game.total([coalition]) >= 0:
            yield coalition
        else:
            yield from (game.soonest([player]) for player in coalition[1])


def _rounded(game: Game, coalition: Coalition, shares: Sequence[float]) -> dict[int, int]:
    """Returns each player's share in whole hundredths, adding up to the coalition's total.

    Shares are rounded down. The leftover hundredths go to the largest fractions, then by ticket.
    """
    players = coalition[1]
    exact = {player: max(0.0, round(shares[player], FRACTION_DECIMALS)) for player in players}
    nets = {player: math.floor(share) for player, share in exact.items()}
    in_line = sorted(
        players,
        key=lambda player: (
            round(nets[player] - exact[player], FRACTION_DECIMALS),
            game.trips[player].ticket,
        ),
    )
    total = round(game.total([coalition]))
    leftover = total - sum(nets.values())
    for player in in_line[: max(0, leftover)]:
        nets[player] += 1
    # With very large amounts the solver's error can exceed a hundredth. The richest absorbs that.
    richest = max(in_line, key=lambda player: nets[player])
    nets[richest] += total - sum(nets.values())
    return nets

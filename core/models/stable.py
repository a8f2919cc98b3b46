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
        """Its gain or loss is split equally. Leftover hundredths go by ticket."""
        group = Group(tuple(trips), time_min)
        before = self._nets_before_payments(group)
        each, leftover = divmod(sum(before.values()), len(trips))
        by_ticket = enumerate(sorted(trips, key=lambda trip: trip.ticket))
        payments = {trip.id: each + (n < leftover) - before[trip.id] for n, trip in by_ticket}
        return replace(group, payments=payments)

    def breaches(self, departure: Departure, terms: Terms) -> list[str]:
        faults, seats = super().breaches(departure, terms), departure.seats
        if departure.made == "planned":
            return faults + [f"{s.trip.truck} is left below zero" for s in seats if s.net < 0]
        due = self.group_by_hand(departure.trips, departure.time_min, None).payments
        is_equal = all(seat.payment == due[seat.trip.id] for seat in seats)
        return faults + ["its total is not split equally"] * (not is_equal)

    def checker(self, departures: Sequence[Departure], terms: Terms) -> Checker:
        from core.regret.breakaways import BreakawayChecker  # numpy is slow to import.

        return BreakawayChecker(departures, terms, self.leader_rank)

    def solve(self, task: Task, watch: Watch) -> Solution:
        from core.solvers.one_road import least_core as on_one_road
        from core.solvers.shared_roads import least_core as on_shared_roads

        best = task.basis or super().solve(task, watch.with_time_share(OPTIMUM_SHARE).stage(0, 0.7))
        group_of = {group.trips[0].id: group for group in best.groups}

        def share_out(cluster: Sequence[Trip], watch: Watch) -> tuple[list[Group], bool]:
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
        (group,) = game.groups([coalition])
        if len(group.trips) == 1:
            return group
        nets, before = _rounded(game, coalition, shares), self._nets_before_payments(group)
        payments = {trip_id: nets[game.player_of[trip_id]] - net for trip_id, net in before.items()}
        return replace(group, payments=payments)

    def _nets_before_payments(self, group: Group) -> dict[int, int]:
        lineup = self.lineup(group)
        return {
            trip.id: saving - trip.wait_cost(group.time_min)
            for trip, saving in zip(lineup, platoon_savings(lineup), strict=True)
        }


def _without_losses(game: Game, coalitions: Sequence[Coalition]) -> Iterator[Coalition]:
    """A search that was cut short can leave a platoon whose loss somebody would have to bear."""
    for coalition in coalitions:
        if game.total([coalition]) >= 0:
            yield coalition
        else:
            yield from (game.soonest([player]) for player in coalition[1])


def _rounded(game: Game, coalition: Coalition, shares: Sequence[float]) -> dict[int, int]:
    """Leftover hundredths go by largest fraction, then by ticket."""
    players = coalition[1]
    exact = {player: max(0.0, round(shares[player], FRACTION_DECIMALS)) for player in players}
    nets = {player: math.floor(share) for player, share in exact.items()}
    in_line = sorted(
        players, key=lambda p: (round(nets[p] - exact[p], FRACTION_DECIMALS), game.trips[p].ticket)
    )
    # With very large amounts the solver's error can exceed a hundredth. The richest absorbs that.
    leftover = round(game.total([coalition])) - sum(nets.values())
    for player in in_line[: max(0, leftover)]:
        nets[player] += 1
    nets[max(in_line, key=nets.__getitem__)] += round(game.total([coalition])) - sum(nets.values())
    return nets

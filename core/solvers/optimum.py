"""The cooperative optimum of a whole roster, with a proven bound when time runs out."""

import math
from collections.abc import Callable, Iterable, Sequence

from core.solvers.best_response import come_to_rest
from core.solvers.board import Board
from core.solvers.dealing import deal
from core.solvers.game import Game, Party
from core.solvers.runs import best_runs, is_exact_for
from core.solvers.task import Group, Solution, Task
from core.trips import Trip
from core.watch import Watch

# With more pairs of truck and time than this, HiGHS overruns its limit before it can help.
MAX_ARCS = 60_000
# The rest is kept for making sure that no other model does better on an unproven cluster.
SEARCH_SHARE = 0.85

Rivals = Callable[[Sequence[Trip], Watch], Iterable[list[Group]]]


class _Search:
    """The best plan and the best bound so far for one cluster."""

    def __init__(self, cluster: Sequence[Trip], game: Game, watch: Watch) -> None:
        self.cluster, self.game = cluster, game
        runs = best_runs(game, watch)
        self.parties = game.parties(deal(cluster, game.limit)) if runs is None else runs
        self.total = game.total(self.parties)
        exact = runs is not None and is_exact_for(game)
        self.bound = self.total if exact else _simple_bound(game)

    def __len__(self) -> int:
        return len(self.cluster)

    @property
    def proven(self) -> bool:
        return self.bound <= self.total

    def offer(self, parties: Sequence[Party], watch: Watch) -> None:
        """Polish a plan by local search, and keep it if it is the best."""
        game = self.game
        *_, polished = come_to_rest(Board(game, parties), game.queue, watch)
        for candidate in (parties, polished.parties):
            gainful = [party for party in candidate if game.total([party]) > 0]
            placed = {player for _, players in gainful for player in players}
            if (total := game.total(gainful)) > self.total:
                singles = [game.soonest([each]) for each in game.queue if each not in placed]
                self.parties, self.total = gainful + singles, total

    def branch_and_bound(self, watch: Watch) -> None:
        game = self.game
        if watch.expired() or sum(map(len, game.within_reach.values())) > MAX_ARCS:
            return
        from core.solvers.mip import Program  # HiGHS and numpy are slow to import.

        parties, bound = Program(game).solve(self.parties, watch)
        if parties is not None:
            self.offer(parties, watch)
        if math.isfinite(bound):
            self.bound = min(self.bound, max(self.total, math.floor(bound + 0.01)))


def optimum(
    task: Task, game_of: Callable[[Sequence[Trip]], Game], rivals: Rivals, watch: Watch
) -> Solution:
    """`rivals` gives other models' plans for a cluster, which the result must not fall below."""
    searches = [
        _Search(cluster, game_of(cluster), stage)
        for cluster, stage in watch.stage(0, 0.05).each(task.clusters)
    ]
    known = [{group.trips[0].id: group for group in plan} for plan in task.to_beat]
    unproven = sorted((search for search in searches if not search.proven), key=len)
    for search, stage in watch.with_time_share(0.5).stage(0.05, 0.1).each(unproven):
        search.offer(search.parties, stage)

    # Smallest first: the time that they leave unused goes to the larger ones.
    trucks_left = sum(map(len, unproven))
    for search, stage in watch.with_time_share(SEARCH_SHARE).stage(0.1, 0.9).each(unproven):
        search.branch_and_bound(stage.with_time_share(min(1, 2 * len(search) / trucks_left)))
        trucks_left -= len(search)

    unproven = [search for search in unproven if not search.proven]
    for search, stage in watch.stage(0.9, 1).each(unproven):
        plans = [[plan[trip.id] for trip in search.cluster if trip.id in plan] for plan in known]
        for groups in plans or rivals(search.cluster, stage):
            search.offer(search.game.parties(groups), stage)
    return Solution(
        [group for search in searches for group in search.game.groups(search.parties)],
        upper_bound=round(sum(max(search.bound, search.total) for search in searches)),
        cut_short=not all(search.proven for search in searches),
    )


def _simple_bound(game: Game) -> float:
    """As if nobody waited, and every platoon were full and had the cheapest leader."""
    if game.limit == 1:
        return 0.0
    cheapest_lead = game.trips[0].cost_of_leading
    return math.floor(
        sum(max(0, stake.as_follower - cheapest_lead / game.limit) for stake in game.stakes) + 1e-6
    )

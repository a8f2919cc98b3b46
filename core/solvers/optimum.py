"""The cooperative optimum of a whole roster, with a proven bound when time runs out."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING

from core.solvers.best_response import come_to_rest
from core.solvers.board import Board
from core.solvers.dealing import deal
from core.solvers.game import Game, Party
from core.solvers.runs import best_runs, is_exact_for
from core.solvers.task import Group, Solution, Task
from core.trips import Trip
from core.watch import Watch

if TYPE_CHECKING:
    from core.solvers.mip import Program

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
        self._watch, self._start, self._tried_s = watch, self.parties, 0.0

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

    def dive(self, watch: Watch) -> None:
        if not watch.expired() and (program := self._program()):
            self._take(*program.dive(watch))
        self._start = self.parties

    def branch_and_bound(self, watch: Watch) -> None:
        """Always from the same start, so that a proven plan never depends on the clock."""
        allowed_s = watch.seconds_left()
        if allowed_s > 2 * self._tried_s and (program := self._program()):
            self._tried_s, earlier = allowed_s, (self.parties, self.total)
            self.parties, self.total = self._start, self.game.total(self._start)
            self._take(*program.solve(self._start, watch))
            if earlier[1] > self.total:
                self.parties, self.total = earlier

    def _program(self) -> "Program | None":
        # HiGHS and numpy are slow to import.
        from core.solvers.highs import MAX_ARCS
        from core.solvers.mip import Program

        return Program(self.game) if self.game.arcs <= MAX_ARCS else None

    def _take(self, parties: list[Party] | None, bound: float) -> None:
        if parties is not None:
            self.offer(parties, self._watch)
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

    searching = watch.with_time_share(SEARCH_SHARE)
    searching.stage(0.1, 0.2).in_parallel([s for s in unproven if not s.proven], _Search.dive)
    # A second round spends the time that the first left over.
    for stage in (searching.stage(0.2, 0.8), searching.stage(0.8, 0.9)):
        _prove([search for search in unproven if not search.proven], stage)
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


def _prove(searches: Sequence[_Search], watch: Watch) -> None:
    """Smallest first: the time that they leave unused goes to the larger ones."""
    largest_first = searches[::-1]
    trucks_left = dict(zip(largest_first, accumulate(map(len, largest_first)), strict=True))

    def prove(search: _Search, watch: Watch) -> None:
        share = 1.5 * watch.cores * len(search) / trucks_left[search]
        search.branch_and_bound(watch.with_time_share(min(1, share)))

    watch.in_parallel(searches, prove)


def _simple_bound(game: Game) -> float:
    """As if nobody waited, and every platoon were full and had the cheapest leader."""
    if game.limit == 1:
        return 0.0
    cheapest_lead = game.trips[0].cost_of_leading
    return math.floor(
        sum(max(0, stake.as_follower - cheapest_lead / game.limit) for stake in game.stakes) + 1e-6
    )

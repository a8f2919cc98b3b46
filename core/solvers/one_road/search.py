"""Which algorithms the cooperative optimum of a cluster on one road goes through."""

import math
from collections.abc import Sequence

from core.solvers.game import Coalition
from core.solvers.one_road.game import OneRoadGame
from core.solvers.one_road.runs import best_runs, is_exact_for
from core.solvers.search import Search
from core.solvers.spontaneous import deal
from core.trips import Trip
from core.watch import Watch

# A dense cluster's program keeps about this many pairs of truck and time, and pools the rest.
POOLED_ARCS = 12_000


class OneRoadSearch(Search):
    game: OneRoadGame

    def __init__(self, cluster: Sequence[Trip], game: OneRoadGame, watch: Watch) -> None:
        runs = best_runs(game, watch)
        start = game.coalitions(deal(cluster, game.limit)) if runs is None else runs
        exact = runs is not None and is_exact_for(game)
        bound = game.total(start) if exact else _simple_bound(game)
        super().__init__(cluster, game, start, bound, watch)

    def improve(self, watch: Watch) -> None:
        self.take(*self._dive(POOLED_ARCS, watch))

    def solve_exactly(
        self, start: list[Coalition], watch: Watch
    ) -> tuple[list[Coalition] | None, float]:
        """Runs branch and bound. A cluster too dense for that gets a dive with more arcs."""
        from core.solvers.highs import MAX_ARCS
        from core.solvers.one_road.mip import Program

        if self.game.arcs > MAX_ARCS:
            return self._dive(2 * POOLED_ARCS, watch)
        return Program(self.game).solve(start, watch)

    def _dive(self, pooled_arcs: int, watch: Watch) -> tuple[list[Coalition] | None, float]:
        """Returns a plan and a bound from rounding the linear program.

        A dense cluster keeps about `pooled_arcs` arcs, and pools the rest. One that is too large
        even for that gets neither plan nor bound.
        """
        # HiGHS and numpy are slow to import.
        from core.solvers.highs import MAX_ARCS
        from core.solvers.one_road.mip import Program

        if self.game.arcs <= MAX_ARCS:
            return Program(self.game).dive(watch)
        own_times = max(2, pooled_arcs // len(self))
        if own_times * len(self) > MAX_ARCS:
            return None, math.inf
        return Program(self.game, own_times).dive(watch)


def _simple_bound(game: OneRoadGame) -> float:
    """Returns the total if nobody waited, and every platoon were full with the best leader."""
    if game.limit == 1:
        return 0.0
    cheapest_lead = game.trips[0].cost_of_leading
    return math.floor(
        sum(max(0, stake.as_follower - cheapest_lead / game.limit) for stake in game.stakes) + 1e-6
    )

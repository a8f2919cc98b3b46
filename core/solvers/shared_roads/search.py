"""Which algorithms the cooperative optimum of a cluster on shared roads goes through."""

import math
from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING

from core.solvers.game import Coalition
from core.solvers.search import Search
from core.solvers.shared_roads.game import SMALL_LIMIT, RoadGame
from core.solvers.shared_roads.greedy import quick_plans
from core.solvers.spontaneous import deal
from core.trips import Trip
from core.watch import Watch

if TYPE_CHECKING:
    from core.solvers.shared_roads.set_packing import Options, SetPacking

# The most departures that one mixed-integer program regroups, in the first and the second pass.
SHORT_STRETCH, LONG_STRETCH = 40, 90


class RoadSearch(Search):
    game: RoadGame

    def __init__(self, cluster: Sequence[Trip], game: RoadGame, watch: Watch) -> None:
        starts = quick_plans(game, watch.with_time_share(0.5))
        start = max(starts or [game.coalitions(deal(cluster, game.limit))], key=game.total)
        bound = math.floor(sum(game.most_saved)) if game.limit > 1 else 0
        super().__init__(cluster, game, start, bound, watch)
        self._packing: SetPacking | None = None

    def improve(self, watch: Watch) -> None:
        """Runs the flow program if platoons can be large, and set packing if pricing settles."""
        # HiGHS is slow to import.
        from core.solvers.shared_roads import flow_program, set_packing

        game = self.game
        if game.limit >= SMALL_LIMIT:
            platoons, prices = flow_program.dive(game, watch)
            self.take(platoons, math.inf if prices is None else sum(prices))
            self.prices = {game.trips[player].id: each for player, each in enumerate(prices or ())}
        if self.proven or not game.pricing_settles:
            return
        self._packing = packing = set_packing.SetPacking(game)
        self.take(None, packing.generate(self.coalitions, watch.with_time_share(0.6)))
        self._regroup(packing, SHORT_STRETCH, set_packing.QUICK, watch)
        self._regroup(packing, LONG_STRETCH, set_packing.THOROUGH, watch)

    def solve_exactly(
        self, start: list[Coalition], watch: Watch
    ) -> tuple[list[Coalition] | None, float]:
        return self._packing.prove(start, watch) if self._packing else (None, math.inf)

    def _regroup(self, packing: "SetPacking", most: int, options: "Options", watch: Watch) -> None:
        """Cuts the plan into stretches of at most `most` departures, and regroups each."""
        if self.proven or watch.expired():
            return
        coalitions = sorted(self.coalitions)
        size = math.ceil(len(coalitions) / math.ceil(len(coalitions) / most))
        stretches = [coalitions[start : start + size] for start in range(0, len(coalitions), size)]
        regrouped = watch.in_parallel(
            stretches, lambda stretch, stage: packing.regroup(stretch, options, stage)
        )
        self.take(list(chain.from_iterable(regrouped)))

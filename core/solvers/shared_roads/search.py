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
    from core.solvers.shared_roads.listing import Platoons
    from core.solvers.shared_roads.set_packing import Options, SetPacking

# The most departures that one mixed-integer program regroups, in the first and the second pass.
SHORT_STRETCH, LONG_STRETCH = 40, 90
# Listed platoons are kept from the first plan until the search if there are at most this many for
# each truck. Otherwise they are listed again, since all clusters' lists would fill the memory.
KEPT_A_TRUCK = 150
# Within this share of the bound, a plan is not worth the mixed-integer programs' time.
SMALL_GAP = 0.01
# Rounds that regroup half of a listed plan go on until the gap is small. They are counted in the
# cluster's trucks times the rounds. The first few gain most, so they are played whatever the gap.
FIRST_TRUCK_ROUNDS, MAX_TRUCK_ROUNDS = 1_500, 15_000
# Among this many trucks the first beam search seldom misses the optimum. Each further truck allows
# one round.
FEW_TRUCKS = 45


class RoadSearch(Search):
    game: RoadGame

    def __init__(self, cluster: Sequence[Trip], game: RoadGame, watch: Watch) -> None:
        from core.solvers.shared_roads.listing import list_platoons  # numpy is slow to import.

        listed = list_platoons(game, watch)
        self._is_listed = listed is not None
        self._listed = listed if listed and len(listed) <= KEPT_A_TRUCK * len(cluster) else None
        if listed is None:
            starts = quick_plans(game, watch.with_time_share(0.5))
            start = max(starts or [game.coalitions(deal(cluster, game.limit))], key=game.total)
        else:
            start = listed.best_first().coalitions(game)
        bound = math.floor(sum(game.most_saved)) if game.limit > 1 else 0
        super().__init__(cluster, game, start, bound, watch)
        self._packing: SetPacking | None = None

    def polish(self, watch: Watch) -> None:
        """Spares a listed cluster the local search, since beam search gains more in that time."""
        if not self._is_listed:
            super().polish(watch)

    def improve(self, watch: Watch) -> None:
        """Runs the flow program if platoons can be large, and set packing if pricing settles.

        Set packing lists its columns if platoons are small, and otherwise generates them.
        """
        # HiGHS is slow to import.
        from core.solvers.shared_roads import flow_program, listing, set_packing

        game = self.game
        if game.limit >= SMALL_LIMIT:
            platoons, prices = flow_program.dive(game, watch)
            self.take(platoons, math.inf if prices is None else sum(prices))
            self.prices = {game.trips[player].id: each for player, each in enumerate(prices or ())}
        if self.proven or not game.pricing_settles:
            return
        self._packing = packing = set_packing.SetPacking(game)
        listed, self._listed = self._listed or listing.list_platoons(game, watch), None
        if listed is None:
            self.take(None, packing.generate(self.coalitions, watch.with_time_share(0.6)))
        else:
            self._search_among(listed, packing, watch)
            if self._has_small_gap:
                return
        self._regroup(packing, SHORT_STRETCH, set_packing.QUICK, watch)
        self._regroup(packing, LONG_STRETCH, set_packing.THOROUGH, watch)

    def solve_exactly(
        self, start: list[Coalition], watch: Watch
    ) -> tuple[list[Coalition] | None, float]:
        return self._packing.prove(start, watch) if self._packing else (None, math.inf)

    @property
    def _has_small_gap(self) -> bool:
        return self.total >= (1 - SMALL_GAP) * self.bound

    def _search_among(self, listed: "Platoons", packing: "SetPacking", watch: Watch) -> None:
        """Prices the trucks, and runs beam searches until the gap is small.

        `packing` gets the prices, and the best columns too if the gap stays large.
        """
        from core.solvers.shared_roads.listed_prices import lowest_prices
        from core.solvers.shared_roads.listed_search import ListedSearch
        from core.solvers.shared_roads.set_packing import is_provable

        game = self.game
        prices = lowest_prices(listed, watch.with_time_share(0.7))
        self.take(None, prices.sum())
        if self.proven:
            return
        # Even when time is up this is worth its while: a beam of one plan is quick.
        search = ListedSearch(listed, prices, game.queue, watch)
        # Where the optimum can be proven it often lies more than a small gap below the bound.
        truck_rounds = FIRST_TRUCK_ROUNDS if is_provable(game) else MAX_TRUCK_ROUNDS
        most_rounds = min(truck_rounds // len(self), len(self) - FEW_TRUCKS)
        for rounds in range(1, most_rounds + 1):
            gap = 0 if rounds * len(self) <= FIRST_TRUCK_ROUNDS else SMALL_GAP
            if search.total >= (1 - gap) * self.bound or watch.expired():
                break
            search.regroup_half(watch)
        self.take(max(search.plan.coalitions(game), self.coalitions, key=game.total))
        is_done = self._has_small_gap or watch.expired()
        packing.adopt(prices[:-1].tolist(), [] if is_done else search.promising.coalitions(game))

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

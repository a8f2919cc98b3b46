"""A good plan among listed platoons: a beam search over all trucks, then over half at a time."""

import numpy as np

from core.roads.pricing import Floats, Integers
from core.solvers.shared_roads.beam import beam_search
from core.solvers.shared_roads.listed_prices import smoothed
from core.solvers.shared_roads.listing import Platoons
from core.watch import Watch

# For each truck, this many platoons are kept for regrouping, and this many for the first search.
KEPT_A_TRUCK, SEARCHED_A_TRUCK = 60, 20
WIDTH = 150
# In a cluster of up to this many trucks, the dearest trucks choose first. In a longer one they
# choose in order of time, so that a partial plan soon shows what its choices cost.
SHORT_CLUSTER = 400


class ListedSearch:
    """Holds the best `plan` so far. Its draws are seeded, so it always finds the same plans."""

    def __init__(self, listed: Platoons, prices: Floats, queue: list[int], watch: Watch) -> None:
        trucks = len(queue)
        self._chance = np.random.default_rng(0)
        self._kept = listed.best(prices, KEPT_A_TRUCK * trucks)
        self._prices = smoothed(self._kept, prices)
        self.promising = self._kept.best(self._prices, SEARCHED_A_TRUCK * trucks)
        self._order: Integers = np.array(queue)
        if trucks <= SHORT_CLUSTER:
            self._order = np.argsort(-self._prices[:-1], kind="stable")
        self.plan = beam_search(self.promising, self._prices, self._order, WIDTH, watch)

    @property
    def total(self) -> float:
        return float(self.plan.nets.sum())

    def regroup_half(self, watch: Watch) -> None:
        """Breaks up half of the platoons, and keeps a new grouping of their trucks unless worse.

        A platoon that falls far short of its trucks' prices is more likely to be drawn.
        """
        gains = self.plan.gains(self._prices)
        shortfalls = gains.max(initial=0) - gains
        mean_shortfall = shortfalls.sum() / max(1, len(gains))
        draws = (1 + mean_shortfall + shortfalls) * self._chance.random(len(gains))
        staying = self.plan.only(np.argsort(draws, kind="stable")[: len(draws) // 2])
        is_free = np.ones(len(self._prices), dtype=bool)
        is_free[staying.members] = False
        is_free[staying.nobody] = True
        options = self._kept.only(np.flatnonzero(is_free[self._kept.members].all(axis=0)))
        order = self._order[is_free[self._order]]
        regrouped = beam_search(options, smoothed(options, self._prices), order, WIDTH, watch)
        if staying.nets.sum() + regrouped.nets.sum() >= self.total:
            self.plan = Platoons.joined([staying, regrouped])

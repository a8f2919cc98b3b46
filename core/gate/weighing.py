"""Weighs leaving now against staying, for all trucks and all futures at once.

This is a linear program of two stages, smoothed with entropy. Each candidate departure gets a
weight. In every future, the weights of a truck's departures, now or later, must add up to one.
A truck's price in a future is what it is worth there, and its price now is the mean of those.
Sinkhorn's iteration finds the prices: it raises that of a truck whose weights add up to too much.
"""

import numpy as np
from numpy.typing import NDArray

from core.gate.candidates import grown_platoons, joined, lone_trucks
from core.gate.outlook import PRESENT, Outlook

# Each round grows candidates at the prices so far, and then adjusts the prices.
ROUNDS = 4
STEPS_A_ROUND = 10
STEPS_AFTER_CALLS = 6
# As shares of a typical saving: the difference in net that changes a weight by a factor of e, in
# the first round and in the last; and the noise that makes equal trucks pick different partners.
FIRST_SMOOTHING, LAST_SMOOTHING = 0.1, 0.02
NOISE = 0.1
FIRST_PRICE_SHARE = 0.3
# A full step would overshoot, since all trucks of a candidate move at once.
STEP_SHARE = 1.5
LARGEST_EXPONENT = 30


class Weighing:
    """`surplus` and `weight` are by candidate, and `leaves_now` is a share from 0 to 1 by slot."""

    def __init__(self, outlook: Outlook, size: int, chance: np.random.Generator) -> None:
        self._outlook, self._size, self._chance = outlook, size, chance
        self._typical_saving = 1 + float(outlook.follower_saving[outlook.is_in_scene].mean())
        self.is_called = np.zeros(outlook.slots, dtype=bool)
        self.candidates = lone_trucks(outlook, size)
        # The extra last column is the price of the −1 that fills a short row: always zero.
        self._prices = np.zeros((PRESENT + 1, outlook.slots + 1))
        self._prices[:, :-1] = FIRST_PRICE_SHARE * outlook.follower_saving
        for smoothing in np.geomspace(FIRST_SMOOTHING, LAST_SMOOTHING, ROUNDS):
            self._grow(NOISE)
            self._adjust_prices(smoothing, STEPS_A_ROUND)

    def weigh_again_without(self, called_slots: list[int]) -> None:
        self.is_called[called_slots] = True
        has_called = np.append(self.is_called, False)[self.candidates.slots].any(axis=1)
        self.candidates = self.candidates.only(np.flatnonzero(~has_called))
        if called_slots:
            self._grow(NOISE / 2)
        self._adjust_prices(LAST_SMOOTHING, STEPS_AFTER_CALLS)

    def best_first(self, rows: NDArray[np.bool_]) -> list[int]:
        """Returns the chosen rows of the candidates, the highest surplus first."""
        chosen = np.flatnonzero(rows)
        return list(chosen[np.argsort(-self.surplus[chosen], kind="stable")].tolist())

    def _grow(self, noise: float) -> None:
        outlook = self._outlook
        self._prices[PRESENT] = self._prices[:PRESENT].mean(axis=0)
        prices = self._chance.random(outlook.wait_cost.shape, dtype=np.float32)
        prices *= -noise * self._typical_saving
        prices += self._prices[:, None, :-1].astype(np.float32)
        grown = grown_platoons(outlook, prices, self.is_called, self._size)
        self.candidates = joined(self.candidates, *grown)

    def _adjust_prices(self, smoothing_share: float, steps: int) -> None:
        candidates, prices = self.candidates, self._prices
        smoothing = smoothing_share * self._typical_saving
        width = prices.shape[1]
        # By position and candidate, the index of a truck's price in the flattened array.
        cells = (candidates.scene * width + candidates.slots.T % width).copy()
        is_open = np.append(self._outlook.is_in_scene[:PRESENT], np.zeros((PRESENT, 1), bool), 1)
        is_open[:, : self._outlook.here_count] = ~self.is_called[: self._outlook.here_count]
        for _ in range(steps):
            prices[PRESENT] = prices[:PRESENT].mean(axis=0)
            self.surplus = candidates.net - prices.ravel()[cells].sum(axis=0)
            exponent = (self.surplus / smoothing).clip(-LARGEST_EXPONENT, LARGEST_EXPONENT)
            self.weight = np.exp(exponent)
            weights = np.bincount(cells.ravel(), np.tile(self.weight, self._size), prices.size)
            weights = weights.reshape(prices.shape)
            totals = np.where(is_open, weights[:PRESENT] + weights[PRESENT], 1)
            prices[:PRESENT] += smoothing * np.log(totals) * STEP_SHARE / self._size
        self.leaves_now = weights[PRESENT] / totals.mean(axis=0)

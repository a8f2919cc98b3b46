"""Equal splits of each coalition's total, and the distance from them as an objective for HiGHS."""

from collections.abc import Sequence

import highspy
import numpy as np
from numpy.typing import NDArray

from core.solvers import highs
from core.solvers.game import Coalition, Game
from core.watch import Watch

# Tried in turn. HiGHS's quadratic solver can fail with none, and cycle with as much as 1e-8.
REGULARISATIONS = (1e-10, 1e-12)


class EqualSplits:
    def __init__(self, game: Game, coalitions: Sequence[Coalition]) -> None:
        self.coalition_of = np.zeros(len(game.trips), dtype=int)
        for number, (_, players) in enumerate(coalitions):
            self.coalition_of[list(players)] = number
        self.totals = np.array([game.total([coalition]) for coalition in coalitions], dtype=float)
        self.shares = self.in_proportion(np.ones(len(game.trips)))

    def in_proportion(self, weights: NDArray[np.float64]) -> NDArray[np.float64]:
        """Each coalition's total split by these weights, or equally where they are all zero."""
        weights = weights + (np.bincount(self.coalition_of, weights) == 0)[self.coalition_of]
        return weights * (self.totals / np.bincount(self.coalition_of, weights))[self.coalition_of]


def add_distance(solver: highspy.Highs, target: NDArray[np.float64]) -> None:
    """Minimise the squared distance of the first columns from `target`."""
    columns, shares = solver.getNumCol(), np.arange(len(target), dtype=np.int32)
    solver.changeColsCost(len(shares), shares, -target)
    starts = np.minimum(np.arange(columns + 1), len(shares)).astype(np.int32)
    triangular = int(highspy.HessianFormat.kTriangular)
    solver.passHessian(columns, len(shares), triangular, starts, shares, np.ones(len(shares)))
    solver.setOptionValue("qp_iteration_limit", 5 * columns + 1_000)


def run_quadratic(solver: highspy.Highs, watch: Watch) -> bool:
    """Whether it reached a proven optimum."""
    for regularisation in REGULARISATIONS:
        solver.setOptionValue("qp_regularization_value", regularisation)
        if highs.run(solver, watch):
            return True
    return False

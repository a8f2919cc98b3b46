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
    """Each coalition's total, split equally among its players.

    `coalition_of` and `shares` have an entry for each player, and `totals` one for each coalition.
    """

    def __init__(self, game: Game, coalitions: Sequence[Coalition]) -> None:
        self.coalition_of = np.zeros(len(game.trips), dtype=int)
        for number, (_, players) in enumerate(coalitions):
            self.coalition_of[list(players)] = number
        self.totals = np.array([game.total([coalition]) for coalition in coalitions], dtype=float)
        self.shares = self.in_proportion(np.ones(len(game.trips)))

    def in_proportion(self, weights: NDArray[np.float64]) -> NDArray[np.float64]:
        """Returns shares that split each total by these weights, or equally if all are zero."""
        has_no_weight = np.bincount(self.coalition_of, weights) == 0
        weights = np.where(has_no_weight[self.coalition_of], weights + 1, weights)
        share_per_weight = self.totals / np.bincount(self.coalition_of, weights)
        return weights * share_per_weight[self.coalition_of]


def add_distance(solver: highspy.Highs, target: NDArray[np.float64]) -> None:
    """Makes the solver minimise the squared distance of its first columns from `target`."""
    columns = solver.getNumCol()
    shares = np.arange(len(target), dtype=np.int32)
    # Half the squared distance is ½ x² − target × x, plus a constant.
    solver.changeColsCost(len(shares), shares, -target)
    starts = np.minimum(np.arange(columns + 1), len(shares)).astype(np.int32)
    triangular = int(highspy.HessianFormat.kTriangular)
    solver.passHessian(columns, len(shares), triangular, starts, shares, np.ones(len(shares)))
    solver.setOptionValue("qp_iteration_limit", 5 * columns + 1_000)


def run_quadratic(solver: highspy.Highs, watch: Watch) -> bool:
    """Solves the quadratic program, and returns whether it reached a proven optimum."""
    for regularisation in REGULARISATIONS:
        solver.setOptionValue("qp_regularization_value", regularisation)
        if highs.run(solver, watch):
            return True
    return False

"""Cancel reaches into every kind of program that HiGHS solves."""

import highspy
import numpy as np
import pytest

from core.errors import Cancelled
from core.solvers import highs
from core.solvers.equal_splits import add_distance
from core.watch import Watch

SIZE = 1_200


def hard_program():
    """Dense enough that HiGHS needs many seconds."""
    chance, solver = np.random.default_rng(0), highs.new_solver()
    solver.addVars(SIZE, np.zeros(SIZE), np.ones(SIZE))
    solver.changeColsCost(SIZE, np.arange(SIZE, dtype=np.int32), -chance.random(SIZE))
    rows, columns = np.nonzero(chance.random((SIZE, SIZE)) < 0.1)
    highs.add_rows(solver, SIZE, -highspy.kHighsInf, 10, (rows, columns, chance.random(len(rows))))
    return solver


@pytest.mark.parametrize("kind", ["linear", "quadratic"])
def test_cancel_interrupts_highs_instead_of_waiting_for_it(kind):
    solver, looks = hard_program(), iter([False])
    if kind == "quadratic":
        add_distance(solver, np.full(SIZE, 0.3))
    watch = Watch(cancelled=lambda: next(looks, True))
    with pytest.raises(Cancelled):
        # HiGHS keeps one thread count for each thread, and other tests use another.
        Watch().in_parallel([[solver]], lambda *_: highs.run(solver, watch))
    assert solver.getModelStatus() == highspy.HighsModelStatus.kInterrupt

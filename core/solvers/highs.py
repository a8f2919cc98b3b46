"""Running HiGHS quietly, under a watch."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.watch import Watch

# With more pairs of truck and time than this, HiGHS overruns its limit before it can help.
MAX_ARCS = 60_000
POLL_S = 0.05
# highspy has this callback, but neither a property nor a type hint for it.
_QUADRATIC_INTERRUPT = highspy.cb.HighsCallbackType.kHighsCallbackQpInterrupt  # type: ignore[attr-defined]


def new_solver() -> highspy.Highs:
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.silent()
    solver.setOptionValue("threads", 1)
    return solver


def run(solver: highspy.Highs, watch: Watch, *, brief: bool = False) -> bool:
    """Solves the model, and returns whether it reached a proven optimum. Raises Cancelled.

    A `brief` run cannot be interrupted, since it ends sooner than an interruption can be set up.
    """
    if watch.expired():
        return False
    # HiGHS counts its limit over all runs of one model.
    solver.setOptionValue("time_limit", solver.getRunTime() + max(watch.seconds_left(), 1e-3))
    with nullcontext() if brief else _interrupted_by(watch, solver):
        solver.run()
    watch.expired()  # Raises Cancelled if that is why HiGHS stopped.
    return bool(solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)


@contextmanager
def _interrupted_by(watch: Watch, solver: highspy.Highs) -> Iterator[None]:
    """Stops the solver, inside this block, when time is up or the user cancels.

    The simplex and quadratic solvers would call back at every step, and wait for Python's lock each
    time. So another thread follows the watch, and subscribes to those two only when it is time to
    stop.
    """
    stop = threading.Event()
    ended = threading.Event()
    seldom_called = solver.cbMipInterrupt, solver.cbIpmInterrupt
    often_called = solver.cbSimplexInterrupt, solver.callbacks[int(_QUADRATIC_INTERRUPT)]

    def interrupt(event: highspy.HighsCallbackEvent) -> None:
        event.interrupt(stop.is_set())

    def follow() -> None:
        while not ended.wait(POLL_S):
            if watch.cancelled() or watch.seconds_left() <= 0:
                stop.set()
                for callback in often_called:
                    callback.subscribe(interrupt)
                return

    for callback in seldom_called:
        callback.subscribe(interrupt)
    follower = threading.Thread(target=follow, daemon=True)
    follower.start()
    try:
        yield
    finally:
        ended.set()
        follower.join()
        for callback in (*seldom_called, *often_called):
            callback.unsubscribe(interrupt)


def make_whole(solver: highspy.Highs, columns: ArrayLike, *, whole: bool = True) -> None:
    """Restricts these columns to whole numbers, or with `whole=False` lifts that restriction."""
    indexes = np.asarray(columns, dtype=np.int32)
    kind = highspy.HighsVarType.kInteger if whole else highspy.HighsVarType.kContinuous
    solver.changeColsIntegrality(len(indexes), indexes, np.full(len(indexes), int(kind), np.uint8))


def branch_and_bound(
    solver: highspy.Highs, start: ArrayLike, watch: Watch
) -> tuple[NDArray[np.float64] | None, float]:
    """Returns the best solution found from `start`, or None, and a bound that may be infinite."""
    solver.setOptionValue("mip_rel_gap", 0.0)
    # Totals are whole hundredths, so a smaller gap proves the optimum.
    solver.setOptionValue("mip_abs_gap", 0.9)
    warm = highspy.HighsSolution()
    warm.col_value = np.asarray(start, dtype=float).tolist()
    solver.setSolution(warm)
    if watch.expired():
        return None, math.inf
    run(solver, watch)
    info, solution = solver.getInfo(), solver.getSolution()
    bound = info.mip_dual_bound if info.valid else math.inf
    values = np.array(solution.col_value) if solution.value_valid else None
    return values, bound


def add_rows(
    solver: highspy.Highs,
    rows: int,
    lower: ArrayLike,
    upper: ArrayLike,
    *terms: tuple[ArrayLike, ArrayLike, ArrayLike],
) -> None:
    """Adds `rows` constraints, each of the form lower ≤ the sum of factor × column ≤ upper.

    Each term is (rows, columns, factors), as arrays or single numbers that numpy broadcasts
    together. Rows are counted from the first new one. For example, ([0, 1], [5, 6], -1) puts −1 ×
    column 5 in the first new row, and −1 × column 6 in the second.
    """
    entries = [np.broadcast_arrays(*term) for term in terms]
    row, column, factor = map(np.concatenate, zip(*entries, strict=True))
    order = np.argsort(row, kind="stable")
    solver.addRows(
        rows,
        np.full(rows, lower, dtype=float),
        np.full(rows, upper, dtype=float),
        len(order),
        np.searchsorted(row[order], np.arange(rows)).astype(np.int32),
        column[order].astype(np.int32),
        factor[order].astype(float),
    )

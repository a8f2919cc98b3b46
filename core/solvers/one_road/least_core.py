"""Stable shares on one road: the least core, and in it the point nearest to equal splits.

There are too many breakaway platoons to list. But the best one at a given minute is the optimum of
a transportation problem (one leader, 1 to limit − 1 followers), so by duality "it gains at most ε"
holds exactly when there are `toll`, `seat`, `pair` and `slack` values for that minute with

    share + slack + toll          ≥ a truck's worth as leader, less its wait cost
    share + slack + seat − pair   ≥ its worth as follower, less its wait cost
    toll + (limit − 1) × seat − pair + the sum of the slacks ≤ ε

where all but `toll` are zero or more. That is two rows for each truck and minute within its reach,
and one where every truck loses the same by leading.
"""

from collections.abc import Sequence

import highspy
import numpy as np

from core.solvers import highs
from core.solvers.equal_splits import EqualSplits, add_distance, run_quadratic
from core.solvers.game import Coalition
from core.solvers.one_road.game import OneRoadGame
from core.watch import Watch


def stable_shares(
    game: OneRoadGame, coalitions: Sequence[Coalition], watch: Watch
) -> tuple[list[float], bool]:
    """Each player's net in hundredths, and whether time allowed both steps to finish."""
    splits = EqualSplits(game, coalitions)
    coalition_of, totals, equal = splits.coalition_of, splits.totals, splits.shares
    if not totals.any():
        return equal.tolist(), True
    if watch.expired() or game.arcs > highs.MAX_ARCS:
        return equal.tolist(), False
    # HiGHS's tolerances are absolute, so the amounts are scaled to suit them.
    unit = max(stake.ceiling for stake in game.stakes) / 100
    solver = _least_core_program(game, coalition_of, totals, unit)

    def shares() -> list[float]:
        return [unit * each for each in solver.getSolution().col_value[: len(equal)]]

    if not highs.run(solver, watch):
        return equal.tolist(), False
    in_least_core = shares()
    _aim_at(solver, equal / unit)
    return (shares(), True) if run_quadratic(solver, watch) else (in_least_core, False)


def _least_core_program(
    game: OneRoadGame, coalition_of: np.ndarray, totals: np.ndarray, unit: float
) -> highspy.Highs:
    """The players' shares are its first columns, and ε its last."""
    arcs = [(p, t) for t, players in game.within_reach.items() if len(players) > 1 for p in players]
    share = np.array([player for player, _ in arcs])
    times, slot = np.unique([time_min for _, time_min in arcs], return_inverse=True)
    wait = np.array([game.trips[player].wait_cost(time_min) for player, time_min in arcs])
    as_leader, as_follower = (np.array(game.stakes)[share, :2].T - wait) / unit
    players, each_arc, each_slot = len(coalition_of), np.arange(len(arcs)), np.arange(len(times))
    # Where leading costs all the same, a breakaway is simply two to `limit` followers, less that.
    lead_costs = {trip.cost_of_leading for trip in game.trips}
    slot_columns = 2 if len(lead_costs) == 1 else 3
    slack, inf = players + each_arc, highspy.kHighsInf
    seat, pair, toll = (players + len(arcs) + k * len(times) + each_slot for k in range(3))
    epsilon = players + len(arcs) + slot_columns * len(times)

    solver = highs.new_solver()
    solver.setOptionValue("presolve", "off")
    lower = np.zeros(epsilon + 1)
    lower[toll[0] : epsilon] = -inf
    solver.addVars(len(lower), lower, np.full(len(lower), inf))
    solver.changeColCost(epsilon, 1)
    own = (each_arc, share, 1), (each_arc, slack, 1)
    seated = (each_arc, seat[slot], 1), (each_arc, pair[slot], -1)
    highs.add_rows(solver, len(arcs), as_follower, inf, *own, *seated)
    most, gain = (
        np.minimum(np.bincount(slot), game.limit),
        ((slot, slack, 1), (each_slot, epsilon, -1)),
    )
    if len(lead_costs) == 1:
        sizes = (each_slot, seat, most), (each_slot, pair, -2)
        highs.add_rows(solver, len(times), -inf, min(lead_costs) / unit, *gain, *sizes)
    else:
        highs.add_rows(solver, len(arcs), as_leader, inf, *own, (each_arc, toll[slot], 1))
        sizes = (each_slot, seat, most - 1), (each_slot, pair, -1)
        highs.add_rows(solver, len(times), -inf, 0, *gain, *sizes, (each_slot, toll, 1))
    highs.add_rows(
        solver, len(totals), totals / unit, totals / unit, (coalition_of, np.arange(players), 1)
    )
    return solver


def _aim_at(solver: highspy.Highs, target: np.ndarray) -> None:
    """Keep ε at its least, and minimise the squared distance of the shares from `target`."""
    epsilon, least = solver.getNumCol() - 1, solver.getObjectiveValue()
    basis, solution = solver.getBasis(), solver.getSolution()
    solver.changeColBounds(epsilon, least, least)
    solver.changeColCost(epsilon, 0)
    add_distance(solver, target)
    solver.setOptionValue("qp_allow_hot_start", True)
    solver.setSolution(solution)
    solver.setBasis(basis)

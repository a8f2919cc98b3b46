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
    """Returns each player's net in hundredths, and whether both steps finished.

    The first step finds the least core, and the second its point nearest to equal splits.
    """
    splits = EqualSplits(game, coalitions)
    totals = splits.totals
    equal = splits.shares
    if not totals.any():
        return equal.tolist(), True
    if watch.expired() or game.arcs > highs.MAX_ARCS:
        return equal.tolist(), False
    # HiGHS's tolerances are absolute, so the amounts are scaled to suit them.
    unit = max(stake.ceiling for stake in game.stakes) / 100
    solver = _least_core_program(game, splits.coalition_of, totals, unit)

    def shares() -> list[float]:
        return [unit * each for each in solver.getSolution().col_value[: len(equal)]]

    if not highs.run(solver, watch):
        return equal.tolist(), False
    in_least_core = shares()
    _aim_at(solver, equal / unit)
    if run_quadratic(solver, watch):
        return shares(), True
    return in_least_core, False


def _least_core_program(
    game: OneRoadGame, coalition_of: np.ndarray, totals: np.ndarray, unit: float
) -> highspy.Highs:
    """Returns the linear program that minimises ε, as the module's docstring sets it out.

    An arc is a player at a minute, and a slot is a minute. The columns are a share for each player,
    a slack for each arc, a seat, a pair and perhaps a toll for each slot, and last ε.
    """
    arcs = [
        (player, time_min)
        for time_min, players in game.within_reach.items()
        if len(players) > 1
        for player in players
    ]
    times, slot = np.unique([time_min for _, time_min in arcs], return_inverse=True)
    wait_cost = np.array([game.trips[player].wait_cost(time_min) for player, time_min in arcs])
    each_arc = np.arange(len(arcs))
    each_slot = np.arange(len(times))
    # Where leading costs every truck the same, a breakaway gains what two to `limit` followers
    # would, minus that cost. Then it needs no tolls.
    lead_costs = {trip.cost_of_leading for trip in game.trips}
    has_tolls = len(lead_costs) > 1

    # The numbers of the columns. `share` and `slack` go by arc, and the next three by slot.
    players = len(coalition_of)
    share = np.array([player for player, _ in arcs])
    slack = players + each_arc
    seat = players + len(arcs) + each_slot
    pair = seat + len(times)
    toll = pair + len(times)
    epsilon = players + len(arcs) + (3 if has_tolls else 2) * len(times)

    inf = highspy.kHighsInf
    solver = highs.new_solver()
    solver.setOptionValue("presolve", "off")
    lower = np.zeros(epsilon + 1)
    lower[toll[0] : epsilon] = -inf
    solver.addVars(len(lower), lower, np.full(len(lower), inf))
    solver.changeColCost(epsilon, 1)

    as_leader, as_follower = (np.array(game.stakes)[share, :2].T - wait_cost) / unit
    own = (each_arc, share, 1), (each_arc, slack, 1)
    seated = (each_arc, seat[slot], 1), (each_arc, pair[slot], -1)
    highs.add_rows(solver, len(arcs), as_follower, inf, *own, *seated)
    most_trucks = np.minimum(np.bincount(slot), game.limit)
    gain = (slot, slack, 1), (each_slot, epsilon, -1)
    if has_tolls:
        highs.add_rows(solver, len(arcs), as_leader, inf, *own, (each_arc, toll[slot], 1))
        sizes = (each_slot, seat, most_trucks - 1), (each_slot, pair, -1)
        highs.add_rows(solver, len(times), -inf, 0, *gain, *sizes, (each_slot, toll, 1))
    else:
        sizes = (each_slot, seat, most_trucks), (each_slot, pair, -2)
        highs.add_rows(solver, len(times), -inf, min(lead_costs) / unit, *gain, *sizes)
    # The shares of each coalition add up to its total.
    highs.add_rows(
        solver, len(totals), totals / unit, totals / unit, (coalition_of, np.arange(players), 1)
    )
    return solver


def _aim_at(solver: highspy.Highs, target: np.ndarray) -> None:
    """Changes the solved program to hold ε, and to bring the shares nearest to `target`."""
    epsilon = solver.getNumCol() - 1
    least = solver.getObjectiveValue()
    basis = solver.getBasis()
    solution = solver.getSolution()
    solver.changeColBounds(epsilon, least, least)
    solver.changeColCost(epsilon, 0)
    add_distance(solver, target)
    solver.setOptionValue("qp_allow_hot_start", True)
    solver.setSolution(solution)
    solver.setBasis(basis)

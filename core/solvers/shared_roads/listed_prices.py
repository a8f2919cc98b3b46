"""Prices for the trucks of listed platoons: the duals of set packing's linear program."""

import highspy
import numpy as np

from core.roads.pricing import Floats
from core.solvers import highs
from core.solvers.shared_roads.listing import Platoons
from core.solvers.shared_roads.set_packing import MAX_ROUNDS, NOISE, packing_program
from core.watch import Watch

# As a share of the mean price: the difference in gain that changes a weight by a factor of e.
SMOOTHING = 0.03
SMOOTHING_STEPS = 20
LARGEST_EXPONENT = 30
# A truck whose platoons weigh even less than this lowers its price no faster.
LEAST_WEIGHT = 0.05
# Rough prices come from a few steps at each of these smoothings, over so many platoons a truck.
ROUGH_SMOOTHINGS, ROUGH_STEPS, ROUGH_A_TRUCK = (0.15, 0.07), 8, 15


def lowest_prices(platoons: Platoons, watch: Watch) -> Floats:
    """Returns prices at which no platoon gains, so that their sum is an upper bound.

    It is the linear program's optimum, unless rounds or time ran out. Each round hands HiGHS only
    each truck's best platoons at the prices so far.
    """
    solver = packing_program(platoons.nobody)
    solver.setOptionValue("presolve", "off")
    prices = _rough_prices(platoons)
    gains = platoons.gains(prices)
    lowest = _raised(platoons, prices, gains)
    is_column = np.zeros(len(platoons), dtype=bool)
    new = platoons.best_of_each(gains, np.arange(len(platoons)))
    for _ in range(MAX_ROUNDS):
        if not len(new):
            break
        is_column[new] = True
        _add_columns(solver, platoons.only(new))
        if not highs.run(solver, watch):
            break
        prices = np.append(solver.getSolution().row_dual, 0).clip(0)
        gains = platoons.gains(prices)
        lowest = min(lowest, _raised(platoons, prices, gains), key=np.sum)
        new = platoons.best_of_each(gains, np.flatnonzero((gains > NOISE) & ~is_column))
    return lowest


def smoothed(
    platoons: Platoons, prices: Floats, share: float = SMOOTHING, steps: int = SMOOTHING_STEPS
) -> Floats:
    """Returns prices near these that also tell how many good platoons each truck can choose from.

    A platoon's weight grows exponentially with its gain. Sinkhorn's iteration moves each price
    until the weights of the truck's platoons add up to one. Such prices guide a search better than
    the linear program's, which are one extreme of many equally good ones.
    """
    smoothing = share * (1 + prices.mean())
    for _ in range(steps):
        exponents = platoons.gains(prices) / smoothing
        weights = np.exp(exponents.clip(-LARGEST_EXPONENT, LARGEST_EXPONENT))
        totals = np.bincount(platoons.members.ravel(), np.tile(weights, 3), len(prices))
        # A full step would overshoot, since all trucks of a platoon move at once.
        prices = (prices + smoothing * np.log(totals.clip(LEAST_WEIGHT)) / 2).clip(0)
        prices[platoons.nobody] = 0
    return prices


def _rough_prices(platoons: Platoons) -> Floats:
    """Returns prices that are a few percent off the best, in a fraction of the simplex's time."""
    prices = _raised(platoons, np.zeros(platoons.nobody + 1), platoons.nets)
    for share in ROUGH_SMOOTHINGS:
        each_trucks_best = platoons.best_of_each(platoons.gains(prices), np.arange(len(platoons)))
        best = platoons.best(prices, ROUGH_A_TRUCK * platoons.nobody)
        weighed = Platoons.joined([best, platoons.only(each_trucks_best)])
        prices = smoothed(weighed, prices, share, ROUGH_STEPS)
    return prices


def _raised(platoons: Platoons, prices: Floats, gains: Floats) -> Floats:
    """Returns the prices, each raised by the most that one of its platoons gains for each truck."""
    gaining = np.flatnonzero(gains > 0)
    members = platoons.members.take(gaining, axis=1)
    gain_per_truck = gains[gaining] / np.where(members[2] == platoons.nobody, 2, 3)
    raises = np.zeros(len(prices))
    for trucks in members:
        np.maximum.at(raises, trucks, gain_per_truck)
    raises[platoons.nobody] = 0
    return prices + raises


def _add_columns(solver: highspy.Highs, platoons: Platoons) -> None:
    members = platoons.members.T
    is_truck = members != platoons.nobody
    sizes = is_truck.sum(axis=1, dtype=np.int32)
    rows = members[is_truck].astype(np.int32)
    solver.addCols(
        len(platoons),
        platoons.nets,
        np.zeros(len(platoons)),
        np.full(len(platoons), highspy.kHighsInf),
        len(rows),
        np.cumsum(sizes, dtype=np.int32) - sizes,
        rows,
        np.ones(len(rows)),
    )

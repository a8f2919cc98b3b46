"""The cooperative optimum as set packing on HiGHS: a column a platoon, and a row a truck.

Column generation solves the linear program without listing every platoon. Its duals give a bound
at every round, and mixed-integer programs choose among its columns, a stretch of time at a time.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, compress

import highspy
import numpy as np

from core.solvers import highs
from core.solvers.game import Coalition
from core.solvers.shared_roads.game import RoadGame
from core.solvers.shared_roads.listing import earlier_in_reach
from core.watch import Watch

# A gain of at most this many hundredths is only HiGHS's rounding.
NOISE = 1e-4
MAX_ROUNDS = 60
# A stretch keeps this many columns for each of its trucks: those nearest to their prices.
COLUMNS_A_TRUCK = 12
# A cluster that has at most this many possible platoons can be proven by listing them.
MAX_LISTED = 40_000
_PRIMAL_SIMPLEX = 4
Options = dict[str, int]
# HiGHS stops after its first node. Its slower heuristics add about a percent on a crowded ferry.
THOROUGH: Options = {"mip_max_nodes": 1}
QUICK: Options = THOROUGH | {
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
}


class SetPacking:
    def __init__(self, game: RoadGame) -> None:
        self._game = game
        # The columns with their nets, by leader.
        self._columns: dict[int, dict[Coalition, int]] = defaultdict(dict)
        # With these as prices no platoon gains, so their sum is a bound.
        self._prices: list[float] = game.ceilings

    def generate(self, start: Iterable[Coalition], watch: Watch) -> float:
        """Generates columns, beginning with the plan `start`, and returns an upper bound.

        The bound is the linear program's optimum, unless rounds or time ran out.
        """
        game = self._game
        solver = packing_program(len(self._prices))
        solver.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
        solver.setOptionValue("presolve", "off")
        prices = np.zeros(len(self._prices))
        new = self._keep(start)
        for _ in range(MAX_ROUNDS):
            if new:
                _add_columns(solver, new)
                if not highs.run(solver, watch):
                    break
                prices = np.array(solver.getSolution().row_dual).clip(0)
            findings = game.pricing.search(prices, watch, NOISE)
            if findings is None:
                break
            self._prices = min(self._prices, (prices + findings.raises).tolist(), key=sum)
            new = self._keep(game.soonest(platoon.trucks) for platoon in findings.platoons)
            if not new:
                break
        return sum(self._prices)

    def adopt(self, prices: list[float], columns: Iterable[Coalition] = ()) -> None:
        """Takes prices at which no platoon gains, and columns, in place of generating them."""
        self._prices = prices
        self._keep(columns)

    def regroup(
        self, stretch: Sequence[Coalition], options: Options, watch: Watch
    ) -> list[Coalition]:
        """Returns the best platoons found among the columns for the trucks of this stretch."""
        free = {player for _, players in stretch for player in players}
        columns = [
            (coalition, net)
            for leader in sorted(free & self._columns.keys())
            for coalition, net in self._columns[leader].items()
            if free.issuperset(coalition[1])
        ]
        columns.sort(key=self._shortfall)
        return self._choose(stretch, columns[: COLUMNS_A_TRUCK * len(free)], options, watch)[0]

    def prove(
        self, start: Sequence[Coalition], watch: Watch
    ) -> tuple[list[Coalition] | None, float]:
        """Returns the best plan found and an upper bound, by listing every possible platoon.

        If there are too many to list, it returns None and infinity.
        """
        if (listed := _every_platoon(self._game, watch)) is None:
            return None, math.inf
        # A better plan has no platoon that falls further short of its prices than the gap.
        gap = sum(self._prices) - self._game.total(start)
        promising = [column for column in listed if self._shortfall(column) <= gap]
        return self._choose(start, promising, {}, watch)

    def _keep(self, coalitions: Iterable[Coalition]) -> dict[Coalition, int]:
        """Stores the platoons among these coalitions, and returns the new ones with their nets."""
        new = {}
        for coalition in coalitions:
            _, players = coalition
            if len(players) > 1:
                known = self._columns[players[0]]
                if coalition not in known:
                    known[coalition] = new[coalition] = self._game.net(coalition)
        return new

    def _shortfall(self, column: tuple[Coalition, int]) -> float:
        """Returns how far a platoon's net falls short of the sum of its trucks' prices."""
        (_, players), net = column
        return sum(map(self._prices.__getitem__, players)) - net

    def _choose(
        self,
        start: Sequence[Coalition],
        columns: Iterable[tuple[Coalition, int]],
        options: Options,
        watch: Watch,
    ) -> tuple[list[Coalition], float]:
        """Returns the best set of platoons that share no truck, and a bound on its net.

        It chooses among `columns` and the platoons of `start`, which is also the fallback.
        """
        nets = {
            coalition: self._game.net(coalition) for coalition in start if len(coalition[1]) > 1
        }
        in_start = len(nets)
        nets |= dict(columns)
        if not nets:
            return [], 0
        solver = packing_program(len(self._prices))
        for name, value in options.items():
            solver.setOptionValue(name, value)
        _add_columns(solver, nets)
        highs.make_whole(solver, np.arange(len(nets)))
        warm = np.arange(len(nets)) < in_start
        values, bound = highs.branch_and_bound(solver, warm, watch)
        is_chosen = warm if values is None else values > 0.5
        return list(compress(nets, is_chosen)), bound


def packing_program(trucks: int) -> highspy.Highs:
    """Returns a program without columns, whose rows let each truck leave at most once."""
    solver = highs.new_solver()
    none = np.zeros(0, dtype=int)
    highs.add_rows(solver, trucks, -highspy.kHighsInf, 1, (none, none, none))
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return solver


def _add_columns(solver: highspy.Highs, nets: Mapping[Coalition, int]) -> None:
    sizes = np.array([len(players) for _, players in nets], dtype=np.int32)
    rows = np.fromiter(chain.from_iterable(players for _, players in nets), dtype=np.int32)
    solver.addCols(
        len(nets),
        np.fromiter(nets.values(), dtype=float),
        np.zeros(len(nets)),
        np.full(len(nets), highspy.kHighsInf),
        len(rows),
        np.cumsum(sizes, dtype=np.int32) - sizes,
        rows,
        np.ones(len(rows)),
    )


def is_provable(game: RoadGame) -> bool:
    """Returns whether the cluster has so few possible platoons that `prove` lists them all."""
    count = 0
    for _, others in earlier_in_reach(game):
        for size in range(1, min(game.limit, len(others) + 1)):
            count += math.comb(len(others), size)
            if count > MAX_LISTED:
                return False
    return True


def _every_platoon(game: RoadGame, watch: Watch) -> list[tuple[Coalition, int]] | None:
    """Returns every platoon that gains, with its net.

    Returns None if there are too many to list, or time ran out.
    """
    if not is_provable(game):
        return None

    def extend(players: list[int], net: int, others: list[int]) -> Iterator[tuple[Coalition, int]]:
        """Yields these players' platoon if it gains, and those that add some of `others`."""
        time_min = game.ready_min[players[0]]
        if net > 0:
            yield (time_min, tuple(sorted(players))), net
        if len(players) < game.limit:
            for index, other in enumerate(others):
                added = game.partings.added_saving(other, players)
                added -= game.trips[other].wait_cost(time_min)
                yield from extend([*players, other], net + added, others[:index])

    listed: list[tuple[Coalition, int]] = []
    for player, others in earlier_in_reach(game):
        if watch.expired():
            return None
        listed += extend([player], 0, others)
    return listed

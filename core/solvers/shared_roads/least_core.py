"""Stable shares on shared roads: breakaways become rows as pricing finds them.

Each round a linear program gives the least gain that the known breakaways allow, and a quadratic
one the shares nearest to equal splits that keep to it. When pricing finds no larger gain at those
shares, they are right for every breakaway.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

import highspy
import numpy as np

from core.roads.pricing import Floats
from core.solvers import highs
from core.solvers.equal_splits import EqualSplits, add_distance, run_quadratic
from core.solvers.game import Coalition
from core.solvers.shared_roads.flow_program import shares_near_least_core
from core.solvers.shared_roads.game import SMALL_LIMIT, RoadGame
from core.watch import Watch

# In hundredths: how far shares may miss a row.
TOLERANCE = 1e-4
MAX_ROUNDS = 120
_INF = highspy.kHighsInf
Breakaway = tuple[int, ...]


def stable_shares(
    game: RoadGame, coalitions: Sequence[Coalition], prices: Mapping[int, float], watch: Watch
) -> tuple[list[float], bool]:
    """Returns each player's net, and whether these are the final stable shares.

    If the rounds do not end, it tries the flow program too, and returns the shares that left the
    smallest breakaway gain.
    """
    splits = EqualSplits(game, coalitions)
    if not splits.totals.any():
        return splits.shares.tolist(), True
    best_gain, best_shares = math.inf, splits.shares
    if game.pricing_settles:
        rows = _Rows(splits, max(game.most_saved) / 100)
        shares = splits.shares
        rounds = watch.with_time_share(1 if game.limit <= SMALL_LIMIT else 0.6)
        for _ in range(MAX_ROUNDS):
            findings = game.pricing.search(shares, rounds, rows.least_gain + TOLERANCE)
            if findings is None:
                break
            if not findings.platoons:
                return shares.tolist(), rows.is_nearest
            if findings.platoons[0].gain < best_gain:
                best_gain, best_shares = findings.platoons[0].gain, shares
            nets = {each.trucks: game.net(game.soonest(each.trucks)) for each in findings.platoons}
            if not rows.add(nets, rounds):
                break
            shares = rows.nearest(rounds)
    if weights := shares_near_least_core(game, coalitions, prices, watch.with_time_share(0.9)):
        shares = splits.in_proportion(np.array(weights))
        findings = game.pricing.search(shares, watch)
        if findings is None or not findings.platoons or findings.platoons[0].gain < best_gain:
            return shares.tolist(), False
    return best_shares.tolist(), False


class _Rows:
    """The breakaways known so far, each as a row: its players' shares + the gain ≥ its net.

    HiGHS's tolerances are absolute, so the amounts that it sees are divided by `unit`.
    """

    def __init__(self, splits: EqualSplits, unit: float) -> None:
        self._splits = splits
        self._unit = unit
        self._nets: dict[Breakaway, int] = {}
        self._projected: dict[tuple[object, ...], Floats] = {}
        self._gain_column = len(splits.shares)
        self._linear = self._shares_program(range(self._gain_column))
        self._linear.addCol(1, 0, _INF, 0, np.zeros(0, dtype=np.int32), np.zeros(0))
        self.least_gain = 0.0
        self.is_nearest = True

    def add(self, nets: Mapping[Breakaway, int], watch: Watch) -> bool:
        """Adds these breakaways, and works out `least_gain` again.

        Returns False if none was new, or if HiGHS did not finish.
        """
        new = {players: net for players, net in nets.items() if players not in self._nets}
        self._nets |= new
        self._at_least(self._linear, {(*each, self._gain_column): net for each, net in new.items()})
        if not new or not highs.run(self._linear, watch):
            return False
        self.least_gain = self._unit * self._linear.getObjectiveValue()
        return True

    def nearest(self, watch: Watch) -> Floats:
        """Returns the shares nearest to equal splits that hold breakaways to `least_gain`.

        Where HiGHS finds none, the linear program's shares stand in, and `is_nearest` becomes
        false.
        """
        self.is_nearest = True
        shares = self._splits.shares.copy()
        equal = shares.tolist()
        # Each row slows HiGHS down, so a breakaway is left out until the shares let it gain too
        # much.
        wanted = {each for each in self._nets if self._gains_too_much(each, equal)}
        while True:
            for players, breakaways in self._linked(sorted(wanted)):
                shares[players] = self._project(players, breakaways, watch)
            values = shares.tolist()
            broken = {
                each for each in self._nets.keys() - wanted if self._gains_too_much(each, values)
            }
            if not broken or watch.expired():
                return shares
            wanted |= broken

    def _gains_too_much(self, players: Breakaway, shares: list[float]) -> bool:
        gain = self._nets[players] - sum(map(shares.__getitem__, players))
        return gain > self.least_gain + TOLERANCE / 2

    def _linked(
        self, breakaways: Iterable[Breakaway]
    ) -> Iterator[tuple[list[int], list[Breakaway]]]:
        """Yields the players and breakaways of each set of coalitions that breakaways link.

        The sets do not affect each other, and HiGHS is quicker on one at a time.
        """
        coalition_of = self._splits.coalition_of.tolist()
        touching: dict[int, list[Breakaway]] = {}
        for players in breakaways:
            for coalition in {coalition_of[player] for player in players}:
                touching.setdefault(coalition, []).append(players)
        while touching:
            # `linked` grows while it is walked. `rows` is a set that keeps its order.
            linked = [next(iter(touching))]
            coalitions = []
            rows: dict[Breakaway, None] = {}
            for coalition in linked:
                if coalition in touching:
                    coalitions.append(coalition)
                    new = [each for each in touching.pop(coalition) if each not in rows]
                    rows |= dict.fromkeys(new)
                    linked += (coalition_of[player] for player in chain.from_iterable(new))
            yield (
                np.flatnonzero(np.isin(self._splits.coalition_of, coalitions)).tolist(),
                list(rows),
            )

    def _project(self, players: list[int], breakaways: list[Breakaway], watch: Watch) -> Floats:
        """Returns these players' shares nearest to equal splits, given these breakaways."""
        key = round(self.least_gain, 6), *breakaways
        if key not in self._projected:
            solver = self._shares_program(players)
            column_of = {player: column for column, player in enumerate(players)}
            allowed = self.least_gain + TOLERANCE / 10
            rows = {
                tuple(column_of[player] for player in breakaway): self._nets[breakaway] - allowed
                for breakaway in breakaways
            }
            self._at_least(solver, rows)
            add_distance(solver, self._splits.shares[players] / self._unit)
            if not run_quadratic(solver, watch):
                self.is_nearest = False
                return self._unit * np.array(self._linear.getSolution().col_value)[players]
            self._projected[key] = self._unit * np.array(solver.getSolution().col_value)
        return self._projected[key]

    def _shares_program(self, players: Sequence[int]) -> highspy.Highs:
        """Returns a program with a share for each player, adding up to each coalition's total."""
        solver = highs.new_solver()
        solver.addVars(len(players), np.zeros(len(players)), np.full(len(players), _INF))
        coalitions, row = np.unique(self._splits.coalition_of[list(players)], return_inverse=True)
        totals = self._splits.totals[coalitions] / self._unit
        highs.add_rows(solver, len(coalitions), totals, totals, (row, np.arange(len(players)), 1))
        return solver

    def _at_least(self, solver: highspy.Highs, sums: Mapping[tuple[int, ...], float]) -> None:
        """Adds a row for each tuple of columns, which must add up to at least its amount."""
        row = np.repeat(np.arange(len(sums)), np.fromiter(map(len, sums), dtype=int))
        columns = np.fromiter(chain.from_iterable(sums), dtype=int)
        lower = np.fromiter(sums.values(), dtype=float) / self._unit
        highs.add_rows(solver, len(sums), lower, _INF, (row, columns, 1))

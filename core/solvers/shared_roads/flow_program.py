"""A linear relaxation for large platoons, on which column generation stalls.

Each minute has a tree of the points at which its trucks part. A truck has a column for each point
up to which it could follow; beyond it, it heads a branch. A stretch counts its branches, and needs
one for any truck that drives it. The program lets any truck lead, and holds the size limit only on
average, so its optimum is a bound. Its solutions are nearly whole.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import highspy
import numpy as np

from core.solvers import highs
from core.solvers.game import Coalition
from core.solvers.shared_roads.game import RoadGame
from core.solvers.shared_roads.greedy import split
from core.watch import Watch

WHOLE = 1e-5
ROUNDED_DOWN = 0.3
# Departures this many minutes apart hardly affect each other, so a dive rounds them together.
APART_MIN = 25
MAX_ENTRIES = 2_000_000
# A long cluster is solved in parts of at least this many arcs and minutes, each looking ahead.
PART_ARCS, PART_MIN, AHEAD_MIN = 2_000, 30, 12
# In sharing, a breakaway's gain counts this much beside the distance from equal splits, which is
# measured in these shares of the largest saving.
GAIN_WEIGHT = 1_000
DISTANCE_STEPS = (0, 0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 1)
_INF = highspy.kHighsInf


class _Stretch(NamedTuple):
    """From the point before up to `point`."""

    point: int
    # The column that counts its branches, and the row that sums their heads.
    branches: int
    heads_row: int
    # The row that sums the trucks on it, if they need counting.
    trucks_row: int | None


def dive(game: RoadGame, watch: Watch) -> tuple[list[Coalition], list[float] | None]:
    """Platoons for as much as time allows, and if that is all, prices at which none gains."""
    prices = [0.0] * len(game.trips)
    platoons: list[Coalition] = []
    for minutes, ahead in _parts(game):
        program = _FlowProgram(game, [*minutes, *ahead], watch)
        if (duals := program.relax(prices, watch)) is None:
            return platoons, None
        for player in {player for time_min in minutes for player in game.within_reach[time_min]}:
            prices[player] = max(prices[player], duals[player])
        platoons += program.dive(minutes, [p for _, players in platoons for p in players], watch)
    return platoons, prices


def shares_near_least_core(
    game: RoadGame, coalitions: Sequence[Coalition], prices: Mapping[int, float], watch: Watch
) -> list[float] | None:
    """Nets that leave breakaways little gain. Each coalition's may need scaling to its total.

    For a long cluster they are the optimum's `prices`, which come by trip id if they are known.
    """
    parts = list(_parts(game))
    if len(parts) == 1 and (
        shares := _FlowProgram(game, parts[0][0], watch).share(coalitions, watch)
    ):
        return shares
    known = [prices[trip.id] for trip in game.trips if trip.id in prices]
    return known or dive(game, watch)[1]


def _parts(game: RoadGame) -> Iterator[tuple[list[int], list[int]]]:
    times = [time_min for time_min, players in game.within_reach.items() if len(players) > 1]
    start = arcs = 0
    for end, time_min in enumerate(times, 1):
        arcs += len(game.within_reach[time_min])
        is_full = arcs >= PART_ARCS and times[start] + PART_MIN <= time_min < times[-1] - AHEAD_MIN
        if is_full or end == len(times):
            yield times[start:end], times[end : bisect_right(times, time_min + AHEAD_MIN)]
            start, arcs = end, 0


class _FlowProgram:
    """Its first rows are the trucks'."""

    def __init__(self, game: RoadGame, minutes: Sequence[int], watch: Watch) -> None:
        self._game = game
        self._gains: list[float] = []
        self._bounds: list[tuple[float, float]] = [(-_INF, 1)] * len(game.trips)
        self._entries: list[tuple[int, int, float]] = []
        # Each truck's minutes with their columns, and each minute's column of departures.
        self._choices: dict[int, list[tuple[int, slice]]] = defaultdict(list)
        self._departures: dict[int, int] = {}
        # The columns that stand for leaving before these minutes.
        self._earlier: list[int] = []
        self._solver = highs.new_solver()
        for time_min in minutes:
            if len(self._entries) <= MAX_ENTRIES and not watch.expired():
                players = game.within_reach[time_min]
                self._add_minute(time_min, sorted(players, key=game.partings.route_of.__getitem__))
        self._is_whole = len(self._departures) == len(minutes)

    def relax(self, prices: Sequence[float], watch: Watch) -> list[float] | None:
        """The trucks' duals, which are at least their `prices`. None if time or room ran out."""
        for player in filter(prices.__getitem__, self._choices):
            self._earlier.append(self._column(prices[player]))
            self._entries.append((player, self._earlier[-1], 1))
        return self._duals({}, watch)

    def share(self, coalitions: Sequence[Coalition], watch: Watch) -> list[float] | None:
        """As the dual of the least core, with the squared distance from equal splits in steps."""
        self._bounds[: len(self._game.trips)] = [(-_INF, 0)] * len(self._game.trips)
        self._row(-_INF, GAIN_WEIGHT, [(column, 1) for column in self._departures.values()])
        ranges, scale = {}, max(self._game.most_saved)
        for coalition in coalitions:
            total, players = self._game.total([coalition]), coalition[1]
            ranges[whole := self._column(-total)] = -_INF, _INF
            for player in players:
                self._entries.append((player, whole, -1))
                for (start, end), sign in product(pairwise(DISTANCE_STEPS), (1, -1)):
                    column = self._column(-sign * total / len(players) - scale * (start + end) / 2)
                    ranges[column] = 0, end - start
                    self._entries.append((player, column, -sign))
        return self._duals(ranges, watch)

    def _duals(self, ranges: Mapping[int, tuple[float, float]], watch: Watch) -> list[float] | None:
        """Columns without a range are zero or more."""
        if not self._is_whole:
            return None
        solver, columns = self._solver, len(self._gains)
        solver.addVars(columns, np.zeros(columns), np.full(columns, _INF))
        for column, (least, most) in ranges.items():
            solver.changeColBounds(column, least, most)
        solver.changeColsCost(columns, np.arange(columns, dtype=np.int32), np.array(self._gains))
        solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
        rows, entered, factors = np.array(self._entries).T
        lower, upper = np.array(self._bounds).T
        highs.add_rows(solver, len(lower), lower, upper, (rows, entered, factors))
        if not highs.run(solver, watch):
            return None
        return [max(0.0, dual) for dual in solver.getSolution().row_dual[: len(self._game.trips)]]

    def dive(self, minutes: Sequence[int], gone: Iterable[int], watch: Watch) -> list[Coalition]:
        """The platoons of these minutes, by rounding their numbers a few at a time."""
        solver, times = self._solver, np.array(minutes)
        counts = np.array([self._departures[time_min] for time_min in minutes], dtype=np.int32)
        for column in self._earlier:
            solver.changeColBounds(column, 0, 0)
        for player in self._choices.keys() & gone:
            solver.changeRowBounds(player, -_INF, 0)
            del self._choices[player]
        values = np.array(solver.getSolution().col_value)
        while highs.run(solver, watch):
            values = np.array(solver.getSolution().col_value)
            fractions, chosen = (values[counts] + WHOLE) % 1, []
            while fractions.max() > 2 * WHOLE:
                chosen.append(counts[best := fractions.argmax()])
                fractions[np.abs(times - times[best]) < APART_MIN] = 0
            if not chosen:
                break
            whole = np.ceil(values[chosen] - ROUNDED_DOWN)
            solver.changeColsBounds(len(chosen), np.array(chosen), whole, whole)
        return self._platoons(values.tolist(), minutes[-1])

    def _platoons(self, values: list[float], until_min: int) -> list[Coalition]:
        at_minute = defaultdict(list)
        for player, choices in self._choices.items():
            share, time_min = max((sum(values[columns]), t) for t, columns in choices)
            if share > WHOLE and time_min <= until_min:
                at_minute[time_min].append(player)
        coalitions = (
            coalition for players in at_minute.values() for coalition in split(self._game, players)
        )
        return [coalition for coalition in coalitions if len(coalition[1]) > 1]

    def _add_minute(self, time_min: int, players: list[int]) -> None:
        partings = self._game.partings
        pending: list[tuple[list[int], list[_Stretch]]] = [(players, [])]
        while pending:
            players, way = pending.pop()
            if len(players) == 1:
                self._add_truck(time_min, players[0], way)
                continue
            joins = [partings.points(one, [other])[0] for one, other in pairwise(players)]
            point = min(joins)
            way = [*way, self._add_stretch(point, players, way)]
            self._departures.setdefault(time_min, way[0].branches)
            cuts = [index for index, join in enumerate(joins, 1) if join == point]
            pending += [(players[a:b], way) for a, b in pairwise([0, *cuts, len(players)])]

    def _add_stretch(self, point: int, players: list[int], way: list[_Stretch]) -> _Stretch:
        savings, start = self._game.partings.savings, way[-1].point if way else 0
        branches = self._column(0)
        heads_row = self._row(0, 0, [(branches, -1)])
        if way:
            self._row(-_INF, 0, [(branches, 1), (way[-1].branches, -1)])
        leading = min(savings[player][point][0] - savings[player][start][0] for player in players)
        trucks_row, counted_before = None, way[-1].trucks_row if way else None
        if leading > 0 or len(players) > self._game.limit or counted_before is not None:
            trucks = self._column(0)
            trucks_row = self._row(0, 0, [(trucks, -1)])
            if counted_before is not None:
                self._entries.append((counted_before, trucks, 1))
            if len(players) > self._game.limit:
                self._row(-_INF, 0, [(trucks, 1), (branches, -self._game.limit)])
            if leading > 0:
                # A head with no follower saves nothing.
                self._row(0, _INF, [(self._column(-leading), 1), (trucks, 1), (branches, -2)])
        return _Stretch(point, branches, heads_row, trucks_row)

    def _add_truck(self, time_min: int, player: int, way: list[_Stretch]) -> None:
        savings, first = self._game.partings.savings[player], len(self._gains)
        wait_cost, as_head = self._game.trips[player].wait_cost(time_min), 0
        rows = [player, self._row(-_INF, 0, [(way[-1].branches, -1)])]
        rows += [] if way[-1].trucks_row is None else [way[-1].trucks_row]
        points = [0, *(stretch.point for stretch in way)]
        for index in range(len(way), -1, -1):
            if index < len(way):
                as_head += max(0, savings[points[index + 1]][0] - savings[points[index]][0])
                rows.append(way[index].heads_row)
            column = self._column(savings[points[index]][1] + as_head - wait_cost)
            self._entries += [(row, column, 1) for row in rows]
        self._choices[player].append((time_min, slice(first, len(self._gains))))

    def _column(self, gain: float) -> int:
        self._gains.append(gain)
        return len(self._gains) - 1

    def _row(self, lower: float, upper: float, terms: Iterable[tuple[int, float]]) -> int:
        self._entries += [(len(self._bounds), column, factor) for column, factor in terms]
        self._bounds.append((lower, upper))
        return len(self._bounds) - 1

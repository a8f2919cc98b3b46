"""A linear relaxation for large platoons, on which column generation stalls.

Each minute has a tree of the points at which its trucks part. A stretch is the road between two
such points, and a branch is a platoon or a lone truck on a stretch. A truck has a column for each
point up to which it could follow; beyond that point it heads a branch. Each stretch counts its
branches, and needs one if any truck drives it.

The program lets any truck lead, and holds the size limit only on average, so its optimum is an
upper bound. Its solutions are nearly whole.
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

# A value this near to a whole number counts as whole.
WHOLE = 1e-5
# A dive rounds a fraction down if it is at most this, and otherwise up.
ROUNDED_DOWN = 0.3
# Departures this many minutes apart hardly affect each other, so a dive rounds them together.
APART_MIN = 25
# A program whose matrix grows past this many entries is given up.
MAX_ENTRIES = 2_000_000
# A long cluster is solved in parts of at least this many arcs and minutes, each looking ahead.
PART_ARCS, PART_MIN, AHEAD_MIN = 2_000, 30, 12
# In sharing, a breakaway's gain counts this much beside the distance from equal splits, which is
# measured in these shares of the largest saving.
GAIN_WEIGHT = 1_000
DISTANCE_STEPS = (0, 0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 1)
_INF = highspy.kHighsInf


class _Stretch(NamedTuple):
    """The road from the previous parting point up to `point`, at one minute."""

    point: int
    # The column that counts its branches, and the row that sums their heads.
    branches: int
    heads_row: int
    # The row that sums the trucks on it, if they need counting.
    trucks_row: int | None


def dive(game: RoadGame, watch: Watch) -> tuple[list[Coalition], list[float] | None]:
    """Returns good platoons, and a price for each player at which no platoon gains.

    The sum of the prices is an upper bound. If time or room runs out, the platoons cover only the
    earlier minutes, and the prices are None.
    """
    prices = [0.0] * len(game.trips)
    platoons: list[Coalition] = []
    for minutes, ahead in _parts(game):
        program = _FlowProgram(game, [*minutes, *ahead], watch)
        if (duals := program.relax(prices, watch)) is None:
            return platoons, None
        for player in {player for time_min in minutes for player in game.within_reach[time_min]}:
            prices[player] = max(prices[player], duals[player])
        gone = [player for _, players in platoons for player in players]
        platoons += program.dive(minutes, gone, watch)
    return platoons, prices


def shares_near_least_core(
    game: RoadGame, coalitions: Sequence[Coalition], prices: Mapping[int, float], watch: Watch
) -> list[float] | None:
    """Returns nets that leave breakaways little gain, or None if time or room ran out.

    The caller must scale each coalition's nets to its total. For a long cluster the nets are the
    optimum's prices: those in `prices`, by trip id, or else newly found ones.
    """
    parts = list(_parts(game))
    if len(parts) == 1:
        minutes, _ = parts[0]
        shares = _FlowProgram(game, minutes, watch).share(coalitions, watch)
        if shares:
            return shares
    known = [prices[trip.id] for trip in game.trips if trip.id in prices]
    return known or dive(game, watch)[1]


def _parts(game: RoadGame) -> Iterator[tuple[list[int], list[int]]]:
    """Yields the cluster's minutes in parts, each with the later minutes that it looks at."""
    times = [time_min for time_min, players in game.within_reach.items() if len(players) > 1]
    start = arcs = 0
    for end, time_min in enumerate(times, 1):
        arcs += len(game.within_reach[time_min])
        is_full = arcs >= PART_ARCS and times[start] + PART_MIN <= time_min < times[-1] - AHEAD_MIN
        if is_full or end == len(times):
            yield times[start:end], times[end : bisect_right(times, time_min + AHEAD_MIN)]
            start, arcs = end, 0


class _FlowProgram:
    """The program for some minutes.

    Row n says that player n leaves at most once. Columns, rows and entries are collected in lists,
    and `_duals` hands them to HiGHS.
    """

    def __init__(self, game: RoadGame, minutes: Sequence[int], watch: Watch) -> None:
        self._game = game
        self._gains: list[float] = []
        self._bounds: list[tuple[float, float]] = [(-_INF, 1)] * len(game.trips)
        # The matrix, as (row, column, factor).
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
        self._has_every_minute = len(self._departures) == len(minutes)

    def relax(self, prices: Sequence[float], watch: Watch) -> list[float] | None:
        """Solves the program, and returns each truck's dual, or None if time or room ran out.

        A truck may take its price from the earlier parts instead of leaving now, so its dual is at
        least that price.
        """
        for player in filter(prices.__getitem__, self._choices):
            self._earlier.append(self._add_column(prices[player]))
            self._entries.append((player, self._earlier[-1], 1))
        return self._duals({}, watch)

    def share(self, coalitions: Sequence[Coalition], watch: Watch) -> list[float] | None:
        """Returns shares near the least core, or None if time or room ran out.

        The program is changed into the dual of the least core, so that its duals are the shares. A
        column for each coalition makes the shares add up to its total. Further columns charge for a
        share's distance from the equal split, more with each of `DISTANCE_STEPS`, which comes near
        to the squared distance.
        """
        self._bounds[: len(self._game.trips)] = [(-_INF, 0)] * len(self._game.trips)
        self._add_row(-_INF, GAIN_WEIGHT, [(column, 1) for column in self._departures.values()])
        ranges = {}
        scale = max(self._game.most_saved)
        for coalition in coalitions:
            total = self._game.total([coalition])
            _, players = coalition
            total_column = self._add_column(-total)
            ranges[total_column] = -_INF, _INF
            for player in players:
                self._entries.append((player, total_column, -1))
                for (start, end), sign in product(pairwise(DISTANCE_STEPS), (1, -1)):
                    gain = -sign * total / len(players) - scale * (start + end) / 2
                    column = self._add_column(gain)
                    ranges[column] = 0, end - start
                    self._entries.append((player, column, -sign))
        return self._duals(ranges, watch)

    def _duals(self, ranges: Mapping[int, tuple[float, float]], watch: Watch) -> list[float] | None:
        """Solves the program, and returns the duals of the trucks' rows, or None if it cannot.

        `ranges` gives the least and the most for some columns. The others are zero or more.
        """
        if not self._has_every_minute:
            return None
        solver = self._solver
        columns = len(self._gains)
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
        """Returns platoons for these minutes, by rounding their counts a few at a time.

        It must come after `relax`. The players in `gone` have left in an earlier part.
        """
        solver = self._solver
        times = np.array(minutes)
        counts = np.array([self._departures[time_min] for time_min in minutes], dtype=np.int32)
        for column in self._earlier:
            solver.changeColBounds(column, 0, 0)
        for player in self._choices.keys() & gone:
            solver.changeRowBounds(player, -_INF, 0)
            del self._choices[player]
        values = np.array(solver.getSolution().col_value)
        while highs.run(solver, watch):
            values = np.array(solver.getSolution().col_value)
            fractions = (values[counts] + WHOLE) % 1
            chosen = []
            while fractions.max() > 2 * WHOLE:
                largest = fractions.argmax()
                chosen.append(counts[largest])
                fractions[np.abs(times - times[largest]) < APART_MIN] = 0
            if not chosen:
                break
            whole = np.ceil(values[chosen] - ROUNDED_DOWN)
            solver.changeColsBounds(len(chosen), np.array(chosen), whole, whole)
        return self._platoons(values.tolist(), minutes[-1])

    def _platoons(self, values: list[float], until_min: int) -> list[Coalition]:
        """Returns the platoons up to `until_min`, with each truck at the minute it uses most."""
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
        """Adds one minute's tree of stretches.

        The players must be in order of route. `way` holds the stretches from the terminal to where
        a set of players is still together.
        """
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
            pending += [
                (players[start:end], way) for start, end in pairwise([0, *cuts, len(players)])
            ]

    def _add_stretch(self, point: int, players: list[int], way: list[_Stretch]) -> _Stretch:
        """Adds the stretch that these players drive from the end of `way` up to `point`.

        Its trucks are counted only where the size limit or a leader's saving depends on their
        number.
        """
        savings = self._game.partings.savings
        start = way[-1].point if way else 0
        branches = self._add_column(0)
        heads_row = self._add_row(0, 0, [(branches, -1)])
        if way:
            # A stretch has no more branches than the one before it.
            self._add_row(-_INF, 0, [(branches, 1), (way[-1].branches, -1)])
        leading = min(savings[player][point][0] - savings[player][start][0] for player in players)
        trucks_row = None
        counted_before = way[-1].trucks_row if way else None
        if leading > 0 or len(players) > self._game.limit or counted_before is not None:
            trucks = self._add_column(0)
            trucks_row = self._add_row(0, 0, [(trucks, -1)])
            if counted_before is not None:
                self._entries.append((counted_before, trucks, 1))
            if len(players) > self._game.limit:
                self._add_row(-_INF, 0, [(trucks, 1), (branches, -self._game.limit)])
            if leading > 0:
                # A head with no follower saves nothing.
                lone_heads = self._add_column(-leading)
                self._add_row(0, _INF, [(lone_heads, 1), (trucks, 1), (branches, -2)])
        return _Stretch(point, branches, heads_row, trucks_row)

    def _add_truck(self, time_min: int, player: int, way: list[_Stretch]) -> None:
        """Adds a column for each point of its way up to which the truck could follow.

        The points are taken from the farthest in, and `as_head` is what it saves beyond each.
        """
        savings = self._game.partings.savings[player]
        first = len(self._gains)
        wait_cost = self._game.trips[player].wait_cost(time_min)
        as_head = 0
        rows = [player, self._add_row(-_INF, 0, [(way[-1].branches, -1)])]
        if way[-1].trucks_row is not None:
            rows.append(way[-1].trucks_row)
        points = [0, *(stretch.point for stretch in way)]
        for index in range(len(way), -1, -1):
            if index < len(way):
                as_head += max(0, savings[points[index + 1]][0] - savings[points[index]][0])
                rows.append(way[index].heads_row)
            column = self._add_column(savings[points[index]][1] + as_head - wait_cost)
            self._entries += [(row, column, 1) for row in rows]
        self._choices[player].append((time_min, slice(first, len(self._gains))))

    def _add_column(self, gain: float) -> int:
        """Adds a column with this gain in the objective, and returns its number."""
        self._gains.append(gain)
        return len(self._gains) - 1

    def _add_row(self, lower: float, upper: float, terms: Iterable[tuple[int, float]]) -> int:
        """Adds a row with these (column, factor) terms, and returns its number."""
        self._entries += [(len(self._bounds), column, factor) for column, factor in terms]
        self._bounds.append((lower, upper))
        return len(self._bounds) - 1

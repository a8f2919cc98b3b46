"""The cooperative optimum of one cluster as a mixed-integer program on HiGHS.

An arc is a truck and a departure time within its reach, and a slot is a departure time. The columns
are a `leads` for each arc, a `follows` for each arc, the count of platoons in each slot, and the
count in all. Once the counts are whole, what remains is a transportation problem, whose corners are
whole too. So only the counts are branched on.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import highspy
import numpy as np
from numpy.typing import NDArray

from core.solvers import highs
from core.solvers.game import Coalition
from core.solvers.one_road.game import OneRoadGame
from core.solvers.one_road.long_waits import Pools
from core.watch import Watch

# A value this near to a whole number counts as whole.
WHOLE = 1e-5
# With more departure times than this, a dive rounds several counts at once.
MANY_SLOTS = 400
# It then rounds one count in each stretch of this many times: without pools, and with them.
STRETCH_SLOTS = 40
POOLED_STRETCH_SLOTS = 6
# With pools, whole counts may still change in this many passes.
FREE_PASSES = 3
# A linear program of up to this many pairs of truck and time is solved in a fraction of a second.
BRIEF_ARCS = 3_000


class Program:
    """The program of one cluster.

    Each instance serves for one `dive` or one `solve`. With `own_times`, a truck's later departure
    times are pooled, and only `dive` may be used.
    """

    def __init__(self, game: OneRoadGame, own_times: int | None = None) -> None:
        self._game = game
        self._own_times = own_times
        self._arcs = [
            (player, time_min)
            for player in game.queue
            for time_min in game.times_for(player)[:own_times]
        ]
        self._pools: Pools | None = None
        self._solver = highs.new_solver()
        # The program is lean already, and presolving it only costs time.
        self._solver.setOptionValue("presolve", "off")
        self._counts = np.arange(len(game.times), dtype=np.int32) + 2 * len(self._arcs)
        self._in_all = int(self._counts[-1]) + 1
        self._build()

    def dive(self, watch: Watch) -> tuple[list[Coalition] | None, float]:
        """Returns a good plan, or None, and an upper bound, more quickly than `solve`.

        It solves the program with fractions allowed, which gives the bound. Then it rounds a few
        counts at a time and solves again, until all are whole.
        """
        solver, counts = self._solver, self._counts
        if not self._relax(watch):
            return None, math.inf
        bound = solver.getObjectiveValue()
        if self._pools:
            self._pools.keep_exact()
            return self._round_in_passes(watch), bound
        while True:
            values = np.array(solver.getSolution().col_value)
            fractions = (values[counts] + WHOLE) % 1
            if fractions.max() <= 2 * WHOLE:
                return self._corner(values), bound
            if len(counts) > MANY_SLOTS:
                columns = counts[_largest_in_stretches(fractions, STRETCH_SLOTS)]
                total = self._total_rounded(columns, values[columns], watch)
            else:
                columns = counts[[fractions.argmax()]]
                up, down = np.ceil(values[columns]), np.floor(values[columns])
                with_up = self._total_with(columns, up, watch)
                total = self._total_with(columns, down, watch)
                if with_up > total:
                    total = self._total_with(columns, up, watch)
            if total == -math.inf:
                return None, bound

    def _round_in_passes(self, watch: Watch) -> list[Coalition] | None:
        """Rounds the counts of a program with pools.

        Returns the plan, or None if it fails. With pools, rounding one count only moves its
        fraction to a neighbour. So after a few passes the counts that are whole are held too.
        """
        solver, counts = self._solver, self._counts
        for done in itertools.count():
            if not self._relax(watch):
                break
            values = np.array(solver.getSolution().col_value)
            fractions = (values[counts] + WHOLE) % 1
            whole = fractions <= 2 * WHOLE
            if whole.all():
                return self._corner(values)
            if done >= FREE_PASSES:
                held = values[counts[whole]].round()
                solver.changeColsBounds(len(held), counts[whole], held, held)
            columns = counts[_largest_in_stretches(fractions, POOLED_STRETCH_SLOTS)]
            self._total_rounded(columns, values[columns], watch)
        return None

    def _relax(self, watch: Watch) -> bool:
        """Solves the program with fractions allowed, and returns whether that succeeded."""
        return highs.run(self._solver, watch, brief=len(self._arcs) <= BRIEF_ARCS)

    def _total_rounded(
        self, columns: NDArray[np.int32], counts: NDArray[np.float64], watch: Watch
    ) -> float:
        """Fixes these counts at the nearest whole numbers, and returns the best total then.

        If that is impossible, they are rounded down.
        """
        total = self._total_with(columns, counts.round(), watch)
        return self._total_with(columns, np.floor(counts), watch) if total == -math.inf else total

    def _total_with(
        self, columns: NDArray[np.int32], counts: NDArray[np.float64], watch: Watch
    ) -> float:
        """Fixes these counts, and returns the best total then.

        Returns minus infinity if that is impossible, or time is up.
        """
        self._solver.changeColsBounds(len(columns), columns, counts, counts)
        return self._solver.getObjectiveValue() if self._relax(watch) else -math.inf

    def solve(
        self, start: Sequence[Coalition], watch: Watch
    ) -> tuple[list[Coalition] | None, float]:
        """Returns the best plan found, or None, and a proven upper bound that may be infinite."""
        highs.make_whole(self._solver, [*self._counts, self._in_all])
        values, bound = highs.branch_and_bound(self._solver, self._values(start), watch)
        if values is None:
            return None, bound
        return self._corner(values), bound

    def _corner(self, values: NDArray[np.float64]) -> list[Coalition] | None:
        """Returns a plan with the same counts of platoons as `values`, or None if HiGHS fails.

        If trucks are still split into fractions, the simplex method finds a corner, which is whole.
        """
        if np.abs(values - values.round()).max() > WHOLE:
            counts = values[self._counts].round()
            highs.make_whole(self._solver, [*self._counts, self._in_all], whole=False)
            self._solver.changeColsBounds(len(counts), self._counts, counts, counts)
            self._solver.setOptionValue("solver", "simplex")
            if not highs.run(self._solver, Watch()):
                return None
            values = np.array(self._solver.getSolution().col_value)
        return self._coalitions(values)

    def _build(self) -> None:
        """Gives the solver its columns and rows."""
        game = self._game
        solver = self._solver
        arcs = len(self._arcs)
        slots = len(game.times)
        players = len(game.trips)
        # These four have an entry for each arc.
        player = np.array([each for each, _ in self._arcs])
        slot = np.searchsorted(game.times, [time_min for _, time_min in self._arcs])
        wait = np.array([game.trips[each].wait_cost(time_min) for each, time_min in self._arcs])
        stakes = np.array(game.stakes)[player]
        # These three have an entry for each slot. Without a size limit, one platoon is enough.
        in_reach = np.searchsorted(sorted(game.ready_min), game.times, side="right")
        in_reach -= np.searchsorted(sorted(game.useful_until), game.times)
        most_platoons = np.minimum(in_reach // 2, 1 if game.limit == players else players)
        most_followers = np.minimum(in_reach, game.limit) - 1

        gains = np.concatenate([stakes[:, 0] - wait, stakes[:, 1] - wait, np.zeros(slots + 1)])
        upper = np.concatenate([np.ones(2 * arcs), most_platoons, [players // 2]])
        solver.addVars(len(gains), np.zeros(len(gains)), upper)
        solver.changeColsCost(len(gains), np.arange(len(gains), dtype=np.int32), gains)
        solver.changeObjectiveSense(highspy.ObjSense.kMaximize)

        each_slot = np.arange(slots)
        each_arc = np.arange(arcs)
        inf = highspy.kHighsInf
        # The numbers of the columns.
        leads = each_arc
        follows = arcs + each_arc
        count = self._counts
        taken = [(player, leads, 1), (player, follows, 1)]
        leaders = [(slot, leads, 1)]
        followers = [(slot, follows, 1)]
        if self._own_times:
            pools = self._pools = Pools(game, self._own_times, solver)
            taken += [(pools.players, columns, 1) for columns in pools.enters]
            leaders.append((each_slot, pools.leaves[0], 1))
            followers.append((each_slot, pools.leaves[1], 1))
        # A truck leaves at most once; a platoon has one leader and one to limit − 1 followers.
        highs.add_rows(solver, players, -inf, 1, *taken)
        highs.add_rows(solver, slots, 0, 0, *leaders, (each_slot, count, -1))
        highs.add_rows(solver, slots, 0, inf, *followers, (each_slot, count, -1))
        highs.add_rows(solver, slots, -inf, 0, *followers, (each_slot, count, -most_followers))
        # A truck leaves only when a platoon does. In whole numbers that follows from the rest, but
        # it tightens the relaxation greatly.
        boards = (each_arc, leads, 1), (each_arc, follows, 1), (each_arc, count[slot], -1)
        highs.add_rows(solver, arcs, -inf, 0, *boards)
        # Branching on the number of platoons in all settles a crowded ferry at once.
        highs.add_rows(solver, 1, 0, 0, (0, count, 1), ([0], self._in_all, -1))

    def _values(self, coalitions: Sequence[Coalition]) -> NDArray[np.float64]:
        """Returns the value of each column for this plan, as a start for branch and bound."""
        game = self._game
        column = {arc: index for index, arc in enumerate(self._arcs)}
        count_at = dict(zip(game.times, self._counts, strict=True))
        values = np.zeros(2 * len(column) + len(game.times) + 1)
        for time_min, (leader, *followers) in coalitions:
            if followers and all((each, time_min) in column for each in (leader, *followers)):
                values[column[leader, time_min]] = 1
                values[[len(column) + column[each, time_min] for each in followers]] = 1
                values[count_at[time_min]] += 1
                values[self._in_all] += 1
        return values

    def _seats(self, values: NDArray[np.float64]) -> Iterator[tuple[bool, int, int]]:
        """Yields (whether it leads, player, minute) for each truck that platoons in a solution."""
        arcs = len(self._arcs)
        for column in np.flatnonzero(values[: 2 * arcs] > 0.5).tolist():
            player, time_min = self._arcs[column % arcs]
            yield column < arcs, player, time_min
        if self._pools:
            yield from self._pools.seats(values)

    def _coalitions(self, values: NDArray[np.float64]) -> list[Coalition]:
        """Returns the plan that a whole solution stands for."""
        leaders: dict[int, list[int]] = defaultdict(list)
        followers: dict[int, list[int]] = defaultdict(list)
        ungrouped = set(self._game.queue)
        for leads, player, time_min in self._seats(values):
            if leads:
                leaders[time_min].append(player)
            else:
                followers[time_min].append(player)
            ungrouped.remove(player)
        # A minute's followers are spread over its leaders in turn.
        platoons = [
            [leader, *followers[time_min][turn :: len(leading)]]
            for time_min, leading in leaders.items()
            for turn, leader in enumerate(leading)
        ]
        singles = [[player] for player in ungrouped]
        return sorted(self._game.soonest(players) for players in platoons + singles)


def _largest_in_stretches(fractions: NDArray[np.float64], stretch_slots: int) -> NDArray[np.int64]:
    """Returns, for each stretch, the slot whose count has the largest fractional part.

    So 0.9 comes before 0.5, and a stretch of whole counts gives no slot. The caller adds WHOLE to
    every count, so a part of up to twice that is whole. Counts far apart hardly affect each other,
    so these can all be rounded at once.
    """
    stretches = np.array_split(np.arange(len(fractions)), len(fractions) // stretch_slots + 1)
    slots: NDArray[np.int64] = np.array([each[fractions[each].argmax()] for each in stretches])
    return slots[fractions[slots] > 2 * WHOLE]

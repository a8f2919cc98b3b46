"""Keeps the program of a dense cluster small, by pooling the trucks that wait long.

Only a truck's first few departure times get variables of their own. For a later one it pays the
wait until the first of those, and enters a pool of leaders or of followers, on which any later
platoon can draw. That understates long waits and ignores their limit, so it gives an upper bound.
It is exact for a truck that can wait to the end at no further cost.
"""

from collections import deque
from collections.abc import Iterator

import highspy
import numpy as np
from numpy.typing import NDArray

from core.solvers import highs
from core.solvers.one_road.game import OneRoadGame


class Pools:
    """Its arrays of columns have one row for leaders and one for followers."""

    def __init__(self, game: OneRoadGame, own_times: int, solver: highspy.Highs) -> None:
        self._game, self._solver = game, solver
        later = {player: game.times_for(player)[own_times:] for player in game.queue}
        self._entries = [(player, times[0]) for player, times in later.items() if times]
        self.players = np.array([player for player, _ in self._entries], dtype=int)
        wait = [game.trips[player].wait_cost(time_min) for player, time_min in self._entries]
        self._inexact = [
            later[player][-1] < game.times[-1]
            or game.trips[player].wait_cost(game.times[-1]) > paid
            for (player, _), paid in zip(self._entries, wait, strict=True)
        ]
        slots = len(game.times)
        self.enters = self._columns(np.array(game.stakes)[self.players, :2].T - wait)
        self.leaves, stays = (self._columns(np.zeros((2, slots))) for _ in range(2))
        slot, each = np.searchsorted(game.times, [t for _, t in self._entries]), np.arange(slots)
        solver.changeColsBounds(2, stays[:, -1].copy(), np.zeros(2), np.zeros(2))
        for enters, leaves, stay in zip(self.enters, self.leaves, stays, strict=True):
            incoming = (slot, enters, 1), (each[1:], stay[:-1], 1)
            highs.add_rows(solver, slots, 0, 0, *incoming, (each, leaves, -1), (each, stay, -1))

    def keep_exact(self) -> None:
        """From here on every solution is a plan that the trucks can keep."""
        columns = self.enters[:, self._inexact].ravel()
        zeros = np.zeros(len(columns))
        self._solver.changeColsBounds(len(columns), columns, zeros, zeros)

    def seats(self, values: NDArray[np.float64]) -> Iterator[tuple[bool, int, int]]:
        """For each pooled truck of a whole solution: whether it leads, the player, the minute."""
        for leads, enters, leaves in zip((True, False), self.enters, self.leaves, strict=True):
            entered = (self._entries[index] for index in np.flatnonzero(values[enters] > 0.5))
            waiting = deque(sorted(entered, key=lambda entry: entry[1]))
            for time_min in np.repeat(self._game.times, values[leaves].round().astype(int)):
                yield leads, waiting.popleft()[0], int(time_min)

    def _columns(self, gains: NDArray[np.float64]) -> NDArray[np.int32]:
        solver, count = self._solver, gains.size
        columns = np.arange(count, dtype=np.int32) + solver.getNumCol()
        solver.addVars(count, np.zeros(count), np.full(count, highspy.kHighsInf))
        solver.changeColsCost(count, columns, gains.ravel())
        return columns.reshape(gains.shape)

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
    """Adds the two pools to a program.

    `enters` has a column for each pooled player, and `leaves` one for each departure time. Both
    have two rows: the first for the leaders' pool, and the second for the followers'.
    """

    def __init__(self, game: OneRoadGame, own_times: int, solver: highspy.Highs) -> None:
        self._game = game
        self._solver = solver
        later = {player: game.times_for(player)[own_times:] for player in game.queue}
        # Each pooled player, with the minute at which it would enter a pool.
        self._entries = [(player, times[0]) for player, times in later.items() if times]
        self.players = np.array([player for player, _ in self._entries], dtype=int)
        wait = [game.trips[player].wait_cost(time_min) for player, time_min in self._entries]
        # Whether the pool may understate the player's wait cost, or let it wait too long.
        self._inexact = [
            later[player][-1] < game.times[-1]
            or game.trips[player].wait_cost(game.times[-1]) > paid
            for (player, _), paid in zip(self._entries, wait, strict=True)
        ]
        slots = len(game.times)
        self.enters = self._columns(np.array(game.stakes)[self.players, :2].T - wait)
        self.leaves = self._columns(np.zeros((2, slots)))
        stays = self._columns(np.zeros((2, slots)))
        entry_slot = np.searchsorted(game.times, [time_min for _, time_min in self._entries])
        each_slot = np.arange(slots)
        # Nobody stays in a pool after the last departure time.
        solver.changeColsBounds(2, stays[:, -1].copy(), np.zeros(2), np.zeros(2))
        # At each time, those who enter or stayed from the time before either leave or stay on.
        for enters, leaves, stay in zip(self.enters, self.leaves, stays, strict=True):
            incoming = (entry_slot, enters, 1), (each_slot[1:], stay[:-1], 1)
            outgoing = (each_slot, leaves, -1), (each_slot, stay, -1)
            highs.add_rows(solver, slots, 0, 0, *incoming, *outgoing)

    def keep_exact(self) -> None:
        """Bars the inexact players from the pools, so that every solution is a valid plan."""
        columns = self.enters[:, self._inexact].ravel()
        zeros = np.zeros(len(columns))
        self._solver.changeColsBounds(len(columns), columns, zeros, zeros)

    def seats(self, values: NDArray[np.float64]) -> Iterator[tuple[bool, int, int]]:
        """Yields (whether it leads, player, minute) for each pooled truck of a whole solution.

        Trucks leave a pool in the order in which they entered it.
        """
        for leads, enters, leaves in zip((True, False), self.enters, self.leaves, strict=True):
            entered = (self._entries[index] for index in np.flatnonzero(values[enters] > 0.5))
            waiting = deque(sorted(entered, key=lambda entry: entry[1]))
            for time_min in np.repeat(self._game.times, values[leaves].round().astype(int)):
                yield leads, waiting.popleft()[0], int(time_min)

    def _columns(self, gains: NDArray[np.float64]) -> NDArray[np.int32]:
        """Adds a column for each of these gains, and returns their numbers in the same shape."""
        solver = self._solver
        count = gains.size
        columns = np.arange(count, dtype=np.int32) + solver.getNumCol()
        solver.addVars(count, np.zeros(count), np.full(count, highspy.kHighsInf))
        solver.changeColsCost(count, columns, gains.ravel())
        return columns.reshape(gains.shape)

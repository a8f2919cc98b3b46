"""What each swap of seats would add to the net, estimated for all pairs of players at once."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from core.solvers.game import Coalition
from core.solvers.shared_roads.estimates import Floats, Integers
from core.solvers.shared_roads.game import RoadGame

# A smaller gain, in hundredths, may be only rounding.
LEAST_GAIN = 0.5


class SwapGains:
    """Follows a plan as it changes, and lists the swaps that would raise its net.

    `_others[seat, player]` holds the rest of the player's coalition, and `_net[player]` that
    coalition's net. A swap is looked for between players who are ready within the longest wait of
    each other.
    """

    def __init__(self, game: RoadGame) -> None:
        self._estimates = estimates = game.estimates
        self._others = np.full((game.limit - 1, len(game.trips)), estimates.nobody)
        self._net = np.zeros(len(game.trips))
        queue = np.array(game.queue)
        ready_min = estimates.ready_min[queue]
        longest_wait_min = (estimates.until_min[queue] - ready_min).max()
        self._pairs = estimates.pairs(queue, ready_min + longest_wait_min)

    def after(self, changed: Iterable[Coalition]) -> Iterator[tuple[int, int]]:
        """Notes new coalitions, and returns the gainful swaps that involve one, the best first."""
        is_changed = self._note(changed)
        one, other = self._pairs
        asked = is_changed[one] | is_changed[other]
        one, other = one[asked], other[asked]
        possible = self._fits(one, other) & self._fits(other, one)
        one, other = one[possible], other[possible]

        gains = self._net_with(one, other) + self._net_with(other, one)
        gains -= self._net[one] + self._net[other]
        apart = (self._others[:, one] != other).all(axis=0)
        gainful = np.flatnonzero(apart & (gains > LEAST_GAIN))
        best_first = gainful[np.argsort(-gains[gainful], kind="stable")]
        return zip(one[best_first].tolist(), other[best_first].tolist(), strict=True)

    def _note(self, coalitions: Iterable[Coalition]) -> NDArray[np.bool_]:
        """Records the coalitions, and returns for each player whether it is in one of them."""
        nobody, limit = self._estimates.nobody, len(self._others) + 1
        seats = np.array(
            [players + (nobody,) * (limit - len(players)) for _, players in coalitions]
        ).T
        for seat, players in enumerate(seats):
            taken = players != nobody
            self._others[:, players[taken]] = np.delete(seats, seat, axis=0)[:, taken]
        noted = seats[seats != nobody]
        self._net[noted] = self._net_with(noted, noted)
        is_noted = np.zeros(len(self._net), dtype=bool)
        is_noted[noted] = True
        return is_noted

    def _fits(self, comers: Integers, leavers: Integers) -> NDArray[np.bool_]:
        """Returns whether each comer could leave with the rest of the leaver's coalition."""
        ready_min, until_min = self._estimates.ready_min, self._estimates.until_min
        first_min = ready_min[self._others].max(axis=0)[leavers]
        last_min = until_min[self._others].min(axis=0)[leavers]
        fits: NDArray[np.bool_] = (ready_min[comers] <= last_min) & (first_min <= until_min[comers])
        return fits

    def _net_with(self, comers: Integers, leavers: Integers) -> Floats:
        """Returns the net of each leaver's coalition if the comer takes its seat."""
        return self._estimates.nets([comers, *(others[leavers] for others in self._others)])

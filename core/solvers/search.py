"""The search for one cluster's cooperative optimum: its best plan and best bound so far."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

from core.solvers.best_response import come_to_rest
from core.solvers.board import Board
from core.solvers.game import Game, Party
from core.trips import Trip
from core.watch import Watch


class Search(ABC):
    def __init__(
        self, cluster: Sequence[Trip], game: Game, start: list[Party], bound: float, watch: Watch
    ) -> None:
        self.cluster, self.game, self.bound = cluster, game, bound
        self.parties, self.total = start, game.total(start)
        self.prices: dict[int, float] = {}
        self._watch, self._start, self._tried_s = watch, start, 0.0

    def __len__(self) -> int:
        return len(self.cluster)

    @property
    def proven(self) -> bool:
        return self.bound <= self.total

    @abstractmethod
    def improve(self, watch: Watch) -> None:
        """A good plan and a bound, without branching."""

    @abstractmethod
    def solve_exactly(self, start: list[Party], watch: Watch) -> tuple[list[Party] | None, float]:
        """The best plan found, if any, and a proven upper bound, which may be infinite."""

    def offer(self, parties: Sequence[Party], watch: Watch) -> None:
        """Polish a plan by local search, and keep it if it is the best."""
        game = self.game
        *_, polished = come_to_rest(Board(game, self._with_singles(parties)), game.queue, watch)
        for candidate in (parties, polished.parties):
            gainful = [party for party in candidate if game.total([party]) > 0]
            if (total := game.total(gainful)) > self.total:
                self.parties, self.total = self._with_singles(gainful), total

    def dive(self, watch: Watch) -> None:
        if not watch.expired():
            self.improve(watch)
        self._start = self.parties

    def branch_and_bound(self, watch: Watch) -> None:
        """Always from the same start, so that a proven plan never depends on the clock."""
        allowed_s = watch.seconds_left()
        if allowed_s > 2 * self._tried_s:
            self._tried_s, earlier = allowed_s, (self.parties, self.total)
            self.parties, self.total = self._start, self.game.total(self._start)
            self.take(*self.solve_exactly(self._start, watch))
            if earlier[1] > self.total:
                self.parties, self.total = earlier

    def take(self, parties: Sequence[Party] | None, bound: float = math.inf) -> None:
        if parties is not None:
            self.offer(parties, self._watch)
        if math.isfinite(bound):
            self.bound = min(self.bound, max(self.total, math.floor(bound + 0.01)))

    def _with_singles(self, parties: Sequence[Party]) -> list[Party]:
        game, placed = self.game, {player for _, players in parties for player in players}
        return [*parties, *(game.soonest([each]) for each in game.queue if each not in placed)]

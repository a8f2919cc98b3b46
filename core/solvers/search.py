"""The search for one cluster's cooperative optimum: its best plan and best bound so far."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

from core.solvers.best_response import come_to_rest
from core.solvers.game import Coalition, Game
from core.solvers.profile import Profile
from core.trips import Trip
from core.watch import Watch


class Search(ABC):
    def __init__(
        self,
        cluster: Sequence[Trip],
        game: Game,
        start: list[Coalition],
        bound: float,
        watch: Watch,
    ) -> None:
        self.cluster, self.game, self.bound = cluster, game, bound
        self.coalitions, self.total = start, game.total(start)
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
    def solve_exactly(
        self, start: list[Coalition], watch: Watch
    ) -> tuple[list[Coalition] | None, float]:
        """The best plan found, if any, and a proven upper bound, which may be infinite."""

    def offer(self, coalitions: Sequence[Coalition], watch: Watch) -> None:
        """Polish a plan by local search, and keep it if it is the best."""
        game = self.game
        *_, polished = come_to_rest(
            Profile(game, self._with_singles(coalitions)), game.queue, watch
        )
        for candidate in (coalitions, polished.coalitions):
            gainful = [coalition for coalition in candidate if game.total([coalition]) > 0]
            if (total := game.total(gainful)) > self.total:
                self.coalitions, self.total = self._with_singles(gainful), total

    def dive(self, watch: Watch) -> None:
        if not watch.expired():
            self.improve(watch)
        self._start = self.coalitions

    def branch_and_bound(self, watch: Watch) -> None:
        """Always from the same start, so that a proven plan never depends on the clock."""
        allowed_s = watch.seconds_left()
        if allowed_s > 2 * self._tried_s:
            self._tried_s, earlier = allowed_s, (self.coalitions, self.total)
            self.coalitions, self.total = self._start, self.game.total(self._start)
            self.take(*self.solve_exactly(self._start, watch))
            if earlier[1] > self.total:
                self.coalitions, self.total = earlier

    def take(self, coalitions: Sequence[Coalition] | None, bound: float = math.inf) -> None:
        if coalitions is not None:
            self.offer(coalitions, self._watch)
        if math.isfinite(bound):
            self.bound = min(self.bound, max(self.total, math.floor(bound + 0.01)))

    def _with_singles(self, coalitions: Sequence[Coalition]) -> list[Coalition]:
        game, placed = self.game, {player for _, players in coalitions for player in players}
        return [*coalitions, *(game.soonest([each]) for each in game.queue if each not in placed)]

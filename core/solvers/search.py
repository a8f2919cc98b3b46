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
    """Holds a cluster's best plan so far, its `total`, and a `bound` that no plan can exceed."""

    def __init__(
        self,
        cluster: Sequence[Trip],
        game: Game,
        start: list[Coalition],
        bound: float,
        watch: Watch,
    ) -> None:
        self.cluster = cluster
        self.game = game
        self.bound = bound
        self.coalitions = self._with_singles(start)
        self.total = game.total(start)
        self.prices: dict[int, float] = {}
        self._watch = watch
        # The plan from which branch and bound starts, and the time that it was last allowed.
        self._start = self.coalitions
        self._tried_s = 0.0

    def __len__(self) -> int:
        return len(self.cluster)

    @property
    def proven(self) -> bool:
        return self.bound <= self.total

    @abstractmethod
    def improve(self, watch: Watch) -> None:
        """Looks for a better plan and a tighter bound, without branch and bound."""

    @abstractmethod
    def solve_exactly(
        self, start: list[Coalition], watch: Watch
    ) -> tuple[list[Coalition] | None, float]:
        """Returns the best plan found, or None, and a proven upper bound that may be infinite."""

    def polish(self, watch: Watch) -> None:
        """Improves the first plan by local search."""
        self.offer(self.coalitions, watch)

    def offer(self, coalitions: Sequence[Coalition], watch: Watch) -> None:
        """Improves a plan by local search, and keeps it if it beats the best so far."""
        game = self.game
        *_, polished = come_to_rest(
            Profile(game, self._with_singles(coalitions)), game.queue, watch
        )
        for candidate in (coalitions, polished.coalitions):
            gainful = [coalition for coalition in candidate if game.total([coalition]) > 0]
            if (total := game.total(gainful)) > self.total:
                self.coalitions, self.total = self._with_singles(gainful), total

    def dive(self, watch: Watch) -> None:
        """Runs `improve` if there is time, and makes the result the start for branch and bound."""
        if not watch.expired():
            self.improve(watch)
        self._start = self.coalitions

    def branch_and_bound(self, watch: Watch) -> None:
        """Tries to prove the optimum, unless an earlier try had at least half as much time.

        It always begins from the same plan, so that a proven plan never depends on the clock.
        """
        allowed_s = watch.seconds_left()
        if allowed_s > 2 * self._tried_s:
            self._tried_s = allowed_s
            earlier_plan, earlier_total = self.coalitions, self.total
            self.coalitions, self.total = self._start, self.game.total(self._start)
            self.take(*self.solve_exactly(self._start, watch))
            if earlier_total > self.total:
                self.coalitions, self.total = earlier_plan, earlier_total

    def take(self, coalitions: Sequence[Coalition] | None, bound: float = math.inf) -> None:
        """Keeps a solver's plan and its bound, each if it is better than the one so far."""
        if coalitions is not None:
            self.offer(coalitions, self._watch)
        if math.isfinite(bound):
            # Totals are whole hundredths. The 0.01 allows for the solver's rounding.
            self.bound = min(self.bound, max(self.total, math.floor(bound + 0.01)))

    def _with_singles(self, coalitions: Sequence[Coalition]) -> list[Coalition]:
        """Returns the coalitions, and one of its own for each player who is in none."""
        grouped = {player for _, players in coalitions for player in players}
        singles = [self.game.soonest([each]) for each in self.game.queue if each not in grouped]
        return [*coalitions, *singles]

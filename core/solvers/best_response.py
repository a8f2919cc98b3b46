"""Best response: players take turns to make their best move."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from core.money import NO_GAIN
from core.solvers.game import Coalition, Game
from core.solvers.profile import Profile
from core.watch import Watch

# A player who has moved this often is caught in a cycle, and is held still.
MOVES_EACH = 8


@dataclass(frozen=True, slots=True)
class Outcome:
    coalitions: list[Coalition]
    regrets: dict[int, float]
    total: float

    @property
    def shortfall(self) -> tuple[list[float], float]:
        """Lower is better: first the regrets, largest first, then the total."""
        regrets = sorted((round(regret, 4) for regret in self.regrets.values()), reverse=True)
        return regrets, -round(self.total, 4)


def as_published(
    game: Game, start: Iterable[Coalition], turns: Sequence[int], watch: Watch
) -> list[Coalition]:
    """The paper's Algorithm 1, stopping when a state repeats."""
    profile = Profile(game, start)
    seen = set()
    while (state := tuple(profile.coalitions())) not in seen:
        seen.add(state)
        for player in turns:
            if watch.expired():
                return profile.coalitions()
            gain, target = profile.best_move(player)
            if gain > NO_GAIN:
                profile.move(player, target)
            elif profile.stranded(player):
                profile.move(player, None)
    return list(state)


def come_to_rest(
    profile: Profile,
    turns: Sequence[int],
    watch: Watch,
    unsure: Iterable[int] | None = None,
    regrets: dict[int, float] | None = None,
) -> Iterator[Outcome]:
    """Every state at which play rests, moving platoons earlier in between.

    Nobody is below zero in any of them. Only the `unsure` players (default: all) and those
    whom a move concerns are asked; the others keep their known `regrets`.
    """
    game = profile.game
    waiting = set(turns if unsure is None else unsure)
    regrets = dict(regrets or {})
    moves: Counter[int] = Counter()
    while waiting:
        while waiting:
            for player in filter(waiting.__contains__, turns):
                waiting.discard(player)
                regrets.pop(player, None)
                out_of_time = watch.expired()
                gain, target = (0.0, None) if out_of_time else profile.best_move(player)
                if gain <= NO_GAIN or moves[player] >= MOVES_EACH:
                    # Below zero there is always a gain in leaving alone.
                    losing = (gain > NO_GAIN or out_of_time) and profile.payoff(player) < -NO_GAIN
                    if not (losing or profile.stranded(player)):
                        if gain > NO_GAIN or out_of_time:
                            regrets[player] = float("inf") if out_of_time else gain
                        continue
                    target = None
                left_min = profile.slot_of[player][0]
                profile.move(player, target)
                moves[player] += 1
                waiting.update(game.within_reach[left_min])
                waiting.update(game.within_reach[profile.slot_of[player][0]])
        coalitions = profile.coalitions()
        yield Outcome(coalitions, dict(regrets), game.total(coalitions))
        for time_min in profile.leave_sooner():
            waiting.update(game.within_reach[time_min])

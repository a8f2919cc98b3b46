"""Best response: players take turns to make their best move."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from core.money import NO_GAIN
from core.solvers.game import Coalition, Game
from core.solvers.profile import Profile, Slot
from core.watch import Watch

# A player who has moved this often is caught in a cycle, and is held still.
MOVES_EACH = 8


@dataclass(frozen=True, slots=True)
class Outcome:
    """A plan at which play came to rest. `regrets` holds the players who could still gain."""

    coalitions: list[Coalition]
    regrets: dict[int, float]
    total: float

    @property
    def shortfall(self) -> tuple[list[float], float]:
        """Returns a sort key, lowest best: the smallest regrets, and then the highest total."""
        regrets = sorted((round(regret, 4) for regret in self.regrets.values()), reverse=True)
        return regrets, -round(self.total, 4)


def as_published(
    game: Game, start: Iterable[Coalition], turns: Sequence[int], watch: Watch
) -> list[Coalition]:
    """Plays the paper's Algorithm 1 from `start`, and returns the first plan that repeats."""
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
    """Plays best response, and yields each plan at which nobody moves any more.

    After each, platoons are moved earlier where they can be, and play goes on. Nobody is below zero
    in any of the plans. Only the `unsure` players (by default all) and those whom a move concerns
    are asked. The others keep their known `regrets`.
    """
    game = profile.game
    to_ask = set(turns if unsure is None else unsure)
    regrets = dict(regrets or {})
    moves: Counter[int] = Counter()
    while to_ask:
        while to_ask:
            for player in filter(to_ask.__contains__, turns):
                to_ask.discard(player)
                regrets.pop(player, None)
                out_of_time = watch.expired()
                gain, target = (0.0, None) if out_of_time else profile.best_move(player)
                if gain <= NO_GAIN or moves[player] >= MOVES_EACH:
                    has_regret = gain > NO_GAIN or out_of_time
                    # A player who may not move still leaves alone if it is below zero or stranded.
                    losing = has_regret and profile.payoff(player) < -NO_GAIN
                    if not (losing or profile.stranded(player)):
                        if has_regret:
                            regrets[player] = float("inf") if out_of_time else gain
                        continue
                    target = None
                left = profile.slot_of[player]
                profile.move(player, target)
                moves[player] += 1
                to_ask.update(_concerned(game, left, regrets))
                to_ask.update(_concerned(game, profile.slot_of[player], regrets))
        coalitions = profile.coalitions()
        yield Outcome(coalitions, dict(regrets), game.total(coalitions))
        for time_min in profile.leave_sooner():
            to_ask.update(game.within_reach[time_min])


def _concerned(game: Game, changed: Slot, regrets: dict[int, float]) -> Iterable[int]:
    """Returns the players whose best move may differ now that the slot has changed.

    If it is full or gone, those are only its own players and any who had wanted to join it.
    """
    time_min, _, players = changed
    in_reach = game.within_reach[time_min]
    if 0 < len(players) < game.limit:
        return in_reach
    if not regrets:
        return players
    return [*players, *filter(regrets.__contains__, in_reach)]

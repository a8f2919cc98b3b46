"""Best response: players take turns to make their best move."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from core.money import NO_GAIN
from core.solvers.board import Board
from core.solvers.game import Game, Party
from core.watch import Watch

# A player who has moved this often is caught in a cycle, and is held still.
MOVES_EACH = 8


@dataclass(frozen=True, slots=True)
class Outcome:
    parties: list[Party]
    regrets: dict[int, float]
    total: float

    @property
    def shortfall(self) -> tuple[list[float], float]:
        """Lower is better: first the regrets, largest first, then the total."""
        regrets = sorted((round(regret, 4) for regret in self.regrets.values()), reverse=True)
        return regrets, -round(self.total, 4)


def as_published(
    game: Game, start: Iterable[Party], turns: Sequence[int], watch: Watch
) -> list[Party]:
    """The paper's Algorithm 1, stopping when a state repeats."""
    board = Board(game, start)
    seen = set()
    while (state := tuple(board.parties())) not in seen:
        seen.add(state)
        for player in turns:
            if watch.expired():
                return board.parties()
            gain, target = board.best_move(player)
            if gain > NO_GAIN:
                board.move(player, target)
            elif board.stranded(player):
                board.move(player, None)
    return list(state)


def come_to_rest(
    board: Board,
    turns: Sequence[int],
    watch: Watch,
    unsure: Iterable[int] | None = None,
    regrets: dict[int, float] | None = None,
) -> Iterator[Outcome]:
    """Every state at which play rests, moving platoons earlier in between.

    Nobody is below zero in any of them. Only the `unsure` players (default: all) and those
    whom a move concerns are asked; the others keep their known `regrets`.
    """
    game = board.game
    waiting = set(turns if unsure is None else unsure)
    regrets = dict(regrets or {})
    moves: Counter[int] = Counter()
    while waiting:
        while waiting:
            for player in filter(waiting.__contains__, turns):
                waiting.discard(player)
                regrets.pop(player, None)
                out_of_time = watch.expired()
                gain, target = (0.0, None) if out_of_time else board.best_move(player)
                if gain <= NO_GAIN or moves[player] >= MOVES_EACH:
                    # Below zero there is always a gain in leaving alone.
                    losing = (gain > NO_GAIN or out_of_time) and board.payoff(player) < -NO_GAIN
                    if not (losing or board.stranded(player)):
                        if gain > NO_GAIN or out_of_time:
                            regrets[player] = float("inf") if out_of_time else gain
                        continue
                    target = None
                left_min = board.place_of[player][0]
                board.move(player, target)
                moves[player] += 1
                waiting.update(game.within_reach[left_min])
                waiting.update(game.within_reach[board.place_of[player][0]])
        parties = board.parties()
        yield Outcome(parties, dict(regrets), game.total(parties))
        for time_min in board.leave_sooner():
            waiting.update(game.within_reach[time_min])

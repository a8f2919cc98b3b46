"""Try every plan of a small cluster."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import combinations

from core.money import NO_GAIN
from core.solvers.best_response import Outcome
from core.solvers.board import Board
from core.solvers.game import Game, Party
from core.watch import Watch

MAX_PLAYERS = 8


def best_of_all(game: Game, best: Outcome, watch: Watch) -> Outcome:
    """The best outcome in which nobody is below zero, or the best so far when time is up."""
    by_leader = _willing_parties(game)

    def choices(unplaced: int) -> Iterator[tuple[float, int, Party]]:
        leader = (unplaced & -unplaced).bit_length() - 1
        for total, members, party in by_leader[leader]:
            if members & unplaced == members:
                yield total, unplaced ^ members, party

    @cache
    def ceiling(unplaced: int) -> float:
        return max(total + ceiling(rest) for total, rest, _ in choices(unplaced)) if unplaced else 0

    def extend(parties: list[Party], so_far: float, unplaced: int) -> None:
        nonlocal best
        if not best.regrets and so_far + ceiling(unplaced) <= best.total + NO_GAIN:
            return
        if unplaced:
            for total, rest, party in choices(unplaced):
                extend([*parties, party], so_far + total, rest)
        elif watch.expired():
            raise TimeoutError
        elif (regrets := _regrets(game, parties, best)) is not None:
            outcome = Outcome(sorted(parties), regrets, so_far)
            best = min(best, outcome, key=lambda each: each.shortfall)

    with suppress(TimeoutError):
        extend([], 0.0, (1 << len(game.trips)) - 1)
    return best


def _regrets(game: Game, parties: list[Party], best: Outcome) -> dict[int, float] | None:
    """None as soon as one is larger than any in the best outcome."""
    tolerated = max(best.regrets.values(), default=0.0) + NO_GAIN
    board = Board(game, parties)
    regrets = {}
    for player in game.queue:
        gain, _ = board.best_move(player)
        if gain > tolerated:
            return None
        if gain > NO_GAIN:
            regrets[player] = gain
    return regrets


def _willing_parties(game: Game) -> list[list[tuple[float, int, Party]]]:
    """By leader, each party that leaves no member below zero, with its total and a bit mask."""
    by_leader = [[(0.0, 1 << each, game.soonest([each]))] for each in range(len(game.trips))]
    for time_min, in_reach in game.within_reach.items():
        for size in range(2, min(game.limit, len(in_reach)) + 1):
            for players in combinations(sorted(in_reach), size):
                party = (time_min, players)
                total, members = 0.0, 0
                for player in players:
                    if (utility := game.utility(player, party)) < -NO_GAIN:
                        break
                    total += utility
                    members |= 1 << player
                else:
                    by_leader[players[0]].append((total, members, party))
    return [sorted(parties, reverse=True) for parties in by_leader]

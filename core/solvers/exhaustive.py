"""Try every plan of a small cluster."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import combinations

from core.money import NO_GAIN
from core.solvers.best_response import Outcome
from core.solvers.game import Coalition, Game
from core.solvers.profile import Profile
from core.watch import Watch

MAX_PLAYERS = 8


def best_of_all(game: Game, best: Outcome, watch: Watch) -> Outcome:
    """Returns the best outcome in which nobody is below zero, or the best so far if time is up.

    `best` is the outcome to beat. A set of players is a bit mask, with bit n for player n.
    """
    by_leader = _willing_coalitions(game)

    def choices(ungrouped: int) -> Iterator[tuple[float, int, Coalition]]:
        """Yields each coalition open to the lowest ungrouped player.

        With it come its total and the players who are then left.
        """
        # This is the number of the lowest bit that is set.
        leader = (ungrouped & -ungrouped).bit_length() - 1
        for total, members, coalition in by_leader[leader]:
            if members & ungrouped == members:
                yield total, ungrouped ^ members, coalition

    @cache
    def ceiling(ungrouped: int) -> float:
        """Returns the highest total that these players can reach, regrets aside."""
        if not ungrouped:
            return 0
        return max(total + ceiling(rest) for total, rest, _ in choices(ungrouped))

    def extend(coalitions: list[Coalition], so_far: float, ungrouped: int) -> None:
        """Completes a partial plan in every way that could beat `best`, and updates `best`."""
        nonlocal best
        if not best.regrets and so_far + ceiling(ungrouped) <= best.total + NO_GAIN:
            return
        if ungrouped:
            for total, rest, coalition in choices(ungrouped):
                extend([*coalitions, coalition], so_far + total, rest)
        elif watch.expired():
            raise TimeoutError
        elif (regrets := _regrets(game, coalitions, best)) is not None:
            outcome = Outcome(sorted(coalitions), regrets, so_far)
            best = min(best, outcome, key=lambda each: each.shortfall)

    with suppress(TimeoutError):
        extend([], 0.0, (1 << len(game.trips)) - 1)
    return best


def _regrets(game: Game, coalitions: list[Coalition], best: Outcome) -> dict[int, float] | None:
    """Returns the plan's regrets by player, or None if one exceeds the largest in `best`."""
    tolerated = max(best.regrets.values(), default=0.0) + NO_GAIN
    profile = Profile(game, coalitions)
    regrets = {}
    for player in game.queue:
        gain, _ = profile.best_move(player)
        if gain > tolerated:
            return None
        if gain > NO_GAIN:
            regrets[player] = gain
    return regrets


def _willing_coalitions(game: Game) -> list[list[tuple[float, int, Coalition]]]:
    """Returns, by leader, the coalitions that leave no member below zero, the best first.

    Each comes with its total and the bit mask of its players.
    """
    by_leader = [[(0.0, 1 << each, game.soonest([each]))] for each in range(len(game.trips))]
    for time_min, in_reach in game.within_reach.items():
        for size in range(2, min(game.limit, len(in_reach)) + 1):
            for players in combinations(sorted(in_reach), size):
                coalition = (time_min, players)
                total, members = 0.0, 0
                for player in players:
                    if (utility := game.utility(player, coalition)) < -NO_GAIN:
                        break
                    total += utility
                    members |= 1 << player
                else:
                    by_leader[players[0]].append((total, members, coalition))
    return [sorted(coalitions, reverse=True) for coalitions in by_leader]

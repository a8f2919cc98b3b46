"""Trucks of two departures swap seats, where the total rises and nobody would then move.

Under a small limit most platoons are full, so best response stops early: there is no seat to move
to. A swap leaves the number of free seats as it is.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.money import NO_GAIN
from core.solvers.game import Coalition
from core.solvers.profile import Profile
from core.solvers.shared_roads.game import RoadGame
from core.watch import Watch

SWEEPS = 4
# A player looks at no more partners than this, which bounds the work in a crowd.
MAX_PARTNERS = 60


class _Rest(NamedTuple):
    """What is left of a player's coalition without the player."""

    net_with_player: int
    others: list[int]
    saving: int
    # The first and the last minute at which the others could leave together.
    from_min: int
    until_min: int


def swapped(game: RoadGame, coalitions: Sequence[Coalition], watch: Watch) -> list[Coalition]:
    """Returns the plan after a few sweeps, in which each player tries to swap with another."""
    swaps = _Swaps(game, coalitions)
    unsure = set(game.queue)
    for _ in range(SWEEPS):
        for player in filter(unsure.__contains__, game.queue):
            if watch.expired():
                break
            unsure.discard(player)
            unsure.update(swaps.improve(player, unsure))
    return swaps.profile.coalitions()


class _Swaps:
    def __init__(self, game: RoadGame, coalitions: Sequence[Coalition]) -> None:
        self._game = game
        self.profile = Profile(game, coalitions)
        self._ready_min = [game.ready_min[player] for player in game.queue]
        self._longest_wait_min = max(map(int.__sub__, game.useful_until, game.ready_min))
        self._rest: dict[int, _Rest] = {}
        for coalition in coalitions:
            self._note(coalition)

    def improve(self, player: int, unsure: set[int]) -> Sequence[int]:
        """Tries the player's three best swaps, and makes the first that leaves no regret.

        Returns the players whose coalition changed.
        """
        game = self._game
        profile = self.profile
        for _, partner in sorted(self._gainful(player, unsure), reverse=True)[:3]:
            old = [profile.coalition_of(player), profile.coalition_of(partner)]
            new = [
                game.soonest([*self._rest[player].others, partner]),
                game.soonest([*self._rest[partner].others, player]),
            ]
            if game.total(new) > game.total(old) + NO_GAIN:
                profile.regroup(new)
                if all(profile.best_move(each)[0] <= NO_GAIN for each in self._concerned(new)):
                    for coalition in new:
                        self._note(coalition)
                    return [*new[0][1], *new[1][1]]
                profile.regroup(old)
        return ()

    def _gainful(self, player: int, unsure: set[int]) -> Iterator[tuple[float, int]]:
        """Yields (gain, partner) for each swap that would raise the net.

        Partners who are still `unsure` are skipped, since they will look for themselves.
        """
        game = self._game
        net, others, _, _, until_min = self._rest[player]
        last_min = min(until_min, game.ready_min[player] + self._longest_wait_min)
        end = bisect_right(self._ready_min, last_min)
        start = bisect_left(self._ready_min, game.ready_min[player] - self._longest_wait_min)
        stride = 1 + (end - start) // (2 * MAX_PARTNERS)
        for partner in game.queue[start + player % stride : end : stride]:
            if partner in unsure or partner == player or partner in others:
                continue
            own_net = self._net_with(partner, player)
            if own_net is None:
                continue
            partners_net = self._net_with(player, partner)
            if partners_net is None:
                continue
            gain = own_net + partners_net - net - self._rest[partner].net_with_player
            if gain > 0:
                yield gain, partner

    def _net_with(self, player: int, replaced: int) -> int | None:
        """Returns the net of a coalition if `player` takes the seat of `replaced` in it.

        Returns None if they could not leave together.
        """
        game = self._game
        _, others, saving, time_min, until_min = self._rest[replaced]
        if not others:
            return 0
        time_min = max(time_min, game.ready_min[player])
        if time_min > until_min or time_min > game.useful_until[player]:
            return None
        net = saving + game.partings.added_saving(player, others)
        for each in (player, *others):
            net -= game.trips[each].wait_cost(time_min)
        return net

    def _concerned(self, coalitions: Sequence[Coalition]) -> Iterator[int]:
        """Yields the players of these coalitions, and those who could join one that has room."""
        for _, players in coalitions:
            yield from players
        for time_min, players in coalitions:
            if len(players) < self._game.limit:
                yield from self._game.within_reach[time_min]

    def _note(self, coalition: Coalition) -> None:
        """Records, for each player of the coalition, what is left without that player."""
        game = self._game
        net = game.net(coalition)
        for player in coalition[1]:
            others = [each for each in coalition[1] if each != player]
            self._rest[player] = _Rest(
                net,
                others,
                game.saving(others),
                max((game.ready_min[each] for each in others), default=0),
                min(game.useful_until[each] for each in others or [player]),
            )

"""Trucks of two departures change places, where the total rises and nobody would then move.

Under a small limit most platoons are full, so best response stops early: there is no seat to move
to. A swap leaves the number of free seats as it is.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from core.money import NO_GAIN
from core.solvers.game import Coalition
from core.solvers.profile import Profile
from core.solvers.shared_roads.game import RoadGame
from core.watch import Watch

SWEEPS = 4
# A player looks at no more partners than this, which bounds the work in a crowd.
MAX_PARTNERS = 60


def swapped(game: RoadGame, coalitions: Sequence[Coalition], watch: Watch) -> list[Coalition]:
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
        self._game, self.profile = game, Profile(game, coalitions)
        self._ready_min = [game.ready_min[player] for player in game.queue]
        self._longest_wait_min = max(map(int.__sub__, game.useful_until, game.ready_min))
        # For each player: its coalition's net; the others, their saving, first and last minute.
        self._rest: dict[int, tuple[int, list[int], int, int, int]] = {}
        for coalition in coalitions:
            self._note(coalition)

    def improve(self, player: int, unsure: set[int]) -> Sequence[int]:
        """Makes the player's best sound swap. Returns the players whose coalition changed."""
        game, profile = self._game, self.profile
        for _, partner in sorted(self._gainful(player, unsure), reverse=True)[:3]:
            old = [profile.coalition_of(player), profile.coalition_of(partner)]
            new = [
                game.soonest([*self._rest[player][1], partner]),
                game.soonest([*self._rest[partner][1], player]),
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
        """The partners with whom the net would rise. Those still `unsure` will look themselves."""
        game, (net, others, _, _, until_min) = self._game, self._rest[player]
        last_min = min(until_min, game.ready_min[player] + self._longest_wait_min)
        end = bisect_right(self._ready_min, last_min)
        start = bisect_left(self._ready_min, game.ready_min[player] - self._longest_wait_min)
        stride = 1 + (end - start) // (2 * MAX_PARTNERS)
        for partner in game.queue[start + player % stride : end : stride]:
            if partner in unsure or partner == player or partner in others:
                continue
            here = self._net_with(partner, player)
            if here is not None and (there := self._net_with(player, partner)) is not None:
                gain = here + there - net - self._rest[partner][0]
                if gain > 0:
                    yield gain, partner

    def _net_with(self, player: int, in_slot_of: int) -> int | None:
        """None if they cannot leave together."""
        game, (_, others, saving, time_min, until_min) = self._game, self._rest[in_slot_of]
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
        for _, players in coalitions:
            yield from players
        for time_min, players in coalitions:
            if len(players) < self._game.limit:
                yield from self._game.within_reach[time_min]

    def _note(self, coalition: Coalition) -> None:
        game, net = self._game, self._game.net(coalition)
        for player in coalition[1]:
            others = [each for each in coalition[1] if each != player]
            self._rest[player] = (
                net,
                others,
                game.saving(others),
                max((game.ready_min[each] for each in others), default=0),
                min(game.useful_until[each] for each in others or [player]),
            )

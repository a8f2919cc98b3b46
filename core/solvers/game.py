"""One cluster as a game of departure times, laid out for fast look-up."""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

from core.preferences import Preferences
from core.solvers.task import Group
from core.trips import Trip

# A group as a solver holds it: its minute, and its players' numbers in ascending order.
Coalition = tuple[int, tuple[int, ...]]


class Game(ABC):
    """Players are numbered in order of their claim to lead, so a coalition's first player leads it.

    In a `common` game every player wants the highest total; otherwise its own utility.
    """

    # For each player, the most that a coalition can be worth to it.
    ceilings: list[float]
    # Waiting past this costs more than the player could add to any coalition.
    useful_until: list[int]

    def __init__(self, cluster: Sequence[Trip], wants: Preferences, max_platoon: int) -> None:
        self.trips = sorted(cluster, key=wants.leader_rank)
        self.limit = min(max_platoon or len(cluster), len(cluster))
        self.common = wants.common
        self.player_of = {trip.id: player for player, trip in enumerate(self.trips)}
        self.queue = [self.player_of[trip.id] for trip in cluster]
        self.ready_min = [trip.ready_min for trip in self.trips]
        self.times = sorted(set(self.ready_min))
        # Plans that are compared have most of their coalitions in common.
        self._total_of = lru_cache(maxsize=4 * len(cluster))(self._sum_utilities)

    @abstractmethod
    def worth_joining(self, player: int, players: Sequence[int]) -> float:
        """What the player gains, before waiting, by leaving with these others."""

    @abstractmethod
    def worth_staying(self, player: int, players: Sequence[int]) -> float:
        """The same for one of two or more players."""

    @abstractmethod
    def utility(self, player: int, coalition: Coalition) -> float:
        """Its own, even in a common game."""

    def times_for(self, player: int) -> list[int]:
        start = bisect_left(self.times, self.ready_min[player])
        return self.times[start : bisect_right(self.times, self.useful_until[player])]

    @cached_property
    def within_reach(self) -> dict[int, list[int]]:
        """For each departure time, the players who might take it."""
        reach: dict[int, list[int]] = {time_min: [] for time_min in self.times}
        for player in self.queue:
            for time_min in self.times_for(player):
                reach[time_min].append(player)
        return reach

    @property
    def arcs(self) -> int:
        """The number of pairs of a player and a time within its reach."""
        return sum(
            bisect_right(self.times, until_min) - bisect_left(self.times, ready_min)
            for ready_min, until_min in zip(self.ready_min, self.useful_until, strict=True)
        )

    def total(self, coalitions: Iterable[Coalition]) -> float:
        return sum(map(self._total_of, coalitions))

    def _sum_utilities(self, coalition: Coalition) -> float:
        return sum(self.utility(player, coalition) for player in coalition[1])

    def soonest(self, players: Iterable[int]) -> Coalition:
        """These players, leaving as soon as the last is ready."""
        ordered = tuple(sorted(players))
        return max(self.ready_min[player] for player in ordered), ordered

    def coalitions(self, groups: Iterable[Group]) -> list[Coalition]:
        return [self.soonest(self.player_of[trip.id] for trip in group.trips) for group in groups]

    def groups(self, coalitions: Iterable[Coalition]) -> list[Group]:
        return [
            Group(
                tuple(self.trips[player] for player in players),
                time_min if len(players) > 1 else self.ready_min[players[0]],
            )
            for time_min, players in coalitions
        ]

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
    """The trucks of one cluster as players, who each choose a departure.

    Players are numbered by leader rank, so a coalition's first player leads it. `queue` lists them
    by ready time and ticket. In a `common` game every player wants the highest total; otherwise it
    wants its own highest utility.
    """

    # For each player, the most that a coalition can be worth to it.
    ceilings: list[float]
    # For each player, the minute after which waiting costs more than it could add to any coalition.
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
        """Returns what the player gains, before its wait cost, by joining these others."""

    @abstractmethod
    def worth_staying(self, player: int, players: Sequence[int]) -> float:
        """Returns the same as `worth_joining`, for a player who is one of `players` already."""

    @abstractmethod
    def utility(self, player: int, coalition: Coalition) -> float:
        """Returns the player's own utility in the coalition, even in a common game."""

    def times_for(self, player: int) -> list[int]:
        """Returns the departure times that the player might take, the earliest first."""
        start = bisect_left(self.times, self.ready_min[player])
        return self.times[start : bisect_right(self.times, self.useful_until[player])]

    @cached_property
    def within_reach(self) -> dict[int, list[int]]:
        """Returns, for each departure time, the players who might take it."""
        reach: dict[int, list[int]] = {time_min: [] for time_min in self.times}
        for player in self.queue:
            for time_min in self.times_for(player):
                reach[time_min].append(player)
        return reach

    @property
    def arcs(self) -> int:
        """Returns the number of arcs. An arc is a player and a time that it might take."""
        return sum(
            bisect_right(self.times, until_min) - bisect_left(self.times, ready_min)
            for ready_min, until_min in zip(self.ready_min, self.useful_until, strict=True)
        )

    def total(self, coalitions: Iterable[Coalition]) -> float:
        """Returns the sum of all players' utilities in these coalitions."""
        return sum(map(self._total_of, coalitions))

    def _sum_utilities(self, coalition: Coalition) -> float:
        return sum(self.utility(player, coalition) for player in coalition[1])

    def soonest(self, players: Iterable[int]) -> Coalition:
        """Returns the coalition of these players that leaves as soon as the last is ready."""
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

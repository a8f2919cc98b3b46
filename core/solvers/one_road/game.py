"""The game where all trucks drive the same way, so that only their number and leader matter."""

from collections.abc import Sequence

from core.preferences import Preferences
from core.solvers.game import Coalition, Game
from core.trips import Trip


class OneRoadGame(Game):
    def __init__(self, cluster: Sequence[Trip], wants: Preferences, max_platoon: int) -> None:
        super().__init__(cluster, wants, max_platoon)
        self.stakes = [wants.stake(trip) for trip in self.trips]
        own = [each.ceiling for each in self.stakes]
        partner = max(own)
        self.ceilings = [each + partner for each in own] if self.common else own
        self.useful_until = [
            trip.latest_within(each + partner) for trip, each in zip(self.trips, own, strict=True)
        ]

    def worth_joining(self, player: int, players: Sequence[int]) -> float:
        if self.common:
            return self._added_to_total(player, len(players) + 1, players[0])
        as_leader, as_follower, shared = self.stakes[player]
        return (as_leader if player < players[0] else as_follower) - shared / (len(players) + 1)

    def worth_staying(self, player: int, players: Sequence[int]) -> float:
        leads = player == players[0]
        if self.common:
            return self._added_to_total(player, len(players), players[leads])
        as_leader, as_follower, shared = self.stakes[player]
        return (as_leader if leads else as_follower) - shared / len(players)

    def utility(self, player: int, coalition: Coalition) -> float:
        time_min, players = coalition
        if len(players) == 1:
            return 0.0
        worth = self.stakes[player].worth(len(players), player == players[0])
        return worth - self.trips[player].wait_cost(time_min)

    def _added_to_total(self, player: int, trucks: int, rival: int) -> float:
        """`trucks` counts the player; `rival` is the one who would lead without it."""
        own, other = self.stakes[player], self.stakes[rival]
        before = other.as_leader if trucks > 2 else 0.0
        if player < rival:
            return own.as_leader + other.as_follower - before
        return own.as_follower + other.as_leader - before

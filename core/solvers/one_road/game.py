"""The game where all trucks drive the same way, so that only their number and leader matter."""

from collections.abc import Sequence

from core.preferences import Preferences
from core.solvers.game import Coalition, Game
from core.trips import Trip


class OneRoadGame(Game):
    def __init__(self, cluster: Sequence[Trip], wants: Preferences, max_platoon: int) -> None:
        super().__init__(cluster, wants, max_platoon)
        self.stakes = [wants.stake(trip) for trip in self.trips]
        own_ceilings = [stake.ceiling for stake in self.stakes]
        # By joining a lone truck, a player also lets that truck save.
        best_partner = max(own_ceilings)
        with_partner = [ceiling + best_partner for ceiling in own_ceilings]
        self.ceilings = with_partner if self.common else own_ceilings
        self.useful_until = list(map(Trip.latest_within, self.trips, with_partner))

    def worth_joining(self, player: int, players: Sequence[int]) -> float:
        if self.common:
            return self._added_to_total(player, len(players) + 1, players[0])
        as_leader, as_follower, shared = self.stakes[player]
        return (as_leader if player < players[0] else as_follower) - shared / (len(players) + 1)

    def worth_staying(self, player: int, players: Sequence[int]) -> float:
        leads = player == players[0]
        if self.common:
            rival = players[1] if leads else players[0]
            return self._added_to_total(player, len(players), rival)
        as_leader, as_follower, shared = self.stakes[player]
        return (as_leader if leads else as_follower) - shared / len(players)

    def utility(self, player: int, coalition: Coalition) -> float:
        time_min, players = coalition
        if len(players) == 1:
            return 0.0
        worth = self.stakes[player].worth(len(players), player == players[0])
        return worth - self.trips[player].wait_cost(time_min)

    def _added_to_total(self, player: int, trucks: int, rival: int) -> float:
        """Returns how much more a platoon saves with the player than without it.

        `trucks` is its size with the player, and `rival` is the one who would lead without it.
        """
        own, other = self.stakes[player], self.stakes[rival]
        before = other.as_leader if trucks > 2 else 0.0
        if player < rival:
            return own.as_leader + other.as_follower - before
        return own.as_follower + other.as_leader - before

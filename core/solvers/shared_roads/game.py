"""The game on shared roads, where it matters who else is in a coalition and where they go."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from core.plans import platoon_savings
from core.preferences import Preferences
from core.roads.legs import driving_order, legs_of
from core.roads.parting_table import PartingTable
from core.solvers.game import Coalition, Game
from core.trips import Trip

if TYPE_CHECKING:
    from core.roads.pricing import Pricing
    from core.solvers.shared_roads.estimates import Estimates

# Above this size, building the legs is quicker than adding up truck by truck.
SMALL_COALITION = 10
# Rounds of pricing end in time with a size limit up to this, or else if the cluster's trucks times
# the limit come to no more than the next number.
SMALL_LIMIT = 4
MAX_TRUCKS_TIMES_LIMIT = 1_600
KEPT_WORTHS = 50_000


class RoadGame(Game):
    def __init__(self, cluster: Sequence[Trip], wants: Preferences, max_platoon: int) -> None:
        super().__init__(cluster, wants, max_platoon)
        self.partings = partings = PartingTable(self.trips)
        self._wants = wants
        self._own_worth = wants.worth_on_roads(partings)
        if self.limit <= SMALL_LIMIT:
            # Play asks about the same few small coalitions again and again.
            self._own_worth = lru_cache(maxsize=KEPT_WORTHS)(self._own_worth)
        self._worth = partings.added_saving if self.common else self._own_worth
        rounding = 2 * len(partings.places)
        # For each player, the most that its own utility can be.
        self.most_saved = [
            wants.stake(trip).ceiling + max(0, trip.route.middle_bonus) + rounding
            for trip in self.trips
        ]
        self.ceilings = partings.most_added() if self.common else self.most_saved
        self.useful_until = list(map(Trip.latest_within, self.trips, self.ceilings))

    @cached_property
    def pricing(self) -> "Pricing":
        from core.roads.pricing import Pricing  # numpy is slow to import.

        return Pricing(self.partings, self.within_reach, self.limit)

    @cached_property
    def estimates(self) -> "Estimates":
        from core.solvers.shared_roads.estimates import Estimates  # numpy is slow to import.

        return Estimates(self.partings, self.useful_until)

    @property
    def pricing_settles(self) -> bool:
        """Returns whether rounds of pricing end in time. Among many large platoons they stall."""
        return self.limit <= SMALL_LIMIT or len(self.trips) * self.limit <= MAX_TRUCKS_TIMES_LIMIT

    def worth_joining(self, player: int, players: Sequence[int]) -> float:
        return self._worth(player, tuple(players))

    def worth_staying(self, player: int, players: Sequence[int]) -> float:
        return self._worth(player, _without(player, players))

    def utility(self, player: int, coalition: Coalition) -> float:
        time_min, players = coalition
        if len(players) == 1:
            return 0.0
        worth = self._own_worth(player, _without(player, players))
        return worth - self.trips[player].wait_cost(time_min)

    def saving(self, players: Sequence[int]) -> int:
        """Returns what these players, in ascending order, save in all by leaving together."""
        if len(players) > SMALL_COALITION:
            return sum(platoon_savings([self.trips[each] for each in players]))
        added = self.partings.added_saving
        return sum(added(players[n], players[:n]) for n in range(1, len(players)))

    def net(self, coalition: Coalition) -> int:
        """Returns the coalition's saving minus its wait costs."""
        time_min, players = coalition
        return self.saving(players) - sum(self.trips[each].wait_cost(time_min) for each in players)

    def _sum_utilities(self, coalition: Coalition) -> float:
        time_min, players = coalition
        if self.common and len(players) > 1:
            return self.net(coalition)
        if len(players) <= SMALL_COALITION:
            return super()._sum_utilities(coalition)
        lineup = driving_order([self.trips[each] for each in players], self._wants.leader_rank)
        worth = sum(sum(self._wants.utilities_on(leg)) for leg in legs_of(lineup))
        return worth - sum(trip.wait_cost(time_min) for trip in lineup)


def _without(player: int, players: Sequence[int]) -> tuple[int, ...]:
    others = list(players)
    others.remove(player)
    return tuple(others)

"""Even out: followers compensate a leader drawn by lot, at the standard savings."""

from core.models.base import Model, to_leader
from core.money import divide_half_up
from core.preferences import Stake
from core.roads.legs import Leg
from core.roads.parting_table import PartingTable, Worth
from core.solvers.task import Group
from core.trips import Trip


class EvenOut(Model):
    name = "even-out"
    title = "Even out"

    def stake(self, trip: Trip) -> Stake:
        # Before the draw a truck leads one time in n, and its payments cancel on average.
        return Stake(trip.follower_saving, trip.follower_saving, trip.cost_of_leading)

    def worth_on_roads(self, partings: PartingTable) -> Worth:
        return partings.mean_saving

    def payments_on(self, leg: Leg, group: Group) -> list[int]:
        middle_pays, last_pays = followers_pay(leg)
        middle_trucks = len(leg.trips) - 2
        return to_leader([middle_pays] * middle_trucks + [last_pays])

    def utilities_on(self, leg: Leg) -> list[float]:
        """Returns each truck's mean saving over all positions, as expected before the draw."""
        trucks, bonus = len(leg.trips), leg.middle_bonus
        return [
            following + bonus - (following - leading + 2 * bonus) / trucks
            for leading, following in map(leg.own_savings, leg.trips)
        ]


def followers_pay(leg: Leg) -> tuple[int, int]:
    """Returns what a middle truck pays and what the last truck pays, in hundredths.

    Each pays its position's standard saving minus the mean of all positions.
    """
    trucks, bonus = len(leg.trips), leg.middle_bonus
    spread = leg.follower_saving - leg.leader_saving
    return (
        divide_half_up(spread + 2 * bonus, trucks),
        divide_half_up(spread - (trucks - 2) * bonus, trucks),
    )

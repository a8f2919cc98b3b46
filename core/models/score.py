"""Score system: leading earns points, following spends them, and the lowest score leads."""

from core.models.base import Model, to_leader
from core.money import POINT, round_half_up
from core.preferences import Stake
from core.roads.legs import Leg
from core.roads.parting_table import PartingTable, Worth
from core.trips import Trip


class Score(Model):
    name = "score"
    title = "Score system"
    uses_scores = True

    def leader_rank(self, trip: Trip) -> tuple[int, str]:
        return trip.score, trip.ticket

    def stake(self, trip: Trip) -> Stake:
        """Counts points as money.

        Of n trucks, the leader gains 1 − 1/n point, and each follower loses 1/n.
        """
        point_value = float(trip.score_value * 100)
        return Stake(trip.leader_saving + point_value, trip.follower_saving, point_value)

    def worth_on_roads(self, partings: PartingTable) -> Worth:
        point_value = [float(trip.score_value * 100) for trip in partings.trips]
        saving, change = partings.own_saving, partings.score_change
        return lambda truck, others: (
            saving(truck, others) + point_value[truck] * change(truck, others)
        )

    def score_changes_on(self, leg: Leg) -> list[int]:
        """Each follower gives the leader 1/n point, times the leg's share of its own distance."""
        trucks, km = len(leg.trips), leg.km * POINT
        return to_leader(
            [round_half_up(km / (trucks * trip.route.distance_km)) for trip in leg.trips[1:]]
        )

    def utilities_on(self, leg: Leg) -> list[float]:
        """Returns each truck's saving, plus what its unrounded change of score is worth to it."""
        km_per_truck = float(leg.km) / len(leg.trips)
        given = [km_per_truck / float(trip.route.distance_km) for trip in leg.trips[1:]]
        changes = [sum(given), *[-each for each in given]]
        return [
            saving + float(trip.score_value * 100) * change
            for trip, saving, change in zip(leg.trips, leg.savings(), changes, strict=True)
        ]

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
        point = float(trip.score_value * 100)
        return Stake(trip.leader_saving + point, trip.follower_saving, point)

    def worth_on_roads(self, partings: PartingTable) -> Worth:
        point = [float(trip.score_value * 100) for trip in partings.trips]
        saving, change = partings.own_saving, partings.score_change
        return lambda truck, others: saving(truck, others) + point[truck] * change(truck, others)

    def score_changes_on(self, leg: Leg) -> list[int]:
        trucks, km = len(leg.trips), leg.km * POINT
        return to_leader(
            [round_half_up(km / (trucks * t.route.distance_km)) for t in leg.trips[1:]]
        )

    def utilities_on(self, leg: Leg) -> list[float]:
        km = float(leg.km) / len(leg.trips)
        given = [km / float(trip.route.distance_km) for trip in leg.trips[1:]]
        changes = [sum(given), *[-each for each in given]]
        return [
            saving + float(trip.score_value * 100) * change
            for trip, saving, change in zip(leg.trips, leg.savings(), changes, strict=True)
        ]

"""Score system: leading earns points, following spends them, and the lowest score leads."""

from core.models.base import Model, to_leader
from core.money import POINT, plain, points, round_half_up
from core.plans import Departure, Seat
from core.preferences import Stake
from core.roads.legs import Leg
from core.roads.parting_table import PartingTable, Worth
from core.trips import Trip


class Score(Model):
    name = "score"
    title = "Score system"
    summary = "No money moves: the lowest score leads and earns points, so leading goes round."
    leader_rule = "lowest score, then lowest ticket"
    utility_text = "With the points' worth"
    options_text = "The amounts include what the points are worth to it."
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

    def formula_on(self, leg: Leg, index: int) -> str:
        trucks, distance_km = len(leg.trips), leg.trips[index].route.distance_km
        if index:
            share = f" × {plain(leg.km)} ÷ {plain(distance_km)}" * (leg.km != distance_km)
            return f"gives 1 ÷ {trucks}{share} point"
        if all(trip.route.distance_km == leg.km for trip in leg.trips[1:]):
            return f"gets {trucks - 1} × (1 ÷ {trucks}) point"
        # A follower's own distance would tell where it goes after parting.
        return f"gets the {points(self.score_changes_on(leg)[0])} point that its followers give"

    def utility_formula(self, departure: Departure, seat: Seat) -> str:
        return f"at {plain(seat.trip.score_value)} a point"

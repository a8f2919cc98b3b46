"""Score system: leading earns points, following spends them, and the lowest score leads."""

from core.models.base import Model, from_followers
from core.money import POINT, divide_half_up, plain
from core.plans import Departure, Seat
from core.stakes import Stake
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

    def score_changes(self, trucks: int) -> list[int]:
        return from_followers(divide_half_up(POINT, trucks), trucks)

    def formula(self, departure: Departure, seat: Seat) -> str:
        trucks = len(departure.seats)
        if seat.role == "follower":
            return f"gives 1 ÷ {trucks} point"
        return f"gets {trucks - 1} × (1 ÷ {trucks}) point"

    def utility_formula(self, departure: Departure, seat: Seat) -> str:
        return f"at {plain(seat.trip.score_value)} a point"

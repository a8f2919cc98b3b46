"""Even out: followers compensate a leader drawn by lot, at the route's standard savings."""

from collections.abc import Sequence

from core.models.base import Model, from_followers
from core.money import divide_half_up, money
from core.plans import Departure, Seat
from core.solvers.task import Group
from core.stakes import Stake
from core.trips import Trip


class EvenOut(Model):
    name = "even-out"
    title = "Even out"
    summary = "The leader is drawn by lot, and the followers pay it so that all gain about equally."
    leader_rule = "lowest ticket in the draw"
    utility_text = "Expected net"
    options_text = "Trucks choose before the draw, so these are expected amounts."

    def stake(self, trip: Trip) -> Stake:
        # Before the draw a truck leads one time in n, and its payments cancel on average.
        return Stake(trip.follower_saving, trip.follower_saving, trip.cost_of_leading)

    def payments(self, group: Group, lineup: Sequence[Trip]) -> list[int]:
        route = lineup[0].route
        each = divide_half_up(route.follower_saving - route.leader_saving, len(lineup))
        return from_followers(each, len(lineup))

    def formula(self, departure: Departure, seat: Seat) -> str:
        route, trucks = departure.route, len(departure.seats)
        each = f"({money(route.follower_saving)} − {money(route.leader_saving)}) ÷ {trucks}"
        if seat.role == "follower":
            return each
        return f"{trucks - 1} × {money(-departure.seats[1].payment)}, each {each}"

    def utility_formula(self, departure: Departure, seat: Seat) -> str:
        trip, trucks = seat.trip, len(departure.seats)
        savings = f"{money(trip.leader_saving)} + {trucks - 1} × {money(trip.follower_saving)}"
        return f"before the draw: ({savings}) ÷ {trucks} − {money(seat.wait_cost)}"

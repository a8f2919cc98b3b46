"""Even out: followers compensate a leader drawn by lot, at the standard savings."""

from core.models.base import Model, to_leader
from core.money import divide_half_up, money, term_text
from core.plans import Departure, Seat
from core.preferences import Stake
from core.roads.legs import Leg
from core.roads.parting_table import PartingTable, Worth
from core.solvers.task import Group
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

    def worth_on_roads(self, partings: PartingTable) -> Worth:
        return partings.mean_saving

    def payments_on(self, leg: Leg, group: Group) -> list[int]:
        middle, last = _due(leg)
        return to_leader([*[middle] * (len(leg.trips) - 2), last])

    def utilities_on(self, leg: Leg) -> list[float]:
        trucks, bonus = len(leg.trips), leg.middle_bonus
        return [
            following + bonus - (following - leading + 2 * bonus) / trucks
            for leading, following in map(leg.own_savings, leg.trips)
        ]

    def formula_on(self, leg: Leg, index: int) -> str:
        trucks, (middle, last) = len(leg.trips), _due(leg)
        leading, following = money(leg.leader_saving), money(leg.follower_saving)
        if trucks == 2 or not leg.middle_bonus:
            each = f"({following} − {leading}) ÷ {trucks}"
            return each if index else f"{trucks - 1} × {money(last)}, each {each}"
        between = following + money(leg.middle_bonus)
        mean = f"({leading} + {trucks - 2} × {between} + {following}) ÷ {trucks}"
        if index:
            return f"{between if leg.position(index) == 'middle' else following} − {mean}"
        paid = f"{trucks - 2} × {money(middle)} {term_text(last)}"
        return f"{paid}, each its saving less {mean}"

    def utility_formula(self, departure: Departure, seat: Seat) -> str:
        means = []
        for leg, _ in departure.legs_by_trip()[seat.trip.id]:
            trucks, (leading, following) = len(leg.trips), leg.own_savings(seat.trip)
            savings = f"{money(leading)} + {trucks - 1} × {money(following)}"
            if trucks > 2 and (bonus := leg.middle_bonus):
                savings += f" {'+' if bonus > 0 else '−'} {trucks - 2} × {money(abs(bonus))}"
            means.append(f"({savings}) ÷ {trucks}")
        return f"before the draw: {' + '.join(means)} − {money(seat.wait_cost)}"


def _due(leg: Leg) -> tuple[int, int]:
    """What a middle truck and the last pay: the position's standard saving less the mean."""
    trucks, bonus = len(leg.trips), leg.middle_bonus
    spread = leg.follower_saving - leg.leader_saving
    return (
        divide_half_up(spread + 2 * bonus, trucks),
        divide_half_up(spread - (trucks - 2) * bonus, trucks),
    )

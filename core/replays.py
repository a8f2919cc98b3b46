"""A replayed day: what the gate calls, who never came, and what hindsight would have netted."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.planner import solve
from core.plans import Departure, Plan, Seat
from core.trips import Trip
from core.watch import Watch


@dataclass(frozen=True, slots=True)
class Hindsight:
    """The Cooperative plan for the real check-ins. Amounts are in hundredths."""

    net: int
    upper_bound: int | None
    cut_short: bool


@dataclass(frozen=True, slots=True)
class Replay:
    plan: Plan
    # The trips that never checked in, at their listed times.
    missing: Sequence[Trip]
    hindsight: Hindsight


def hindsight_of(called: Plan, watch: Watch) -> Hindsight:
    """Plans the called trips again, knowing from the start when each will come."""
    trips = [trip for departure in called.departures for trip in departure.trips]
    departures, solution = solve(trips, called.terms, "cooperative", "best", watch)
    # A search that is cut short may not reach the gate's own platoons, which hindsight knows too.
    called_net = sum(each.net for each in called.departures if each.is_platoon)
    net = max(sum(each.net for each in departures), called_net)
    return Hindsight(net, solution.upper_bound, solution.cut_short)


def waited_in_vain(departures: Sequence[Departure]) -> list[Seat]:
    """Returns the seats of the trucks that waited, and then left alone."""
    alone = (each for each in departures if not each.is_platoon)
    return [each.seats[0] for each in alone if each.wait_min(each.seats[0]) > 0]

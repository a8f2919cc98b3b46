"""The departures that arise when nobody waits."""

import math
from collections.abc import Sequence
from itertools import groupby

from core.solvers.task import Group
from core.trips import Trip


def deal(cluster: Sequence[Trip], max_platoon: int) -> list[Group]:
    """Deal each minute's trucks in ticket order to the fewest departures that the limit allows."""
    groups = []
    for ready_min, same_minute in groupby(cluster, key=lambda trip: trip.ready_min):
        trips = tuple(same_minute)
        hands = math.ceil(len(trips) / max_platoon) if max_platoon else 1
        groups += [Group(trips[hand::hands], ready_min) for hand in range(hands)]
    return groups

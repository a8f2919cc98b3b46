"""The departures that arise when nobody waits."""

import math
from collections.abc import Sequence
from itertools import groupby

from core.solvers.task import Group
from core.trips import Trip


def deal(cluster: Sequence[Trip], max_platoon: int) -> list[Group]:
    """Returns the groups that form when every truck leaves as soon as it is ready.

    Each minute's trucks are spread in turn over as few departures as the limit allows. With a limit
    of 3, trucks 1 to 5 leave as (1, 3, 5) and (2, 4).
    """
    groups = []
    for ready_min, same_minute in groupby(cluster, key=lambda trip: trip.ready_min):
        trips = tuple(same_minute)
        count = math.ceil(len(trips) / max_platoon) if max_platoon else 1
        groups += [Group(trips[first::count], ready_min) for first in range(count)]
    return groups

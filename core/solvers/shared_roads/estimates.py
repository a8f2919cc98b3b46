"""The nets of many small coalitions at once, estimated on arrays.

Amounts are taken as proportional to kilometres and minutes, without rounding. They only rank the
coalitions: whoever takes one works out its exact worth.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from core.roads.parting_table import PartingTable

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
# A player is paired with at most this many later ones, which bounds the work in a crowd, or with
# more while the pairs stay below the next number.
MAX_PARTNERS = 60
FEW_PAIRS = 40_000


class Estimates:
    """Holds the players' terms in arrays that are indexed by player.

    One more player, `nobody`, fills the empty seats: it is always ready, waits for free and shares
    no road. `until_min` is the last minute at which a player would leave.
    """

    def __init__(self, partings: PartingTable, until_min: Sequence[int]) -> None:
        trips = partings.trips
        ready_min = [trip.ready_min for trip in trips]
        self.nobody = len(trips)
        self.ready_min = np.array([*ready_min, min(ready_min)])
        self.until_min = np.array([*until_min, max(ready_min)])
        self._free_until_min = self.ready_min + np.array([*(t.free_wait_min for t in trips), 0])
        self._cost_per_min = np.array(
            [*(trip.wait_cost_millionths_per_min / 10_000 for trip in trips), 0]
        )
        per_km = np.array([*partings.savings_per_km(), (0, 0)])
        self._leading_per_km, self._following_per_km = per_km.T.copy()
        self._route = np.array([*partings.route_of, max(partings.route_of) + 1])
        self._shared_km = _SharedKm([*partings.km_to_next_route(), 0.0], partings.route_km())

    def pairs(self, queue: Integers, until_min: Integers) -> tuple[Integers, Integers]:
        """Pairs each player of the queue with those after it who are ready by its `until_min`.

        In a crowd, it gets an evenly spaced sample of them.
        """
        place = np.arange(len(queue))
        end = np.searchsorted(self.ready_min[queue], until_min, side="right")
        most = min(max(MAX_PARTNERS, FEW_PAIRS // len(queue)), len(queue))
        stride = 1 + (end - place - 1) // most
        later = (place + 1 + queue % stride)[:, None] + stride[:, None] * np.arange(most)
        in_reach = later < end[:, None]
        return np.repeat(queue, in_reach.sum(axis=1)), queue[later[in_reach]]

    def nets(self, seats: Sequence[Integers]) -> Floats:
        """Returns each coalition's net, or minus infinity if its players cannot leave together.

        `seats[n]` holds the nth player of every coalition, in any order. A truck follows as far as
        it shares the road with one that outranks it, then leads as far as it shares it with any.
        """
        ranked = list(seats)
        seat_pairs = list(combinations(range(len(ranked)), 2))
        for ahead, behind in seat_pairs:
            one, other = ranked[ahead], ranked[behind]
            ranked[ahead], ranked[behind] = np.minimum(one, other), np.maximum(one, other)

        routes = [self._route[players] for players in ranked]
        followed_km = np.zeros((len(ranked), len(ranked[0])))
        ahead_km = np.zeros_like(followed_km)
        for ahead, behind in seat_pairs:
            km = self._shared_km.between(routes[ahead], routes[behind])
            np.maximum(followed_km[behind], km, out=followed_km[behind])
            np.maximum(ahead_km[ahead], km, out=ahead_km[ahead])
        led_km = np.maximum(ahead_km - followed_km, 0)

        time_min = np.max([self.ready_min[players] for players in ranked], axis=0)
        nets = np.zeros(len(time_min))
        for players, followed, led in zip(ranked, followed_km, led_km, strict=True):
            nets += followed * self._following_per_km[players] + led * self._leading_per_km[players]
            paid_min = np.maximum(time_min - self._free_until_min[players], 0)
            nets -= paid_min * self._cost_per_min[players]
            nets[time_min > self.until_min[players]] = -np.inf
        return nets


class _SharedKm:
    """How far two routes run together, without a table of all pairs of routes.

    Routes are numbered depth first, so two share as much as the pair of neighbours between them
    that shares least. `_least[level, route]` is the least of 2 ** level pairs from that route on,
    and two such runs cover any stretch of numbers. The last route shares nothing, even with itself.
    """

    def __init__(self, to_next_km: list[float], route_km: list[float]) -> None:
        self._route_km = np.array([*route_km, 0.0])
        least = [np.array([*to_next_km, 0.0])]
        while (run := 2 ** (len(least) - 1)) * 2 <= len(to_next_km):
            least.append(np.minimum(least[-1], np.roll(least[-1], -run)))
        self._least = np.array(least)
        # By the difference of two routes' numbers, the highest level whose run fits between them.
        self._level = np.array([max(gap.bit_length() - 1, 0) for gap in range(len(least[0]))])

    def between(self, one: Integers, other: Integers) -> Floats:
        first, last = np.minimum(one, other), np.maximum(one, other)
        level = self._level[last - first]
        km = np.minimum(self._least[level, first], self._least[level, last - (1 << level)])
        return np.where(first == last, self._route_km[first], km)

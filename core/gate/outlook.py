"""The trucks that are here and those that may come, as arrays over several possible futures."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from core.gate.arrivals import draw_arrivals
from core.gate.horizon import counted_listed_minutes, look_ahead_min
from core.models.base import Model
from core.roads.parting_table import PartingTable
from core.terms import Terms
from core.trips import Trip

Floats = NDArray[np.float32]

FUTURES = 8
# Of the expected trucks, each future has the first to come.
ARRIVALS_A_FUTURE = 36
# A future is planned with hindsight, so nobody in it waits in vain. To make up for that, each
# paid minute after the first costs this much of a minute more.
RISK_PER_MIN = 0.4
# The index of the present, which follows the futures in every array.
PRESENT = FUTURES
# Marks a truck that is not in a scene, and the cost of a wait that is not allowed.
NEVER = np.float32(1e12)


class Outlook:
    """The futures and the present are its scenes. Arrays are indexed by scene, then by slot.

    The first slots hold the trucks that are here, in the given order, in every scene. In a future
    they have stayed one more minute, and the other slots hold the expected trucks that come.
    Minutes count from now. Money is in hundredths, and minutes already waited cost nothing.
    """

    def __init__(
        self,
        here: Sequence[Trip],
        expected: Sequence[Trip],
        now_min: int,
        model: Model,
        terms: Terms,
        chance: np.random.Generator,
    ) -> None:
        self.here_count = len(here)
        trips, self._trip_index, self.present_from_min = _scenes(
            here, expected, now_min, terms, chance
        )
        self._trips = trips
        self.slots = self._trip_index.shape[1]
        self.is_in_scene = self.present_from_min < NEVER

        by_rank = sorted(range(len(trips)), key=lambda index: model.leader_rank(trips[index]))
        self.partings = PartingTable([trips[index] for index in by_rank])
        # The number of each slot's truck in `partings`. The lowest leads.
        self.rank = np.argsort(by_rank)[self._trip_index]
        routes = np.array(self.partings.route_of)[self.rank]
        self.shared_km = _shared_km(self.partings)[routes[:, :, None], routes[:, None, :]]

        km = self._by_slot(lambda trip: float(trip.route.distance_km))
        self.follower_saving = self._by_slot(lambda trip: trip.follower_saving)
        following = self.follower_saving / km
        leading = self._by_slot(lambda trip: trip.leader_saving) / km
        # What a km saves in all when a truck joins two or more others, and when two form a pair.
        self.joining_per_km = following + self._by_slot(lambda trip: trip.route.middle_bonus) / km
        self.pair_per_km = np.where(
            self.rank[:, :, None] < self.rank[:, None, :],
            leading[:, :, None] + following[:, None, :],
            following[:, :, None] + leading[:, None, :],
        )
        self.wait_cost = self._wait_costs()

    def _by_slot(self, value_of: Callable[[Trip], float]) -> Floats:
        values: Floats = np.array([value_of(trip) for trip in self._trips], dtype=np.float32)
        return values[self._trip_index]

    def _wait_costs(self) -> Floats:
        """Returns at [scene, a, b] what it costs b to wait until a is there, or NEVER."""
        waits_from_min = self.present_from_min.copy()
        waits_from_min[:, : self.here_count] = 0
        leaves_min = self.present_from_min[:, :, None]
        wait_min = leaves_min - waits_from_min[:, None, :]
        is_allowed = (
            self.is_in_scene[:, :, None]
            & (self.present_from_min[:, None, :] <= leaves_min)
            & (wait_min <= self._by_slot(lambda trip: trip.max_wait_min)[:, None, :])
        )
        paid_min = wait_min - self._by_slot(lambda trip: trip.free_wait_min)[:, None, :]
        per_min = self._by_slot(lambda trip: trip.wait_cost_millionths_per_min / 10_000)
        paid_min = paid_min.clip(0)
        paid_min += RISK_PER_MIN * (wait_min - 1).clip(0, paid_min)
        costs: Floats = np.where(is_allowed, per_min[:, None, :] * paid_min, NEVER)
        return costs


def _scenes(
    here: Sequence[Trip],
    expected: Sequence[Trip],
    now_min: int,
    terms: Terms,
    chance: np.random.Generator,
) -> tuple[list[Trip], NDArray[np.intp], Floats]:
    """Returns the trips in any scene, each slot's index among them, and from when it is there."""
    here = [trip.from_now(now_min) for trip in here]
    wait_left_min = np.array([trip.max_wait_min for trip in here])
    longest_min = int(wait_left_min.max())
    horizon_min = look_ahead_min(longest_min)
    counted = counted_listed_minutes(now_min, longest_min, terms)
    near = [trip for trip in expected if trip.ready_min in counted]
    arrivals = draw_arrivals(near, now_min, terms, FUTURES, chance)
    first = np.argsort(arrivals, axis=1, kind="stable")[:, :ARRIVALS_A_FUTURE]
    arrivals = np.floor(np.take_along_axis(arrivals, first, axis=1))
    drawn, index_among_drawn = np.unique(first, return_inverse=True)

    count, shape = len(here), (FUTURES + 1, len(here) + first.shape[1])
    trip_index = np.zeros(shape, dtype=np.intp)
    trip_index[:, :count] = np.arange(count)
    trip_index[:PRESENT, count:] = count + index_among_drawn.reshape(first.shape)
    present_from_min = np.full(shape, NEVER)
    present_from_min[PRESENT, :count] = 0
    present_from_min[:PRESENT, :count] = np.where(wait_left_min > 0, 1, NEVER)
    present_from_min[:PRESENT, count:] = np.where(arrivals <= horizon_min, arrivals, NEVER)
    return [*here, *(near[index] for index in drawn)], trip_index, present_from_min


def _shared_km(partings: PartingTable) -> Floats:
    """Returns how far each pair of routes runs together.

    Routes are numbered along the tree, so two part at the nearest parting of any neighbours
    between them.
    """
    count, between = len(partings.between), partings.between
    with_next = np.array([between[route][route + 1] for route in range(count - 1)], dtype=np.intp)
    points = np.diag([between[route][route] for route in range(count)])
    for route in range(count - 1):
        with_later = np.minimum.accumulate(with_next[route:])
        points[route, route + 1 :] = points[route + 1 :, route] = with_later
    km: Floats = np.array([place.km for place in partings.places], dtype=np.float32)
    return km[points]

"""The gate's rule: the departures to call at one minute. The window and `replay` both use it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.gate.calling import Calling
from core.gate.departures import called_alone
from core.gate.horizon import counted_listed_minutes
from core.gate.joining import joined_up
from core.models import MODELS
from core.models.base import Model
from core.plans import Departure, in_time_order
from core.solvers.spontaneous import deal
from core.terms import Terms
from core.trips import Pool, Trip, queue_order

# The work grows with the square of the trucks, so a larger crowd is weighed in parts.
MOST_WEIGHED_TOGETHER = 80


def calls_at(
    now_min: int,
    here: Iterable[Trip],
    expected: Iterable[Trip],
    terms: Terms,
    model_name: str,
    seed: int,
) -> tuple[Departure, ...]:
    """Returns the departures to call, not yet numbered. The other trucks that are here wait.

    A trip that is here is ready from its check-in, and an expected one has its listed time. The
    order in which they are given makes no difference.
    """
    model = MODELS[model_name]
    expected_by_pool = _by_pool(expected)
    called: list[Departure] = []
    for pool, waiting in _by_pool(here).items():
        wait_left_min = max(trip.latest_min for trip in waiting) - now_min
        counted = counted_listed_minutes(now_min, wait_left_min, terms)
        to_come = [trip for trip in expected_by_pool.get(pool, ()) if trip.ready_min in counted]
        if not model.waits:
            called += _at_once(waiting, now_min, model, terms)
        elif terms.max_platoon == 1 or (len(waiting) == 1 and not to_come):
            called += [called_alone(trip, now_min, model) for trip in waiting]
        else:
            chosen = []
            for part in _parts(waiting):
                chance = np.random.default_rng([seed % 2**64, now_min % 2**64])
                chosen += Calling(part, to_come, now_min, model, terms, chance).departures()
            called += joined_up(chosen, now_min, model, terms)
    return in_time_order(called)


def _by_pool(trips: Iterable[Trip]) -> dict[Pool, list[Trip]]:
    pools = defaultdict(list)
    for trip in sorted(trips, key=queue_order):
        pools[trip.pool].append(trip)
    return pools


def _at_once(
    waiting: Sequence[Trip], now_min: int, model: Model, terms: Terms
) -> Iterator[Departure]:
    for group in deal(waiting, terms.max_platoon):
        yield model.departure(replace(group, time_min=now_min, called=True))


def _parts(waiting: Sequence[Trip]) -> list[Sequence[Trip]]:
    """Returns parts of equal size, in which trucks for the same roads stay together."""
    if len(waiting) <= MOST_WEIGHED_TOGETHER:
        return [waiting]
    by_road = sorted(waiting, key=lambda trip: [place.name for place in trip.route.road])
    size = math.ceil(len(waiting) / math.ceil(len(waiting) / MOST_WEIGHED_TOGETHER))
    return [by_road[first : first + size] for first in range(0, len(by_road), size)]

"""When the expected trucks may come."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.terms import Terms
from core.trips import Trip

# With each minute that a truck is overdue, its arrival is spread over this many more minutes.
SPREAD_PER_OVERDUE_MIN = 10


def draw_arrivals(
    expected: Sequence[Trip], now_min: int, terms: Terms, draws: int, chance: np.random.Generator
) -> NDArray[np.float64]:
    """Returns, by draw and truck, in how many minutes from now the truck comes: 1 or more.

    Its arrival is spread evenly over what is left of its window. An overdue truck's is spread
    over ever more minutes, so it is less and less likely to come while anybody here waits.
    """
    listed_in_min = np.array([trip.ready_min for trip in expected]) - now_min
    first_min = np.maximum(listed_in_min - terms.arrives_early_min, 1)
    last_min = listed_in_min + terms.arrives_late_min
    overdue_min = 1 - last_min
    window_min = terms.arrives_early_min + terms.arrives_late_min
    spread_min = np.where(
        overdue_min > 0,
        window_min / 3 + SPREAD_PER_OVERDUE_MIN * overdue_min,
        last_min - first_min + 1,
    )
    # Each truck comes once in each equal part of its spread, so that few draws cover all of it.
    shape = draws, len(expected)
    parts = np.argsort(chance.random(shape), axis=0, kind="stable")
    arrivals: NDArray[np.float64] = first_min + spread_min * (parts + chance.random(shape)) / draws
    return arrivals

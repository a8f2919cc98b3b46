"""What a truck could do instead, and the verdict that follows from everybody's best option."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from core.money import NO_GAIN
from core.plans import Departure, Verdict


@dataclass(frozen=True, slots=True)
class Option:
    """Something that a truck could do instead of what the plan says.

    `value` is its utility there, in hundredths. `gain` is the improvement on the plan as the model
    counts it: the truck's own, or under Cooperative and Stable that of the whole group.
    """

    kind: Literal["alone", "join", "price", "breakaway"]
    time_min: int
    value: float
    gain: float
    departure: Departure | None = None
    price: int | None = None
    trip_ids: tuple[int, ...] = ()


def verdict_on(regrets: Mapping[int, float]) -> Verdict:
    """Returns the largest regret, and the trips that have one, the largest first.

    `regrets` is by trip id. Equal regrets keep its order, which is that of the departures.
    """
    movers = sorted(
        (trip_id for trip_id, regret in regrets.items() if regret > NO_GAIN),
        key=lambda trip_id: -regrets[trip_id],
    )
    return Verdict(regrets[movers[0]] if movers else 0.0, tuple(movers))

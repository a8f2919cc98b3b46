"""What a truck could do instead, and the verdict that follows from everybody's best option."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from core.money import NO_GAIN
from core.plans import Departure, Verdict


@dataclass(frozen=True, slots=True)
class Option:
    """`value` is the truck's utility there, in hundredths, and `gain` what the model counts."""

    kind: Literal["alone", "join", "price", "breakaway"]
    time_min: int
    value: float
    gain: float
    departure: Departure | None = None
    price: int | None = None
    trip_ids: tuple[int, ...] = ()


def verdict_on(regrets: Mapping[int, float]) -> Verdict:
    """`regrets` by trip id, in departure order."""
    movers = sorted(
        (trip_id for trip_id, regret in regrets.items() if regret > NO_GAIN),
        key=lambda trip_id: -regrets[trip_id],
    )
    return Verdict(regrets[movers[0]] if movers else 0.0, tuple(movers))

"""How early and late trucks have really come."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.terms import LARGEST, Terms

ENOUGH_CHECK_INS = 50
# This share of the trucks, at each end, is left out as unusual.
UNUSUAL_SHARE = 0.05
# A smaller difference from the terms is not worth asking about.
NOTABLE_MIN = 3


@dataclass(frozen=True, slots=True)
class Spread:
    early_min: int
    late_min: int
    check_ins: int


def spread_to_offer(lateness_min: Sequence[int], terms: Terms) -> Spread | None:
    """Returns the spread of these check-ins, unless they are too few or the terms fit them.

    Each value is a check-in less its listed time, so it is negative for a truck that came early.
    """
    if len(lateness_min) < ENOUGH_CHECK_INS:
        return None
    in_order, unusual = sorted(lateness_min), int(UNUSUAL_SHARE * len(lateness_min))
    early_min = min(max(0, -in_order[unusual]), LARGEST["arrives_early_min"])
    late_min = min(max(0, in_order[-1 - unusual]), LARGEST["arrives_late_min"])
    off_min = max(abs(early_min - terms.arrives_early_min), abs(late_min - terms.arrives_late_min))
    return Spread(early_min, late_min, len(in_order)) if off_min >= NOTABLE_MIN else None

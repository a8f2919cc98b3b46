"""What a driver does where the platoon parts."""

from collections.abc import Sequence
from typing import NamedTuple

from core.plans import Role
from core.roads.legs import Leg
from core.trips import Place, Trip


class Parting(NamedTuple):
    """How a truck goes on from a place. It is no turn if only others leave."""

    place: Place
    role: Role
    ahead: Trip | None
    is_turn: bool


def partings(driven: Sequence[tuple[Leg, int]]) -> list[Parting]:
    """One for each end of a leg that the truck drives past. `driven` is as in `legs_by_trip`."""
    if not driven:
        return []
    aheads = [leg.trips[index - 1] if index else None for leg, index in driven]
    found = [
        Parting(leg.end, "follower" if after else "leader", after, after is not before)
        for (leg, _), before, after in zip(driven, aheads, aheads[1:], strict=False)
    ]
    last, index = driven[-1]
    if last.end.km < last.trips[index].route.distance_km:
        found.append(Parting(last.end, "alone", None, is_turn=True))
    return found

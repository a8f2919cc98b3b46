"""What a driver does where the platoon parts."""

from collections.abc import Sequence
from typing import NamedTuple

from core.plans import Role
from core.roads.legs import Leg
from core.trips import Place, Trip


class Parting(NamedTuple):
    """How a truck goes on from a place where its platoon parts.

    `ahead` is the truck that it follows from there. `is_turn` is false if that is the same as
    before, so that the driver has nothing to do.
    """

    place: Place
    role: Role
    ahead: Trip | None
    is_turn: bool


def partings(driven: Sequence[tuple[Leg, int]]) -> list[Parting]:
    """Returns a parting for each end of a leg that the truck drives past.

    `driven` holds the truck's legs, each with its position there, as `legs_by_trip` gives them.
    """
    if not driven:
        return []
    truck_ahead = [leg.trips[position - 1] if position else None for leg, position in driven]
    passed = [
        Parting(leg.end, "follower" if after else "leader", after, after is not before)
        for (leg, _), before, after in zip(driven, truck_ahead, truck_ahead[1:], strict=False)
    ]
    last, position = driven[-1]
    if last.end.km < last.trips[position].route.whole_km:
        passed.append(Parting(last.end, "alone", None, is_turn=True))
    return passed

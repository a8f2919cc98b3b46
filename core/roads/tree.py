"""The roads from the terminal: a tree in which each place names the one before it."""

from collections.abc import Mapping
from decimal import Decimal

from core.money import plain

MAX_PLACES = 5_000


def road_to(destination: str, via: Mapping[str, str]) -> list[str]:
    """Returns the places on the way, from the terminal out, with the destination last."""
    road = [destination]
    while road[-1] in via:
        road.append(via[road[-1]])
    return road[::-1]


def tree_faults(routes: Mapping[str, Decimal], via: Mapping[str, str]) -> list[str]:
    """Returns a message for each loop, unknown place, and place no farther than its via."""
    loops = _loops(via)
    faults = [
        f"{' via '.join([*loop, loop[0]])} is a loop. Change the via of one of them."
        for loop in loops
    ]
    looped = {place for loop in loops for place in loop}
    for place, before in via.items():
        if unknown := [name for name in (place, before) if name not in routes]:
            faults.append(
                f"{place} via {before}: {unknown[0]} is an unknown place. Give it a distance, or "
                "correct the spelling."
            )
        elif place not in looped and routes[place] <= routes[before]:
            faults.append(
                f"{place}, at {plain(routes[place])} km, is no farther than its via, {before}, at "
                f"{plain(routes[before])} km. Count both distances from the terminal."
            )
    return faults


def _loops(via: Mapping[str, str]) -> list[list[str]]:
    """Returns each circle of places whose vias lead back to where they began."""
    loops, seen = [], set()
    for place in via:
        walked = []
        while place in via and place not in seen:
            seen.add(place)
            walked.append(place)
            place = via[place]
        if place in walked:
            loops.append(walked[walked.index(place) :])
    return loops

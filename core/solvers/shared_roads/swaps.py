"""Trucks of two departures swap seats.

Under a small limit most platoons are full, so best response stops early: there is no seat to move
to. A swap leaves the number of free seats as it is.
"""

from collections.abc import Callable, Iterator, Sequence

from core.money import NO_GAIN
from core.solvers.game import Coalition
from core.solvers.profile import Profile
from core.solvers.shared_roads.game import RoadGame
from core.watch import Watch

# Swaps two players if it sees fit. Returns their new coalitions, or none.
Swap = Callable[[Profile, int, int], list[Coalition]]
SWEEPS = 12
# In one sweep, no more swaps than this are tried for a player.
TRIES_EACH = 15


def swapped(game: RoadGame, coalitions: Sequence[Coalition], watch: Watch) -> list[Coalition]:
    """Returns the plan after swaps that raise the total and give nobody a regret."""
    return _sweep(game, coalitions, _swap_without_regret, watch)


def swapped_freely(
    game: RoadGame, coalitions: Sequence[Coalition], watch: Watch
) -> list[Coalition]:
    """Returns the plan after swaps that raise the net, whoever loses. It is a start for play."""
    return _sweep(game, coalitions, _swap, watch)


def _sweep(
    game: RoadGame, coalitions: Sequence[Coalition], try_swap: Swap, watch: Watch
) -> list[Coalition]:
    """Returns the plan after some sweeps, in each of which the most gainful swaps are tried first.

    A coalition changes at most once in a sweep, and the next sweep looks only at those that did.
    """
    from core.solvers.shared_roads.swap_gains import SwapGains  # numpy is slow to import.

    profile = Profile(game, coalitions)
    gains = SwapGains(game)
    changed = list(coalitions)
    for _ in range(SWEEPS):
        if not changed or watch.expired():
            break
        swaps = gains.after(changed)
        changed = []
        regrouped: set[int] = set()
        tries = [0] * len(game.trips)
        for one, other in swaps:
            if one in regrouped or other in regrouped:
                continue
            if tries[one] >= TRIES_EACH or tries[other] >= TRIES_EACH:
                continue
            if watch.expired():
                break
            tries[one] += 1
            tries[other] += 1
            for coalition in try_swap(profile, one, other):
                changed.append(coalition)
                regrouped.update(coalition[1])
    return profile.coalitions()


def _swap(profile: Profile, one: int, other: int) -> list[Coalition]:
    new = _after_swap(profile, one, other)
    profile.regroup(new)
    return new


def _swap_without_regret(profile: Profile, one: int, other: int) -> list[Coalition]:
    old = [profile.coalition_of(one), profile.coalition_of(other)]
    new = _after_swap(profile, one, other)
    if profile.game.total(new) <= profile.game.total(old) + NO_GAIN:
        return []
    profile.regroup(new)
    if all(profile.best_move(each)[0] <= NO_GAIN for each in _concerned(profile, new)):
        return new
    profile.regroup(old)
    return []


def _after_swap(profile: Profile, one: int, other: int) -> list[Coalition]:
    """Returns the two players' coalitions as they would be with each in the other's seat."""
    return [
        profile.game.soonest(
            comer if each == leaver else each for each in profile.slot_of[leaver][2]
        )
        for leaver, comer in ((one, other), (other, one))
    ]


def _concerned(profile: Profile, coalitions: Sequence[Coalition]) -> Iterator[int]:
    """Yields the players of these coalitions, and those who could join one that has room."""
    for _, players in coalitions:
        yield from players
    for time_min, players in coalitions:
        if len(players) < profile.game.limit:
            yield from profile.game.within_reach[time_min]

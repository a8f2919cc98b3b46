"""Beam search for a plan among listed platoons.

The trucks take turns. One that has no platoon yet leaves alone, or picks a platoon with trucks
whose turns come later. A partial plan's loss is how far it nets less than the prices of the trucks
that it has placed. With good prices that also tells what can become of it, so after each turn only
the partial plans with the least loss are kept.
"""

import numpy as np

from core.roads.pricing import Floats, Integers
from core.solvers.shared_roads.listing import Platoons
from core.watch import Watch

NO_PLATOON = -1


def beam_search(
    platoons: Platoons, prices: Floats, order: Integers, width: int, watch: Watch
) -> Platoons:
    """Returns platoons that share no truck, keeping `width` partial plans at a time.

    `order` lists the platoons' players by turn. Once time is up, only the best partial plan is
    completed.
    """
    trucks = len(order)
    turn_of = np.full(platoons.nobody + 1, trucks)
    turn_of[order] = np.arange(trucks)
    first, second, third = np.sort(turn_of[platoons.members], axis=0)
    third = np.where(third == trucks, second, third)
    by_turn = np.argsort(first, kind="stable")
    starts = np.searchsorted(first[by_turn], np.arange(trucks + 1))
    shortfalls = -platoons.gains(prices)
    # Partial plans that have placed the same later trucks have the same future, and only the best
    # of them is kept. They are told by a hash: the exclusive or of those trucks' random keys.
    keys = np.random.default_rng(0).integers(2**62, size=trucks)
    platoon_keys = keys[second] ^ np.where(third == second, 0, keys[third])
    # No platoon spans `seats` turns, so a column of `is_placed` serves every `seats`-th turn.
    seats = int((third - first).max(initial=0)) + 1
    second_seat, third_seat = second % seats, third % seats

    # These three have a row for each partial plan, the best first.
    is_placed = np.zeros((1, seats), dtype=bool)
    losses = np.zeros(1)
    hashes = np.zeros(1, dtype=np.int64)
    history = []
    for turn, player in enumerate(order.tolist()):
        if watch.expired():
            width = 1
        options = by_turn[starts[turn] : starts[turn + 1]]
        has_platoon = is_placed[:, turn % seats]
        is_barred = is_placed[:, second_seat[options]] | is_placed[:, third_seat[options]]
        is_barred |= has_platoon[:, None]
        pickers, option = np.nonzero(~is_barred)
        picked = options[option]

        # Every partial plan goes on without a new platoon, and with each that it can pick.
        parents = np.concatenate([np.arange(len(losses)), pickers])
        choices = np.concatenate([np.full(len(losses), NO_PLATOON), picked])
        losses_without = np.where(has_platoon, losses, losses + prices[player])
        losses = np.concatenate([losses_without, losses[pickers] + shortfalls[picked]])
        hashes_without = np.where(has_platoon, hashes ^ keys[turn], hashes)
        hashes = np.concatenate([hashes_without, hashes[pickers] ^ platoon_keys[picked]])

        kept = _best_distinct(losses, hashes, width)
        parents, choices, losses, hashes = parents[kept], choices[kept], losses[kept], hashes[kept]
        history.append((parents, choices))
        is_placed = is_placed[parents]
        pickers = np.flatnonzero(choices != NO_PLATOON)
        is_placed[pickers, second_seat[choices[pickers]]] = True
        is_placed[pickers, third_seat[choices[pickers]]] = True
        is_placed[:, turn % seats] = False
    return platoons.only(_choices_of_best(history))


def _best_distinct(losses: Floats, hashes: Integers, width: int) -> Integers:
    """Returns the indexes of at most `width` lowest losses, the lowest first, and one to a hash."""
    rank = min(2 * width, len(losses) - 1)
    best = np.flatnonzero(losses <= np.partition(losses, rank)[rank])
    best = best[np.argsort(losses[best], kind="stable")]
    _, first_of_hash = np.unique(hashes[best], return_index=True)
    return best[np.sort(first_of_hash)[:width]]


def _choices_of_best(history: list[tuple[Integers, Integers]]) -> Integers:
    """Returns the platoons that the best plan picked, by following its parents back."""
    picked = []
    row = 0
    for parents, choices in reversed(history):
        if choices[row] != NO_PLATOON:
            picked.append(choices[row])
        row = parents[row]
    return np.array(picked, dtype=np.intp)

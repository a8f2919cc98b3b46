"""Departures worth weighing in each scene of an outlook, grown greedily around each truck."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.gate.outlook import NEVER, PRESENT, Outlook

# A future is planned with hindsight, which the gate will not have. So its savings count less.
# This and the rule's other shares were tuned on other seeds than the benchmark's.
FUTURE_SAVING_SHARE = 0.96
HASH_FACTOR = 1_000_003


@dataclass(frozen=True)
class Candidates:
    """A row for each departure: its scene, its trucks' slots, and its net in hundredths.

    The first slot is that of the truck which comes last. Short rows are filled with −1.
    """

    scene: NDArray[np.intp]
    slots: NDArray[np.intp]
    net: NDArray[np.float64]

    def only(self, rows: NDArray[np.intp]) -> "Candidates":
        return Candidates(self.scene[rows], self.slots[rows], self.net[rows])

    def slots_of(self, row: int) -> list[int]:
        return [slot for slot in self.slots[row].tolist() if slot >= 0]


def joined(*parts: Candidates) -> Candidates:
    """Returns the candidates of all parts, each once."""
    every = Candidates(
        np.concatenate([part.scene for part in parts]),
        np.concatenate([part.slots for part in parts]),
        np.concatenate([part.net for part in parts]),
    )
    # The scene and the slots are hashed into one number, which may wrap around.
    key = every.scene.astype(np.int64)
    for slots in np.sort(every.slots, axis=1).T:
        key = key * HASH_FACTOR + slots + 1
    return every.only(np.unique(key, return_index=True)[1])


def lone_trucks(outlook: Outlook, size: int) -> Candidates:
    """Returns each truck leaving alone as soon as its scene allows, in rows of this size."""
    scene, slot = np.nonzero(outlook.is_in_scene)
    slots = np.full((len(slot), size), -1)
    slots[:, 0] = slot
    return Candidates(scene, slots, -outlook.wait_cost[scene, slot, slot].astype(float))


def grown_platoons(
    outlook: Outlook, prices: NDArray[np.float32], is_called: NDArray[np.bool_], size: int
) -> list[Candidates]:
    """Returns platoons of each size from two up, one for each truck as the last to come.

    Each step adds the truck that saves most beyond its wait and its price. `prices` is indexed by
    scene, last truck and added truck. The savings are estimates, since a truck that joins two or
    more is taken to follow.
    """
    scenes, last = np.arange(PRESENT + 1)[:, None], np.arange(outlook.slots)
    cost = outlook.wait_cost + prices
    cost[:, last, last] = cost[:, :, is_called] = cost[:, is_called, :] = NEVER
    saving_share = np.where(scenes == PRESENT, 1, FUTURE_SAVING_SHARE)

    slots = np.full((PRESENT + 1, outlook.slots, size), -1)
    slots[:, :, 0] = last
    alone_net = -outlook.wait_cost[:, last, last].astype(float)
    net = alone_net
    # For each truck that could join: how far it would drive with one member, and with two or more.
    with_one_km, with_two_km = outlook.shared_km, np.zeros_like(outlook.shared_km)
    pair_per_km = outlook.pair_per_km
    added_saving = pair_per_km * with_one_km
    found = []
    for position in range(1, size):
        added = (added_saving - cost).argmax(axis=2)
        chosen = scenes, last, added
        is_possible = cost[chosen] < NEVER / 2
        net = net + saving_share * added_saving[chosen] - outlook.wait_cost[chosen]
        slots[:, :, position] = added
        cost[chosen] = NEVER
        is_kept = is_possible & (net > alone_net)
        found.append(Candidates(np.nonzero(is_kept)[0], slots[is_kept], net[is_kept]))
        if position == size - 1 or not is_possible.any():
            break
        with_added_km = outlook.shared_km[scenes, added]
        is_nearer = with_added_km > with_one_km
        pair_per_km = np.where(is_nearer, outlook.pair_per_km[scenes, added], pair_per_km)
        with_two_km = np.maximum(with_two_km, np.minimum(with_one_km, with_added_km))
        with_one_km = np.maximum(with_one_km, with_added_km)
        added_saving = pair_per_km * (with_one_km - with_two_km)
        added_saving += outlook.joining_per_km[:, None, :] * with_two_km
    return found

"""The platoons that gain most when each truck has a price: a dynamic program over the roads.

With a linear program's duals as prices it finds new columns, and with a plan's nets it finds the
breakaways. Each minute's trucks are joined from the farthest parting inwards, two branches at a
time. The state is a branch's leader and its number of trucks; at a join, the leader of higher rank
starts to follow. All minutes are worked at once, a level of joins at a time.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.roads.parting_table import PartingTable
from core.watch import Watch

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
# Minutes are taken in blocks of about this many states, to bound the memory.
BLOCK_STATES = 120_000
# Past this many pairs of truck and minute, blocks are laid out anew for every search.
KEPT_ARCS = 250_000
# A block gives only its best platoons if all of them would hold more trucks than this.
LISTED_TRUCKS = 400_000


class Priced(NamedTuple):
    """`gain` is the platoon's net at that minute, less its trucks' prices."""

    gain: float
    time_min: int
    trucks: tuple[int, ...]


@dataclass
class Findings:
    # Those that gain enough, best first.
    platoons: list[Priced]
    # Adding these to the prices leaves no platoon a gain.
    raises: Floats


class Pricing:
    """`reach` gives, for each minute, the trucks that could leave then."""

    def __init__(
        self, partings: PartingTable, reach: Mapping[int, Sequence[int]], limit: int
    ) -> None:
        self._partings, self._limit = partings, limit
        self._minutes: list[dict[int, Sequence[int]]] = []
        states = BLOCK_STATES
        for time_min, trucks in reach.items():
            if min(limit, len(trucks)) > 1:
                if states >= BLOCK_STATES:
                    self._minutes.append({})
                    states = 0
                self._minutes[-1][time_min] = trucks
                states += len(trucks) * (limit if limit < len(trucks) else 2)
        self._keeps = sum(map(len, reach.values())) <= KEPT_ARCS
        self._blocks: dict[int, _Block] = {}

    def search(self, prices: Floats, watch: Watch, above: float = 0.0) -> Findings | None:
        """The best platoon of each leader, if it gains more than `above`. None if time ran out.

        A truck with an infinite price is left out.
        """
        found = Findings([], np.zeros(len(prices)))
        for block in self._each_block():
            if watch.expired():
                return None
            block.search(prices, above, found)
        found.platoons.sort(reverse=True)
        return found

    def _each_block(self) -> Iterator["_Block"]:
        for number, minutes in enumerate(self._minutes):
            block = self._blocks.get(number) or _Block(self._partings, minutes, self._limit)
            if self._keeps:
                self._blocks[number] = block
            yield block


class _Level(NamedTuple):
    """Joins that are independent of each other. Arcs stand by branch, the highest rank first."""

    arcs: Integers
    branch: Integers
    # The last arc of the other branch that could follow this one, or −1.
    rival: Integers
    # What the arc's truck saves up to the join by leading, and more by following instead.
    leading: Floats
    following: Floats
    # The most trucks that one branch has.
    trucks: int


class _Block:
    """An arc is a truck at a minute. Row k of a table is for branches of k + 1 trucks."""

    def __init__(
        self, partings: PartingTable, minutes: Mapping[int, Sequence[int]], limit: int
    ) -> None:
        route_of, between, trips = partings.route_of, partings.between, partings.trips
        arcs = [
            (time_min, truck)
            for time_min, trucks in minutes.items()
            for truck in sorted(trucks, key=route_of.__getitem__)
        ]
        self._time_min, self._truck = np.array(arcs).T
        self._wait_cost = np.array([trips[truck].wait_cost(t) for t, truck in arcs], dtype=float)
        joins = np.array(
            [
                between[route_of[truck]][route_of[other]] if time_min == then_min else 0
                for (time_min, truck), (then_min, other) in pairwise(arcs)
            ]
        )
        self._first_arcs = np.flatnonzero(np.append(True, joins == 0))
        self._minute = np.cumsum(np.append(0, joins == 0))
        # Where the limit never binds, it only matters whether a branch has one truck or more.
        self._unlimited = limit >= (most_trucks := max(map(len, minutes.values())))
        self._most_platoons = max(1, LISTED_TRUCKS // min(limit, most_trucks))
        self._rows = 2 if self._unlimited else limit
        self._levels = list(self._lay_out(partings, joins))

    def search(self, prices: Floats, above: float, found: Findings) -> None:
        table = np.full((self._rows, len(self._truck)), -np.inf)
        table[0] = -self._wait_cost - prices[self._truck]
        history = [self._join(level, table) for level in self._levels]
        rows = 1 + table[1:].argmax(axis=0)
        gains = table[1:].max(axis=0)
        for_each = (table[1:] / np.arange(2, self._rows + 1)[:, None]).max(axis=0)
        most = np.maximum.reduceat(for_each, self._first_arcs)
        np.maximum.at(found.raises, self._truck, most[self._minute])

        arcs = np.flatnonzero(gains > above)
        arcs = arcs[np.argsort(-gains[arcs], kind="stable")]
        arcs = arcs[np.unique(self._truck[arcs], return_index=True)[1]]
        arcs = arcs[np.argsort(-gains[arcs], kind="stable")[: self._most_platoons]]
        members = self._members(arcs, rows[arcs], history)
        found.platoons += map(Priced, gains[arcs].tolist(), self._time_min[arcs].tolist(), members)

    def _lay_out(self, partings: PartingTable, joins: Integers) -> Iterator[_Level]:
        """`joins` has the point between each arc and the next, and 0 between minutes."""
        starts, trucks, points = (
            np.arange(len(joins) + 2),
            len(partings.trips),
            len(partings.places),
        )
        while joins.any():
            padded = np.concatenate([[0], joins, [0]])
            ripe = np.flatnonzero((joins > 0) & (joins >= padded[:-2]) & (joins >= padded[2:]))
            # Of neighbours at one point, every other is taken.
            run_starts = np.maximum.accumulate(np.where(np.diff(ripe, prepend=-2) > 1, ripe, 0))
            chosen = ripe[(ripe - run_starts) % 2 == 0]
            groups = np.stack([chosen, chosen + 1], axis=1).ravel()
            sizes = starts[groups + 1] - starts[groups]
            branch = np.repeat(np.arange(len(groups)), sizes)
            arcs = np.arange(len(branch)) + (starts[groups] - np.cumsum(sizes) + sizes)[branch]
            arcs = arcs[np.argsort(branch * trucks - self._truck[arcs])]
            truck = self._truck[arcs]
            rival = np.searchsorted(branch * trucks - truck, (branch ^ 1) * trucks - truck) - 1
            rival[(rival < 0) | (branch[rival] != branch ^ 1)] = -1
            pairs, pair = np.unique(
                truck * points + joins[chosen][branch // 2], return_inverse=True
            )
            amounts = [partings.savings[each // points][each % points] for each in pairs.tolist()]
            leading, following = np.array(amounts, dtype=float)[pair].T
            yield _Level(arcs, branch, rival, leading, following - leading, int(sizes.max()))
            starts, joins = np.delete(starts, chosen + 1), np.delete(joins, chosen)

    def _join(self, level: _Level, table: Floats) -> tuple[Floats, Floats]:
        """Updates the table. Returns each arc's branch before the join, and the best rival's."""
        rows = min(self._rows, level.trucks)
        joined = table[: 2 * rows, level.arcs]
        own = joined[:rows].copy()
        own[0] += level.leading
        following = own[: rows if self._unlimited else self._rows - 1]
        # Complex numbers compare by their real parts first, so the maximum restarts at each branch.
        keyed = np.empty((len(following), len(level.arcs) + 1), dtype=complex)
        keyed.real[:, :-1], keyed.imag[:, :-1] = level.branch, following + level.following
        keyed[:, -1] = complex(np.inf, -np.inf)
        best = np.maximum.accumulate(keyed, axis=1).imag
        rivals = best[:, level.rival]
        if self._unlimited:
            np.maximum(joined[1], own.max(axis=0) + rivals.max(axis=0), out=joined[1])
        else:
            for row, rival in enumerate(rivals, 1):
                target = joined[row : row + rows]
                np.maximum(target, own[: len(target)] + rival, out=target)
        table[: len(joined), level.arcs] = joined
        return own, best

    def _members(
        self, arcs: Integers, rows: Integers, history: Sequence[tuple[Floats, Floats]]
    ) -> list[tuple[int, ...]]:
        """Undoes the joins, to find the trucks behind these entries of the table."""
        platoon = np.arange(len(arcs))
        for level, (own, best) in zip(self._levels[::-1], history[::-1], strict=True):
            index_of = np.full(len(self._truck), -1)
            index_of[level.arcs] = np.arange(len(level.arcs))
            asked = np.flatnonzero((index_of[arcs] >= 0) & (rows > 0))
            at, row = index_of[arcs[asked]], rows[asked]
            rival_rows = np.arange(len(best))[:, None]
            own_rows = row - 1 - rival_rows
            if self._unlimited:
                own_rows = np.broadcast_to(own[:, at].argmax(axis=0), own_rows.shape)
            totals = _entries(own, own_rows, at) + best[:, level.rival[at]]
            took = np.flatnonzero(totals.max(axis=0) > _entries(own, row, at))
            rival_row = totals.argmax(axis=0)[took]
            rows[asked[took]] = own_rows[rival_row, took]
            # The best rival is the last one that set the running maximum.
            sets_it = own[: len(best)] + level.following == best[:, :-1]
            setter = np.maximum.accumulate(sets_it * np.arange(len(level.arcs)), axis=1)
            arcs = np.append(arcs, level.arcs[setter[rival_row, level.rival[at[took]]]])
            rows, platoon = np.append(rows, rival_row), np.append(platoon, platoon[asked[took]])
        trucks = self._truck[arcs][np.lexsort((self._truck[arcs], platoon))].tolist()
        ends = np.cumsum(np.bincount(platoon)).tolist()
        return [tuple(trucks[start:end]) for start, end in pairwise([0, *ends])]


def _entries(table: Floats, rows: Integers, columns: Integers) -> Floats:
    """Minus infinity where there is no such row."""
    inside = (rows >= 0) & (rows < len(table))
    return np.where(inside, table[rows * inside, columns], -np.inf)

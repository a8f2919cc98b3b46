"""Finds the platoons that gain most when each truck has a price: a dynamic program over the roads.

A platoon's gain is its net minus its trucks' prices. With a linear program's duals as prices, the
search finds new columns. With a plan's nets as prices, it finds the breakaways.

An arc is one truck at one departure minute. At first each arc is a branch of its own. Neighbouring
branches of a minute are then joined two at a time, from the farthest parting in to the terminal. At
a join, the leader with the higher truck number starts to follow the other. A table keeps the best
gain for each leader and number of trucks. All minutes are worked at once, in numpy, one level of
joins at a time.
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
# With more arcs than this, blocks are not kept but laid out anew for every search.
KEPT_ARCS = 250_000
# A block gives only its best platoons if all of them would hold more trucks than this.
LISTED_TRUCKS = 400_000


class Priced(NamedTuple):
    """A platoon that the search found. `gain` is its net at that minute, minus its prices."""

    gain: float
    time_min: int
    trucks: tuple[int, ...]


@dataclass
class Findings:
    # The platoons that gain enough, the best first.
    platoons: list[Priced]
    # Adding these to the prices leaves no platoon a gain.
    raises: Floats


class Pricing:
    """A search that can be repeated with other prices.

    `reach` gives, for each minute, the trucks that could leave then. `limit` is the largest
    platoon.
    """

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
        """Returns each leader's best platoon, where it gains more than `above`.

        Returns None if time ran out. A truck with an infinite price is left out.
        """
        findings = Findings([], np.zeros(len(prices)))
        for block in self._each_block():
            if watch.expired():
                return None
            block.search(prices, above, findings)
        findings.platoons.sort(reverse=True)
        return findings

    def _each_block(self) -> Iterator["_Block"]:
        for number, minutes in enumerate(self._minutes):
            block = self._blocks.get(number) or _Block(self._partings, minutes, self._limit)
            if self._keeps:
                self._blocks[number] = block
            yield block


class _Level(NamedTuple):
    """Joins that do not depend on each other, and so are worked at once.

    Each array has an entry for each arc that takes part. The arcs are ordered by branch, and within
    a branch from the highest truck number down. Branches 0 and 1 are joined, 2 and 3, and so on.
    """

    arcs: Integers
    branch: Integers
    # The index of the last arc in the other branch that would follow this one, or −1 if none would.
    rival: Integers
    # What the arc's truck saves up to the join as leader, and how much more as follower.
    leading: Floats
    following: Floats
    # The most trucks that one branch has.
    trucks: int


class _Block:
    """The search over some of the minutes.

    In its table, `table[k, arc]` is the best gain of a branch of k + 1 trucks that the arc leads.
    """

    def __init__(
        self, partings: PartingTable, minutes: Mapping[int, Sequence[int]], limit: int
    ) -> None:
        route_of = partings.route_of
        between = partings.between
        trips = partings.trips
        arcs = [
            (time_min, truck)
            for time_min, trucks in minutes.items()
            for truck in sorted(trucks, key=route_of.__getitem__)
        ]
        self._time_min, self._truck = np.array(arcs).T
        self._wait_cost = np.array([trips[truck].wait_cost(t) for t, truck in arcs], dtype=float)
        # The point at which each arc parts from the next, or 0 where a new minute begins.
        joins = np.array(
            [
                between[route_of[truck]][route_of[other]] if time_min == then_min else 0
                for (time_min, truck), (then_min, other) in pairwise(arcs)
            ]
        )
        self._first_arcs = np.flatnonzero(np.append(True, joins == 0))
        self._minute = np.cumsum(np.append(0, joins == 0))
        # Where the limit never binds, it only matters whether a branch has one truck or more.
        most_trucks = max(map(len, minutes.values()))
        self._unlimited = limit >= most_trucks
        self._most_platoons = max(1, LISTED_TRUCKS // min(limit, most_trucks))
        self._rows = 2 if self._unlimited else limit
        self._levels = list(self._lay_out(partings, joins))

    def search(self, prices: Floats, above: float, findings: Findings) -> None:
        """Adds this block's platoons, and the price raises that it needs, to `findings`."""
        table = np.full((self._rows, len(self._truck)), -np.inf)
        table[0] = -self._wait_cost - prices[self._truck]
        history = [self._join(level, table) for level in self._levels]
        # For each arc, the row and the gain of the best platoon that it leads. Row 0 is no platoon.
        rows = 1 + table[1:].argmax(axis=0)
        gains = table[1:].max(axis=0)
        # No platoon gains once each price has risen by its minute's largest gain per truck.
        gain_per_truck = (table[1:] / np.arange(2, self._rows + 1)[:, None]).max(axis=0)
        most_per_truck = np.maximum.reduceat(gain_per_truck, self._first_arcs)
        np.maximum.at(findings.raises, self._truck, most_per_truck[self._minute])

        # Keep each leader's best minute, and of those the best few.
        arcs = np.flatnonzero(gains > above)
        arcs = arcs[np.argsort(-gains[arcs], kind="stable")]
        arcs = arcs[np.unique(self._truck[arcs], return_index=True)[1]]
        arcs = arcs[np.argsort(-gains[arcs], kind="stable")[: self._most_platoons]]
        members = self._members(arcs, rows[arcs], history)
        findings.platoons += map(
            Priced, gains[arcs].tolist(), self._time_min[arcs].tolist(), members
        )

    def _lay_out(self, partings: PartingTable, joins: Integers) -> Iterator[_Level]:
        """Yields the levels of joins, from the farthest partings in.

        `joins` has the point at which each arc parts from the next, and 0 between minutes.
        """
        trucks = len(partings.trips)
        points = len(partings.places)
        # Branch i holds the arcs from `starts[i]` up to `starts[i + 1]`.
        starts = np.arange(len(joins) + 2)
        while joins.any():
            chosen = _next_joins(joins)
            joined_branches = np.stack([chosen, chosen + 1], axis=1).ravel()
            sizes = starts[joined_branches + 1] - starts[joined_branches]
            branch = np.repeat(np.arange(len(joined_branches)), sizes)
            offsets = starts[joined_branches] - np.cumsum(sizes) + sizes
            arcs = np.arange(len(branch)) + offsets[branch]
            # This key sorts by branch, and within a branch from the highest truck number down.
            arcs = arcs[np.argsort(branch * trucks - self._truck[arcs])]
            truck = self._truck[arcs]

            other_branch = branch ^ 1
            rival = np.searchsorted(branch * trucks - truck, other_branch * trucks - truck) - 1
            rival[(rival < 0) | (branch[rival] != other_branch)] = -1

            # A truck's saving up to a point is looked up once, however many minutes need it.
            join_point = joins[chosen][branch // 2]
            pairs, pair_of_arc = np.unique(truck * points + join_point, return_inverse=True)
            amounts = [partings.savings[pair // points][pair % points] for pair in pairs.tolist()]
            leading, following = np.array(amounts, dtype=float)[pair_of_arc].T
            yield _Level(arcs, branch, rival, leading, following - leading, int(sizes.max()))
            starts = np.delete(starts, chosen + 1)
            joins = np.delete(joins, chosen)

    def _join(self, level: _Level, table: Floats) -> tuple[Floats, Floats]:
        """Updates the table for one level of joins, and returns two arrays for `_members`.

        `own` is the gain of each arc's branch before the join. `best` is the running maximum,
        within each branch, of that gain if the branch's leader follows instead. So `best` at an
        arc's rival is the most that the other branch can add behind it. The last column of `best`
        is minus infinity, for the arcs whose rival is −1.
        """
        rows = min(self._rows, level.trucks)
        joined = table[: 2 * rows, level.arcs]
        own = joined[:rows].copy()
        # A truck that was alone until this join has saved nothing yet.
        own[0] += level.leading
        following = own[: rows if self._unlimited else self._rows - 1]
        # Complex numbers compare by their real parts first, so the maximum restarts at each branch.
        keyed = np.empty((len(following), len(level.arcs) + 1), dtype=complex)
        keyed.real[:, :-1] = level.branch
        keyed.imag[:, :-1] = following + level.following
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
        """Returns the trucks of the platoons at these arcs and rows of the table.

        It undoes the joins, the last first. Where an arc took the other branch in, that branch's
        leader is added to `arcs`, and is traced in the same way. `platoon` tells which platoon each
        arc belongs to.
        """
        platoon = np.arange(len(arcs))
        for level, (own, best) in zip(self._levels[::-1], history[::-1], strict=True):
            index_of = np.full(len(self._truck), -1)
            index_of[level.arcs] = np.arange(len(level.arcs))
            # The branches of two or more trucks whose leaders took part in this level.
            asked = np.flatnonzero((index_of[arcs] >= 0) & (rows > 0))
            column = index_of[arcs[asked]]
            row = rows[asked]
            # Every way to divide a branch's trucks between the two sides of the join.
            rival_rows = np.arange(len(best))[:, None]
            own_rows = row - 1 - rival_rows
            if self._unlimited:
                own_rows = np.broadcast_to(own[:, column].argmax(axis=0), own_rows.shape)
            totals = _entries(own, own_rows, column) + best[:, level.rival[column]]
            took_rival = np.flatnonzero(totals.max(axis=0) > _entries(own, row, column))
            rival_row = totals.argmax(axis=0)[took_rival]
            rows[asked[took_rival]] = own_rows[rival_row, took_rival]
            # The best rival is the last one that set the running maximum.
            sets_it = own[: len(best)] + level.following == best[:, :-1]
            setter = np.maximum.accumulate(np.where(sets_it, np.arange(len(level.arcs)), 0), axis=1)
            arcs = np.append(arcs, level.arcs[setter[rival_row, level.rival[column[took_rival]]]])
            rows = np.append(rows, rival_row)
            platoon = np.append(platoon, platoon[asked[took_rival]])
        trucks = self._truck[arcs][np.lexsort((self._truck[arcs], platoon))].tolist()
        ends = np.cumsum(np.bincount(platoon)).tolist()
        return [tuple(trucks[start:end]) for start, end in pairwise([0, *ends])]


def _next_joins(joins: Integers) -> Integers:
    """Returns the indexes of the joins that can be made now, no two of them side by side."""
    padded = np.concatenate([[0], joins, [0]])
    # A join must wait for a neighbour that is farther out.
    ready = np.flatnonzero((joins > 0) & (joins >= padded[:-2]) & (joins >= padded[2:]))
    # In a run of neighbours at one point, every second one is taken.
    run_starts = np.maximum.accumulate(np.where(np.diff(ready, prepend=-2) > 1, ready, 0))
    chosen: Integers = ready[(ready - run_starts) % 2 == 0]
    return chosen


def _entries(table: Floats, rows: Integers, columns: Integers) -> Floats:
    """Returns `table[rows, columns]`, with minus infinity where there is no such row."""
    inside = (rows >= 0) & (rows < len(table))
    return np.where(inside, table[np.where(inside, rows, 0), columns], -np.inf)

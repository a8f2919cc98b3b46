"""Lists every pair and triple worth forming, with its net, on arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from core.roads.pricing import Floats, Integers
from core.solvers.game import Coalition
from core.solvers.shared_roads.game import RoadGame
from core.watch import Watch

# A cluster with more pairs and triples than this is not listed.
MAX_PLATOONS = 3_000_000
# Nor is one in which most trucks have a distance of their own, since its tables take too long.
MAX_TRUCKS_TIMES_ROUTES = 400_000
# Triples are valued about this many at a time, so that the arrays stay in the processor's cache.
TRIPLES_A_BLOCK = 30_000


@dataclass(frozen=True)
class Platoons:
    """Platoons of two or three: `members` has three rows, and a column for each entry of `nets`.

    A pair's third member is `nobody`, which is the number of players. So an array by player has one
    more entry at its end, and nobody's price is zero.
    """

    members: Integers
    nets: Floats
    nobody: int

    @staticmethod
    def joined(parts: Sequence["Platoons"]) -> "Platoons":
        members = np.concatenate([part.members for part in parts], axis=1)
        return Platoons(members, np.concatenate([part.nets for part in parts]), parts[0].nobody)

    def __len__(self) -> int:
        return len(self.nets)

    def only(self, indexes: Integers) -> "Platoons":
        return Platoons(self.members.take(indexes, axis=1), self.nets[indexes], self.nobody)

    def gains(self, prices: Floats) -> Floats:
        """Returns each platoon's net minus its members' prices."""
        first, second, third = self.members
        gains: Floats = self.nets - prices[first] - prices[second] - prices[third]
        return gains

    def best(self, prices: Floats, count: int) -> "Platoons":
        """Returns about `count` platoons: those that gain most at these prices."""
        if len(self) <= count:
            return self
        gains = _without_ties(self.gains(prices))
        return self.only(np.flatnonzero(gains >= np.partition(gains, -count)[-count]))

    def best_of_each(self, gains: Floats, among: Integers) -> Integers:
        """Returns those of `among` that are some truck's best, as first, second or third member."""
        gains = _without_ties(gains[among])
        is_best = np.zeros(len(among), dtype=bool)
        for trucks in self.members.take(among, axis=1):
            most = np.full(self.nobody + 1, -np.inf)
            np.maximum.at(most, trucks, gains)
            is_best |= gains == most[trucks]
        return among[is_best]

    def best_first(self) -> "Platoons":
        """Returns the plan made by always taking the platoon that nets most among the trucks left.

        Each round takes all the platoons that are the best of each of their trucks.
        """
        taken = [self.only(np.arange(0))]
        left, ranks = self, _without_ties(self.nets)
        while len(left):
            most = np.zeros(self.nobody + 1)
            for trucks in left.members:
                np.maximum.at(most, trucks, ranks)
            most[self.nobody] = 0
            best = np.flatnonzero(ranks == most[left.members].max(axis=0))
            # Even the ranks can tie, where amounts are so large that the draw is rounded away.
            is_placed = np.zeros(self.nobody + 1, dtype=bool)
            apart = []
            for index in best.tolist():
                if not is_placed[left.members[:, index]].any():
                    apart.append(index)
                    is_placed[left.members[:, index]] = True
                    is_placed[self.nobody] = False
            taken.append(left.only(np.array(apart)))
            free = np.flatnonzero(~is_placed[left.members].any(axis=0))
            left, ranks = left.only(free), ranks[free]
        return Platoons.joined(taken)

    def coalitions(self, game: RoadGame) -> list[Coalition]:
        return [game.soonest(set(players) - {self.nobody}) for players in self.members.T.tolist()]


def _without_ties(gains: Floats) -> Floats:
    """Adds less than a hundredth to each gain, so that ties fall evenly on equal trucks."""
    return gains + np.random.default_rng(0).random(len(gains))


def earlier_in_reach(game: RoadGame) -> Iterator[tuple[int, list[int]]]:
    """Yields each player in the queue, with those before it who might wait until it is ready."""
    for player in game.queue:
        reach = game.within_reach[game.ready_min[player]]
        yield player, reach[: reach.index(player)]


def list_platoons(game: RoadGame, watch: Watch) -> Platoons | None:
    """Returns the platoons of two or three that net more than any part of them does.

    Returns None if the size limit is another, there are too many, or time ran out. A platoon leaves
    when the last of its trucks in the queue is ready, so a triple is made of two pairs with the
    same last truck.
    """
    if game.limit not in (2, 3):
        return None
    if len(game.trips) * len(game.partings.between) > MAX_TRUCKS_TIMES_ROUTES:
        return None
    earlier = []
    count = 0
    for _, others in earlier_in_reach(game):
        earlier.append(others)
        count += len(others) * (len(others) + 1) // 2 if game.limit > 2 else len(others)
        if count > MAX_PLATOONS or watch.expired():
            return None
    pairs = _Pairs(game, earlier)
    nobody = len(game.trips)
    members = np.stack([pairs.last, pairs.other, np.full_like(pairs.last, nobody)])
    parts = [Platoons(members, pairs.nets, nobody).only(np.flatnonzero(pairs.nets > 0))]
    if game.limit > 2:
        for block in np.array_split(np.arange(len(pairs.last)), 1 + count // TRIPLES_A_BLOCK):
            if watch.expired():
                return None
            parts.append(Platoons(*pairs.triples(block), nobody))
    return Platoons.joined(parts)


class _Pairs:
    """Each truck as the `last` of a pair, with each `other` truck that could wait for it.

    Pairs with the same last truck stand together.
    """

    def __init__(self, game: RoadGame, earlier: list[list[int]]) -> None:
        partings = game.partings
        routes = range(len(partings.between))
        self._route = np.array(partings.route_of)
        self._between = np.array([[row[route] for route in routes] for row in partings.between])
        last = np.repeat(game.queue, [len(others) for others in earlier])
        other = np.array([player for others in earlier for player in others], dtype=np.intp)
        point = self._parting(last, other)
        self.last, self.other, self._point = last[point > 0], other[point > 0], point[point > 0]
        last, other, point = self.last, self.other, self._point

        # By truck and point: its saving up to there as leader, and how much more as follower. Two
        # of a triple may part at a point where neither parts from the last truck, so the tables
        # are filled for every point at which a route parts from any other.
        self._leading = np.zeros((len(game.trips), len(partings.places)))
        following = np.zeros_like(self._leading)
        points_of = [sorted(set(row) - {0}) for row in self._between.tolist()]
        for truck, route in enumerate(partings.route_of):
            for each in points_of[route]:
                self._leading[truck, each], following[truck, each] = partings.savings[truck][each]
        self._following = following - self._leading

        trips, ready_min = game.trips, game.ready_min
        self._wait_cost = np.array(
            [
                trips[waiting].wait_cost(ready_min[awaited])
                for awaited, waiting in zip(last.tolist(), other.tolist(), strict=True)
            ],
            dtype=float,
        )
        self._saving = self._pair_saving(last, other, point)
        self.nets: Floats = self._saving - self._wait_cost
        # For each pair, the index of the first pair with the same last truck.
        is_first = np.diff(last, prepend=-1) != 0
        self._first = np.maximum.accumulate(np.where(is_first, np.arange(len(last)), 0))

    def triples(self, pairs: Integers) -> tuple[Integers, Floats]:
        """Returns the members and nets of the triples of these pairs with those before them."""
        counts = pairs - self._first[pairs]
        one = np.repeat(pairs, counts)
        two = np.arange(len(one)) + np.repeat(pairs - np.cumsum(counts), counts)
        last, second, third = self.last[one], self.other[one], self.other[two]
        others_part = self._parting(second, third)
        others_saving = self._pair_saving(second, third, others_part)
        # All three drive together up to the nearest parting. Of the three pairs' savings, two end
        # there and one runs on. Their sum counts that first stretch too often: each truck's saving
        # as leader twice, and what the highest number gains by following twice.
        together = np.minimum(self._point[one], self._point[two])
        together = np.minimum(together, others_part)
        saving = self._saving[one] + self._saving[two] + others_saving
        for member in (last, second, third):
            saving -= self._leading[member, together]
        saving -= self._following[np.maximum(last, np.maximum(second, third)), together]
        wait_cost = self._wait_cost[one] + self._wait_cost[two]
        best_pair = np.maximum(self.nets[one], self.nets[two]).clip(0)
        best_pair = np.maximum(best_pair, others_saving - wait_cost)
        nets = saving - wait_cost
        kept = np.flatnonzero(nets > best_pair)
        return np.stack([last[kept], second[kept], third[kept]]), nets[kept]

    def _parting(self, one: Integers, other: Integers) -> Integers:
        points: Integers = self._between[self._route[one], self._route[other]]
        return points

    def _pair_saving(self, one: Integers, other: Integers, point: Integers) -> Floats:
        follower = np.maximum(one, other)
        leading = self._leading[one, point] + self._leading[other, point]
        return leading + self._following[follower, point]

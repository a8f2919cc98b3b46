"""A quick plan for a long day under a small limit: each truck looks only at its best partners."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from core.solvers.game import Coalition
from core.solvers.shared_roads.estimates import Estimates, Integers
from core.solvers.shared_roads.game import RoadGame
from core.solvers.shared_roads.greedy import LENIENT, MAX_ROUNDS
from core.watch import Watch

PARTNERS = 6


def among_partners(game: RoadGame, watch: Watch) -> list[Coalition]:
    """Returns a plan made by taking the best platoons first.

    In each round, every truck that is left proposes a platoon. It is taken if it nets more than the
    share `LENIENT` of any better proposal for one of its trucks. Those left at the end drive alone.
    """
    coalitions = []
    left = game.queue
    for _ in range(MAX_ROUNDS):
        if len(left) < 2 or watch.expired():
            break
        taken: set[int] = set()
        best_net_with: dict[int, float] = {}
        for net, players in _proposals(game.estimates, np.array(left), game.limit):
            is_free = taken.isdisjoint(players)
            if is_free and all(LENIENT * best_net_with.get(each, 0) < net for each in players):
                coalitions.append(game.soonest(players))
                taken.update(players)
            for player in players:
                best_net_with.setdefault(player, net)
        if not taken:
            break
        left = [player for player in left if player not in taken]
    return coalitions + [game.soonest([player]) for player in left]


def _proposals(
    estimates: Estimates, queue: Integers, limit: int
) -> Iterator[tuple[float, list[int]]]:
    """Yields each player's best platoon with some of its partners, and its net, the best first."""
    partners = _best_partners(estimates, queue)
    nobody = np.full(len(queue), estimates.nobody)
    # Each choice fills the seats beside the player. Partners are numbered from 0, and -1 is nobody.
    choices = np.array(
        [
            [*chosen, *[-1] * (limit - 1 - size)]
            for size in range(1, limit)
            for chosen in combinations(range(PARTNERS), size)
        ]
    )
    others = np.vstack([partners, nobody])[choices.T]
    seats = [np.tile(queue, len(choices)), *others.reshape(limit - 1, -1)]
    nets = estimates.nets(seats).reshape(len(choices), -1)
    best_choice, best_net = nets.argmax(axis=0), nets.max(axis=0)
    platoons = np.vstack([queue, others[:, best_choice, np.arange(len(queue))]]).T
    order = np.argsort(-best_net, kind="stable")[: np.count_nonzero(best_net > 0)]
    for net, players in zip(best_net[order].tolist(), platoons[order].tolist(), strict=True):
        yield net, [player for player in players if player != estimates.nobody]


def _best_partners(estimates: Estimates, queue: Integers) -> Integers:
    """Returns a column for each player of the queue: those with whom it nets most as a pair."""
    earlier, later = estimates.pairs(queue, estimates.until_min[queue])
    nets = estimates.nets([earlier, later])
    best_first = np.argsort(-nets, kind="stable")[: np.count_nonzero(nets > 0)]
    pairs = np.stack([earlier[best_first], later[best_first]], axis=1)
    player, partner = pairs.ravel(), pairs[:, ::-1].ravel()
    by_player = np.argsort(player, kind="stable")
    player, partner = player[by_player], partner[by_player]
    place = np.arange(len(player)) - np.searchsorted(player, player)
    kept = place < PARTNERS
    partners = np.full((PARTNERS, estimates.nobody), estimates.nobody)
    partners[place[kept], player[kept]] = partner[kept]
    return partners[:, queue]

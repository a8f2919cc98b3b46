"""A good equilibrium: best response from several starts, then a search where it cycles."""

import random
from collections import Counter
from collections.abc import Iterable
from itertools import chain, product

from core.solvers import exhaustive
from core.solvers.best_response import Outcome, come_to_rest
from core.solvers.game import Coalition, Game
from core.solvers.one_road.game import OneRoadGame
from core.solvers.one_road.runs import best_runs
from core.solvers.profile import Profile
from core.solvers.shared_roads.game import RoadGame
from core.solvers.shared_roads.greedy import LARGE_LIMIT, quick_plans
from core.solvers.shared_roads.swaps import swapped
from core.watch import Watch

# Play is restarted at most this often around one player who has a regret.
RESTARTS_EACH = 12


def best_equilibrium(
    game: OneRoadGame | RoadGame, at_ready_times: list[Coalition], watch: Watch
) -> list[Coalition]:
    """Returns the best equilibrium found, or else the plan with the least regret.

    Nobody is below zero in it. `at_ready_times` is the plan in which nobody waits.
    """
    starts = _starts(game, at_ready_times, watch)
    outcomes: list[Outcome] = []
    for done, (start, turns) in enumerate(starts):
        watch.report(done / (len(starts) + 1))
        outcomes += come_to_rest(Profile(game, start), turns, watch)
        if watch.expired():
            break
    best = _best(outcomes)
    if len(game.trips) <= exhaustive.MAX_PLAYERS:
        return exhaustive.best_of_all(game, best, watch).coalitions
    spliced = best.coalitions
    for outcome in outcomes:
        spliced = _splice(game, spliced, outcome.coalitions)
    if spliced != best.coalitions:
        best = _best(chain([best], come_to_rest(Profile(game, spliced), game.queue, watch)))
    best = _restart_near_regrets(game, best, watch)
    if isinstance(game, RoadGame) and game.limit < LARGE_LIMIT:
        profile = Profile(game, swapped(game, best.coalitions, watch))
        best = _best(chain([best], come_to_rest(profile, game.queue, watch)))
    return best.coalitions


def _starts(
    game: OneRoadGame | RoadGame, at_ready_times: list[Coalition], watch: Watch
) -> list[tuple[list[Coalition], list[int]]]:
    """Returns the ways to begin play, each a plan and an order of turns."""
    orders = game.queue[::-1], game.queue
    if isinstance(game, OneRoadGame):
        runs = best_runs(game, watch, willing=True)
        plans = [at_ready_times] if runs is None else [runs, at_ready_times]
        return list(product(plans, orders))
    # On shared roads, play from the ready times ends far below the others.
    starts = quick_plans(game, watch) if len(game.trips) > exhaustive.MAX_PLAYERS else []
    return list(zip(starts or [at_ready_times], orders, strict=False))


def _best(outcomes: Iterable[Outcome]) -> Outcome:
    return min(outcomes, key=lambda outcome: outcome.shortfall)


def _splice(game: Game, ours: list[Coalition], theirs: list[Coalition]) -> list[Coalition]:
    """Returns a plan that takes, wherever the two plans differ, the better one's coalitions.

    Over a long day each start wins at some hours and loses at others.
    """
    differing = set(ours) ^ set(theirs)
    spliced = [coalition for coalition in ours if coalition not in differing]
    coalition_of = [
        {
            player: coalition
            for coalition in plan
            if coalition in differing
            for player in coalition[1]
        }
        for plan in (ours, theirs)
    ]
    while coalition_of[0]:
        # Collect a smallest set of players that both plans group only among themselves. `linked`
        # grows while it is walked.
        sides: tuple[list[Coalition], list[Coalition]] = [], []
        linked = [next(iter(coalition_of[0]))]
        for player in linked:
            for side, lookup in zip(sides, coalition_of, strict=True):
                if coalition := lookup.get(player):
                    side.append(coalition)
                    linked += coalition[1]
                    for member in coalition[1]:
                        del lookup[member]
        spliced += max(sides, key=game.total)
    return sorted(spliced)


def _restart_near_regrets(game: Game, best: Outcome, watch: Watch) -> Outcome:
    """Restarts play around each player with a regret, and keeps any better outcome.

    Each restart sends a random half of the nearby players off alone. It is needed because a long
    day nearly always has a cycle somewhere.
    """
    # Python promises the same numbers from `random()` in every version, unlike `shuffle`.
    chance = random.Random(0).random
    restarts: Counter[int] = Counter()
    for _ in range(4 * RESTARTS_EACH + len(game.trips) // 4):
        regretful = [player for player in best.regrets if restarts[player] < RESTARTS_EACH]
        if not regretful or watch.expired():
            break
        player = max(regretful, key=lambda player: (best.regrets[player], player))
        restarts[player] += 1
        profile = Profile(game, best.coalitions)
        near = {
            other for time_min in game.times_for(player) for other in game.within_reach[time_min]
        }
        touched = set()
        for other in sorted(near):
            if chance() < 0.5:
                touched |= {profile.slot_of[other][0], game.ready_min[other]}
                profile.move(other, None)
        unsure = near.union(*(game.within_reach[time_min] for time_min in touched))
        turns = sorted(game.queue, key=lambda _: chance())
        best = _best(chain([best], come_to_rest(profile, turns, watch, unsure, best.regrets)))
    return best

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

SHAKES_EACH = 12


def best_equilibrium(
    game: OneRoadGame | RoadGame, at_ready_times: list[Coalition], watch: Watch
) -> list[Coalition]:
    """The best equilibrium found, or else the plan with least regret and nobody below zero."""
    runs = _runs(game, at_ready_times, watch)
    outcomes: list[Outcome] = []
    for done, (start, turns) in enumerate(runs):
        watch.report(done / (len(runs) + 1))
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
    best = _shake_out_regret(game, best, watch)
    if isinstance(game, RoadGame) and game.limit < LARGE_LIMIT:
        profile = Profile(game, swapped(game, best.coalitions, watch))
        best = _best(chain([best], come_to_rest(profile, game.queue, watch)))
    return best.coalitions


def _runs(
    game: OneRoadGame | RoadGame, at_ready_times: list[Coalition], watch: Watch
) -> list[tuple[list[Coalition], list[int]]]:
    """Each a plan to start from, and an order of turns."""
    orders = game.queue[::-1], game.queue
    if isinstance(game, OneRoadGame):
        runs = best_runs(game, watch, willing=True)
        return list(product([at_ready_times] if runs is None else [runs, at_ready_times], orders))
    # On shared roads, play from the ready times ends far below the others.
    starts = quick_plans(game, watch) if len(game.trips) > exhaustive.MAX_PLAYERS else []
    return list(zip(starts or [at_ready_times], orders, strict=False))


def _best(outcomes: Iterable[Outcome]) -> Outcome:
    return min(outcomes, key=lambda outcome: outcome.shortfall)


def _splice(game: Game, ours: list[Coalition], theirs: list[Coalition]) -> list[Coalition]:
    """Wherever two plans group the same players differently, the better grouping.

    Over a long day each start wins in some places and loses in others.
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


def _shake_out_regret(game: Game, best: Outcome, watch: Watch) -> Outcome:
    """Restart play around each restless player. A long day nearly always has a cycle somewhere."""
    # Python promises the same numbers from `random()` in every version, unlike `shuffle`.
    chance = random.Random(0).random
    shaken: Counter[int] = Counter()
    for _ in range(4 * SHAKES_EACH + len(game.trips) // 4):
        restless = [player for player in best.regrets if shaken[player] < SHAKES_EACH]
        if not restless or watch.expired():
            break
        player = max(restless, key=lambda player: (best.regrets[player], player))
        shaken[player] += 1
        profile = Profile(game, best.coalitions)
        near = {other for each in game.times_for(player) for other in game.within_reach[each]}
        touched = set()
        for other in sorted(near):
            if chance() < 0.5:
                touched |= {profile.slot_of[other][0], game.ready_min[other]}
                profile.move(other, None)
        unsure = near.union(*(game.within_reach[time_min] for time_min in touched))
        turns = sorted(game.queue, key=lambda _: chance())
        best = _best(chain([best], come_to_rest(profile, turns, watch, unsure, best.regrets)))
    return best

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
from core.solvers.shared_roads.swaps import swapped, swapped_freely
from core.watch import Watch

# Play is restarted at most this often around one player who has a regret.
RESTARTS_EACH = 12
# A long day has at least this many trucks, this size limit, and no crowd: on average, no more than
# this many trucks could take one departure time. Elsewhere one start gave less than several.
LONG_DAY_TRUCKS = 1_000
LONG_DAY_LIMIT = 3
LONG_DAY_REACH = 35


def best_equilibrium(
    game: OneRoadGame | RoadGame, at_ready_times: list[Coalition], watch: Watch
) -> list[Coalition]:
    """Returns the best equilibrium found, or else the plan with the least regret.

    Nobody is below zero in it. `at_ready_times` is the plan in which nobody waits.
    """
    outcomes = []
    if isinstance(game, RoadGame) and _is_long_day(game):
        outcomes.append(_from_one_start(game, watch))
        if not outcomes[0].regrets or watch.expired():
            return outcomes[0].coalitions
    outcomes.append(_from_several_starts(game, at_ready_times, watch))
    return _best(outcomes).coalitions


def _is_long_day(game: RoadGame) -> bool:
    """Returns whether several starts would be slow, and swaps can do their work."""
    if game.common or len(game.trips) < LONG_DAY_TRUCKS or game.limit != LONG_DAY_LIMIT:
        return False
    return game.arcs <= LONG_DAY_REACH * len(game.times)


def _from_one_start(game: RoadGame, watch: Watch) -> Outcome:
    from core.solvers.shared_roads.partners import among_partners  # numpy is slow to import.

    start = swapped_freely(game, among_partners(game, watch), watch)
    watch.report(0.25)
    rested = _rest(game, start, game.queue, watch)
    rested = _swap_without_regrets(game, rested, watch)
    watch.report(0.5)
    return _swap_and_play(game, rested, watch)


def _from_several_starts(
    game: OneRoadGame | RoadGame, at_ready_times: list[Coalition], watch: Watch
) -> Outcome:
    starts = _starts(game, at_ready_times, watch)
    outcomes: list[Outcome] = []
    for done, (start, turns) in enumerate(starts):
        watch.report(done / (len(starts) + 1))
        outcomes += come_to_rest(Profile(game, start), turns, watch)
        if watch.expired():
            break
    best = _best(outcomes)
    if len(game.trips) <= exhaustive.MAX_PLAYERS:
        return exhaustive.best_of_all(game, best, watch)
    spliced = best.coalitions
    for outcome in outcomes:
        spliced = _splice(game, spliced, outcome.coalitions)
    if spliced != best.coalitions:
        best = _best([best, _rest(game, spliced, game.queue, watch)])
    best = _restart_near_regrets(game, best, watch)
    if isinstance(game, RoadGame) and 1 < game.limit < LARGE_LIMIT:
        best = _swap_without_regrets(game, best, watch)
        if not best.regrets:
            best = _swap_and_play(game, best, watch)
    return best


def _swap_and_play(game: RoadGame, best: Outcome, watch: Watch) -> Outcome:
    """Returns the better of the outcome and one that play reaches after free swaps.

    Play breaks up good platoons, and the swaps mend them. Less is broken the second time.
    """
    start = swapped_freely(game, best.coalitions, watch)
    played = _restart_near_regrets(game, _rest(game, start, game.queue[::-1], watch), watch)
    played = _swap_without_regrets(game, played, watch)
    spliced = _splice(game, played.coalitions, best.coalitions)
    return _best([best, played, _rest(game, spliced, game.queue, watch)])


def _swap_without_regrets(game: RoadGame, best: Outcome, watch: Watch) -> Outcome:
    coalitions = swapped(game, best.coalitions, watch)
    if not best.regrets:
        return Outcome(coalitions, {}, game.total(coalitions))
    return _best([best, _rest(game, coalitions, game.queue, watch)])


def _rest(game: Game, start: list[Coalition], turns: list[int], watch: Watch) -> Outcome:
    return _best(come_to_rest(Profile(game, start), turns, watch))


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

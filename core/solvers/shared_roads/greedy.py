"""Quick plans, from which the other algorithms start."""

import math
from collections.abc import Sequence
from itertools import groupby

from core.money import NO_GAIN
from core.solvers.game import Coalition
from core.solvers.shared_roads.game import RoadGame
from core.watch import Watch

# A platoon is taken without looking again if it gains this share of any rival for its trucks.
LENIENT, STRICT = 0.7, 0.95
MAX_ROUNDS = 30
# From this size limit on, the first quick plan is made by minutes.
LARGE_LIMIT = 7
MINUTES_A_RUN = 30
# Among more trucks than this, working out each one's gain is slow.
CROWD = 100


def quick_plans(game: RoadGame, watch: Watch) -> list[list[Coalition]]:
    """Returns two plans that are made in different ways, or fewer if time runs out."""
    plans = [
        best_first(game, LENIENT, watch) if game.limit < LARGE_LIMIT else by_minutes(game, watch),
        best_first(game, STRICT, watch),
    ]
    return [plan for plan in plans if plan is not None]


def best_first(game: RoadGame, nearly: float, watch: Watch) -> list[Coalition] | None:
    """Returns a plan made by taking the best platoons first, or None if time ran out.

    Each round prices the trucks that are left. A platoon is taken if none of its trucks would be
    below zero, and it gains more than the share `nearly` of any better platoon that wants one of
    them. A truck that is taken gets an infinite price, which leaves it out of later rounds.
    """
    import numpy as np  # It is slow to import.

    prices = np.zeros(len(game.trips))
    coalitions = []
    for _ in range(MAX_ROUNDS):
        if (findings := game.pricing.search(prices, watch)) is None:
            return None
        best_gain_with: dict[int, float] = {}
        for gain, _, players in findings.platoons:
            if all(nearly * best_gain_with.get(player, 0) < gain for player in players):
                coalition = game.soonest(players)
                is_tested = not game.common and len(players) <= CROWD
                if is_tested and any(game.utility(each, coalition) < 0 for each in players):
                    continue
                coalitions.append(coalition)
                prices[list(players)] = gain = math.inf
            for player in players:
                best_gain_with[player] = max(gain, best_gain_with.get(player, 0))
        if math.inf not in best_gain_with.values():
            break
    # In a crowd every leader wants the same followers, so the rounds place only a few each.
    left = (player for player in game.queue if prices[player] == 0)
    for _, same_minute in groupby(left, key=game.ready_min.__getitem__):
        coalitions += split(game, list(same_minute))
    return coalitions


def by_minutes(game: RoadGame, watch: Watch) -> list[Coalition] | None:
    """Returns a plan in which runs of consecutive minutes leave together.

    The runs are chosen as if there were no size limit, and then split to fit it. `best[n]` is for
    the first n minutes: their highest net, the first minute of the last run, and that run's
    players. Returns None if time ran out.
    """
    minutes = [list(each) for _, each in groupby(game.queue, key=game.ready_min.__getitem__)]
    best: list[tuple[float, int, list[int]]] = [(0.0, 0, [])]
    for end, time_min in enumerate(game.times):
        if watch.expired():
            return None
        players: list[int] = []
        net = 0
        choice = (-math.inf, end, players)
        for start in range(end, max(-1, end - MINUTES_A_RUN), -1):
            in_reach = [each for each in minutes[start] if game.useful_until[each] >= time_min]
            for player in in_reach:
                if len(players) > CROWD and watch.expired():
                    return None
                added = game.partings.added_saving(player, players) if players else 0
                added -= game.trips[player].wait_cost(time_min)
                if added > 0 or start == end:
                    players.append(player)
                    net += added
            if best[start][0] + net > choice[0]:
                choice = best[start][0] + net, start, players.copy()
        best.append(choice)
    coalitions = []
    end = len(minutes)
    while end:
        _, start, players = best[end]
        left_out = {player for minute in minutes[start:end] for player in minute} - set(players)
        coalitions += [*split(game, players), *(game.soonest([each]) for each in sorted(left_out))]
        end = start
    return coalitions


def split(game: RoadGame, players: Sequence[int]) -> list[Coalition]:
    """Divides players who can leave at one minute into coalitions within the size limit.

    They are lined up by route, and the line is cut where that saves most. `best[end]` is the
    highest saving of the first `end` players, and `cut[end]` is where their last coalition starts.
    """
    if len(players) <= game.limit:
        return [game.soonest(players)] if players else []
    line = sorted(players, key=lambda player: (game.partings.route_of[player], player))
    best = [0.0] * (len(line) + 1)
    cut = list(range(-1, len(line)))
    for end in range(1, len(line) + 1):
        best[end] = best[end - 1]
        saving = 0
        for start in range(end - 2, max(end - game.limit, 0) - 1, -1):
            saving += game.partings.added_saving(line[start], line[start + 1 : end])
            if best[start] + saving > best[end] + NO_GAIN:
                best[end], cut[end] = best[start] + saving, start
    coalitions = []
    end = len(line)
    while end:
        coalitions.append(game.soonest(line[cut[end] : end]))
        end = cut[end]
    return coalitions

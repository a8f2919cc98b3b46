"""The best split of the ready-time order into consecutive runs: a dynamic program."""

from core.money import NO_GAIN
from core.solvers.game import Coalition
from core.solvers.one_road.game import OneRoadGame
from core.watch import Watch


def is_exact_for(game: OneRoadGame) -> bool:
    """Returns whether the best split is sure to be the optimum, as it is for identical trucks.

    Identical trucks can swap seats until no two platoons cross. The swap needs a convex wait cost,
    which rounding spoils unless the rate is a whole number of hundredths.
    """
    kinds = {
        (stake, trip.max_wait_min, trip.free_wait_min, trip.wait_cost_millionths_per_min)
        for trip, stake in zip(game.trips, game.stakes, strict=True)
    }
    return len(kinds) == 1 and game.trips[0].wait_cost_millionths_per_min % 10_000 == 0


def best_runs(game: OneRoadGame, watch: Watch, *, willing: bool = False) -> list[Coalition] | None:
    """Returns the split of the queue with the highest total utility, or None if time ran out.

    `best[end]` is the highest total for the first `end` trucks, and `cut[end]` is where the last
    run of that split starts. With `willing`, no run leaves its leader or its longest-waiting truck
    below zero.
    """
    queue = game.queue
    ready_min = game.ready_min
    size = len(queue)
    best = [0.0] * (size + 1)
    cut = list(range(-1, size))
    for end in range(1, size + 1):
        best[end] = best[end - 1]
        time_min = ready_min[queue[end - 1]]
        # With no size limit, a platoon leaves behind at most one truck of its own minute.
        if game.limit == size and end + 1 < size and ready_min[queue[end + 1]] == time_min:
            continue
        if watch.expired():
            return None
        following = shared = 0.0
        leader = size
        for start in range(end - 1, max(end - game.limit, 0) - 1, -1):
            player = queue[start]
            if game.useful_until[player] < time_min:
                break
            stake = game.stakes[player]
            following += stake.as_follower - game.trips[player].wait_cost(time_min)
            shared += stake.shared
            if player < leader:
                leader = player
                for_leading = stake.as_leader - stake.as_follower
            value = best[start] + following + for_leading - shared / (end - start)
            if start == end - 1 or value <= best[end] + NO_GAIN:
                continue
            if not willing or all(
                game.stakes[each].worth(end - start, each == leader)
                >= game.trips[each].wait_cost(time_min)
                for each in (leader, player)
            ):
                best[end], cut[end] = value, start
    coalitions = []
    end = size
    while end:
        coalitions.append(game.soonest(queue[cut[end] : end]))
        end = cut[end]
    return coalitions[::-1]

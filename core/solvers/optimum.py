"""The cooperative optimum of a whole roster, with a proven bound when time runs out."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate

from core.solvers.one_road.game import OneRoadGame
from core.solvers.one_road.search import OneRoadSearch
from core.solvers.search import Search
from core.solvers.shared_roads.game import RoadGame
from core.solvers.shared_roads.search import RoadSearch
from core.solvers.task import Group, Solution, Task
from core.trips import Trip
from core.watch import Watch

# The share of the time for searching. The rest is kept for making sure that no other model does
# better on an unproven cluster.
SEARCH_SHARE = 0.85

Rivals = Callable[[Sequence[Trip], Watch], Iterable[list[Group]]]


def optimum(
    task: Task,
    game_of: Callable[[Sequence[Trip]], OneRoadGame | RoadGame],
    rivals: Rivals,
    watch: Watch,
) -> Solution:
    """Returns the plan with the highest total that time allows, and a proven upper bound.

    Each cluster goes through ever slower steps until it is proven: a quick plan, local search,
    rounding a linear program, and branch and bound. If it is still unproven, other models' plans
    are tried, so that it is not below them. They come from the task, or else from `rivals`.
    """
    searches: list[Search] = []
    for cluster, stage in watch.stage(0, 0.05).each(task.clusters):
        game = game_of(cluster)
        if isinstance(game, RoadGame):
            searches.append(RoadSearch(cluster, game, stage))
        else:
            searches.append(OneRoadSearch(cluster, game, stage))
    known = [{group.trips[0].id: group for group in plan} for plan in task.to_beat]
    unproven = sorted((search for search in searches if not search.proven), key=len)
    for search, stage in watch.with_time_share(0.5).stage(0.05, 0.1).each(unproven):
        search.polish(stage)

    searching = watch.with_time_share(SEARCH_SHARE)
    unproven = [search for search in unproven if not search.proven]
    searching.stage(0.1, 0.2).in_parallel(unproven, Search.dive)
    # A second round spends the time that the first left over.
    for stage in (searching.stage(0.2, 0.8), searching.stage(0.8, 0.9)):
        _prove([search for search in unproven if not search.proven], stage)
    unproven = [search for search in unproven if not search.proven]
    for search, stage in watch.stage(0.9, 1).each(unproven):
        plans = [[plan[trip.id] for trip in search.cluster if trip.id in plan] for plan in known]
        for groups in plans or rivals(search.cluster, stage):
            search.offer(search.game.coalitions(groups), stage)
    return Solution(
        [group for search in searches for group in search.game.groups(search.coalitions)],
        upper_bound=round(sum(max(search.bound, search.total) for search in searches)),
        cut_short=not all(search.proven for search in searches),
        prices={trip_id: each for search in searches for trip_id, each in search.prices.items()},
    )


def _prove(searches: Sequence[Search], watch: Watch) -> None:
    """Runs branch and bound on each search, with a share of the time that fits its size.

    The searches come smallest first, so the time that those leave unused goes to the larger ones.
    """
    largest_first = searches[::-1]
    trucks_left = dict(zip(largest_first, accumulate(map(len, largest_first)), strict=True))

    def prove(search: Search, watch: Watch) -> None:
        share = 1.5 * watch.cores * len(search) / trucks_left[search]
        search.branch_and_bound(watch.with_time_share(min(1, share)))

    watch.in_parallel(searches, prove)

"""From trips to a checked plan."""

from collections.abc import Sequence
from dataclasses import replace

from core.models import MODELS
from core.plans import Departure, Method, Plan, in_time_order
from core.solvers.task import Group, Task
from core.terms import Terms
from core.trips import Trip, clusters
from core.watch import Watch

DEFAULT_TIME_LIMIT_S = 15.0
# The rest of the time limit is kept for checking the plan and showing it.
SOLVING_SHARE = 0.8


def make_plan(
    trips: Sequence[Trip],
    terms: Terms,
    model: str,
    method: Method = "best",
    *,
    seed: int = 0,
    watch: Watch | None = None,
    fixed: Sequence[Departure] = (),
    to_beat: Sequence[Plan] = (),
) -> Plan:
    """Plan the free `trips`, and add the `fixed` departures untouched.

    A search for the optimum starts from the best of the plans `to_beat`, made for the same trips.
    """
    rules = MODELS[model]
    watch = watch or Watch()
    task = Task(
        clusters(trips),
        terms,
        method,
        roster_order={trip.id: place for place, trip in enumerate(trips)},
        to_beat=[
            [Group(each.trips, each.time_min) for each in plan.departures if not each.fixed]
            for plan in to_beat
        ],
    )
    solution = rules.solve(task, watch.with_time_share(SOLVING_SHARE).stage(0, 0.95))
    free = in_time_order(map(rules.departure, solution.groups))
    verdict = rules.checker(free, terms).verdict(watch.stage(0.95, 1))
    upper_bound = solution.upper_bound
    if upper_bound is not None:
        upper_bound += sum(departure.net for departure in fixed)
    watch.report(1)
    departures = in_time_order([*free, *(replace(each, fixed=True) for each in fixed)])
    return Plan(model, method, seed, terms, departures, verdict, upper_bound, solution.cut_short)

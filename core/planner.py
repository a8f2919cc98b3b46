"""From trips to a checked plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.models import MODELS
from core.plans import Departure, Method, Plan, in_time_order
from core.solvers.task import Group, Solution, Task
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
    others: Mapping[str, Plan] | None = None,
) -> Plan:
    """Plans the free `trips`, checks the result, and adds the `fixed` departures untouched.

    `others` holds plans for the same trips, by model, for a solver to start from.
    """
    watch = watch or Watch()
    solving = watch.with_time_share(SOLVING_SHARE).stage(0, 0.95)
    free, solution = solve(trips, terms, model, method, solving, others)
    verdict = MODELS[model].checker(free, terms).verdict(watch.stage(0.95, 1))
    upper_bound = solution.upper_bound
    if upper_bound is not None:
        upper_bound += sum(departure.net for departure in fixed)
    watch.report(1)
    departures = in_time_order([*free, *(replace(each, fixed=True) for each in fixed)])
    return Plan(model, method, seed, terms, departures, verdict, upper_bound, solution.cut_short)


def solve(
    trips: Sequence[Trip],
    terms: Terms,
    model: str,
    method: Method,
    watch: Watch,
    others: Mapping[str, Plan] | None = None,
) -> tuple[tuple[Departure, ...], Solution]:
    """Returns the model's departures, not yet checked, and the solution behind them."""
    rules = MODELS[model]
    known = {name: _solution_of(plan) for name, plan in (others or {}).items()}
    task = Task(
        clusters(trips),
        terms,
        method,
        roster_order={trip.id: row_number for row_number, trip in enumerate(trips)},
        to_beat=[each.groups for each in known.values()],
        basis=known.get(rules.builds_on),
    )
    solution = rules.solve(task, watch)
    return in_time_order(map(rules.departure, solution.groups)), solution


def _solution_of(plan: Plan) -> Solution:
    """Returns the free departures of a plan in the form that a solver can start from."""
    groups = [Group(each.trips, each.time_min) for each in plan.free_departures]
    fixed_net = sum(each.net for each in plan.departures if each.fixed)
    bound = None if plan.upper_bound is None else plan.upper_bound - fixed_net
    return Solution(groups, bound, plan.cut_short)

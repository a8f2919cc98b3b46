"""What planning all afresh would gain over keeping the printed platoons, and the slips it voids."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from core.issued.telling import to_tell
from core.plans import Plan
from core.standing import Standing
from core.watch import Watch


@dataclass(frozen=True, slots=True)
class Afresh:
    """A plan that keeps only pins. `gain` is in hundredths, and can be negative."""

    plan: Plan
    gain: int
    # The slips that hold now and would not under this plan.
    voided_slips: int


def weigh_afresh(
    standing: Standing, now_min: int | None, watch: Watch, time_limit: Callable[[Watch], Watch]
) -> Afresh:
    """Plans the day with and without its kept platoons. `time_limit` starts the clock for each."""
    keeping = standing.plan_again(now_min, time_limit(watch.stage(0, 0.2)))
    afresh = standing.plan_afresh(now_min, time_limit(watch.stage(0.2, 1)))
    after = replace(standing, day=standing.day_with(afresh))
    voided = {each.trip_id for each in to_tell(after)}
    voided -= {each.trip_id for each in to_tell(standing)}
    return Afresh(afresh, _net(afresh, standing) - _net(keeping, standing), len(voided))


def _net(plan: Plan, standing: Standing) -> int:
    """Returns the plan's net with every wait counted from the truck's own ready time.

    A plan from now leaves out the minutes already waited, which would look like a gain.
    """
    return sum(
        seat.saving - standing.waiting[seat.trip.id].wait_cost(departure.time_min)
        for departure in plan.departures
        for seat in departure.seats
    )

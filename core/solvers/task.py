"""What a solver is given, and what it returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from core.plans import Method
from core.terms import Terms
from core.trips import Trip
from core.watch import Watch


@dataclass(frozen=True, slots=True)
class Group:
    """Trips proposed to leave together. A model makes it a `Departure`, with order and amounts.

    With a price, the first trip is the seller.
    """

    trips: tuple[Trip, ...]
    time_min: int
    price: int | None = None
    # By trip id, where a solver rather than a formula sets the payments.
    payments: Mapping[int, int] = field(default_factory=dict)
    price_step: Decimal | None = None
    # Whether the gate calls it.
    called: bool = False


@dataclass(frozen=True, slots=True)
class Solution:
    """A solver's groups. `cut_short` means that more time might have given a better plan."""

    groups: list[Group]
    upper_bound: int | None = None
    cut_short: bool = False
    # By trip id, prices such that no platoon nets more than its trucks' prices add up to. They are
    # given only if the search found them on its way.
    prices: Mapping[int, float] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Task:
    """The trips to plan, in clusters that cannot platoon with each other.

    Each cluster is in order of ready time, then ticket.
    """

    clusters: Sequence[Sequence[Trip]]
    terms: Terms
    method: Method = "best"
    # By trip id, its row in the roster. The paper's method takes turns in that order.
    roster_order: Mapping[int, int] = field(default_factory=dict)
    # Other models' plans, which the optimum must not fall below.
    to_beat: Sequence[Sequence[Group]] = ()
    # The solution of the model that this one builds on, if it is known already.
    basis: Solution | None = None


def alone(trip: Trip) -> Group:
    return Group((trip,), trip.ready_min)


def cluster_by_cluster(
    task: Task, watch: Watch, solve: Callable[[Sequence[Trip], Watch], list[Group]]
) -> Solution:
    """Calls `solve` on each cluster of two or more trips, and gathers the groups."""
    groups = []
    cut_short = False
    for cluster, stage in watch.each(task.clusters):
        if len(cluster) == 1:
            groups.append(alone(cluster[0]))
        else:
            groups += solve(cluster, stage)
            cut_short = watch.expired()
    return Solution(groups, cut_short=cut_short)

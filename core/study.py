"""The paper's experiment: random rosters of growing size, the same for every model."""

import math
import random
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.models import MODELS
from core.planner import solve
from core.plans import METHODS, Method
from core.roster import Register, Row, resolve
from core.terms import Terms
from core.totals import totals
from core.trips import Trip
from core.watch import Watch

MOST_TRUCKS, MOST_RUNS, LONGEST_SPAN_MIN = 200, 10_000, 1440
# 95% of a normal distribution lies within this many standard deviations.
Z_95 = 1.96
# A plan's mean utility in hundredths, and its percentage of followers.
Measure = tuple[float, float]


@dataclass(frozen=True)
class Setup:
    """The defaults are the paper's."""

    terms: Terms
    runs: int = 50
    max_trucks: int = 29
    span_min: int = 30
    methods: tuple[Method, ...] = METHODS
    seed: int = 0

    @property
    def series(self) -> list[tuple[str, Method]]:
        models = [name for name, model in MODELS.items() if model.in_paper]
        return [(name, method) for method in self.methods for name in models]


@dataclass(frozen=True)
class Estimate:
    """`margin` is half of the 95% confidence interval; None after a single run."""

    mean: float
    margin: float | None

    @classmethod
    def of(cls, values: Sequence[float]) -> "Estimate":
        spread = statistics.stdev(values) if len(values) > 1 else None
        margin = None if spread is None else Z_95 * spread / math.sqrt(len(values))
        return cls(statistics.fmean(values), margin)


@dataclass(frozen=True)
class Point:
    model: str
    method: Method
    trucks: int
    utility: Estimate
    followers_percent: Estimate


def random_roster(setup: Setup, trucks: int, run: int) -> list[Trip]:
    """Depends only on the seed, the size and the run, so that any core may draw it."""
    # Python promises the same numbers from `random()` in every version, unlike `randint`.
    chance = random.Random(f"{setup.seed}|{trucks}|{run}").random
    rows = [
        Row(
            id=number,
            truck=f"{trucks}/{run}/{number}",
            company=str(number),
            ready_min=int(chance() * (setup.span_min + 1)),
            score=Decimal(int(chance() * 1_000_000)).scaleb(-6),
        )
        for number in range(trucks)
    ]
    return resolve(rows, setup.terms, Register(), setup.seed).trips


def measure(setup: Setup, trucks: int, run: int, watch: Watch) -> list[Measure]:
    """One for each of the set-up's series."""
    trips = random_roster(setup, trucks, run)
    found: dict[tuple[str, Method | None], Measure] = {}
    measures = []
    for name, method in setup.series:
        key = name, method if MODELS[name].has_methods else None
        if key not in found:
            summed = totals(solve(trips, setup.terms, name, method, watch)[0], setup.terms)
            found[key] = summed.utility / trucks, 100 * summed.followers / trucks
        measures.append(found[key])
    return measures


def points_at(setup: Setup, trucks: int, runs: Iterable[Sequence[Measure]]) -> list[Point]:
    return [
        Point(name, method, trucks, *map(Estimate.of, zip(*measures, strict=True)))
        for (name, method), measures in zip(setup.series, zip(*runs, strict=True), strict=True)
    ]

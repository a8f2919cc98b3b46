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
    """The settings of a study. The defaults are the paper's."""

    terms: Terms
    runs: int = 50
    max_trucks: int = 29
    span_min: int = 30
    methods: tuple[Method, ...] = METHODS
    seed: int = 0

    @property
    def series(self) -> list[tuple[str, Method]]:
        """Returns the model and the method of each curve in the study."""
        models = [name for name, model in MODELS.items() if model.in_paper]
        return [(name, method) for method in self.methods for name in models]


@dataclass(frozen=True)
class Estimate:
    """A mean over the runs.

    `margin` is half the width of its 95% confidence interval, or None after a single run.
    """

    mean: float
    margin: float | None

    @classmethod
    def of(cls, values: Sequence[float]) -> "Estimate":
        spread = statistics.stdev(values) if len(values) > 1 else None
        margin = None if spread is None else Z_95 * spread / math.sqrt(len(values))
        return cls(statistics.fmean(values), margin)


@dataclass(frozen=True)
class Point:
    """The result of one model and method at one roster size."""

    model: str
    method: Method
    trucks: int
    utility: Estimate
    followers_percent: Estimate


def random_roster(setup: Setup, trucks: int, run: int) -> list[Trip]:
    """Returns a roster that depends only on the set-up, the size and the run's number.

    So runs can be spread over processes in any order.
    """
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
    """Plans one random roster, and returns a measure for each of `setup.series`."""
    trips = random_roster(setup, trucks, run)
    measured: dict[tuple[str, Method | None], Measure] = {}
    measures = []
    for name, method in setup.series:
        # A model that is the same under both methods is solved only once.
        key = (name, method) if MODELS[name].has_methods else (name, None)
        if key not in measured:
            departures, _ = solve(trips, setup.terms, name, method, watch)
            summed = totals(departures, setup.terms)
            measured[key] = summed.utility / trucks, 100 * summed.followers / trucks
        measures.append(measured[key])
    return measures


def points_at(setup: Setup, trucks: int, runs: Iterable[Sequence[Measure]]) -> list[Point]:
    """Averages the runs of one roster size into a point for each of `setup.series`."""
    points = []
    by_series = zip(*runs, strict=True)
    for (name, method), measures in zip(setup.series, by_series, strict=True):
        utility = Estimate.of([utility for utility, _ in measures])
        followers_percent = Estimate.of([percent for _, percent in measures])
        points.append(Point(name, method, trucks, utility, followers_percent))
    return points

"""Running the study on all cores."""

from contextlib import closing
from functools import partial

from core.study import Measure, Point, Setup, measure, points_at
from core.watch import Watch
from operator_app.desk.processes import results_of
from operator_app.desk.stopwatch import usable_cores

RUNS_A_BATCH = 10
# Starting a process takes longer than measuring this many trucks.
FEW_TRUCKS = 1_000


def run_study(setup: Setup, watch: Watch, cores: int | None = None) -> list[Point]:
    """Runs the study, and returns its points. They do not depend on the number of cores."""
    sizes = range(1, setup.max_trucks + 1)
    batches = [
        (trucks, range(first, min(first + RUNS_A_BATCH, setup.runs)))
        for trucks in sizes
        for first in range(0, setup.runs, RUNS_A_BATCH)
    ]
    total_trucks = setup.runs * sum(sizes)
    trucks_done = 0
    cores = cores or (usable_cores() if total_trucks > FEW_TRUCKS else 1)
    measures: dict[int, list[list[Measure]]] = {trucks: [] for trucks in sizes}

    def keep(trucks: int, results: list[list[Measure]]) -> None:
        nonlocal trucks_done
        measures[trucks] += results
        trucks_done += trucks * len(results)
        watch.report(trucks_done / total_trucks)

    if cores == 1:
        for batch in batches:
            keep(batch[0], _measure_batch(setup, batch, Watch(cancelled=watch.cancelled)))
    else:
        jobs = [partial(_measure_batch, setup, batch, None) for batch in batches]
        with closing(results_of(jobs, watch, cores=cores)) as results:
            for (trucks, _), result in zip(batches, results, strict=True):
                keep(trucks, result)
    points = [point for trucks in sizes for point in points_at(setup, trucks, measures[trucks])]
    return sorted(points, key=lambda point: setup.series.index((point.model, point.method)))


def _measure_batch(
    setup: Setup, batch: tuple[int, range], watch: Watch | None
) -> list[list[Measure]]:
    trucks, runs = batch
    return [measure(setup, trucks, run, watch or Watch()) for run in runs]

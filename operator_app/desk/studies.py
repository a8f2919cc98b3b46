"""Running the study on all cores."""

import multiprocessing
import signal
from functools import partial

from core.study import Measure, Point, Setup, measure, points_at
from core.watch import Watch
from operator_app.desk.stopwatch import usable_cores

POLL_S = 0.1
RUNS_A_BATCH = 10
# Starting a process takes longer than measuring this many trucks.
FEW_TRUCKS = 1_000


def run_study(setup: Setup, watch: Watch, cores: int | None = None) -> list[Point]:
    """The result does not depend on the number of cores."""
    sizes = range(1, setup.max_trucks + 1)
    batches = [
        (trucks, range(first, min(first + RUNS_A_BATCH, setup.runs)))
        for trucks in sizes
        for first in range(0, setup.runs, RUNS_A_BATCH)
    ]
    work, done = setup.runs * sum(sizes), 0
    cores = cores or (usable_cores() if work > FEW_TRUCKS else 1)
    measures: dict[int, list[list[Measure]]] = {trucks: [] for trucks in sizes}

    def keep(trucks: int, results: list[list[Measure]]) -> None:
        nonlocal done
        measures[trucks] += results
        done += trucks * len(results)
        watch.report(done / work)

    if cores == 1:
        for batch in batches:
            keep(batch[0], _measure_batch(setup, batch, Watch(cancelled=watch.cancelled)))
    else:
        # Forking a process that has Qt's threads is unsafe. Leaving the block ends the workers.
        with multiprocessing.get_context("spawn").Pool(cores, _ignore_interrupts) as pool:
            results = pool.imap(partial(_measure_batch, setup, watch=None), batches)
            for trucks, _ in batches:
                while True:
                    try:
                        keep(trucks, results.next(POLL_S))
                        break
                    except multiprocessing.TimeoutError:
                        watch.report(done / work)
    points = [point for trucks in sizes for point in points_at(setup, trucks, measures[trucks])]
    return sorted(points, key=lambda point: setup.series.index((point.model, point.method)))


def _measure_batch(
    setup: Setup, batch: tuple[int, range], watch: Watch | None
) -> list[list[Measure]]:
    trucks, runs = batch
    return [measure(setup, trucks, run, watch or Watch()) for run in runs]


def _ignore_interrupts() -> None:
    """Ctrl+C is for the parent to handle."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

"""Work that is spread over several processes.

The standard pools can wait for ever once a worker is killed, or cannot end a job that is running.
"""

import gc
import multiprocessing
import signal
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import chain, count
from multiprocessing.connection import wait
from typing import Any, TypeVar

from core.errors import Refusal
from core.watch import Watch

Result = TypeVar("Result")
POLL_S = 0.1
_LONG_JOB_NUMBER = -1
# A pipe that ends in the middle of a message raises a plain OSError.
_BROKEN_PIPE = (EOFError, OSError)


def results_of(
    jobs: Iterable[Callable[[], Result]],
    watch: Watch,
    long_job: Callable[[], Result] | None = None,
    *,
    cores: int,
) -> Generator[Result, None, None]:
    """Runs the jobs in `cores` processes, and yields their results in the jobs' order.

    A job's exception is raised in its turn. Closing the generator ends the processes. The result of
    a `long_job` comes last, but it starts first, so that no core is idle at the end.
    """
    waiting: Iterator[tuple[int, Callable[[], Result]]] = enumerate(_with_fault_as_last_job(jobs))
    if long_job:
        waiting = chain([(_LONG_JOB_NUMBER, long_job)], waiting)
    # The number of the job that each busy worker has, by its pipe.
    busy: dict[Any, int] = {}
    outcomes: dict[int, Result | Exception] = {}
    with ExitStack() as workers:
        idle = [workers.enter_context(_worker()) for _ in range(cores)]
        for due in count():
            while due not in outcomes:
                watch.expired()
                with _lost_worker_refused():
                    while idle and (numbered := next(waiting, None)):
                        number, job = numbered
                        idle[-1].send(job)
                        busy[idle.pop()] = number
                if not busy:
                    if _LONG_JOB_NUMBER in outcomes:
                        yield _result(outcomes[_LONG_JOB_NUMBER])
                    return
                with _lost_worker_refused():
                    answered: list[Any] = wait(busy, POLL_S)
                    for pipe in answered:
                        number = busy.pop(pipe)
                        outcomes[number] = pipe.recv()
                    idle += answered
            yield _result(outcomes.pop(due))


def _result(outcome: Result | Exception) -> Result:
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _with_fault_as_last_job(jobs: Iterable[Callable[[], Any]]) -> Iterator[Callable[[], Any]]:
    """Yields the jobs. If making one fails, it yields a job that raises that fault instead.

    So the fault comes in its turn, after the results of the jobs before it.
    """
    try:
        yield from jobs
    except Exception as fault:
        yield partial(_result, fault)


@contextmanager
def _lost_worker_refused() -> Iterator[None]:
    try:
        yield
    except _BROKEN_PIPE:
        raise Refusal(
            "A process that did part of the work was ended, perhaps for lack of memory. Close "
            "other programs and try again."
        ) from None


@contextmanager
def _worker() -> Iterator[Any]:
    """Starts a process that answers each job with its outcome, and yields the pipe to it."""
    # Forking a process that has Qt's threads is unsafe.
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs, gc.get_threshold()), daemon=True)
    with ours:
        with theirs:
            process.start()
        try:
            yield ours
        finally:
            process.kill()
            process.join()


def _serve(pipe: Any, collection_thresholds: tuple[int, int, int]) -> None:
    gc.set_threshold(*collection_thresholds)
    # Ctrl+C is for the parent to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(*_BROKEN_PIPE):  # The parent has gone.
        while True:
            job = pipe.recv()
            try:
                outcome = job()
            except Exception as fault:
                outcome = fault
            pipe.send(outcome)

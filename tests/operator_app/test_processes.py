import multiprocessing
import os
import time
from functools import partial

import pytest

from core.errors import Cancelled, Refusal
from core.watch import Watch
from operator_app.desk.processes import results_of

ENDLESS = partial(time.sleep, 3600)


def test_results_come_in_order_and_then_the_fault_of_making_a_job():
    def jobs():
        yield partial(time.sleep, 0.2)
        yield from (partial(pow, number, 2) for number in range(4))
        raise KeyError("no job")

    results = results_of(jobs(), Watch(), cores=2)
    assert [next(results) for _ in range(5)] == [None, 0, 1, 4, 9]
    with pytest.raises(KeyError, match="no job"):
        next(results)


def test_the_long_job_comes_last():
    jobs = [partial(pow, number, 2) for number in range(3)]
    assert list(results_of(jobs, Watch(), partial(abs, -7), cores=2)) == [0, 1, 4, 7]


def test_cancelling_ends_jobs_that_are_running():
    looks = iter([False, False, True])
    with pytest.raises(Cancelled):
        list(results_of([ENDLESS] * 3, Watch(cancelled=lambda: next(looks)), cores=2))
    assert not multiprocessing.active_children()


def test_a_process_that_dies_is_reported_and_not_waited_for():
    with pytest.raises(Refusal, match="was ended"):
        list(results_of([ENDLESS, partial(os._exit, 1)], Watch(), cores=2))
    assert not multiprocessing.active_children()

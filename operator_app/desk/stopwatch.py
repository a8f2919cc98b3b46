"""The clock and the cores, which the core package knows nothing of."""

import os
import time
from dataclasses import replace

from core.watch import Watch


def limited(watch: Watch, time_limit_s: float) -> Watch:
    """Returns a copy of the watch that expires this long from now, and may use all cores."""
    deadline_s = time.monotonic() + time_limit_s
    return replace(watch, seconds_left=lambda: deadline_s - time.monotonic(), cores=usable_cores())


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1

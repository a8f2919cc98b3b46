"""The clock that the core does without."""

import time
from dataclasses import replace

from core.watch import Watch


def limited(watch: Watch, time_limit_s: float) -> Watch:
    """The watch, expiring this long from now."""
    deadline_s = time.monotonic() + time_limit_s
    return replace(watch, seconds_left=lambda: deadline_s - time.monotonic())

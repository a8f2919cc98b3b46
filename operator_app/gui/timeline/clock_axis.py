"""An axis of minutes, labelled with the terminal's clock."""

import math
from datetime import timedelta

import pyqtgraph as pg

from core.times import MINUTES_PER_DAY, is_repeated, local_time

STEPS_MIN = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, MINUTES_PER_DAY)
LABEL_PX = 76


class ClockAxis(pg.AxisItem):  # type: ignore[misc]
    """An axis whose values are minutes after `origin_min`.

    Minutes since 1970 would be too large to draw exactly.
    """

    def __init__(self, orientation: str) -> None:
        super().__init__(orientation)
        self.origin_min = 0
        self.timezone = "UTC"

    def set_clock(self, origin_min: int, timezone: str) -> None:
        self.origin_min = origin_min
        self.timezone = timezone
        self.picture = None
        self.update()

    def tickValues(
        self, minVal: float, maxVal: float, size: float
    ) -> list[tuple[float, list[float]]]:
        """Returns the step and the ticks: round clock times, with room for their labels."""
        least_min = (maxVal - minVal) * LABEL_PX / max(size, 1)
        days = math.ceil(least_min / MINUTES_PER_DAY)
        step_min = next((step for step in STEPS_MIN if step >= least_min), days * MINUTES_PER_DAY)
        # Ticks follow the wall clock, whose offset from UTC is a multiple of a quarter hour.
        stride_min = math.gcd(step_min, 15)
        first = math.ceil((self.origin_min + minVal) / stride_min) * stride_min
        ticks: list[float] = []
        for minute in range(first, self.origin_min + math.floor(maxVal) + 1, stride_min):
            offset = local_time(minute, self.timezone).utcoffset() or timedelta()
            on_the_clock = (minute + offset // timedelta(minutes=1)) % step_min == 0
            value = minute - self.origin_min
            if on_the_clock and (not ticks or value - ticks[-1] >= 0.75 * least_min):
                ticks.append(value)
        return [(step_min, ticks)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._label(self.origin_min + round(value)) for value in values]

    def _label(self, minute: int) -> str:
        moment = local_time(minute, self.timezone)
        if is_repeated(moment):
            return f"{moment:%H:%M %Z}"
        if (moment.hour, moment.minute) == (0, 0):
            return f"{moment.day} {moment:%b}"
        return f"{moment:%H:%M}"

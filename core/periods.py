"""Settlement periods, and the day on which an entry counts once some are closed."""

import calendar
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from core.errors import Refusal

ONE_DAY = timedelta(days=1)


@dataclass(frozen=True, order=True, slots=True)
class Period:
    """A range of days, with both the first and the last included."""

    first: date
    last: date

    def __post_init__(self) -> None:
        if self.first > self.last:
            raise Refusal(
                f"The period begins on {self.first}, after its end on {self.last}. Swap the dates."
            )

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first} to {self.last}"

    def overlaps(self, other: "Period") -> bool:
        return self.first <= other.last and other.first <= self.last


def month_of(day: date) -> Period:
    return Period(day.replace(day=1), day.replace(day=calendar.monthrange(day.year, day.month)[1]))


def first_open_day(day: date, closed: Iterable[Period]) -> date:
    """Returns `day` if it is open, and otherwise the first open day after it."""
    for period in sorted(closed):
        if period.first <= day <= period.last:
            day = period.last + ONE_DAY
    return day


def is_closed(period: Period, closed: Iterable[Period]) -> bool:
    """Returns True if all the period's days are closed, and False if none is.

    A period that is partly closed is refused, since settling it would bill those days twice.
    """
    overlapping = sorted(
        closed_period for closed_period in closed if closed_period.overlaps(period)
    )
    open_parts = []
    day = period.first
    for closed_period in overlapping:
        if day < closed_period.first:
            open_parts.append(Period(day, closed_period.first - ONE_DAY))
        day = closed_period.last + ONE_DAY
    if day <= period.last:
        open_parts.append(Period(day, period.last))
    if overlapping and open_parts:
        raise Refusal(
            f"{period} mixes closed and open days. The open part is "
            f"{' and '.join(map(str, open_parts))}; ask for that by itself."
        )
    return bool(overlapping)

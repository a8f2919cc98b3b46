"""Settlement periods, and the day on which an entry counts once some are closed."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from core.errors import Refusal

ONE_DAY = timedelta(days=1)


@dataclass(frozen=True, order=True, slots=True)
class Period:
    """Both days are included."""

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


def first_open_day(day: date, closed: Iterable[Period]) -> date:
    for period in sorted(closed):
        if period.first <= day <= period.last:
            day = period.last + ONE_DAY
    return day


def is_closed(period: Period, closed: Iterable[Period]) -> bool:
    """Refuses a period that is partly closed, since settling it would bill those days twice."""
    touching = sorted(each for each in closed if each.overlaps(period))
    open_parts = []
    day = period.first
    for each in touching:
        if day < each.first:
            open_parts.append(Period(day, each.first - ONE_DAY))
        day = each.last + ONE_DAY
    if day <= period.last:
        open_parts.append(Period(day, period.last))
    if touching and open_parts:
        raise Refusal(
            f"{period} mixes closed and open days. The open part is "
            f"{' and '.join(map(str, open_parts))}; ask for that by itself."
        )
    return bool(touching)

"""What booked trips add up to: in all, by week and by company."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import date, timedelta
from decimal import Decimal

from core.periods import Period
from core.scheme.journal import Journal


@dataclass(slots=True)
class Figures:
    """Sums over some trips. Money is in hundredths, and a platoon counts with its front truck."""

    trips: int = 0
    platoons: int = 0
    followers: int = 0
    wait_min: int = 0
    # The trips that waited and then left alone.
    in_vain_trips: int = 0
    in_vain_wait_min: int = 0
    in_vain_wait_cost: int = 0
    saving: int = 0
    wait_cost: int = 0
    payment: int = 0
    fuel_saved_l: Decimal = Decimal(0)
    co2_saved_kg: Decimal = Decimal(0)

    @property
    def in_platoons(self) -> int:
        return self.platoons + self.followers

    @property
    def percent_in_platoons(self) -> Decimal:
        if not self.trips:
            return Decimal(0)
        return Decimal(100 * self.in_platoons) / self.trips

    @property
    def net(self) -> int:
        return self.saving - self.wait_cost + self.payment

    def add(self, other: "Figures") -> None:
        for name in _SUMMED:
            setattr(self, name, getattr(self, name) + getattr(other, name))


_SUMMED = [field.name for field in fields(Figures)]


@dataclass(frozen=True)
class Outcome:
    """What the scheme gave in a period."""

    period: Period
    terminal_name: str
    currency: str
    totals: Figures
    weeks: Mapping[Period, Figures]
    # By the present name of each account, in order of name.
    companies: Mapping[str, Figures]
    closed_days: int
    journal: Journal
    # In hundredths. It is slow to work out, so it is None unless it was asked for.
    utility: float | None = None


def monday_of(day: date) -> date:
    return day - timedelta(days=day.weekday())


def weeks_within(period: Period, by_monday: Mapping[date, Figures]) -> dict[Period, Figures]:
    """Returns every week from the first with a trip to the last, cut to the period's days."""
    if not by_monday:
        return {}
    weeks = {}
    monday, last_monday = min(by_monday), max(by_monday)
    while monday <= last_monday:
        week = Period(max(monday, period.first), min(monday + timedelta(days=6), period.last))
        weeks[week] = by_monday.get(monday, Figures())
        monday += timedelta(weeks=1)
    return weeks


def days_in(period: Period) -> int:
    return (period.last - period.first).days + 1


def days_in_both(one: Period, other: Period) -> int:
    if not one.overlaps(other):
        return 0
    return days_in(Period(max(one.first, other.first), min(one.last, other.last)))

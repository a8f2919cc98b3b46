"""Dates as people write them. A column decides its order of day and month once."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import NamedTuple

from operator_app.files.reading.cells import BadCell
from operator_app.files.reading.options import DateOrder, Question
from operator_app.files.reading.words import squash, vocabulary

YEARS = range(1980, 2200)
SPREADSHEET_EPOCH = date(1899, 12, 30)
_ZEROS = {(1899, 12, 30), (1899, 12, 31), (1900, 1, 0), (1900, 1, 1), (1904, 1, 1), (1970, 1, 1)}
_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")
_YEAR_LAST: tuple[DateOrder, ...] = ("dmy", "mdy")

# How far from the day being planned a date such as 260302 is taken to be.
NEAR = timedelta(days=366)

_END = r"(?![0-9]|:[0-9])"
_NUMERIC = re.compile(
    rf"([0-9]{{1,4}}) ?([./-]) ?([0-9]{{1,2}}) ?\2 ?([0-9]{{1,4}}){_END}(?!(?<= ..)\.[0-9])"
)
_SHORT = re.compile(r"([0-9]{2})([0-9]{2})([0-9]{2})(?=$|[ t][0-9]|[0-9]{4}$)")
_COMPACT = re.compile(
    r"((?:19|2[01])[0-9]{2})([01][0-9])([0-3][0-9])(?=$|[ t]|[0-9]{4}$|[0-9]{6}$)"
)
_NAME, _GAP, _YEAR = r"(?P<month>[^\W\d_]{3,})", r"[ ./,-]*", r"(?P<year>[0-9]{4}|[0-9]{2})"
_NAMED = (
    re.compile(rf"(?P<year>[0-9]{{4}}){_GAP}{_NAME}{_GAP}(?P<day>[0-9]{{1,2}}){_END}"),
    re.compile(rf"(?P<day>[0-9]{{1,2}}){_GAP}{_NAME}{_GAP}{_YEAR}{_END}(?!\.[0-9])"),
    re.compile(rf"{_NAME}{_GAP}(?P<day>[0-9]{{1,2}})[ ./,-]+{_YEAR}{_END}(?!\.[0-9])"),
)
_NAMED_NO_YEAR = (
    re.compile(rf"(?P<day>[0-9]{{1,2}}){_GAP}{_NAME}"),
    re.compile(rf"{_NAME}{_GAP}(?P<day>[0-9]{{1,2}}){_END}"),
)
_NO_YEAR = re.compile(rf"([0-9]{{1,2}})(/|-|\. ?)([0-9]{{1,2}}){_END}(\.?)(?=$|[ ,])")
_CLOCK_FOLLOWS = re.compile(r",? [0-9]{1,2}:")


class WrittenDate(NamedTuple):
    """A date's three numbers as written, and the orders (such as "dmy") that they may be in."""

    numbers: tuple[int, int, int]
    orders: tuple[DateOrder, ...]
    # Where no year is written, the date is the one nearest to this day.
    near: date | None = None

    @classmethod
    @lru_cache(maxsize=4096)
    def of(cls, day: date) -> "WrittenDate":
        return cls((day.year, day.month, day.day), ("ymd",))

    @classmethod
    def of_serial(cls, days: int) -> "WrittenDate":
        """Returns the date that a spreadsheet stores as this number of days."""
        return cls.of(SPREADSHEET_EPOCH + timedelta(days))

    @property
    def is_zero(self) -> bool:
        """Tells whether this is what programs show for a missing date, such as 1899-12-30."""
        return not self.near and _is_zero(self.numbers, self.orders)

    def under(self, order: DateOrder) -> date | None:
        """Returns the date when read in this order, or None if there is no such date.

        If the spelling rules that order out, as 2026-03-02 does "dmy", its own first order is used.
        """
        if self.near and order == "ymd":
            order = "mdy"
        parts = _year_month_day(self.numbers, order if order in self.orders else self.orders[0])
        try:
            return _nearest(*parts[1:], self.near) if self.near else date(*parts)
        except ValueError:
            return None

    def settled(self, order: DateOrder) -> date:
        """Returns the date when read in this order.

        Raises BadCell if it cannot be a real trip's.
        """
        if self.is_zero:
            raise BadCell("has a spreadsheet's zero for its date. Write the real date and time")
        day = self.under(order)
        if day is None:
            raise BadCell("has a date that does not exist. Write it like 2026-03-02")
        if day.year not in YEARS:
            raise BadCell(f"is not in the years {YEARS[0]} to {YEARS[-1]}. Correct the year")
        return day


@lru_cache(maxsize=4096)
def _is_zero(numbers: tuple[int, int, int], orders: tuple[DateOrder, ...]) -> bool:
    return any(_year_month_day(numbers, order) in _ZEROS for order in orders)


@lru_cache(maxsize=4096)
def _year_month_day(numbers: tuple[int, int, int], order: DateOrder) -> tuple[int, int, int]:
    year, month, day = (numbers[order.index(letter)] for letter in "ymd")
    if year < 100:
        year += 2000
    return year, month, day


@lru_cache(maxsize=4096)
def _nearest(month: int, day: int, near: date) -> date | None:
    """Returns the date with this month and day that is nearest to `near`, if there is one."""
    days = []
    for year in range(near.year - 1, near.year + 2):
        with suppress(ValueError):
            days.append(date(year, month, day))
    return min(days, key=lambda each: abs(each - near), default=None)


@cache
def numbered(list_name: str) -> dict[str, int]:
    """Returns each month's or weekday's number by its squashed names. January and Monday are 1."""
    names = enumerate(vocabulary()[list_name], 1)
    return {squash(name): number for number, spellings in names for name in spellings}


def spelt_out(day: date) -> str:
    return f"{day:%A} {day.day} {day:%B %Y}"


def split_date(text: str, near: date, *, dates: bool = False) -> tuple[WrittenDate, str] | None:
    """Returns the date that a lower-case text begins with and the rest, or None without a date.

    2.3, 2-3 and 080302 might be times. They count as dates only if a time follows, or if `dates`
    says that the column holds dates. `near` is the day being planned.
    """
    return _in_full(text) or _in_six_digits(text, near, dates) or _without_year(text, near, dates)


def _in_six_digits(text: str, near: date, dates: bool) -> tuple[WrittenDate, str] | None:
    """Splits off a date such as 260302, preferring orders that put it within a year of `near`."""
    if not (match := _SHORT.match(text)) or _in_full(text[7:]):
        return None
    written = WrittenDate((int(match[1]), int(match[2]), int(match[3])), _ORDERS)
    days = {order: day for order in _ORDERS if (day := written.under(order))}
    # 080302 may be 08:03:02, but 260302 begins with no hour of the day.
    begins_with_year = int(match[1]) >= 24 and "ymd" in days
    time_follows = len(text) > 6
    if not days or not (dates or time_follows or begins_with_year):
        return None
    likely = tuple(order for order, day in days.items() if abs(day - near) <= NEAR)
    return written._replace(orders=likely or tuple(days)), text[6:]


def _without_year(text: str, near: date, dates: bool) -> tuple[WrittenDate, str] | None:
    """Splits off a date such as 2.3., 14/3 or 2 Mar. Dots mean that the day is first."""
    if match := _NO_YEAR.match(text):
        first, separator, second, last_dot = match.groups()
        rest = text[match.end() :]
        if dates or separator == "/" or last_dot or _CLOCK_FOLLOWS.match(rest):
            orders: tuple[DateOrder, ...] = ("dmy",) if "." in separator else _YEAR_LAST
            return WrittenDate((int(first), int(second), 0), orders, near), rest
    for pattern in _NAMED_NO_YEAR:
        if (match := pattern.match(text)) and (month := _month_of(match)):
            return WrittenDate((int(match["day"]), month, 0), ("dmy",), near), text[match.end() :]
    return None


def _month_of(match: re.Match[str]) -> int | None:
    return numbered("months").get(squash(match["month"]))


def _in_full(text: str) -> tuple[WrittenDate, str] | None:
    """Splits off a date with a year, such as 2026-03-02, 2.3.26, 20260302 or 2 March 2026."""
    if match := _NUMERIC.match(text):
        first, separator, month, last = match.groups()
        orders: tuple[DateOrder, ...]
        if len(first) == 4:
            orders = ("ymd",)
        elif len(last) not in (2, 4) or len(first) > 2:
            return None
        elif separator == ".":
            orders = ("dmy",)
        else:
            # Swedish offices write 26-03-02 for 2 March 2026.
            orders = _ORDERS if separator == "-" and len(first + last) == 4 else _YEAR_LAST
        return WrittenDate((int(first), int(month), int(last)), orders), text[match.end() :]
    if match := _COMPACT.match(text):
        return WrittenDate((int(match[1]), int(match[2]), int(match[3])), ("ymd",)), text[8:]
    for pattern in _NAMED:
        if (match := pattern.match(text)) and (named := _month_of(match)):
            numbers = int(match["year"]), named, int(match["day"])
            return WrittenDate(numbers, ("ymd",)), text[match.end() :]
    return None


def column_order(written: Iterable[WrittenDate], header: str) -> DateOrder:
    """Returns the order of day, month and year that fits all of a column's dates.

    Raises a Question if none fits, or if several fit and give different dates.
    """
    ambiguous_dates = [
        each
        for each in dict.fromkeys(written)
        if len(each.orders) > 1 and not each.is_zero and any(map(each.under, each.orders))
    ]
    fitting = [
        order
        for order in _ORDERS
        if all(order in each.orders and each.under(order) for each in ambiguous_dates)
    ]
    flag = " or ".join(f"--date-order {order}" for order in fitting or _YEAR_LAST)
    if not fitting:
        cause = (
            f'The column "{header}" has the day first in some dates and the month first in others.'
        )
        raise Question(cause, "date_order", flag)
    for each in ambiguous_dates:
        if len(days := dict.fromkeys(each.under(order) for order in fitting)) > 1:
            choices = " or ".join(f"{day.day} {day:%B %Y}" for day in days if day)
            cause = (
                f'The dates in the column "{header}" can be read in more than one order: {choices}.'
            )
            raise Question(cause, "date_order", flag)
    return fitting[0]

"""Dates as people write them. A column decides its order of day and month once."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, lru_cache

from operator_app.files.reading.cells import BadCell
from operator_app.files.reading.options import DateOrder, Question
from operator_app.files.reading.words import squash, vocabulary

YEARS = range(1980, 2200)
SPREADSHEET_EPOCH = date(1899, 12, 30)
_ZEROS = {(1899, 12, 30), (1899, 12, 31), (1900, 1, 0), (1900, 1, 1), (1904, 1, 1), (1970, 1, 1)}
_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")

_END = r"(?![0-9]|:[0-9])"
_NUMERIC = re.compile(rf"([0-9]{{1,4}}) ?([./-]) ?([0-9]{{1,2}}) ?\2 ?([0-9]{{1,4}}){_END}")
_COMPACT = re.compile(
    r"((?:19|2[01])[0-9]{2})([01][0-9])([0-3][0-9])(?=$|[ t]|[0-9]{4}$|[0-9]{6}$)"
)
_NAME, _GAP, _YEAR = r"(?P<month>[^\W\d_]{3,})", r"[ ./,-]*", r"(?P<year>[0-9]{4}|[0-9]{2})"
_NAMED = (
    re.compile(rf"(?P<year>[0-9]{{4}}){_GAP}{_NAME}{_GAP}(?P<day>[0-9]{{1,2}}){_END}"),
    re.compile(rf"(?P<day>[0-9]{{1,2}}){_GAP}{_NAME}{_GAP}{_YEAR}{_END}(?!\.[0-9])"),
    re.compile(rf"{_NAME}{_GAP}(?P<day>[0-9]{{1,2}})[ ./,-]+{_YEAR}{_END}(?!\.[0-9])"),
)


@dataclass(frozen=True, slots=True)
class WrittenDate:
    """Three numbers as written, and the orders that their spelling allows."""

    numbers: tuple[int, int, int]
    orders: tuple[DateOrder, ...]

    @classmethod
    def of(cls, day: date) -> "WrittenDate":
        return cls((day.year, day.month, day.day), ("ymd",))

    @classmethod
    def of_serial(cls, days: int) -> "WrittenDate":
        return cls.of(SPREADSHEET_EPOCH + timedelta(days))

    @property
    def is_zero(self) -> bool:
        """Whether it is what spreadsheets and databases show for no date."""
        return any(_parts(self.numbers, order) in _ZEROS for order in self.orders)

    def under(self, order: DateOrder) -> date | None:
        try:
            return date(*_parts(self.numbers, order if order in self.orders else self.orders[0]))
        except ValueError:
            return None

    def settled(self, order: DateOrder) -> date:
        if self.is_zero:
            raise BadCell("has a spreadsheet's zero for its date. Write the real date and time")
        day = self.under(order)
        if day is None:
            raise BadCell("has a date that does not exist. Write it like 2026-03-02")
        if day.year not in YEARS:
            raise BadCell(f"is not in the years {YEARS[0]} to {YEARS[-1]}. Correct the year")
        return day


@lru_cache(maxsize=4096)
def _parts(numbers: tuple[int, int, int], order: DateOrder) -> tuple[int, int, int]:
    year, month, day = (numbers[order.index(letter)] for letter in "ymd")
    return year + 2000 if year < 100 else year, month, day


@cache
def _months() -> dict[str, int]:
    names = enumerate(vocabulary()["months"], 1)
    return {squash(name): month for month, spellings in names for name in spellings}


def split_date(text: str) -> tuple[WrittenDate, str] | None:
    """The date that a lower-case text begins with, and the rest."""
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
            orders = _ORDERS if separator == "-" and len(first + last) == 4 else _ORDERS[:2]
        return WrittenDate((int(first), int(month), int(last)), orders), text[match.end() :]
    if match := _COMPACT.match(text):
        return WrittenDate((int(match[1]), int(match[2]), int(match[3])), ("ymd",)), text[8:]
    for pattern in _NAMED:
        if (match := pattern.match(text)) and (named := _months().get(squash(match["month"]))):
            numbers = int(match["year"]), named, int(match["day"])
            return WrittenDate(numbers, ("ymd",)), text[match.end() :]
    return None


def column_order(written: Iterable[WrittenDate], header: str) -> DateOrder:
    """The one order that fits the column. Never a guess."""
    open_dates = [
        each
        for each in dict.fromkeys(written)
        if len(each.orders) > 1 and not each.is_zero and any(map(each.under, each.orders))
    ]
    fitting = [
        order
        for order in _ORDERS
        if all(order in each.orders and each.under(order) for each in open_dates)
    ]
    flag = " or ".join(f"--date-order {order}" for order in fitting or _ORDERS[:2])
    if not fitting:
        cause = (
            f'The column "{header}" has the day first in some dates and the month first in others.'
        )
        raise Question(cause, "date_order", flag)
    for each in open_dates:
        if len(days := dict.fromkeys(each.under(order) for order in fitting)) > 1:
            choices = " or ".join(f"{day.day} {day:%B %Y}" for day in days if day)
            cause = (
                f'The dates in the column "{header}" can be read in more than one order: {choices}.'
            )
            raise Question(cause, "date_order", flag)
    return fitting[0]

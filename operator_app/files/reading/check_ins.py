"""The times when trucks really came. They are written as ready times are, or left empty."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache

from operator_app.files.reading.cells import BadCell, Cell, text_of
from operator_app.files.reading.options import DateOrder
from operator_app.files.reading.ready import day_of, zone_of
from operator_app.files.reading.times import NumberStyle, Stamp, read_stamp, ready_minute
from operator_app.files.reading.words import vocabulary
from operator_app.files.text_cells import unguarded

_NOT_COME_LISTS = ("empty_names", "empty_numbers", "not_come")


def read_check_in(cell: Cell, style: NumberStyle, near: date) -> Stamp | None:
    """Returns what the cell says, or None if the truck has not come."""
    text = unguarded(text_of(cell)).lower()
    if not text.strip("-:") or any(text in vocabulary()[name] for name in _NOT_COME_LISTS):
        return None
    return read_stamp(cell, style, near)


def with_midnights(stamps: Sequence[Stamp | None], cells: Sequence[Cell]) -> list[Stamp | None]:
    """Returns the stamps with 00:00 for a bare date, which is how a workbook gives midnight."""
    if not any(isinstance(cell, datetime) for cell in cells):
        return list(stamps)
    return [
        replace(stamp, seconds=0) if stamp and type(cell) is date else stamp
        for stamp, cell in zip(stamps, cells, strict=True)
    ]


@lru_cache(maxsize=1 << 14)
def check_in_minute(stamp: Stamp, listed_min: int, order: DateOrder, zone: tzinfo) -> int:
    """Returns the check-in in minutes since 1970. Raises BadCell if it is unclear."""
    if stamp.seconds is None:
        raise BadCell("has no time of day. Write it like 08:05, or leave it empty")
    # A spreadsheet's zero date is only how it stores a bare time. With 00:00, it may mean nothing.
    if stamp.real_day or (stamp.day and not stamp.seconds):
        day = day_of(stamp, order, {})
    else:
        listed = datetime.fromtimestamp(60 * listed_min, stamp.zone or zone).replace(tzinfo=None)
        day = _nearest_day(stamp.seconds, stamp.weekday, listed)
    return ready_minute(day, stamp.seconds, zone_of(stamp, day, zone, has_slots=False))


def _nearest_day(seconds: float, weekday: int | None, listed: datetime) -> date:
    """Returns the day that puts a time nearest to the listed one. On a tie, the truck is late."""
    days = [listed.date() + timedelta(days) for days in range(3, -4, -1)]
    if weekday:
        return next(day for day in days if day.isoweekday() == weekday)
    since_midnight = timedelta(seconds=seconds)
    return min(days, key=lambda day: abs(datetime.combine(day, time()) + since_midnight - listed))

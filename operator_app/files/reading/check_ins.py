"""The times when trucks really came. They are written as ready times are, or left empty."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache

from operator_app.files.reading.cells import BadCell, Cell, text_of, watched
from operator_app.files.reading.columns import ColumnReader
from operator_app.files.reading.dates import column_order
from operator_app.files.reading.options import DateOrder, Question
from operator_app.files.reading.ready import day_of, zone_of
from operator_app.files.reading.times import Stamp, number_style, read_stamp, ready_minute
from operator_app.files.reading.words import is_empty_mark, vocabulary
from operator_app.files.text_cells import unguarded


def check_in_minutes(reader: ColumnReader, listed_min: Sequence[int | None]) -> list[int | None]:
    """Reads the check-ins, each near its row's listed time. None means not come, or unread."""
    cells, column = reader.cells["checked_in"], reader.columns["checked_in"]
    style, near = number_style(cells), reader.options.day
    # A workbook gives midnight as a bare date.
    has_datetimes = any(isinstance(cell, datetime) for cell in cells)
    stamps = reader.read_cells(
        "checked_in", lambda cell: read_stamp(cell, style, near) if _has_come(cell) else None
    )
    minutes: list[int | None] = [None] * len(cells)
    try:
        written = (stamp.day for stamp in stamps if stamp and stamp.day)
        order = reader.options.date_order or column_order(written, column.header)
        zones = reader.zones("checked_in")
    except Question as question:
        reader.questions.append(question)
        return minutes
    for index, listed in enumerate(watched(listed_min, reader.watch)):
        if listed is not None and (stamp := stamps[index]) and (zone := zones[index]):
            if has_datetimes and type(cells[index]) is date:
                stamp = replace(stamp, seconds=0)
            try:
                minutes[index] = _minute(stamp, listed, order, zone)
            except BadCell as fault:
                reader.report_fault(index, "checked_in", fault)
    return minutes


def _has_come(cell: Cell) -> bool:
    """Tells whether the cell is more than empty, or a word such as "not yet"."""
    text, not_come = unguarded(text_of(cell)).lower(), vocabulary()["not_come"]
    return bool(text.strip("-:")) and not (is_empty_mark(text, of_name=False) or text in not_come)


@lru_cache(maxsize=1 << 14)
def _minute(stamp: Stamp, listed_min: int, order: DateOrder, zone: tzinfo) -> int:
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

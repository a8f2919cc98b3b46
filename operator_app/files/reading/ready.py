"""The column of ready times, with the day that each is on."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, tzinfo
from functools import lru_cache
from itertools import pairwise

from core.periods import ONE_DAY
from operator_app.files.reading.cells import BadCell, Cell, text_of, watched
from operator_app.files.reading.columns import ColumnReader
from operator_app.files.reading.dates import WrittenDate, column_order, spelt_out
from operator_app.files.reading.options import DateOrder, Question
from operator_app.files.reading.times import (
    Stamp,
    has_local_offset,
    number_style,
    read_stamp,
    ready_minute,
)
from operator_app.files.reading.undated import day_from_titles, days_of_weekdays

# A long list has few days.
_settled = lru_cache(maxsize=4096)(WrittenDate.settled)


def ready_minutes(reader: ColumnReader) -> list[int | None]:
    """Returns the times in minutes since 1970. None means a bad cell, or an open question."""
    try:
        zones = reader.zones("ready")
        stamps, order = _stamps(reader, "ready")
        days = _days(reader, stamps, order)
    except Question as question:
        reader.questions.append(question)
        return [None] * len(reader.row_numbers)
    # 08:00-09:00 is a time slot, except in Alaska. One sure slot decides for the column.
    has_slots = any(
        stamp and day and zone and stamp.fits_a_slot and not has_local_offset(stamp, day, zone)
        for stamp, day, zone in zip(stamps, days, zones, strict=True)
    )
    # A workbook gives midnight as a bare date.
    has_datetimes = any(isinstance(cell, datetime) for cell in reader.cells["ready"])
    minutes: list[int | None] = [None] * len(stamps)
    for index, stamp in enumerate(watched(stamps, reader.watch)):
        try:
            if stamp and (day := days[index]) and (zone := zones[index]):
                is_midnight = has_datetimes and isinstance(reader.cells["ready"][index], date)
                if stamp.seconds is None and not is_midnight:
                    raise BadCell("has no time of day. Write it like 2026-03-02 08:05")
                own_zone = zone_of(stamp, day, zone, has_slots=has_slots)
                minutes[index] = ready_minute(day, stamp.seconds or 0, own_zone)
        except BadCell as fault:
            reader.report_fault(index, "ready", fault)
    return minutes


def _stamps(reader: ColumnReader, name: str) -> tuple[list[Stamp | None], DateOrder]:
    """Returns what each cell of the field says, and the order of day and month in its dates."""
    style = number_style(reader.cells[name])

    def read(cell: Cell) -> Stamp:
        if not isinstance(cell, str) or text_of(cell):
            return read_stamp(cell, style, reader.options.day, dates=name == "date")
        if name == "ready":
            raise BadCell("is empty. Fill in the time when the truck is ready")
        return Stamp()

    stamps, header = reader.read_cells(name, read), reader.columns[name].header
    written = [stamp.day for stamp in stamps if stamp and stamp.day]
    order = reader.options.date_order or column_order(written, header)
    without_year = (each.under(order) for each in written if each.near)
    if day := next(filter(None, without_year), None):
        reader.notes.append(
            f'Dates without a year in the column "{header}" were put nearest to '
            f"{reader.options.day}, the first on {day}."
        )
    return stamps, order


def _days(
    reader: ColumnReader, stamps: Sequence[Stamp | None], order: DateOrder
) -> list[date | None]:
    """Returns each row's day, or None where a cell is bad.

    The day comes from the time's own cell, else from the column of dates, else from the titles
    or the day being planned.
    """
    own_dates = [each.real_day for each in stamps if each]
    own_days = {day for each in set(own_dates) if each and (day := each.under(order))}
    all_dated = all(own_dates)
    needs_date_column = "date" in reader.cells and not all_dated
    date_stamps, date_order = _stamps(reader, "date") if needs_date_column else ([], order)
    undated: Mapping[int | None, date] = {}
    if not all_dated and not any(each and each.day for each in date_stamps):
        undated = _undated_days(reader, [*stamps, *date_stamps], own_days)

    days: list[date | None] = [None] * len(stamps)
    for index, stamp in enumerate(watched(stamps, reader.watch)):
        if stamp is None:
            continue
        # In a column of bare times, a spreadsheet's zero date is only how it stores them.
        is_dated = stamp.day and (own_days or stamp.real_day or not stamp.seconds)
        faulty_field = "date" if date_stamps and not is_dated else "ready"
        try:
            if is_dated:
                day = day_of(stamp, order, {})
            elif not date_stamps:
                day = day_of(Stamp(weekday=stamp.weekday), order, undated)
            elif date_stamp := date_stamps[index]:
                if not (date_stamp.day or date_stamp.weekday in undated.keys() - {None}):
                    raise BadCell("gives no date. Write one like 2026-03-02")
                day = day_of(date_stamp, date_order, undated)
                faulty_field = "ready"
                _check_weekday(stamp, day)
            else:
                continue
            days[index] = day
        except BadCell as fault:
            reader.report_fault(index, faulty_field, fault)
    if not own_days:
        _warn_at_midnight(reader, stamps, days, dated=None not in undated)
    return days


def _undated_days(
    reader: ColumnReader, stamps: Sequence[Stamp | None], own_days: set[date]
) -> dict[int | None, date]:
    """Returns the day for times without a date, by their weekday, or under None without one.

    It is empty if some rows have a date of another day, since the undated ones could be of
    either.
    """
    day, notes = day_from_titles(reader.titles, reader.options)
    if own_days - {day}:
        return {}
    reader.notes += notes
    weekdays = list(dict.fromkeys(each.weekday for each in stamps if each and each.weekday))
    days = days_of_weekdays(weekdays, day) if weekdays else {}
    if len(days) < 2:
        return {None: day} | dict(days.items())
    listed = ", ".join(map(spelt_out, sorted(days.values())))
    reader.notes.append(f"The weekdays were read as {listed}.")
    return dict(days.items())


def _warn_at_midnight(
    reader: ColumnReader,
    stamps: Sequence[Stamp | None],
    days: Sequence[date | None],
    *,
    dated: bool,
) -> None:
    """Adds a note if a time is over 12 hours earlier than the one above it, on the same day.

    Sorted by time, a night shift leaps over 15 hours ahead instead. A date that also has times
    around noon is a whole day, not a night shift.
    """
    hours = [
        (row, day, stamp.seconds / 3600)
        for row, day, stamp in zip(reader.row_numbers, days, stamps, strict=True)
        if day and stamp and stamp.seconds is not None
    ]
    whole_days = {day for _, day, hour in hours if dated and 9 <= hour < 15}
    for (_, day_above, above), (row, day, hour) in pairwise(hours):
        if (above - hour > 12 or hour - above > 15) and day == day_above and day not in whole_days:
            cause = "have one date" if dated else "have no dates"
            reader.notes.append(
                f"The times step across midnight at row {row}, but {cause}, so all were put on "
                f"{day}. Those after midnight may belong to {spelt_out(day + ONE_DAY)}. If so, "
                "write 00:10 as 24:10, or give them that date."
            )
            return


def day_of(stamp: Stamp, order: DateOrder, undated: Mapping[int | None, date]) -> date:
    """Returns the stamp's own date, or else the day that `undated` gives for its weekday."""
    day = _settled(stamp.day, order) if stamp.day else undated.get(stamp.weekday)
    if day is None:
        raise BadCell("has no date, while other rows have one. Add its date")
    _check_weekday(stamp, day)
    return day


def _check_weekday(stamp: Stamp, day: date) -> None:
    if stamp.weekday and stamp.weekday != day.isoweekday():
        raise BadCell(f"names another weekday than its date, {spelt_out(day)}. Correct one of them")


def zone_of(stamp: Stamp, day: date, zone: tzinfo, *, has_slots: bool) -> tzinfo:
    """Returns the stamp's own offset, or `zone` if it has none or that is really a slot's end."""
    if stamp.may_be_slot:
        if has_slots and stamp.fits_a_slot:
            return zone
        if not has_local_offset(stamp, day, zone):
            raise BadCell(
                "could be a long span of time or have an offset. Write the time when the truck is "
                "ready, or for an offset add seconds, like 08:00:00-05:00"
            )
    return stamp.zone or zone

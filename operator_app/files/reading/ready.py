"""The column of ready times, with the day that each is on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, tzinfo
from itertools import pairwise
from typing import Any

from core.watch import Watch
from operator_app.files.reading.cells import BadCell, Cell, text_of, watched
from operator_app.files.reading.dates import column_order
from operator_app.files.reading.headers import Column
from operator_app.files.reading.options import DateOrder, ImportOptions
from operator_app.files.reading.times import (
    Stamp,
    number_style,
    read_stamp,
    ready_minute,
    refuse_if_span,
)


@dataclass
class ReadyReader:
    row_numbers: Sequence[int]
    cells: Mapping[str, Sequence[Cell]]
    columns: Mapping[str, Column]
    options: ImportOptions
    zone: tzinfo
    watch: Watch
    # Reads every cell of a field, with None for a bad one.
    each: Callable[[str, Callable[[Cell], Any]], list[Any]]
    complain: Callable[[int, str, BadCell], None]
    notes: list[str]

    def _stamps(self, name: str) -> tuple[list[Stamp | None], DateOrder]:
        style = number_style(self.cells[name])

        def read(cell: Cell) -> Stamp:
            if text_of(cell):
                return read_stamp(cell, style, dates=name == "date")
            if name == "ready":
                raise BadCell("is empty. Fill in the time when the truck is ready")
            return Stamp()

        stamps = self.each(name, read)
        written = (stamp.day for stamp in stamps if stamp and stamp.day)
        return stamps, self.options.date_order or column_order(written, self.columns[name].header)

    def minutes(self) -> list[int | None]:
        stamps, order = self._stamps("ready")
        own_dates = [each.real_day for each in stamps if each]
        needs_days = "date" in self.cells and not all(own_dates)
        days, days_order = self._stamps("date") if needs_days else ([], order)
        zone = UTC if self.columns["ready"].in_utc else self.zone
        own_days = {day for each in own_dates if each and (day := each.under(order))}
        usual_day = None if own_days - {self.options.day} else self.options.day
        # A workbook gives midnight as a bare date.
        timed = any(isinstance(cell, datetime) for cell in self.cells["ready"])

        def day_of(index: int, stamp: Stamp) -> date | None:
            # In a column of bare times, a spreadsheet's zero date is only how it stores them.
            if stamp.day and (own_days or stamp.real_day or not stamp.seconds):
                return stamp.day.settled(order)
            if days:
                return self._day_beside(index, days[index], days_order)
            if usual_day is None:
                raise BadCell("has no date, while other rows have one. Add its date")
            return usual_day

        minutes: list[int | None] = [None] * len(stamps)
        for index, stamp in enumerate(watched(stamps, self.watch)):
            try:
                if stamp and (day := day_of(index, stamp)):
                    is_midnight = timed and not isinstance(self.cells["ready"][index], str)
                    if stamp.seconds is None and not is_midnight:
                        raise BadCell("has no time of day. Write it like 2026-03-02 08:05")
                    refuse_if_span(stamp, day, zone)
                    minutes[index] = ready_minute(day, stamp.seconds or 0, stamp.zone or zone)
            except BadCell as fault:
                self.complain(index, "ready", fault)
        if not own_days and not days:
            self._warn_at_midnight(stamps)
        return minutes

    def _day_beside(self, index: int, stamp: Stamp | None, order: DateOrder) -> date | None:
        """From the column of dates. None where its cell is at fault."""
        try:
            if stamp and stamp.day is None:
                raise BadCell("gives no date. Write one like 2026-03-02")
            return stamp.day.settled(order) if stamp and stamp.day else None
        except BadCell as fault:
            self.complain(index, "date", fault)
            return None

    def _warn_at_midnight(self, stamps: Sequence[Stamp | None]) -> None:
        hours = [
            (row, stamp.seconds / 3600)
            for row, stamp in zip(self.row_numbers, stamps, strict=True)
            if stamp and stamp.seconds is not None
        ]
        for (_, before), (row, after) in pairwise(hours):
            if before - after > 12:
                self.notes.append(
                    f"The times step across midnight at row {row}, but have no dates, so all were "
                    f"put on {self.options.day}. For the next day, write 00:10 as 24:10 or add "
                    "dates."
                )
                return

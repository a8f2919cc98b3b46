"""Reading whole columns, since only the whole column shows how its cells are meant."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any
from zoneinfo import ZoneInfo

from core.names import truck_key
from core.roster import Problem
from core.terms import Terms
from core.watch import Watch
from operator_app.files.reading.cells import BadCell, Cell, text_of, watched
from operator_app.files.reading.dates import column_order
from operator_app.files.reading.headers import Column
from operator_app.files.reading.numbers import Ambiguous, decimal_marks, read_number
from operator_app.files.reading.options import NUMBER_FIELDS, DateOrder, ImportOptions, Question
from operator_app.files.reading.times import (
    Stamp,
    number_style,
    read_stamp,
    ready_minute,
    refuse_if_span,
)
from operator_app.files.reading.words import vocabulary
from operator_app.files.reading.workbook_reader.formatting import UNCALCULATED
from operator_app.files.text_cells import unguarded

MAX_NAME_LENGTH = 200
_FORMULA_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|UNCALCULATED)")
_MARKS = {"point": ".", "comma": ","}


def read_name(cell: Cell, field: str) -> str:
    name = unguarded(text_of(cell))
    if name.lower() in vocabulary()["empty_names"] or not truck_key(name):
        name = ""
    if not name and field != "destination":
        raise BadCell(f"is empty. Fill in the {field}")
    if not isinstance(cell, str | int | float):
        raise BadCell(
            "was turned into a date by the spreadsheet. Format it as text and type it again"
        )
    if _FORMULA_ERROR.fullmatch(name):
        raise BadCell("is a formula's error. Correct the formula, or type the name")
    if len(name) > MAX_NAME_LENGTH:
        raise BadCell(f"is longer than {MAX_NAME_LENGTH} characters. Shorten it")
    return name


@dataclass
class ColumnReader:
    """Turns cells into values, and gathers what it has to say on the way."""

    row_numbers: Sequence[int]
    cells: Mapping[str, Sequence[Cell]]
    columns: Mapping[str, Column]
    options: ImportOptions
    terms: Terms
    watch: Watch = field(default_factory=Watch)
    problems: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def values(self) -> dict[str, list[Any]]:
        """By field, with None for an empty or a bad cell."""
        values: dict[str, list[Any]] = {}
        for name in self.cells:
            if name == "ready":
                values[name] = self._ready_minutes()
            elif name in NUMBER_FIELDS:
                values[name] = self._numbers(name)
            elif name != "date":
                values[name] = self._each(name, partial(read_name, field=name))
        return values

    def _each(self, name: str, read: Callable[[Cell], Any]) -> list[Any]:
        # Rosters repeat their values a great deal.
        read = lru_cache(maxsize=None, typed=True)(read)
        values = []
        for index, cell in enumerate(watched(self.cells[name], self.watch)):
            try:
                values.append(read(cell))
            except BadCell as fault:
                values.append(None)
                self._complain(index, name, fault)
        return values

    def _complain(self, index: int, name: str, fault: BadCell) -> None:
        row, value = self.row_numbers[index], text_of(self.cells[name][index])
        if value == UNCALCULATED:
            fault = BadCell(
                "is a formula without a value. Open the file in a spreadsheet and save it"
            )
        if not isinstance(fault, Ambiguous):
            self.problems.append(Problem(row, name, value, str(fault)))
        elif all(question.option != "decimal" for question in self.questions):
            cause = f'Row {row}, column "{self.columns[name].header}": "{value}" {fault}.'
            self.questions.append(Question(cause, "decimal", "--decimal point or --decimal comma"))

    def _numbers(self, name: str) -> list[Any]:
        column = self.columns[name]
        marks = (
            {_MARKS[self.options.decimal]}
            if self.options.decimal
            else decimal_marks(watched(set(self.cells[name]), self.watch))
        )
        mark = marks.pop() if len(marks) == 1 else None
        if column.factor != 1:
            self.notes.append(f'The column "{column.header}" was converted to {name}.')
        currency = self.terms.currency
        return self._each(name, lambda cell: read_number(cell, name, currency, mark, column.factor))

    def _stamps(self, name: str) -> tuple[list[Stamp | None], DateOrder]:
        style = number_style(self.cells[name])

        def read(cell: Cell) -> Stamp:
            if text_of(cell):
                return read_stamp(cell, style, dates=name == "date")
            if name == "ready":
                raise BadCell("is empty. Fill in the time when the truck is ready")
            return Stamp()

        stamps = self._each(name, read)
        written = (stamp.day for stamp in stamps if stamp and stamp.day)
        return stamps, self.options.date_order or column_order(written, self.columns[name].header)

    def _ready_minutes(self) -> list[int | None]:
        try:
            stamps, order = self._stamps("ready")
            own_dates = [each.real_day for each in stamps if each]
            needs_days = "date" in self.cells and not all(own_dates)
            days, days_order = self._stamps("date") if needs_days else ([], order)
        except Question as question:
            self.questions.append(question)
            return [None] * len(self.row_numbers)
        zone = UTC if self.columns["ready"].in_utc else ZoneInfo(self.terms.timezone)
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
                self._complain(index, "ready", fault)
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
            self._complain(index, "date", fault)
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

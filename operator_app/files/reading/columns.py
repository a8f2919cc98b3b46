"""Reading whole columns, since only the whole column shows how its cells are meant."""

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
from operator_app.files.reading.cells import BadCell, Cell, text_of
from operator_app.files.reading.dates import column_order
from operator_app.files.reading.headers import Column
from operator_app.files.reading.moments import Stamp, number_style, read_stamp, ready_minute
from operator_app.files.reading.numbers import Ambiguous, decimal_marks, read_number
from operator_app.files.reading.options import NUMBER_FIELDS, DateOrder, ImportOptions, Question
from operator_app.files.reading.words import vocabulary
from operator_app.files.text_cells import unguarded

MAX_NAME_LENGTH = 200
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
        for index, cell in enumerate(self.cells[name]):
            try:
                values.append(read(cell))
            except BadCell as fault:
                values.append(None)
                self._complain(index, name, fault)
        return values

    def _complain(self, index: int, name: str, fault: BadCell) -> None:
        row, value = self.row_numbers[index], text_of(self.cells[name][index])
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
            else decimal_marks(self.cells[name])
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
            dated = any(each and each.day and not each.day.is_zero for each in stamps)
            needs_days = "date" in self.cells and not all(
                each is None or (each.day and not each.day.is_zero) for each in stamps
            )
            days, days_order = self._stamps("date") if needs_days else ([], order)
        except Question as question:
            self.questions.append(question)
            return [None] * len(self.row_numbers)
        zone = UTC if self.columns["ready"].in_utc else ZoneInfo(self.terms.timezone)
        # A workbook gives midnight as a bare date.
        timed = any(isinstance(cell, datetime) for cell in self.cells["ready"])
        own_days = {
            day
            for each in stamps
            if each and each.day and not each.day.is_zero and (day := each.day.under(order))
        }
        minutes: list[int | None] = [None] * len(stamps)
        for index, stamp in enumerate(stamps):
            if stamp is None or (days and days[index] is None):
                continue
            at_fault = "ready"
            try:
                if stamp.day and (dated or not stamp.day.is_zero or not stamp.seconds):
                    day = stamp.day.settled(order)
                elif days:
                    at_fault = "date"
                    day = _given_day(days[index], days_order)
                    at_fault = "ready"
                elif own_days - {self.options.day}:
                    raise BadCell("has no date, while other rows have one. Add its date")
                else:
                    day = self.options.day
                if stamp.seconds is None and not (
                    timed and not isinstance(self.cells["ready"][index], str)
                ):
                    raise BadCell("has no time of day. Write it like 2026-03-02 08:05")
                minutes[index] = ready_minute(day, stamp.seconds or 0, stamp.zone or zone)
            except BadCell as fault:
                self._complain(index, at_fault, fault)
        if not dated and not days:
            self._warn_at_midnight(stamps)
        return minutes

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


def _given_day(stamp: Stamp | None, order: DateOrder) -> date:
    if stamp is None or stamp.day is None:
        raise BadCell("gives no date. Write one like 2026-03-02")
    return stamp.day.settled(order)

"""Reading whole columns, since only the whole column shows how its cells are meant."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any
from zoneinfo import ZoneInfo

from core.roster import GROUPING_FIELDS, Problem
from core.terms import Terms
from core.watch import Watch
from operator_app.files.reading.cells import BadCell, Cell, text_of, watched
from operator_app.files.reading.header_meanings import Column
from operator_app.files.reading.names import read_label, read_name, read_yes_no
from operator_app.files.reading.numbers import Ambiguous, decimal_marks, read_number
from operator_app.files.reading.options import NUMBER_FIELDS, ImportOptions, Question
from operator_app.files.reading.ready import ReadyReader
from operator_app.files.reading.workbook_reader.formatting import UNCALCULATED

_MARKS = {"point": ".", "comma": ","}


@dataclass
class ColumnReader:
    """Turns cells into values, and gathers what it has to say on the way."""

    row_numbers: Sequence[int]
    cells: Mapping[str, Sequence[Cell]]
    columns: Mapping[str, Column]
    options: ImportOptions
    terms: Terms
    watch: Watch = field(default_factory=Watch)
    # The lines above the header, and the sheet's name.
    titles: Sequence[str] = ()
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
            elif name in GROUPING_FIELDS:
                values[name] = self._each(name, read_yes_no if name == "alone" else read_label)
            elif name != "date":
                values[name] = self._each(name, partial(read_name, field=name))
        return values

    def _each(self, name: str, read: Callable[[Cell], Any]) -> list[Any]:
        has_faults = False

        # Rosters repeat their values a great deal.
        @lru_cache(maxsize=None, typed=True)
        def value_or_fault(cell: Cell) -> Any:
            nonlocal has_faults
            try:
                return read(cell)
            except BadCell as fault:
                has_faults = True
                return fault.with_traceback(None)

        values = list(map(value_or_fault, watched(self.cells[name], self.watch)))
        for index, value in enumerate(watched(values, self.watch) if has_faults else ()):
            if isinstance(value, BadCell):
                values[index] = None
                self._complain(index, name, value)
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

    def _ready_minutes(self) -> list[int | None]:
        reader = ReadyReader(
            self.row_numbers,
            self.cells,
            self.columns,
            self.options,
            ZoneInfo(self.terms.timezone),
            self.watch,
            self._each,
            self._complain,
            self.notes,
            self.titles,
        )
        try:
            return reader.minutes()
        except Question as question:
            self.questions.append(question)
            return [None] * len(self.row_numbers)

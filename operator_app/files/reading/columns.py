"""Reading whole columns, since only the whole column shows how its cells are meant."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from functools import lru_cache, partial
from typing import Any
from zoneinfo import ZoneInfo

from core.roster import Problem
from core.terms import Terms
from core.watch import Watch
from operator_app.files.reading.cells import BadCell, Cell, text_of, watched
from operator_app.files.reading.header_meanings import Column
from operator_app.files.reading.numbers import Ambiguous, decimal_marks, read_number
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.workbook_reader.formatting import UNCALCULATED
from operator_app.files.reading.zones import is_title_with_zone, read_zone, states_zone, zone_named

_MARKS = {"point": ".", "comma": ","}


@dataclass
class ColumnReader:
    """The cells of each field, and the problems, questions and notes that reading them gives."""

    row_numbers: Sequence[int]
    cells: Mapping[str, Sequence[Cell]]
    columns: Mapping[str, Column]
    options: ImportOptions
    terms: Terms
    watch: Watch = field(default_factory=Watch)
    # The lines above the header, and the sheet's name.
    titles: Sequence[str] = ()
    remarks: Sequence[str] = ()
    problems: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def zones(self, name: str) -> list[tzinfo | None]:
        """Returns the zone of each row's time in this field, or None where a cell is bad.

        It is named by the field's header, else the row, else the ready time's header, else a title.
        """
        local, day = ZoneInfo(self.terms.timezone), self.options.day
        texts = [self.columns[f].header for f in (name, "ready", "date") if f in self.columns]
        is_declined = self.options.columns.get("timezone") == ""
        if not is_declined:
            lines = [*filter(is_title_with_zone, self.titles), *filter(states_zone, self.remarks)]
            texts.append(" ".join(dict.fromkeys(lines)))
        for text in texts:
            try:
                if zone := zone_named(text, local, day):
                    break
            except BadCell as fault:
                zone = None
                if not is_declined:
                    flag = '--column "timezone=" if the times are the terminal\'s own'
                    raise Question(f'"{text[:60]}" {fault}.', "timezone", flag) from None
        if zone and zone != local:
            self.notes.append(f'Going by "{text[:60]}", {name} was read in {zone}.')
        if "timezone" not in self.cells or (zone and text == texts[0]):
            return [zone or local] * len(self.row_numbers)
        read = partial(read_zone, usual=zone or local, local=local, day=day)
        return self.read_cells("timezone", read)

    def read_cells(self, name: str, read: Callable[[Cell], Any]) -> list[Any]:
        """Applies `read` to each cell of a field. A bad cell is reported, and gives None."""

        # Rosters repeat their values a great deal.
        @lru_cache(maxsize=None, typed=True)
        def value_or_fault(cell: Cell) -> Any:
            try:
                return read(cell)
            except BadCell as fault:
                return fault.with_traceback(None)

        values = list(map(value_or_fault, watched(self.cells[name], self.watch)))
        for index, value in enumerate(watched(values, self.watch)):
            if isinstance(value, BadCell):
                values[index] = None
                self.report_fault(index, name, value)
        return values

    def report_fault(self, index: int, name: str, fault: BadCell) -> None:
        """Records a bad cell as a problem. An unclear decimal mark becomes one question instead."""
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

    def numbers(self, name: str) -> list[Any]:
        """Reads a column of numbers, with the decimal mark that was chosen or that it proves."""
        column = self.columns[name]
        if self.options.decimal:
            marks = {_MARKS[self.options.decimal]}
        else:
            marks = decimal_marks(watched(set(self.cells[name]), self.watch))
        mark = marks.pop() if len(marks) == 1 else None
        if column.factor != 1:
            self.notes.append(f'The column "{column.header}" was converted to {name}.')
        currency = self.terms.currency
        return self.read_cells(
            name, lambda cell: read_number(cell, name, currency, mark, column.factor)
        )

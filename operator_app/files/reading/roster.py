"""One parse of a roster, shared by the preview, the import and the commands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core.errors import Refusal
from core.names import name_key
from core.roster import Problem, Row
from core.terms import OWN_FIELDS, OwnTerms, Terms
from core.watch import Watch
from operator_app.files.reading.cells import (
    MAX_BYTES,
    Cell,
    Sheet,
    Source,
    text_of,
    too_large,
    watched,
)
from operator_app.files.reading.columns import ColumnReader
from operator_app.files.reading.delimited import read_delimited
from operator_app.files.reading.headers import Column, labels
from operator_app.files.reading.markup.documents import is_markup, read_markup
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.table.choosing import choose_columns
from operator_app.files.reading.table.draft import Draft, cell_at
from operator_app.files.reading.table.heading import find_table
from operator_app.files.reading.table.layout import drop_page_lines
from operator_app.files.reading.table.shape import WHOLE_ROW, misshapen_rows
from operator_app.files.reading.undated import title_lines
from operator_app.files.reading.workbooks import is_workbook, read_workbook


@dataclass(frozen=True)
class Reading:
    """`rows` are those without a problem, and there are none while a question is open."""

    sheet: Sheet
    headers: list[str]
    columns: Mapping[str, Column]
    # The raw cells under the header, by row number.
    body: Mapping[int, Sequence[Cell]]
    rows: list[Row]
    problems: list[Problem]
    questions: list[Question]
    notes: list[str]

    def raw_text(self, row: int, field: str) -> str:
        return text_of(cell_at(self.body[row], self.columns[field].index))

    def describe(self, problem: Problem) -> str:
        if problem.field == WHOLE_ROW:
            return f"Row {problem.row} {problem.fault}."
        column = problem.field
        if column in self.columns and name_key(self.columns[column].header) != column:
            column = f'"{self.columns[column].header}" ({column})'
        value = problem.value if len(problem.value) <= 60 else problem.value[:60] + "…"
        other = f" (see row {problem.other_row})" if problem.other_row else ""
        subject = f'"{value}"' if value else "the cell"
        return f"Row {problem.row}, column {column}: {subject} {problem.fault}{other}."


def open_source(path: Path) -> Source:
    try:
        with path.open("rb") as file:
            return Source(path.name, file.read(MAX_BYTES + 1))
    except OSError as fault:
        raise Refusal(
            f"Cannot read {path}: {fault.strerror}. Check the name, and close the file in any "
            "other program."
        ) from None


def load_sheet(source: Source, options: ImportOptions, watch: Watch | None = None) -> Sheet:
    """The content decides the format, since files are often misnamed."""
    if len(source.data) > MAX_BYTES:
        raise too_large(f"it has more than {MAX_BYTES >> 20} MB")
    if is_workbook(source.data):
        return read_workbook(source.data, options, watch or Watch())
    if source.data.startswith(b"%PDF"):
        raise Refusal("It is a PDF, not a table. Ask for the list as CSV, XLSX, XLS or ODS.")
    if is_markup(source.data):
        return read_markup(source.data, options, watch or Watch())
    return read_delimited(source.data, options, watch or Watch())


def read_roster(
    sheet: Sheet, options: ImportOptions, terms: Terms, watch: Watch | None = None
) -> Reading:
    draft = find_table(sheet, options, watch or Watch())
    choose_columns(draft, terms.currency)
    if draft.questions:
        return _reading(draft, [], [])
    drop_page_lines(draft)
    return _reading(draft, *_read_cells(draft, terms))


def _reading(draft: Draft, rows: list[Row], problems: list[Problem]) -> Reading:
    headers = labels(draft.header_row)
    return Reading(
        draft.sheet,
        headers,
        draft.columns,
        draft.body,
        rows,
        problems,
        draft.questions,
        draft.notes,
    )


def _read_cells(draft: Draft, terms: Terms) -> tuple[list[Row], list[Problem]]:
    body, columns, options, watch = draft.body, draft.columns, draft.options, draft.watch
    cells = {
        name: [cell_at(row, each.index) for row in body.values()] for name, each in columns.items()
    }
    position_of = {number: position for position, number in enumerate(body)}
    for (number, name), text in options.mended.items():
        if name in cells and number in position_of:
            cells[name][position_of[number]] = text
    titles = title_lines(draft.above, draft.sheet.name)
    reader = ColumnReader(list(body), cells, columns, options, terms, watch, titles)
    values = reader.values()
    draft.questions += reader.questions
    draft.notes += reader.notes
    problems = misshapen_rows(draft.sheet, body, len(draft.header_row)) + reader.problems
    faulty = {problem.row for problem in problems}
    rows = [
        _row(number, dict(zip(values, row, strict=True)))
        for number, *row in zip(watched(body, watch), *values.values(), strict=True)
        if number not in faulty and not reader.questions
    ]
    return rows, sorted(problems, key=lambda problem: problem.row)


def _row(number: int, values: Mapping[str, Any]) -> Row:
    return Row(
        id=number,
        truck=values["truck"],
        company=values["company"],
        ready_min=values["ready"],
        destination=values.get("destination", ""),
        distance_km=values.get("distance_km"),
        own=OwnTerms(*map(values.get, OWN_FIELDS)),
        score=values.get("score"),
    )

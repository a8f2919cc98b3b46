"""One parse of a roster, shared by the preview, the import and the commands."""

import statistics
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
    MAX_COLUMNS,
    MAX_ROWS,
    Cell,
    Sheet,
    Source,
    text_of,
    too_large,
    watched,
)
from operator_app.files.reading.columns import ColumnReader
from operator_app.files.reading.delimited import SEPARATORS, read_delimited
from operator_app.files.reading.headers import Column, find_header, labels, map_columns
from operator_app.files.reading.options import REQUIRED_FIELDS, ImportOptions, Question
from operator_app.files.reading.words import squash, squashed, words_of
from operator_app.files.reading.workbooks import is_workbook, read_workbook

WHOLE_ROW = ""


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
        return text_of(_cell(self.body[row], self.columns[field]))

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
    return read_delimited(source.data, options, watch or Watch())


def read_roster(
    sheet: Sheet, options: ImportOptions, terms: Terms, watch: Watch | None = None
) -> Reading:
    watch = watch or Watch()
    if not any(text_of(cell).strip(";, ") for row in sheet.grid for cell in row):
        raise Refusal("It is empty. A roster has a header row and then one row for each truck.")
    header_index, _ = find_header(sheet.grid, options.columns)
    header_row = sheet.grid[header_index]
    if len(header_row) > MAX_COLUMNS:
        raise too_large(f"it has {len(header_row):,} columns")
    body = _body(sheet, header_index, watch)
    if len(body) > MAX_ROWS:
        raise too_large(f"it has more than {MAX_ROWS:,} rows")
    has_values = [
        any(index < len(row) and row[index] != "" for row in watched(body.values(), watch))
        for index in range(len(header_row))
    ]
    headers = labels(header_row)
    columns, questions = map_columns(header_row, has_values, options.columns, terms.currency)
    notes = list(sheet.notes)
    if questions:
        return Reading(sheet, headers, columns, body, [], [], questions, notes)

    used = {column.index for column in columns.values()}
    if ignored := [f'"{h}"' for i, h in enumerate(headers) if has_values[i] and i not in used]:
        notes.append(f"Ignored columns: {', '.join(ignored)}.")
    for number in [n for n, row in watched(body.items(), watch) if _is_footer(row, columns)]:
        notes.append(f"Row {number} is a total or a comment, and was left out.")
        del body[number]
    if sheet.encoding is None:
        # Such as the numbered lines of a form that nobody filled in.
        body = {
            n: row for n, row in body.items() if any(_cell(row, c) != "" for c in columns.values())
        }
    cells = {name: [_cell(row, each) for row in body.values()] for name, each in columns.items()}
    position_of = {number: position for position, number in enumerate(body)}
    for (number, name), text in options.mended.items():
        if name in cells and number in position_of:
            cells[name][position_of[number]] = text
    reader = ColumnReader(list(body), cells, columns, options, terms, watch)
    values = reader.values()
    problems = _misshapen_rows(sheet, body, len(header_row)) + reader.problems
    faulty = {problem.row for problem in problems}
    rows = [
        _row(number, dict(zip(values, row, strict=True)))
        for number, *row in zip(watched(body, watch), *values.values(), strict=True)
        if number not in faulty and not reader.questions
    ]
    problems.sort(key=lambda problem: problem.row)
    return Reading(
        sheet, headers, columns, body, rows, problems, reader.questions, notes + reader.notes
    )


def _body(sheet: Sheet, header_index: int, watch: Watch) -> dict[int, Sequence[Cell]]:
    """Without empty rows, rules, or the header repeated at the top of a page."""
    header_row = sheet.grid[header_index]
    return {
        number: row
        for number, row in enumerate(
            watched(sheet.grid[header_index + 1 :], watch), header_index + 2
        )
        if row and row != header_row and any(text_of(cell).strip("-=") for cell in row)
    }


def _cell(row: Sequence[Cell], column: Column) -> Cell:
    return row[column.index] if column.index < len(row) else ""


def _is_footer(row: Sequence[Cell], columns: Mapping[str, Column]) -> bool:
    truck, company, ready = (_cell(row, columns[field]) != "" for field in REQUIRED_FIELDS)
    if ready and truck and company:
        return False
    first = next(text for cell in row if (text := text_of(cell)))
    if ready:
        return squash(first) in squashed("footers")
    return first.startswith("# ") or not squashed("footers").isdisjoint(words_of(first)[:1])


def _misshapen_rows(sheet: Sheet, body: Mapping[int, Sequence[Cell]], width: int) -> list[Problem]:
    """Rows of a text file whose cells may have slipped into the wrong columns."""
    if sheet.encoding is None:
        return []
    problems = []
    usual_width = statistics.mode(map(len, body.values())) if body else width
    for number, row in body.items():
        if any(row[width:]) or len(row) > max(width, usual_width):
            fault = (
                f"has {len(row)} cells under {width} headers. Put quotation marks around any "
                "value that contains the separator"
            )
        elif any(
            _holds_rows(cell, width) for cell in row if isinstance(cell, str) and "\n" in cell
        ):
            fault = "has other rows inside one cell. Remove the stray quotation mark"
        elif (
            sheet.ends_abruptly
            and number == len(sheet.grid)
            and len(row) < min(width, usual_width if len(body) > 1 else width)
        ):
            fault = "stops early, so the file may have been cut off. Save or copy it again"
        else:
            continue
        problems.append(Problem(number, WHOLE_ROW, "", fault))
    return problems


def _holds_rows(text: str, width: int) -> bool:
    return any(text.count(each) >= width - 1 for each in SEPARATORS)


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

"""One parse of a roster, shared by the preview, the import and the commands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from core.errors import Refusal
from core.names import name_key
from core.roster import Problem, Row
from core.terms import Terms
from core.watch import Watch
from operator_app.files.reading.cells import MAX_BYTES, Cell, Sheet, Source, text_of, too_large
from operator_app.files.reading.delimited import read_delimited
from operator_app.files.reading.header_meanings import Column
from operator_app.files.reading.markup.documents import is_markup, read_markup
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.table import choosing, filters, group_headings
from operator_app.files.reading.table.cancelled import CancelledTrip, drop_cancelled
from operator_app.files.reading.table.dittos import fill_dittos
from operator_app.files.reading.table.draft import Draft, cell_at
from operator_app.files.reading.table.fields import read_rows
from operator_app.files.reading.table.locating import find_table
from operator_app.files.reading.table.page_lines import drop_page_lines, drop_totals
from operator_app.files.reading.table.shape import WHOLE_ROW, report_misshapen_rows
from operator_app.files.reading.workbook_opening import is_workbook, read_workbook


@dataclass(frozen=True)
class Reading:
    """The result of reading a roster.

    `rows` holds only rows without a problem, and is empty while a question is open.
    """

    sheet: Sheet
    headers: list[str]
    columns: Mapping[str, Column]
    # The raw cells under the header, by row number.
    body: Mapping[int, Sequence[Cell]]
    rows: list[Row]
    problems: list[Problem]
    questions: list[Question]
    notes: list[str]
    cancelled: list[CancelledTrip]
    # The body before any filter.
    unfiltered: Mapping[int, Sequence[Cell]]

    def values_under(self, header: str) -> Mapping[str, int]:
        """Returns the values in a column before any filter, and how many rows have each."""
        return filters.values_in(self.unfiltered.values(), self.headers.index(header))

    def raw_text(self, row: int, field: str) -> str:
        return text_of(cell_at(self.body[row], self.columns[field].index))

    def describe(self, problem: Problem) -> str:
        """Returns the problem as a sentence that names its row, column and value."""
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
    """Returns the file's table of cells. The content decides the format, as files are misnamed."""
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
    """Turns a sheet into rows, step by step. It stops early if the user must answer a question."""
    draft = find_table(sheet, options, watch or Watch())
    drop_page_lines(draft)
    report_misshapen_rows(draft)
    group_headings.spread_group_headings(draft)
    choosing.choose_columns(draft, terms)
    if draft.questions:
        return _unanswered(draft)
    drop_totals(draft)
    fill_dittos(draft)
    choosing.doubt_columns(draft)
    group_headings.ask_what_headings_mean(draft)
    filters.keep_only(draft)
    if draft.questions:
        return _unanswered(draft)
    times = filters.keep_days(draft, terms)
    cancelled = drop_cancelled(draft, terms, times)
    filters.ask_for_one_origin(draft)
    choosing.choose_check_ins(draft)
    if draft.questions:
        return _unanswered(draft)
    rows = read_rows(draft, terms, times)
    choosing.note_unread(draft)
    return _reading(draft, rows, cancelled)


def _unanswered(draft: Draft) -> Reading:
    """Returns a reading with questions and no problems, as it is not yet known which rows count."""
    return _reading(replace(draft, problems=[]), [], [])


def _reading(draft: Draft, rows: list[Row], cancelled: list[CancelledTrip]) -> Reading:
    return Reading(
        draft.sheet,
        draft.headers,
        draft.columns,
        draft.body,
        rows,
        draft.problems,
        draft.questions,
        draft.notes,
        cancelled,
        draft.unfiltered or draft.body,
    )

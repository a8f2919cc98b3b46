"""Tables as XLSX, a sheet each, with real numbers and dates. Text is never a formula."""

import io
import itertools
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import cache
from typing import Any

import xlsxwriter

from core.times import is_repeated
from core.watch import Watch
from operator_app.files.writing.delimited import cell_text
from operator_app.reports.statement_front import Front
from operator_app.reports.table import Table, Value

NUMBER_FORMATS = {
    "text": "@",
    "time": "yyyy-mm-dd hh:mm",
    "count": "0",
    "number": "General",
    "money": "#,##0.00",
    "payment": "+#,##0.00;-#,##0.00;0.00",
    "points": "0.000000",
    "change": "+0.000000;-0.000000;0.000000",
}
WIDEST_CHARACTERS = 70
NARROWEST_TEXT_CHARACTERS = 16
MEASURED_ROWS = 500
FRONT_WIDTHS_CHARACTERS = 36, 36, 15, 40, 14, 32
LINE_PT = 15


def xlsx_bytes(tables: Sequence[Table], watch: Watch, front: Front | None = None) -> bytes:
    """Returns a workbook with a sheet for each table.

    A statement's `front` comes first, as the sheet Summary.
    """
    content = io.BytesIO()
    # Rows then become XML as they come, rather than in one step that cannot be cancelled.
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:

        @cache
        def style(kind: str, *, bold: bool = False) -> Any:
            align = "left" if kind in ("text", "time") else "right"
            return book.add_format(
                {"num_format": NUMBER_FORMATS[kind], "bold": bold, "align": align}
            )

        if front:
            _add_front_sheet(book, front)
        for table, stage in watch.in_steps(tables):
            _add_table_sheet(book, table, style, stage)
    return content.getvalue()


def _add_table_sheet(book: Any, table: Table, style: Callable[..., Any], watch: Watch) -> None:
    sheet = book.add_worksheet(table.title)
    for column, heading in enumerate(table.headings):
        # The column's own format keeps the zeros of names that are typed in later.
        sheet.set_column(column, column, width_characters(table, column), style(heading.kind))
        sheet.write_string(0, column, heading.title, style(heading.kind, bold=True))
    for number, row in enumerate(watch.through(table.rows_and_total), 1):
        for column, (value, heading) in enumerate(zip(row, table.headings, strict=True)):
            kind = heading.kind
            if kind == "text" and not isinstance(value, str):
                kind = "count" if isinstance(value, int) else "money"
            write_cell(sheet, number, column, value, style(kind, bold=row is table.total))
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def width_characters(table: Table, column: int) -> int:
    """Returns a width that fits the column's title and its first rows."""
    heading = table.headings[column]
    texts = [cell_text(row[column]) for row in table.rows[:MEASURED_ROWS]]
    width = max(map(len, [heading.title, *texts]))
    if not heading.is_number:
        width = max(width, NARROWEST_TEXT_CHARACTERS)
    return min(width + 4, WIDEST_CHARACTERS)


def _add_front_sheet(book: Any, front: Front) -> None:
    sheet = book.add_worksheet("Summary")
    row_numbers = itertools.count()

    @cache
    def style(kind: str = "text", **more: object) -> Any:
        return book.add_format({"num_format": NUMBER_FORMATS[kind], "valign": "top", **more})

    def write_facts(facts: Sequence[tuple[str, Value]]) -> None:
        for label, value in facts:
            row = next(row_numbers)
            # A spreadsheet does not fit a row's height to merged cells. The last column is left
            # out of the width, as a margin for words that wrap early.
            lines = 1 + len(str(value)) // sum(FRONT_WIDTHS_CHARACTERS[1:-1])
            sheet.set_row(row, LINE_PT * lines)
            write_cell(sheet, row, 0, label, style(bold=True))
            is_text = isinstance(value, str)
            look = style(text_wrap=True) if is_text else style("money", bold=True, align="left")
            sheet.merge_range(row, 1, row, len(FRONT_WIDTHS_CHARACTERS) - 1, "", look)
            write_cell(sheet, row, 1, value, look)

    for column, width in enumerate(FRONT_WIDTHS_CHARACTERS):
        sheet.set_column(column, column, width)
    write_cell(sheet, next(row_numbers), 0, front.title, style(bold=True, font_size=14))
    write_facts(front.facts)
    for table in (front.transfers, front.gross):
        next(row_numbers)  # Leaves an empty row.
        write_cell(sheet, next(row_numbers), 0, table.title, style(bold=True, font_size=12))
        titles = [heading.title for heading in table.headings]
        for cells in [titles, *table.rows_and_total]:
            row = next(row_numbers)
            bold = cells is titles or cells is table.total
            for column, (value, heading) in enumerate(zip(cells, table.headings, strict=True)):
                align = "right" if heading.is_number else "left"
                look = style(heading.kind, bold=bold, align=align, indent=1, text_wrap=True)
                write_cell(sheet, row, column, value, look)
    next(row_numbers)  # Leaves an empty row.
    write_facts(front.all_notes())
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def write_cell(sheet: Any, row: int, column: int, value: Value, style: Any) -> None:
    """Writes one cell as text, a number or a date, by the type of its value."""
    if value is None or value == "":
        return
    if isinstance(value, str) and value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter would take this for its own markup.
        sheet.write_rich_string(row, column, value[0], value[1], value[2:], style)
    elif isinstance(value, str):
        sheet.write_string(row, column, value, style)
    elif not isinstance(value, datetime):
        sheet.write_number(row, column, value, style)
    elif is_repeated(value):
        # A workbook's dates have no offset, and this hour needs one.
        sheet.write_string(row, column, cell_text(value), style)
    else:
        sheet.write_datetime(row, column, value.replace(tzinfo=None), style)

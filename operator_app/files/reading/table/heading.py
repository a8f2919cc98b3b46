"""Where the table begins, and what its columns are called."""

from collections.abc import Sequence

from core.errors import Refusal
from core.watch import Watch
from operator_app.files.reading.cells import (
    MAX_COLUMNS,
    MAX_ROWS,
    Cell,
    Sheet,
    text_of,
    too_large,
    watched,
)
from operator_app.files.reading.headers import find_header
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.table.draft import Draft


def find_table(sheet: Sheet, options: ImportOptions, watch: Watch) -> Draft:
    if not any(text_of(cell).strip(";, ") for row in sheet.grid for cell in row):
        raise Refusal("It is empty. A roster has a header row and then one row for each truck.")
    index, _ = find_header(sheet.grid, options.columns)
    header_row = sheet.grid[index]
    if len(header_row) > MAX_COLUMNS:
        raise too_large(f"it has {len(header_row):,} columns")
    body = _body(sheet, index, watch)
    if len(body) > MAX_ROWS:
        raise too_large(f"it has more than {MAX_ROWS:,} rows")
    return Draft(sheet, options, watch, sheet.grid[:index], header_row, body, notes=[*sheet.notes])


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

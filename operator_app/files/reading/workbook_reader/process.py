"""Turns a workbook on standard input into pickled sheets on standard output.

It runs as a process of its own. On a damaged or vastly sparse sheet calamine can abort or fill
the memory, and that must not take the window and the day's work with it.
"""

import gc
import io
import pickle
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Any

import python_calamine as calamine

from operator_app.files.reading.cells import MAX_CELLS, BookSheet, Grid, fill_merged
from operator_app.files.reading.workbook_reader import ods, xls, xlsx
from operator_app.files.reading.workbook_reader.bare_dates import spell_bare_dates
from operator_app.files.reading.workbook_reader.formatting import Formatting, as_shown
from operator_app.files.reading.workbook_reader.vast_sheets import without_vast_sheets

_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_DURATION = re.compile(r"PT([0-9]{1,4})H([0-9]{2})M([0-9]{2}(?:\.[0-9]+)?)S")


def main() -> None:
    # Nearly all that it makes is kept to the end, so garbage is seldom looked for.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        pickle.dump(list(_sheets(sys.stdin.buffer.read())), sys.stdout.buffer)
    except calamine.PasswordError:
        sys.exit("password")


def _sheets(data: bytes) -> Iterator[BookSheet]:
    vast: set[str] = set()
    with suppress(Exception):  # Calamine may still read an odd writer's file as it is.
        if data.startswith(b"PK"):
            data, vast = without_vast_sheets(data)
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        visible = about.visible == calamine.SheetVisibleEnum.Visible
        last_row, last_column = sheet.end or (0, 0)
        if about.name in vast or (last_row + 1) * (last_column + 1) > MAX_CELLS:
            yield BookSheet(about.name, visible, None, [])
            continue
        grid = [
            [] if row.count("") == len(row) else list(map(_plain, row))
            for row in sheet.to_python(skip_empty_area=False)
        ]
        try:
            formatting, formatting_known = _formatting(data, about.name), True
            spell_bare_dates(grid, data, about.name)
        except Exception:  # Odd writers' files may yield their values, and nothing more.
            formatting, formatting_known = Formatting(), False
        for top_left, (bottom, _) in sheet.merged_cell_ranges or ():
            formatting.merged[top_left] = bottom - top_left[0] + 1
        _apply(formatting, grid)
        hidden = [n + 1 for n, row in enumerate(grid) if n in formatting.hidden_rows and any(row)]
        yield BookSheet(about.name, visible, grid, hidden, formatting_known, formatting.struck)


def _formatting(data: bytes, name: str) -> Formatting:
    if not data.startswith(b"PK"):
        return xls.formatting_of(data, name)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return ods.formatting_of(archive, name)
    return xlsx.formatting_of(data, name)


# Equal cells also become one object, which is pickled once.
@lru_cache(maxsize=1 << 16, typed=True)
def _plain(cell: Any) -> Any:
    """Returns a time past midnight, such as 24:10, as a timedelta, and any other cell as it is.

    Calamine gives such times as a moment in 1900 or 1904, or as text like PT24H10M00S.
    """
    if isinstance(cell, datetime) and cell.date() in (date(1900, 1, 1), date(1904, 1, 2)):
        return timedelta(days=1) + (cell - datetime.combine(cell.date(), datetime.min.time()))
    if isinstance(cell, str) and (match := _DURATION.fullmatch(cell)):
        return timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=float(match[3]))
    return cell


def _apply(formatting: Formatting, grid: Grid) -> None:
    """Changes the grid's cells to what the spreadsheet shows: units, 24:00, errors and spans."""
    for (row, column), code in formatting.formats.items():
        cells = grid[row] if row < len(grid) else []
        if column < len(cells) and isinstance(number := cells[column], int | float):
            cells[column] = as_shown(number, code)
    for row, column in formatting.day_ends:
        grid[row][column] = timedelta(days=1)
    for (row, column), text in formatting.errors.items():
        grid += [[] for _ in range(row + 1 - len(grid))]
        grid[row] += [""] * (column + 1 - len(grid[row]))
        grid[row][column] = text
    fill_merged(grid, formatting.merged)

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
from types import ModuleType
from typing import Any

import python_calamine as calamine

from operator_app.files.reading.cells import MAX_CELLS, BookSheet, Grid, fill_merged
from operator_app.files.reading.workbook_reader import ods, xls, xlsx
from operator_app.files.reading.workbook_reader.formatting import Formatting, as_shown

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
    reader = _reader_of(data)
    vast: set[str] = set()
    with suppress(Exception):  # Calamine may still read an odd writer's file as it is.
        if reader is not xls:  # An XLS sheet is small enough as it is.
            data, vast = _without_vast_sheets(reader, data)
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
            formatting, formatting_known = reader.formatting_of(data, about.name), True
            _spell_bare_dates(grid, reader, data, about.name)
        except Exception:  # Odd writers' files may yield their values, and nothing more.
            formatting, formatting_known = Formatting(), False
        for top_left, (bottom, _) in sheet.merged_cell_ranges or ():
            formatting.merged[top_left] = bottom - top_left[0] + 1
        _apply(formatting, grid)
        hidden = [n + 1 for n, row in enumerate(grid) if n in formatting.hidden_rows and any(row)]
        yield BookSheet(about.name, visible, grid, hidden, formatting_known, formatting.struck)


def _reader_of(data: bytes) -> ModuleType:
    if not data.startswith(b"PK"):
        return xls
    return ods if "content.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist() else xlsx


def _without_vast_sheets(reader: ModuleType, data: bytes) -> tuple[bytes, set[str]]:
    """Empties the sheets that a stray far cell has made vast. Returns the workbook and their names.

    The others can then be read. Calamine sets aside memory for the whole rectangle that a sheet
    reaches over, which for the last cell of an XLSX or ODS sheet is over 500 GB.
    """
    vast, changed = reader.vast_sheets(data)
    if not vast:
        return data, vast
    book = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(book, "w") as copy:
        for part in archive.namelist():
            copy.writestr(part, changed.get(part) or archive.read(part))
    return book.getvalue(), vast


def _spell_bare_dates(grid: Grid, reader: ModuleType, data: bytes, name: str) -> None:
    """Turns dates that show no time into text, in columns where other cells have times.

    They are then reported as lacking a time. Calamine gives them like midnight, so only the format
    tells. `showing_hours` tries at least the cells that it is given.
    """
    timed = {column for row in grid for column, cell in enumerate(row) if type(cell) is datetime}
    bare = {
        (row, column)
        for column in timed
        for row, cells in enumerate(grid)
        if column < len(cells) and type(cells[column]) is date
    }
    if bare:
        for row, column in bare.difference(reader.showing_hours(data, name, bare)):
            grid[row][column] = str(grid[row][column])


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

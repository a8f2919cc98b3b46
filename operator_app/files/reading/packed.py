"""Rows that are packed into one cell: wholly quoted lines, or CSV pasted into a column."""

import csv
from collections import Counter
from collections.abc import Mapping

from core.watch import Watch
from operator_app.files.reading.cells import HEADER_ROWS, Cell, Grid, watched
from operator_app.files.reading.header_meanings import find_header

SEPARATORS = ("\t", ";", ",", "|")
FEWEST_COLUMNS = 3


def unpack(grid: Grid, chosen: Mapping[str, str], watch: Watch) -> Grid | None:
    """Returns the grid with its packed rows split into cells, or None if it has none.

    Rows keep their numbers.
    """
    header_index, named = find_header(grid, chosen)
    if named:
        return _under_plain_header(grid, header_index, watch)
    sample = [row for row in grid if any(row)][: 4 * HEADER_ROWS]
    if not sample:
        return None

    def fitness(separator: str) -> tuple[int, int, int]:
        """Returns the number of fields named, the number of rows split alike, and the width."""
        rows = [_split(row, separator) for row in sample]
        index, named = find_header(rows, chosen)
        if named:
            return named, 0, len(rows[index])
        # With no header to go by, most rows must be lone cells that split alike.
        widths = Counter(
            len(cells) for cells, row in zip(rows, sample, strict=True) if len(_filled(row)) == 1
        )
        width, count = max(widths.items(), key=lambda each: each[1], default=(0, 0))
        is_table = width >= FEWEST_COLUMNS and 2 * count > len(rows)
        return 0, count if is_table else 0, width

    (named, alike, width), separator = max((fitness(each), each) for each in SEPARATORS)
    if not (named or alike):
        return None
    return [_unpacked(row, separator, width) for row in watched(grid, watch)]


def _under_plain_header(grid: Grid, header_index: int, watch: Watch) -> Grid | None:
    """Splits the packed rows under a header that is not packed. Returns None if there are none.

    Some programs quote only those lines that have a quotation mark in them.
    """
    width = max(len(_filled(grid[header_index])), FEWEST_COLUMNS)
    split = {}
    short = [index for index, row in enumerate(grid) if len(row) < 2 or row[1] == ""]
    for index in watched(short, watch):
        row = grid[index]
        if index > header_index and row and row[0] and not any(row[1:]):
            cells = max((_split(row, each) for each in SEPARATORS), key=len)
            if len(cells) >= width:
                split[index] = cells
    return [split.get(index, row) for index, row in enumerate(grid)] if split else None


def _unpacked(row: list[Cell], separator: str, width: int) -> list[Cell]:
    """Returns one row's cells: split if the row is packed, and otherwise as they are."""
    cells, filled = _split(row, separator), _filled(row)
    if len(filled) <= 1:
        return cells
    if len(cells) == 1 or (len(filled) >= FEWEST_COLUMNS > len(cells)):
        return row
    # A spreadsheet has cut the line at another separator. The rest goes beyond the header's
    # width, where `report_misshapen_rows` finds it.
    return [*cells, *[""] * (width - len(cells)), *filled[1:]]


def _filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def _split(row: list[Cell], separator: str) -> list[Cell]:
    """Returns the cells that come of reading the row's first filled cell as a line of CSV."""
    first = _filled(row)[:1]
    if not first or not isinstance(line := first[0], str):
        return first
    try:
        return [*next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return first

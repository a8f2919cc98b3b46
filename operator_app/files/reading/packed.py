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
    """The grid with its packed rows split, or None if it has none. Rows keep their numbers."""
    header_index, named = find_header(grid, chosen)
    if named:
        return _under_plain_header(grid, header_index, watch)
    sample = [row for row in grid if any(row)][: 4 * HEADER_ROWS]
    if not sample:
        return None

    def fitness(separator: str) -> tuple[int, int, int]:
        rows = [_split(row, separator) for row in sample]
        index, named = find_header(rows, chosen)
        if named:
            return named, 0, len(rows[index])
        # With no header to go by, most rows must be lone cells that split alike.
        widths = Counter(len(a) for a, b in zip(rows, sample, strict=True) if len(_filled(b)) == 1)
        width, count = max(widths.items(), key=lambda each: each[1], default=(0, 0))
        return 0, count * (width >= FEWEST_COLUMNS and 2 * count > len(rows)), width

    (named, alike, width), separator = max((fitness(each), each) for each in SEPARATORS)
    if not (named or alike):
        return None
    return [_unpacked(row, separator, width) for row in watched(grid, watch)]


def _under_plain_header(grid: Grid, header_index: int, watch: Watch) -> Grid | None:
    """Some programs quote just those lines that have a quotation mark in them."""
    width = max(len(_filled(grid[header_index])), FEWEST_COLUMNS)
    split = {}
    short = [index for index, row in enumerate(grid) if len(row) < 2 or row[1] == ""]
    for index in watched(short, watch):
        if index > header_index and (row := grid[index]) and row[0] and not any(row[1:]):
            cells = max((_split(row, each) for each in SEPARATORS), key=len)
            if len(cells) >= width:
                split[index] = cells
    return [split.get(index, row) for index, row in enumerate(grid)] if split else None


def _unpacked(row: list[Cell], separator: str, width: int) -> list[Cell]:
    cells, filled = _split(row, separator), _filled(row)
    if len(filled) <= 1:
        return cells
    if len(cells) == 1 or (len(filled) >= FEWEST_COLUMNS > len(cells)):
        return row
    # A spreadsheet has cut the line at another separator. Past the header, that is reported.
    return [*cells, *[""] * (width - len(cells)), *filled[1:]]


def _filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def _split(row: list[Cell], separator: str) -> list[Cell]:
    """The row's first filled cell, read as a line of CSV."""
    first = _filled(row)[:1]
    if not first or not isinstance(line := first[0], str):
        return first
    try:
        return [*next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return first

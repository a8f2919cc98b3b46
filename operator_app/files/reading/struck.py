"""Struck-out text: which rows it cancels, and what is read of the other cells."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from xml.etree.ElementTree import Element

from operator_app.files.reading.cells import Cell, Grid, RowAndColumn, first_few, text_of

# A stretch of a cell's text, and whether it is struck out.
Run = tuple[str, bool]


def standing_text(runs: Iterable[Run]) -> str | None:
    """Returns the text that is not struck out. Returns None if no text is struck out."""
    runs = list(runs)
    if not any(struck and text.strip() for text, struck in runs):
        return None
    return "".join(text for text, struck in runs if not struck).strip()


def runs_in(
    element: Element, struck: bool, strikes: Callable[[Element, bool], bool]
) -> Iterator[Run]:
    """Yields each stretch of an element's text, and whether it is struck out.

    `strikes` decides that for an inner element, given whether the text around it is struck out.
    """
    yield element.text or "", struck
    for child in element:
        yield from runs_in(child, strikes(child, struck), strikes)
        yield child.tail or "", struck


def settle_struck(
    grid: Grid, struck: Mapping[RowAndColumn, str], fields: Mapping[int, str]
) -> tuple[frozenset[int], list[str]]:
    """Returns the numbers of the struck-out rows, and notes on struck-out cells in other rows.

    It also removes the struck-out part of partly struck-out cells from `grid`. `fields` gives each
    column's field.
    """
    from xlrd import colname  # Reading a text file does not need it.

    by_row: dict[int, dict[int, str]] = defaultdict(dict)
    for (row, column), standing in sorted(struck.items()):
        if row < len(grid) and column < len(grid[row]) and text_of(grid[row][column]):
            by_row[row][column] = standing
    rows = set()
    whole: list[str] = []
    partly: list[str] = []
    for row, cells in by_row.items():
        wholly_struck = {column for column, standing in cells.items() if not standing}
        if _is_cancelled(grid[row], wholly_struck, fields):
            rows.add(row + 1)
            continue
        for column, standing in cells.items():
            grid[row][column] = standing or grid[row][column]
            named = f'{colname(column)}{row + 1} "{text_of(grid[row][column])[:40]}"'
            if standing:
                partly.append(named)
            else:
                whole.append(named)
    notes = []
    if whole:
        notes.append(
            f"These cells are struck out but their rows are not, so they were read: "
            f"{first_few(whole)}. Correct them, or strike out the whole row."
        )
    if partly:
        notes.append(f"These cells were read without their struck-out text: {first_few(partly)}.")
    return frozenset(rows), notes


def _is_cancelled(row: list[Cell], struck: set[int], fields: Mapping[int, str]) -> bool:
    """Tells whether the struck-out columns cancel the whole row.

    They do if they are all of its cells, or its truck with most cells or with all but remarks.
    """
    standing = {column for column, cell in enumerate(row) if text_of(cell)} - struck
    trucks = {column for column, field in fields.items() if field == "truck"}
    if not standing:
        return True
    if len(struck) < 2 or (trucks and trucks.isdisjoint(struck)):
        return False
    only_remarks_stand = bool(trucks) and standing.isdisjoint(fields)
    return only_remarks_stand or len(struck) > len(standing)

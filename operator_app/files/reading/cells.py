"""A table of raw cells, and the limits on its size."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from itertools import chain, islice
from typing import TypeVar

from core.errors import Refusal
from core.names import tidy
from core.watch import Watch

Cell = str | int | float | date | datetime | time | timedelta
Grid = list[list[Cell]]
# Both count from 0.
RowAndColumn = tuple[int, int]
Item = TypeVar("Item")

MAX_ROWS = 100_000
MAX_BYTES = 50 * 1024 * 1024
MAX_COLUMNS = 1_000
MAX_CELLS = 20_000_000
NAMED_IN_NOTE = 10
# The header is looked for this far down.
HEADER_ROWS = 50
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


class BadCell(Exception):
    """A cell cannot be read. The message follows the cell's value, as in "is not a time"."""


@dataclass(frozen=True)
class Source:
    """A file's content, or pasted rows."""

    name: str
    data: bytes


@dataclass(frozen=True)
class Sheet:
    """The one table that is read from a file. Row 1 is `grid[0]`.

    `encoding` is set only if the rows came from lines of text, such as CSV.
    """

    grid: Grid
    name: str | None = None
    sheet_names: tuple[str, ...] = ()
    encoding: str | None = None
    notes: tuple[str, ...] = ()
    # Text that stops in mid-line may have been cut off.
    ends_abruptly: bool = False
    # The numbers of the rows that are struck out.
    struck_rows: frozenset[int] = frozenset()
    # A web page's text outside its tables.
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class BookSheet:
    """A workbook's sheet. It has no grid if it is too large."""

    name: str
    visible: bool
    grid: Grid | None
    hidden_rows: list[int]
    formatting_known: bool = True
    # The cells with struck-out text, each with the part of its text that is not struck out.
    struck: Mapping[RowAndColumn, str] = field(default_factory=dict)


def fill_merged(grid: Grid, heights: Mapping[RowAndColumn, int]) -> None:
    """Copies each merged cell's value into the rows that it spans, except for empty rows.

    `heights` gives the number of rows of each merged range, by its top cell.
    """
    for (top, column), height in heights.items():
        for cells in grid[top + 1 : top + height]:
            if column < min(len(cells), len(grid[top])) and any(cell != "" for cell in cells):
                cells[column] = grid[top][column]


def first_few(items: Sequence[object]) -> str:
    """Returns the first ten items with commas between them, and "…" if there are more."""
    shown = ", ".join(map(str, items[:NAMED_IN_NOTE]))
    return f"{shown}, …" if len(items) > NAMED_IN_NOTE else shown


def too_large(what: str) -> Refusal:
    return Refusal(
        f"It is too large: {what}. A roster may have {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns "
        f"and {MAX_BYTES >> 20} MB, unpacked too. Split it into smaller files."
    )


def watched(items: Iterable[Item], watch: Watch) -> Iterator[Item]:
    """Returns the items. Before every 500, it raises Cancelled if the user has asked to stop."""

    def batches(rest: Iterator[Item]) -> Iterator[Iterable[Item]]:
        for first in rest:
            watch.expired()
            yield chain([first], islice(rest, 499))

    return chain.from_iterable(batches(iter(items)))


def text_of(cell: Cell) -> str:
    """Returns any cell as tidy text. The number 340.0 becomes 340."""
    if isinstance(cell, str):
        return tidy(cell)
    if isinstance(cell, float):
        # A spreadsheet keeps 15 digits; any further ones are noise.
        return f"{cell:.15g}"
    return str(cell)


def half_width(text: str) -> str:
    """Returns the text with East Asian full-width letters and digits turned into ordinary ones."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)

"""Placing a table's cells, which may span rows and columns, on a grid."""

from operator_app.files.reading.cells import (
    HEADER_ROWS,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    BookSheet,
    Cell,
    Grid,
    RowAndColumn,
    fill_merged,
    too_large,
)


class CellAllowance:
    """Counts down the cells that a file's tables may have, as a few bytes can claim a vast span."""

    def __init__(self) -> None:
        self._cells = MAX_CELLS

    def take(self, cells: int) -> None:
        self._cells -= cells
        if self._cells < 0:
            raise too_large("its tables reach over too many rows and columns")


class GridBuilder:
    """Builds one table's grid from its rows and cells, in the order that the markup gives them."""

    def __init__(self, name: str, allowance: CellAllowance) -> None:
        self.name = name
        self.grid: Grid = []
        self._allowance = allowance
        self._column = self._filled_rows = 0
        self._hidden: list[int] = []
        self._struck: dict[RowAndColumn, str] = {}
        self._merged: dict[RowAndColumn, int] = {}
        # By column, the number of the last row that a cell from above covers.
        self._covered: dict[int, int] = {}

    def start_row(self, number: int = 0, hidden: bool = False) -> None:
        """Starts the row with this number, counted from 1, or else the next row."""
        if self.grid and self.grid[-1]:
            self._filled_rows += 1
        if self._filled_rows > MAX_ROWS + HEADER_ROWS or number > 20 * MAX_ROWS:
            raise too_large(f"it has more than {MAX_ROWS:,} rows")
        added = max(1, number - len(self.grid))
        self._allowance.take(8 * added)  # A row takes the memory of eight cells.
        self.grid += [[] for _ in range(added)]
        self._column = 0
        if hidden:
            self._hidden.append(len(self.grid))

    def move_to(self, number: int = 0) -> int:
        """Moves to column `number`, counted from 1, or the next free one. Returns its index."""
        self._column = max(self._column, number - 1)
        while self._covered.get(self._column, 0) >= len(self.grid):
            self._column += 1
        return self._column

    def add(self, cell: Cell, standing: str | None, width: int, height: int) -> None:
        """Adds a cell. `standing` is its text that is not struck out, or None if none is."""
        row, column = len(self.grid) - 1, self.move_to()
        self._column = column + width
        if height > 1:
            spanned = range(column, min(column + width, MAX_COLUMNS))
            self._allowance.take(len(spanned) * min(height, MAX_ROWS))
            self._covered.update(dict.fromkeys(spanned, row + height))
            self._merged[row, column] = height
        if cell == "":
            return
        if column >= MAX_COLUMNS:
            raise too_large(f"it has more than {MAX_COLUMNS:,} columns")
        self._allowance.take(column + 1 - len(self.grid[row]))
        self.grid[row] += [""] * (column - len(self.grid[row]))
        self.grid[row].append(cell)
        if standing is not None:
            self._struck[row, column] = standing

    def sheet(self, visible: bool = True) -> BookSheet:
        """Returns the finished sheet, with its filled rows padded to one width."""
        width = max(map(len, self.grid), default=0)
        filled = [row for row in self.grid if row]
        self._allowance.take(sum(width - len(row) for row in filled))
        for row in filled:
            row += [""] * (width - len(row))
        fill_merged(self.grid, self._merged)
        hidden = [number for number in self._hidden if self.grid[number - 1]]
        return BookSheet(self.name, visible, self.grid, hidden, struck=self._struck)


def count_in(text: str | None, default: int) -> int:
    """Returns an attribute's text as a whole number, or `default` if it is not one."""
    digits = (text or "").strip()
    return int(digits) if digits.isdecimal() and len(digits) < 12 else default

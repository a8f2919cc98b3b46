"""A report table as a Qt model that sorts and filters."""

from collections.abc import Container, Hashable, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont

from core.names import truck_key
from operator_app.gui.formats import number_text, tooltip
from operator_app.gui.theme import colours
from operator_app.reports.table import Table, Value

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
Role = Qt.ItemDataRole
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class TableModel(QAbstractTableModel):
    """Sorts and filters in Python: Qt's proxy would call back once for every comparison."""

    refilled = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.table = Table("", [], [])
        self.keys: Sequence[Hashable] = []
        self.order: list[int] = []
        # The rows that no longer count. They are struck through, but for the reason why.
        self.struck_keys: Container[Hashable] = ()
        self._filter = ""
        self._sort = (-1, Qt.SortOrder.AscendingOrder)

    def show_table(self, table: Table, keys: Sequence[Hashable] | None = None) -> None:
        keys = range(len(table.rows)) if keys is None else keys
        order = list(range(len(table.rows)))
        if self._filter:
            order = [row for row in order if self._matches(table.rows[row])]
        column, direction = self._sort
        if 0 <= column < len(table.headings):
            order.sort(
                key=lambda row: _sort_key(table.rows[row][column]),
                reverse=direction == Qt.SortOrder.DescendingOrder,
            )
        # A reset would close an open editor, so it is kept for when rows or columns move.
        in_place = (table.headings, bool(table.total), keys, order) == (
            self.table.headings,
            bool(self.table.total),
            self.keys,
            self.order,
        )
        if not in_place:
            self.beginResetModel()
        self.table, self.keys, self.order = table, keys, order
        if not in_place:
            self.endResetModel()
        self.refilled.emit()

    def set_filter(self, text: str) -> None:
        self._filter = truck_key(text)
        self.show_table(self.table, self.keys)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sort = column, order
        self.show_table(self.table, self.keys)

    def key_at(self, row: int) -> Any:
        """Returns the key of the row that is shown there, or None for the total."""
        return self.keys[self.order[row]] if 0 <= row < len(self.order) else None

    def row_of(self, key: Hashable) -> int | None:
        return next((row for row, at in enumerate(self.order) if self.keys[at] == key), None)

    def value_at(self, row: int, column: int) -> Value:
        if row < len(self.order):
            return self.table.rows[self.order[row]][column]
        return self.table.total[column] if self.table.total else None

    def text(self, value: Value, column: int) -> str:
        heading = self.table.headings[column]
        if isinstance(value, Decimal):
            return number_text(value, signed=heading.is_signed)
        return self.table.text(value, heading)

    def rowCount(self, parent: Index = ROOT) -> int:
        if parent.isValid():
            return 0
        if self.table.total and not self._filter:
            return len(self.order) + 1
        return len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.headings)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.table.headings):
            heading = self.table.headings[section]
            if role == Role.DisplayRole:
                return heading.title + self.padding(section)
            if role == Role.TextAlignmentRole:
                return _RIGHT if heading.is_number else _LEFT
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        # Qt asks for seven roles a cell, so the unused ones must be turned away quickly.
        answer = _ANSWERS.get(role)
        return getattr(self, answer)(index.row(), index.column()) if answer else None

    def display(self, row: int, column: int) -> str:
        return self.text(self.value_at(row, column), column)

    def padding(self, column: int) -> str:
        """Returns spaces that keep right-aligned figures clear of text in the next column."""
        here, *following = self.table.headings[column : column + 2]
        return "    " if here.is_number and following and not following[0].is_number else ""

    def mark(self, column: int, row: int | None = None) -> str:
        """Returns a sign to put before the cell's text. With no row, any that the column has."""
        return ""

    def _padded(self, row: int, column: int) -> str:
        return self.mark(column, row) + self.display(row, column) + self.padding(column)

    def hint(self, row: int, column: int) -> str:
        return (
            tooltip(self.display(row, column)) if self.table.headings[column].kind == "text" else ""
        )

    def alignment(self, row: int, column: int) -> Qt.AlignmentFlag:
        return _RIGHT if self.table.headings[column].is_number else _LEFT

    def foreground(self, row: int, column: int) -> QColor | None:
        if self._is_struck(row, column):
            return QColor(colours().faint)
        value = self.value_at(row, column)
        if self.table.headings[column].kind == "money" and isinstance(value, Decimal) and value < 0:
            return QColor(colours().bad)
        return None

    def background(self, row: int, column: int) -> QColor | None:
        return None

    def font(self, row: int, column: int) -> QFont | None:
        if self._is_struck(row, column):
            font = QFont()
            font.setStrikeOut(True)
            return font
        if row < len(self.order):
            return None
        font = QFont()
        font.setBold(True)
        return font

    def _is_struck(self, row: int, column: int) -> bool:
        if not self.struck_keys or self.table.headings[column].key in ("undone", "status"):
            return False
        return self.key_at(row) in self.struck_keys

    def _matches(self, row: Sequence[Value]) -> bool:
        return any(self._filter in truck_key(value) for value in row if isinstance(value, str))


_ANSWERS: dict[int, str] = {
    Role.DisplayRole: "_padded",
    Role.ToolTipRole: "hint",
    Role.TextAlignmentRole: "alignment",
    Role.ForegroundRole: "foreground",
    Role.BackgroundRole: "background",
    Role.FontRole: "font",
}


def _sort_key(value: Value) -> tuple[int, Any]:
    """Returns a key that sorts numbers and times first, then text, then empty cells."""
    if isinstance(value, str):
        # By length first among labels such as P2 and P10.
        is_label = value[:1] == "P" and value[1:].isdigit()
        return 1, (len(value) if is_label else 0, value.casefold())
    if isinstance(value, datetime):
        return 0, value.timestamp()
    return (2, 0) if value is None else (0, value)

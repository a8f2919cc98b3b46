"""A sortable, filterable view of a report table."""

from collections.abc import Collection, Hashable, Sequence
from datetime import datetime
from decimal import Decimal
from itertools import groupby
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QTableView

from core.names import truck_key
from operator_app.files.table import Table, Value
from operator_app.files.text_cells import guarded
from operator_app.gui.formats import number_text, tooltip
from operator_app.gui.theme import colours

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
Role = Qt.ItemDataRole
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
PADDING_PX = 14
WIDEST_PX = 320
NARROWEST_TEXT_PX = 84


class TableModel(QAbstractTableModel):
    """Sorts and filters in Python: Qt's proxy would call back once for every comparison."""

    def __init__(self) -> None:
        super().__init__()
        self.table = Table("", [], [])
        self.keys: Sequence[Hashable] = []
        self.order: list[int] = []
        self._filter = ""
        self._sort = (-1, Qt.SortOrder.AscendingOrder)

    def show_table(self, table: Table, keys: Sequence[Hashable] | None = None) -> None:
        self.beginResetModel()
        self.table = table
        self.keys = range(len(table.rows)) if keys is None else keys
        order = list(range(len(table.rows)))
        if self._filter:
            order = [row for row in order if self._matches(table.rows[row])]
        column, direction = self._sort
        if 0 <= column < len(table.headings):
            order.sort(
                key=lambda row: _sort_key(table.rows[row][column]),
                reverse=direction == Qt.SortOrder.DescendingOrder,
            )
        self.order = order
        self.endResetModel()

    def set_filter(self, text: str) -> None:
        self._filter = truck_key(text)
        self.show_table(self.table, self.keys)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sort = column, order
        self.show_table(self.table, self.keys)

    def key_at(self, row: int) -> Any:
        """None for the total."""
        return self.keys[self.order[row]] if 0 <= row < len(self.order) else None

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
        return (
            0 if parent.isValid() else len(self.order) + bool(self.table.total and not self._filter)
        )

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.headings)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.table.headings):
            heading = self.table.headings[section]
            if role == Role.DisplayRole:
                return heading.title
            if role == Role.TextAlignmentRole:
                return _RIGHT if heading.is_number else _LEFT
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        # Qt asks for seven roles a cell, so the unused ones must be turned away quickly.
        answer = _ANSWERS.get(role)
        return getattr(self, answer)(index.row(), index.column()) if answer else None

    def display(self, row: int, column: int) -> str:
        return self.text(self.value_at(row, column), column)

    def hint(self, row: int, column: int) -> str:
        return (
            tooltip(self.display(row, column)) if self.table.headings[column].kind == "text" else ""
        )

    def alignment(self, row: int, column: int) -> Qt.AlignmentFlag:
        return _RIGHT if self.table.headings[column].is_number else _LEFT

    def foreground(self, row: int, column: int) -> QColor | None:
        value = self.value_at(row, column)
        if self.table.headings[column].kind == "money" and isinstance(value, Decimal) and value < 0:
            return QColor(colours().bad)
        return None

    def background(self, row: int, column: int) -> QColor | None:
        return None

    def font(self, row: int, column: int) -> QFont | None:
        if row < len(self.order):
            return None
        font = QFont()
        font.setBold(True)
        return font

    def _matches(self, row: Sequence[Value]) -> bool:
        return any(self._filter in truck_key(value) for value in row if isinstance(value, str))


_ANSWERS: dict[int, str] = {
    Role.DisplayRole: "display",
    Role.ToolTipRole: "hint",
    Role.TextAlignmentRole: "alignment",
    Role.ForegroundRole: "foreground",
    Role.BackgroundRole: "background",
    Role.FontRole: "font",
}


def _sort_key(value: Value) -> tuple[int, Any]:
    if isinstance(value, str):
        # By length first among labels such as P2 and P10.
        return 1, (len(value) if value[:1] == "P" and value[1:].isdigit() else 0, value.casefold())
    if isinstance(value, datetime):
        return 0, value.timestamp()
    return (2, 0) if value is None else (0, value)


class TableView(QTableView):
    """`picked` gives the keys of the rows that the user selects."""

    picked = Signal(object)

    def __init__(self, name: str, model: TableModel | None = None) -> None:
        super().__init__()
        self.rows = model or TableModel()
        self.rows.setParent(self)
        self.setModel(self.rows)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self._wanted: Collection[Hashable] = ()
        self._following = False
        self._widths_px: list[int] = []
        self.selectionModel().selectionChanged.connect(self._announce)
        self.rows.modelReset.connect(self._after_reset)

    def selected_keys(self) -> list[Any]:
        selection = self.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        rows = sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})
        return [key for row in rows if (key := self.rows.key_at(row)) is not None]

    def select_keys(self, keys: Collection[Hashable], *, scroll: bool = True) -> None:
        """Follow a selection made elsewhere, without announcing it."""
        self._wanted = keys
        if set(self.selected_keys()) == set(keys):
            return
        model = self.rows
        rows = [row for row, source in enumerate(model.order) if model.keys[source] in keys]
        selection = QItemSelection()
        for _, run in groupby(enumerate(rows), key=lambda pair: pair[1] - pair[0]):
            span = [row for _, row in run]
            selection.select(
                model.index(span[0], 0), model.index(span[-1], model.columnCount() - 1)
            )
        flag = QItemSelectionModel.SelectionFlag
        self._following = True
        self.selectionModel().select(selection, flag.ClearAndSelect)
        if rows and scroll:
            self.selectionModel().setCurrentIndex(model.index(rows[0], 0), flag.NoUpdate)
            self.scrollTo(model.index(rows[0], 0))
        self._following = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        table, keys = self.rows.table, set(self.selected_keys())
        chosen = (table.rows[row] for row in self.rows.order if self.rows.keys[row] in keys)
        lines = [[each.title for each in table.headings]] + [
            [
                guarded(value) if isinstance(value, str) else table.text(value, heading)
                for value, heading in zip(row, table.headings, strict=True)
            ]
            for row in chosen
        ]
        QApplication.clipboard().setText("".join("\t".join(line) + "\n" for line in lines))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _announce(self) -> None:
        if not self._following:
            self._wanted = frozenset(self.selected_keys())
            self.picked.emit(self._wanted)

    def _after_reset(self) -> None:
        self._measure_columns()
        self._share_width()
        self.select_keys(self._wanted, scroll=False)

    def _measure_columns(self) -> None:
        """From the longest texts only: measuring every cell of a large day would stall."""
        table = self.rows.table
        font = self.font()
        font.setBold(bool(table.total))
        metrics, header = QFontMetrics(font), self.horizontalHeader()
        self._widths_px = []
        for column, heading in enumerate(table.headings):
            values: list[Any] = [row[column] for row in table.rows if row[column] is not None]
            if heading.kind == "text":
                values = sorted(set(values), key=lambda value: len(str(value)))[-12:]
            elif values:
                values = [min(values), max(values)]
            if table.total:
                values.append(table.total[column])
            widths = [metrics.horizontalAdvance(self.rows.text(each, column)) for each in values]
            title_px = self.fontMetrics().horizontalAdvance(heading.title)
            title_px += 16 * (header.sortIndicatorSection() == column)
            self._widths_px.append(min(max([title_px, *widths]) + PADDING_PX, WIDEST_PX))

    def _share_width(self) -> None:
        """Text columns take up the slack, or give way a little, so that figures stay whole."""
        widths = list(self._widths_px)
        headings = self.rows.table.headings
        texts = [column for column, each in enumerate(headings) if each.kind == "text"]
        slack_px = self.viewport().width() - sum(widths)
        if slack_px >= 0:
            widths = [width + min(slack_px // len(widths), 60) for width in widths]
            if texts:
                widths[max(texts, key=widths.__getitem__)] += self.viewport().width() - sum(widths)
        elif sum(max(0, widths[column] - NARROWEST_TEXT_PX) for column in texts) >= -slack_px:
            for _ in range(-slack_px):
                widths[max(texts, key=widths.__getitem__)] -= 1
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)

"""The table of place, km and via, made for typing without the mouse."""

from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal

from PySide6.QtCore import QEvent, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QCompleter,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from core.errors import Refusal
from core.names import name_key, tidy
from operator_app.files.reading.places import ListedPlace
from operator_app.gui.formats import typed_number, typed_text

PLACE, KM, VIA = range(3)
# On a place's cell: the name that other rows' vias know it by.
_KNOWN_AS = Qt.ItemDataRole.UserRole
# On a via's cell: whether it was decided, so that an empty one means a road of its own.
_DECIDED = Qt.ItemDataRole.UserRole
_ENTER = Qt.Key.Key_Return, Qt.Key.Key_Enter


class PlaceTable(QTableWidget):
    """A table of places, whose last row is always empty so that the next place can be typed in."""

    edited = Signal()
    paste_asked = Signal()
    # Enter was pressed on the empty row.
    finished = Signal()

    def __init__(self) -> None:
        super().__init__(0, 3)
        self.setAccessibleName("Places")
        self.setHorizontalHeaderLabels(["Place", "Distance km", "Via"])
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setWordWrap(False)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(KM, QHeaderView.ResizeMode.Fixed)
        header.resizeSection(KM, header.sectionSizeHint(KM) + 8)
        header.setHighlightSections(False)
        self.setItemDelegate(_TypingDelegate(self))
        self._add_empty_row()
        self.itemChanged.connect(self._follow_edit)

    def cell(self, row: int, column: int) -> QTableWidgetItem:
        item = self.item(row, column)
        assert item is not None
        return item

    def text(self, row: int, column: int) -> str:
        return tidy(self.cell(row, column).text())

    def texts(self) -> list[list[str]]:
        rows = range(self.rowCount())
        return [[self.text(row, column) for column in (PLACE, KM, VIA)] for row in rows]

    def rows_by_key(self) -> dict[str, int]:
        """Returns each place's row by its name key.

        A place that is listed twice gets its first row.
        """
        rows = {}
        for row in reversed(range(self.rowCount())):
            if name := self.text(row, PLACE):
                rows[name_key(name)] = row
        return rows

    def update_places(self, places: Iterable[ListedPlace]) -> None:
        """Adds the new places and updates the listed ones. A km or via of None changes nothing."""
        rows = self.rows_by_key()
        self.blockSignals(True)
        for name, km, via in places:
            row = rows.setdefault(name_key(name), self.rowCount() - 1)
            if row == self.rowCount() - 1:
                self._add_empty_row()
                self.cell(row, PLACE).setText(name)
                self.cell(row, PLACE).setData(_KNOWN_AS, name)
            if km is not None:
                self.cell(row, KM).setText(typed_text(km))
            if via is not None:
                self.cell(row, VIA).setText(via)
                self.cell(row, VIA).setData(_DECIDED, True)
        self.blockSignals(False)
        self.edited.emit()

    def begin_row(self) -> None:
        self.setFocus()
        self._type_in(self.rowCount() - 1, PLACE)

    def remove_selected(self) -> None:
        """Removes the selected places. The places that lay beyond a removed one take its via."""
        rows = {index.row() for index in self.selectedIndexes()} - {self.rowCount() - 1}
        self.blockSignals(True)
        for row in sorted(rows, reverse=True):
            name = self.cell(row, PLACE).data(_KNOWN_AS)
            via = self.text(row, VIA)
            self.removeRow(row)
            if name:
                self._replace_via(name, via)
        self.blockSignals(False)
        self.edited.emit()

    def go_on(self) -> None:
        """Moves to the next cell to fill in, as Enter does."""
        row = self.currentRow()
        column = self.currentColumn()
        first_row = self.rows_by_key().get(name_key(self.text(row, PLACE)), row)
        if row == self.rowCount() - 1:
            self.finished.emit()
        elif column == VIA:
            self._type_in(row + 1, KM if self.text(row + 1, PLACE) else PLACE)
        elif first_row < row and self._has_only_a_new_name(row):
            # The place is listed already, so that is the row to fill in.
            self.removeRow(row)
            self.edited.emit()
            self._type_in(first_row, KM)
        else:
            self._type_in(row, column + 1)

    def likely_via(self, row: int) -> str:
        """Returns the via to propose for a row, or "".

        It starts at the place in the row above, follows the vias back towards the terminal, and
        takes the first place that is nearer than this row's.
        """
        km = self._km(row)
        if km is None or self.cell(row, VIA).data(_DECIDED):
            return ""
        rows = self.rows_by_key()
        before = next((each for each in reversed(range(row)) if self._km(each)), None)
        while before is not None:
            before_km = self._km(before)
            if before_km and before_km < km:
                return self.text(before, PLACE)
            # Each is taken once, since the vias may form a loop.
            before = rows.pop(name_key(self.text(before, VIA)), None)
        return ""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        cell = self.currentItem()
        if _pastes_rows(event):
            self.paste_asked.emit()
        elif event.matches(QKeySequence.StandardKey.Paste) and cell:
            cell.setText(tidy(QApplication.clipboard().text()) or cell.text())
        elif event.key() in _ENTER and self.currentRow() >= 0:
            self._type_in(self.currentRow(), self.currentColumn())
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            if any(item.column() == PLACE for item in self.selectedItems()):
                self.remove_selected()
            else:
                for item in self.selectedItems():
                    item.setText("")
        else:
            super().keyPressEvent(event)

    def _has_only_a_new_name(self, row: int) -> bool:
        was_named_before = self.cell(row, PLACE).data(_KNOWN_AS)
        return not (was_named_before or self.text(row, KM) or self.text(row, VIA))

    def _km(self, row: int) -> Decimal | None:
        with suppress(Refusal):
            return typed_number(self.text(row, KM), "")
        return None

    def _type_in(self, row: int, column: int) -> None:
        self.setCurrentCell(row, column)
        self.editItem(self.cell(row, column))

    def _add_empty_row(self) -> None:
        row = self.rowCount()
        items = [QTableWidgetItem() for _ in (PLACE, KM, VIA)]
        items[KM].setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.insertRow(row)
        for column, item in enumerate(items):
            self.setItem(row, column, item)

    def _follow_edit(self, item: QTableWidgetItem) -> None:
        """Keeps an empty last row, and renames the vias that point to a renamed place."""
        row = item.row()
        text = tidy(item.text())
        self.blockSignals(True)
        if text and row == self.rowCount() - 1:
            self._add_empty_row()
        if item.column() == VIA:
            item.setData(_DECIDED, True)
        elif item.column() == PLACE and self._is_listed_once(text):
            if known_as := item.data(_KNOWN_AS):
                self._replace_via(known_as, text)
            item.setData(_KNOWN_AS, text)
        self.blockSignals(False)
        self.edited.emit()

    def _is_listed_once(self, name: str) -> bool:
        keys = [name_key(self.text(row, PLACE)) for row in range(self.rowCount())]
        return bool(name) and keys.count(name_key(name)) == 1

    def _replace_via(self, old: str, new: str) -> None:
        key = name_key(old)
        for row in range(self.rowCount()):
            if name_key(self.cell(row, VIA).text()) == key:
                self.cell(row, VIA).setText(new)


def _pastes_rows(event: QKeyEvent) -> bool:
    """Returns whether the key press pastes rows of a table, rather than one cell's text."""
    return event.matches(QKeySequence.StandardKey.Paste) and any(
        mark in QApplication.clipboard().text().strip() for mark in "\t\n;"
    )


class _TypingDelegate(QStyledItemDelegate):
    """Edits cells so that Enter goes on to the next one, and a via is proposed and completed."""

    def __init__(self, table: PlaceTable) -> None:
        super().__init__(table)
        self._table = table

    def createEditor(
        self, parent: QWidget, _: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QWidget:
        line = QLineEdit(parent, frame=False)
        table = self._table
        if index.column() == VIA:
            others = (row for row in table.rows_by_key().values() if row != index.row())
            names = sorted((table.text(row, PLACE) for row in others), key=name_key)
            completer = QCompleter(names, line)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            line.setCompleter(completer)
            line.setPlaceholderText("a road of its own")
        return line

    def setEditorData(self, editor: QWidget, index: QModelIndex | QPersistentModelIndex) -> None:
        super().setEditorData(editor, index)
        if isinstance(editor, QLineEdit) and index.column() == VIA and not editor.text():
            editor.setText(self._table.likely_via(index.row()))

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        table = self._table
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return super().eventFilter(editor, event)
        if _pastes_rows(event):
            self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
            table.paste_asked.emit()
            return True
        if event.key() not in _ENTER:
            return super().eventFilter(editor, event)
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        if table.currentColumn() == VIA:
            table.cell(table.currentRow(), VIA).setData(_DECIDED, True)
        table.go_on()
        return True

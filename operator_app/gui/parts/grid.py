"""A table whose cells can be typed in, and that marks the ones at fault."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from core.errors import Refusal
from operator_app.gui.formats import tooltip, typed_text
from operator_app.gui.parts.table_model import Index, Role, TableModel
from operator_app.gui.parts.tables import TableView
from operator_app.gui.theme import colours

CellKey = tuple[Any, int]
FAULT_MARK = "⚠ "


def completer(names: Sequence[str], parent: QWidget) -> QCompleter:
    """Returns a completer that writes in the line itself, so that Tab and Enter need only one
    press.
    """
    made = QCompleter(list(names), parent)
    made.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    made.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
    return made


class GridModel(TableModel):
    """A model with editable cells. A cell is identified by its row's key and its column."""

    typed = Signal(object, int, str)

    def __init__(self, editable: Callable[[Any, int], bool]) -> None:
        super().__init__()
        self._editable = editable
        self.faults: Mapping[CellKey, str] = {}
        self.faint_keys: Collection[Hashable] = ()

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        key = self.key_at(index.row())
        editable = key is not None and self._editable(key, index.column())
        return flags | Qt.ItemFlag.ItemIsEditable if editable else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role != Role.EditRole:
            return super().data(index, role)
        value = self.value_at(index.row(), index.column())
        return typed_text(value) or self.text(value, index.column())

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        key = self.key_at(index.row())
        if value != self.data(index, Role.EditRole):
            self.typed.emit(key, index.column(), value)
        return True

    def mark(self, column: int, row: int | None = None) -> str:
        """Returns the warning sign for a faulty cell, or "".

        Without a `row` it is for the column's header. The sign shows even where a selection hides
        the cell's colour.
        """
        if row is None:
            is_faulty = any(faulty_column == column for _, faulty_column in self.faults)
        else:
            is_faulty = (self.key_at(row), column) in self.faults
        return FAULT_MARK if is_faulty else ""

    def hint(self, row: int, column: int) -> str:
        fault = self.faults.get((self.key_at(row), column))
        return tooltip(fault) if fault else super().hint(row, column)

    def foreground(self, row: int, column: int) -> QColor | None:
        if (self.key_at(row), column) in self.faults:
            return QColor(colours().bad)
        return QColor(colours().faint) if self.key_at(row) in self.faint_keys else None

    def background(self, row: int, column: int) -> QColor | None:
        return QColor(colours().bad_cell) if (self.key_at(row), column) in self.faults else None


class _CompletingDelegate(QStyledItemDelegate):
    def __init__(self, parent: QWidget, suggestions: Callable[[int], Sequence[str]]) -> None:
        super().__init__(parent)
        self._suggestions = suggestions

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        editor.setCompleter(completer(self._suggestions(index.column()), editor))
        return editor


class GridView(TableView):
    """A table that passes typed text to `store`.

    If that refuses, the editor opens again with the text still in it.
    """

    refused = Signal(str)

    def __init__(
        self,
        name: str,
        editable: Callable[[Any, int], bool],
        store: Callable[[Any, int, str], object],
        suggestions: Callable[[int], Sequence[str]] = lambda _: (),
    ) -> None:
        self.cells = GridModel(editable)
        super().__init__(name, self.cells)
        self._store = store
        self.setItemDelegate(_CompletingDelegate(self, suggestions))
        trigger = QAbstractItemView.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)
        # Storing refreshes the table, which must wait until Qt has closed the editor.
        self.cells.typed.connect(
            lambda *cell: QTimer.singleShot(0, self, lambda: self._store_typed(*cell))
        )

    @property
    def editor(self) -> QLineEdit | None:
        editor = self.indexWidget(self.currentIndex())
        return editor if isinstance(editor, QLineEdit) else None

    def _store_typed(self, key: Any, column: int, text: str) -> None:
        try:
            self._store(key, column, text)
        except Refusal as refusal:
            self.refused.emit(str(refusal))
            # An operator who has clicked elsewhere is not dragged back.
            row = self.rows.row_of(key)
            if (self.hasFocus() or self.editor) and row is not None:
                self.setCurrentIndex(self.rows.index(row, column))
                self.edit(self.currentIndex())
                if editor := self.editor:
                    editor.setText(text)
                    editor.selectAll()

"""A form with a list of texts to fill in."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from operator_app.gui.dialogs import Form
from operator_app.gui.parts.widgets import finish_cell_edit


class ListForm(Form):
    """A form with a table whose first column holds names, and whose other columns hold numbers."""

    def __init__(self, parent: QWidget, title: str, headers: Sequence[str]) -> None:
        super().__init__(parent, title)
        self.table = QTableWidget(0, len(headers))
        self.table.setAccessibleName(title)
        self.table.setHorizontalHeaderLabels(list(headers))
        self.table.verticalHeader().hide()
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setHighlightSections(False)

    def append(self, texts: Sequence[str]) -> int:
        """Adds a row that starts with `texts` and is otherwise empty. Returns the row's index."""
        row = self.table.rowCount()
        self.table.insertRow(row)
        for column in range(self.table.columnCount()):
            item = QTableWidgetItem(texts[column] if column < len(texts) else "")
            if column > 0:
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.table.setItem(row, column, item)
        return row

    def begin_row(self) -> None:
        """Adds an empty row, and opens its first cell for typing."""
        self.table.setCurrentCell(self.append([]), 0)
        self.table.edit(self.table.currentIndex())

    def texts(self) -> list[list[str]]:
        finish_cell_edit(self.table)
        model = self.table.model()
        return [
            [model.index(row, column).data() or "" for column in range(model.columnCount())]
            for row in range(model.rowCount())
        ]

"""The table of the companies' addresses, numbers and bank details."""

from collections.abc import Mapping
from dataclasses import astuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from core.errors import Refusal
from core.statements.details import DETAIL_FIELDS, DETAIL_TITLES, checked_detail, updated
from core.statements.issuing import Details
from operator_app.gui.parts.widgets import finish_cell_edit

# In digits' widths, by column. The address takes the rest.
_WIDTHS = {0: 34, 2: 18, 3: 31, 4: 13, 5: 24}


class DetailsTable(QTableWidget):
    """Has a row for each company. The names are read-only copies from the Planning tab."""

    def __init__(self) -> None:
        super().__init__(0, 1 + len(DETAIL_FIELDS))
        self.setAccessibleName("Details for statements")
        titles = (
            title.replace("organisation ", "organisation\n") for title in DETAIL_TITLES.values()
        )
        self.setHorizontalHeaderLabels(["Company", *titles])
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        for column, digits in _WIDTHS.items():
            self.setColumnWidth(column, self.fontMetrics().horizontalAdvance("0" * digits))

    def show_name(self, row: int, name: str) -> None:
        self.setRowCount(max(self.rowCount(), row + 1))
        self._set_cell(row, 0, name).setFlags(Qt.ItemFlag.ItemIsEnabled)

    def show_details(self, row: int, details: Details) -> None:
        for column, text in enumerate(astuple(details), 1):
            self._set_cell(row, column, text)

    def fill_in(self, row: int, values: Mapping[str, str]) -> None:
        """Sets the details that `values` gives, and keeps the row's others."""
        self.show_details(row, updated(Details(*self._row_texts(row)), values))

    def details_of(self, row: int, stored_vat: str = "") -> Details:
        """Returns a row's details, checked.

        Before a refusal, the cursor moves to the faulty cell.
        """
        finish_cell_edit(self)
        values = []
        for column, (field, text) in enumerate(
            zip(DETAIL_FIELDS, self._row_texts(row), strict=True), 1
        ):
            try:
                # An earlier release may have stored a number without its country.
                is_stored = field == "vat" and text == stored_vat
                values.append(text if is_stored else checked_detail(field, text))
            except Refusal as fault:
                self.setCurrentCell(row, column)
                raise Refusal(f'{DETAIL_TITLES[field]} "{text[:60]}" {fault}.') from None
        return Details(*values)

    def texts(self) -> list[list[str]]:
        """Returns every row's details as they were typed, unchecked."""
        finish_cell_edit(self)
        return [self._row_texts(row) for row in range(self.rowCount())]

    def _row_texts(self, row: int) -> list[str]:
        return [
            self.model().index(row, column).data() or "" for column in range(1, self.columnCount())
        ]

    def _set_cell(self, row: int, column: int, text: str) -> QTableWidgetItem:
        item = QTableWidgetItem(text)
        self.setItem(row, column, item)
        return item

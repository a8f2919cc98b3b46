"""Each company's name, colour, language, defaults and details."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QComboBox, QTableWidgetItem, QTabWidget, QWidget

from core.errors import Refusal
from core.languages import LANGUAGES
from core.names import name_key
from core.roster import Company
from core.spellings.doubts import Answers
from core.statements.details import DETAIL_FIELDS
from core.statements.issuing import NO_DETAILS
from core.terms import OWN_FIELDS, OwnTerms
from core.truck_entry import companies_of
from core.watch import Watch
from operator_app.desk import details, spellings
from operator_app.files.reading.options import TITLES, ImportOptions
from operator_app.files.reading.places import first_faults
from operator_app.files.reading.roster import open_source
from operator_app.gui.dialogs import file_to_open
from operator_app.gui.editors.company_details import DetailsTable
from operator_app.gui.editors.listing import ListForm
from operator_app.gui.editors.routes import TABLE_KINDS
from operator_app.gui.editors.table_questions import read_asking
from operator_app.gui.formats import typed_text
from operator_app.gui.parts.spellings import ask_about
from operator_app.gui.parts.widgets import (
    Label,
    attempt,
    button,
    column,
    fill_choices,
    fit_to_screen,
    panel,
    row,
)
from operator_app.gui.session import Session
from operator_app.gui.theme import SERIES, SERIES_NAMES

_FIELDS = ("company", *OWN_FIELDS)
_PLANNING_TAB = 0
_DETAILS_TAB = 1


class _Choices(NamedTuple):
    colour: QComboBox
    language: QComboBox
    alone: QComboBox


class CompaniesForm(ListForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        titles = ["\n".join(TITLES[field].split(" ", 1)) for field in _FIELDS]
        super().__init__(parent, "Companies", [*titles, "Colour", "Slips in", "Platoons"])
        self._session = session
        self._choices: list[_Choices] = []
        self._answers: Answers = {}
        self.details = DetailsTable()
        self.tabs = QTabWidget()
        self.status = Label(wrap=True)
        self.table.itemChanged.connect(self._follow_name)
        self._stored_companies = companies_of(session.standing)
        for company in self._stored_companies:
            defaults = (typed_text(getattr(company.defaults, field)) for field in OWN_FIELDS)
            number = self.append([company.name, *defaults])
            boxes = self._choices[number]
            self.details.show_details(number, company.details)
            for box, value in zip(
                boxes, (company.colour, company.language, company.alone), strict=True
            ):
                box.setCurrentIndex(max(0, box.findData(value)))
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        note = (
            "A company's trucks take these values where the roster gives none. An empty cell takes "
            "the terms. To rename a company, type over its name: its account and history stay. "
            "To join two, use Merge companies in the Ledger view."
        )
        details_note = (
            "Statements show these. A period keeps the details that it was closed with, so enter "
            "them first. Import reads a table with the columns company, address, vat, iban, bic "
            "and email."
        )
        pages = (
            ("Planning", note, self.table),
            ("Details for statements", details_note, self.details),
        )
        for title, text, table in pages:
            page = column(Label(text, "faint", wrap=True), table, grow=table, margin=8)
            self.tabs.addTab(panel(page), title)
        read = button("Import details…", lambda: attempt(self, self._import_details))
        tools = row(button("Add company", self.begin_row), read, self.status, grow=self.status)
        self.arrange(self.tabs, tools, grow=self.tabs)
        fit_to_screen(self, 1280, 600)
        self._entries_at_first = self._entries()

    def has_changes(self) -> bool:
        return self._entries() != self._entries_at_first

    def _entries(self) -> list[list[object]]:
        """Returns what is typed and chosen for each company, leaving out blank rows."""
        rows = zip(self.texts(), self.details.texts(), self._choices, strict=True)
        entries = [
            [*texts, *detail_texts, *(box.currentData() for box in boxes)]
            for texts, detail_texts, boxes in rows
        ]
        return [entry for entry in entries if any(entry)]

    def show_details_of(self, name: str) -> None:
        """Opens the details, with the cursor on this company's IBAN if it is listed."""
        self.tabs.setCurrentIndex(_DETAILS_TAB)
        for number, company in enumerate(self._stored_companies):
            if company.name == name:
                self.details.setCurrentCell(number, 1 + DETAIL_FIELDS.index("iban"))
                self.details.setFocus()

    def begin_row(self) -> None:
        self.tabs.setCurrentIndex(_PLANNING_TAB)
        super().begin_row()

    def _follow_name(self, item: QTableWidgetItem) -> None:
        if item.column() == 0:
            self.details.show_name(item.row(), item.text())

    def _import_details(self) -> None:
        """Fills in the details table from a file. Nothing is stored before Save."""
        source = open_source(file_to_open(self, "Import details", TABLE_KINDS))
        desk = self._session.desk
        day = self._session.standing.day
        options = ImportOptions(day.date, spellings=self._answers)
        ask = partial(ask_about, self)

        def read(options: ImportOptions) -> details.Imported:
            return details.read_import(desk, source, options, Watch(), ask, day.roster.rows)

        try:
            imported = read_asking(self, options, read)
        except Refusal as refusal:
            raise Refusal(first_faults(str(refusal).splitlines())) from None
        row_of = {name_key(texts[0]): number for number, texts in enumerate(self.texts())}
        row_of |= {
            name_key(company.name): number for number, company in enumerate(self._stored_companies)
        }
        added = [name for name in imported.details if name_key(name) not in row_of]
        for name in added:
            row_of[name_key(name)] = self.append([name])
        for name, values in imported.details.items():
            self.details.fill_in(row_of[name_key(name)], values)
        self._answers = imported.answers
        self.tabs.setCurrentIndex(_DETAILS_TAB)
        counts = f"Companies filled in: {len(imported.details)}. New among them: {len(added)}."
        self.status.say(" ".join([counts, *imported.notes]), "faint")

    def append(self, texts: Sequence[str]) -> int:
        """Adds a company's row with its three choice boxes, and returns the row's index."""
        boxes = _Choices(*(QComboBox() for _ in _Choices._fields))
        boxes.colour.addItem("Automatic", "")
        for colour, name in zip(SERIES, SERIES_NAMES, strict=True):
            swatch = QPixmap(12, 12)
            swatch.fill(QColor(colour))
            boxes.colour.addItem(QIcon(swatch), name, colour)
        languages = [(name, code) for code, name in LANGUAGES.items()]
        fill_choices(boxes.language, [("Terminal's", ""), *languages])
        fill_choices(boxes.alone, [("Yes", False), ("Never", True)])
        self._choices.append(boxes)
        number = super().append(texts)
        for column_index, box in enumerate(boxes, len(_FIELDS)):
            box.setAccessibleName(
                self.table.model().headerData(column_index, Qt.Orientation.Horizontal)
            )
            self.table.setCellWidget(number, column_index, box)
        return number

    def commit(self) -> None:
        edited = []
        renamed = {}
        for number, (texts, boxes) in enumerate(zip(self.texts(), self._choices, strict=True)):
            before = (
                self._stored_companies[number] if number < len(self._stored_companies) else None
            )
            # A refusal opens the tab that was being read.
            tab = _DETAILS_TAB
            try:
                entered = self.details.details_of(number, before.details.vat if before else "")
                if before is None and not any(texts) and entered == NO_DETAILS:
                    continue
                tab = _PLANNING_TAB
                values = self._session.read_typed(dict(zip(_FIELDS, texts, strict=False)))
            except Refusal as refusal:
                self.tabs.setCurrentIndex(tab)
                where = texts[0] or f"Row {number + 1}"
                raise Refusal(f"{where}: {refusal}") from None
            name = values.pop("company")
            colour, language, alone = (box.currentData() for box in boxes)
            company = Company(name, OwnTerms(**values), colour, alone, language, entered)
            if before and company.name != before.name:
                renamed[before.name] = company.name
            edited.append(company)
        edited.sort(key=lambda company: name_key(company.name))
        self._session.desk.save_companies(edited, renamed)
        spellings.remember(self._session.desk, self._answers)
        self._session.after_ledger_change()

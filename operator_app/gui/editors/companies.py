"""Each company's name, colour, language and defaults."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QComboBox, QWidget

from core.errors import Refusal
from core.languages import LANGUAGES
from core.names import name_key
from core.roster import Company
from core.terms import OWN_FIELDS, OwnTerms
from core.truck_entry import companies_of
from operator_app.files.reading.options import TITLES
from operator_app.gui.editors.listing import ListForm
from operator_app.gui.formats import typed_text
from operator_app.gui.parts.widgets import STRETCH, Label, button, fill_choices, fit_to_screen, row
from operator_app.gui.session import Session
from operator_app.gui.theme import SERIES, SERIES_NAMES

_FIELDS = ("company", *OWN_FIELDS)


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
        self._before = companies_of(session.standing)
        for company in self._before:
            defaults = (typed_text(getattr(company.defaults, field)) for field in OWN_FIELDS)
            boxes = self._choices[self.append([company.name, *defaults])]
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
        tools = row(button("Add company", self.begin_row), STRETCH)
        self.arrange(Label(note, "faint", wrap=True), self.table, tools, grow=self.table)
        fit_to_screen(self, 1120, 600)

    def append(self, texts: Sequence[str]) -> int:
        boxes = _Choices(*(QComboBox() for _ in _Choices._fields))
        boxes.colour.addItem("Automatic", "")
        for colour, name in zip(SERIES, SERIES_NAMES, strict=True):
            swatch = QPixmap(12, 12)
            swatch.fill(QColor(colour))
            boxes.colour.addItem(QIcon(swatch), name, colour)
        fill_choices(boxes.language, [("Terminal's", ""), *((b, a) for a, b in LANGUAGES.items())])
        fill_choices(boxes.alone, [("Yes", False), ("Never", True)])
        self._choices.append(boxes)
        number = super().append(texts)
        for at, box in enumerate(boxes, len(_FIELDS)):
            box.setAccessibleName(self.table.model().headerData(at, Qt.Orientation.Horizontal))
            self.table.setCellWidget(number, at, box)
        return number

    def commit(self) -> None:
        edited, renamed = [], {}
        for number, (texts, boxes) in enumerate(zip(self.texts(), self._choices, strict=True)):
            before = self._before[number] if number < len(self._before) else None
            if before is None and not any(texts):
                continue
            try:
                values = self._session.read_typed(dict(zip(_FIELDS, texts, strict=False)))
            except Refusal as refusal:
                raise Refusal(f"{texts[0] or f'Row {number + 1}'}: {refusal}") from None
            name, (colour, language, alone) = (
                values.pop("company"),
                (b.currentData() for b in boxes),
            )
            company = Company(name, OwnTerms(**values), colour, alone, language)
            if before and company.name != before.name:
                renamed[before.name] = company.name
            edited.append(company)
        self._session.desk.save_companies(sorted(edited, key=lambda c: name_key(c.name)), renamed)
        self._session.after_ledger_change()

"""The import dialog's choices: which column holds what, and how the file is written."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from operator_app.files.reading.decoding import ENCODINGS
from operator_app.files.reading.options import (
    FIELDS,
    REQUIRED_FIELDS,
    TITLES,
    ImportOptions,
    Question,
)
from operator_app.files.reading.roster import Reading
from operator_app.gui.importing.filters import Filters, Only
from operator_app.gui.parts.widgets import Label, choice_box, fill_choices

_AUTOMATIC = ("Automatic", None)
_FORMS: dict[str, tuple[str, Sequence[tuple[str, Any]]]] = {
    "sheet": ("Sheet", []),
    "encoding": ("Encoding", [(name, name) for name in ENCODINGS]),
    "date_order": (
        "Dates",
        [("Day first", "dmy"), ("Month first", "mdy"), ("Year first", "ymd")],
    ),
    "day_chosen": ("Undated times", [("On the open day", True)]),
    "decimal": ("Decimals", [("Point: 12.5", "point"), ("Comma: 12,5", "comma")]),
}


class Answers(QWidget):
    """`changed` gives the new options."""

    changed = Signal(object)

    def __init__(self, options: ImportOptions) -> None:
        super().__init__()
        self._options = options
        self.boxes: dict[str, QComboBox] = {}
        self._labels: dict[str, Label] = {}
        self._form = QFormLayout(self, verticalSpacing=3)
        self._form.setContentsMargins(0, 0, 8, 0)
        self.filters = Filters()
        self.filters.changed.connect(self._narrow)
        self._form.addRow(self.filters)
        self._form.addRow(Label("The file", "heading"))
        for option, (title, _) in _FORMS.items():
            self._add(option, title)
        self._form.addRow(Label("Its columns", "heading"))
        for field in FIELDS:
            self._add(field, TITLES[field] + " *" * (field in REQUIRED_FIELDS))

    def show_answers(
        self, options: ImportOptions, reading: Reading | None, questions: Sequence[Question]
    ) -> None:
        self._options = options
        asked = {question.option: question for question in questions}
        self.filters.show_filters(
            options.only, reading, asked["only"].answers if "only" in asked else ()
        )
        sheets = reading.sheet.sheet_names if reading else ()
        sheets = tuple(asked["sheet"].answers) if "sheet" in asked else sheets
        for option, (_, choices) in _FORMS.items():
            listed = [(name, name) for name in sheets] if option == "sheet" else choices
            fill_choices(self.boxes[option], [_AUTOMATIC, *listed], getattr(options, option))
        self._form.setRowVisible(self.boxes["sheet"], len(sheets) > 1)
        self._form.setRowVisible(self.boxes["encoding"], not sheets)
        headers = [(header, header) for header in reading.headers] if reading else []
        for field in FIELDS:
            found = reading.columns.get(field) if reading else None
            undecided = [("Choose…", None)] * (field in asked)
            choices = [*undecided, ("—", ""), *headers]
            fill_choices(self.boxes[field], choices, found.header if found else None)
        for name, label in self._labels.items():
            label.say(label.text(), "bad" if name in asked else "")

    def _add(self, name: str, title: str) -> None:
        self.boxes[name], self._labels[name] = choice_box(title.rstrip(" *"), 14), Label(title)
        self.boxes[name].currentIndexChanged.connect(lambda: self._answer(name))
        self._form.addRow(self._labels[name], self.boxes[name])

    def _narrow(self, only: Only) -> None:
        self._options = replace(self._options, only=only)
        self.changed.emit(self._options)

    def _answer(self, name: str) -> None:
        options, answer = self._options, self.boxes[name].currentData()
        if name in _FORMS:
            options = replace(options, **{name: answer})
        else:
            columns = {f: h for f, h in options.columns.items() if not h or h != answer}
            mended = {cell: text for cell, text in options.mended.items() if cell[1] != name}
            options = replace(options, columns=columns | {name: answer or ""}, mended=mended)
        self._options = replace(options, mended={}) if name == "sheet" else options
        self.changed.emit(self._options)

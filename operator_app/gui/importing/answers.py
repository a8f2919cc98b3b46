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
_FILE_OPTIONS: dict[str, tuple[str, Sequence[tuple[str, Any]]]] = {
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
    """The choices on the left of the import dialog. `changed` carries the new options."""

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
        for option, (title, _) in _FILE_OPTIONS.items():
            self._add_box(option, title)
        self._form.addRow(Label("Its columns", "heading"))
        for field in FIELDS:
            required_mark = " *" if field in REQUIRED_FIELDS else ""
            self._add_box(field, TITLES[field] + required_mark)

    def show_answers(
        self, options: ImportOptions, reading: Reading | None, questions: Sequence[Question]
    ) -> None:
        """Sets every box from the options, and marks the ones that `questions` ask about."""
        self._options = options
        asked = {question.option: question for question in questions}
        self.filters.show_filters(
            options.only, reading, asked["only"].answers if "only" in asked else ()
        )
        sheets = reading.sheet.sheet_names if reading else ()
        sheets = tuple(asked["sheet"].answers) if "sheet" in asked else sheets
        for option, (_, choices) in _FILE_OPTIONS.items():
            listed = [(name, name) for name in sheets] if option == "sheet" else choices
            fill_choices(self.boxes[option], [_AUTOMATIC, *listed], getattr(options, option))
        self._form.setRowVisible(self.boxes["sheet"], len(sheets) > 1)
        self._form.setRowVisible(self.boxes["encoding"], not sheets)
        headers = [(header, header) for header in reading.headers] if reading else []
        for field in FIELDS:
            matched = reading.columns.get(field) if reading else None
            undecided = [("Choose…", None)] if field in asked else []
            choices = [*undecided, ("—", ""), *headers]
            fill_choices(self.boxes[field], choices, matched.header if matched else None)
        for name, label in self._labels.items():
            label.say(label.text(), "bad" if name in asked else "")

    def _add_box(self, name: str, title: str) -> None:
        self.boxes[name] = choice_box(title.rstrip(" *"), 14)
        self._labels[name] = Label(title)
        self.boxes[name].currentIndexChanged.connect(lambda: self._answer(name))
        self._form.addRow(self._labels[name], self.boxes[name])

    def _narrow(self, only: Only) -> None:
        self._options = replace(self._options, only=only)
        self.changed.emit(self._options)

    def _answer(self, name: str) -> None:
        """Takes the choice made in the box called `name` into the options, and emits them."""
        options = self._options
        answer = self.boxes[name].currentData()
        if name in _FILE_OPTIONS:
            options = replace(options, **{name: answer})
        else:
            # A column holds one field, so another field that had this column loses it.
            columns = {
                field: header
                for field, header in options.columns.items()
                if not header or header != answer
            }
            # What was typed over this field's cells belonged to its former column.
            mended = {
                (row, field): text for (row, field), text in options.mended.items() if field != name
            }
            options = replace(options, columns=columns | {name: answer or ""}, mended=mended)
        self._options = replace(options, mended={}) if name == "sheet" else options
        self.changed.emit(self._options)

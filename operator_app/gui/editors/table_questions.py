"""Asking the operator what a table of places or companies leaves open."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from PySide6.QtWidgets import QComboBox, QWidget

from core.errors import Cancelled, Refusal
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.gui.dialogs import Form
from operator_app.gui.parts.widgets import Label

Result = TypeVar("Result")
_MEANINGS = {"from": "The km count from “{}”", "via": "“{}” is the via"}


class AnswerForm(Form):
    """Offers the answers to a question about a sheet or a column."""

    def __init__(self, parent: QWidget, question: Question) -> None:
        super().__init__(parent, "Import", "Read")
        self.answers = QComboBox()
        self.answers.setAccessibleName("Answer")
        for answer in question.answers:
            if question.option == "column":
                field, _, header = answer.partition("=")
                self.answers.addItem(_MEANINGS.get(field, "{}").format(header))
            else:
                self.answers.addItem(answer)
        self.arrange(Label(question.cause, wrap=True), self.answers)
        self.setMinimumWidth(520)


def read_asking(
    parent: QWidget, options: ImportOptions, read: Callable[[ImportOptions], Result]
) -> Result:
    """Reads again with each answer, until no question is left. Raises Cancelled."""
    while True:
        try:
            return read(options)
        except Question as question:
            if question.option not in ("sheet", "column") or not question.answers:
                raise Refusal(question.cause) from None
            form = AnswerForm(parent, question)
            if not form.ask():
                raise Cancelled from None
            answer = question.answers[form.answers.currentIndex()]
            if question.option == "sheet":
                options = replace(options, sheet=answer)
            else:
                field, _, header = answer.partition("=")
                options = replace(options, columns={**options.columns, field: header})

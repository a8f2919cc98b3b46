"""The terms that apply, as an empty day shows them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from core.currency import amounts_text
from operator_app.gui.formats import typed_text
from operator_app.gui.parts.actions import ActionButton
from operator_app.gui.parts.widgets import STRETCH, Label, row
from operator_app.gui.session import Session
from operator_app.gui.setup.form import roads_text


class TermsLine(QWidget):
    def __init__(self, session: Session, set_up: QAction) -> None:
        super().__init__()
        self._session = session
        self.label = Label()
        self.label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setLayout(row(STRETCH, self.label, ActionButton(set_up), STRETCH))
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        terms = self._session.standing.terms
        size = (
            f"have at most {terms.max_platoon} trucks"
            if terms.max_platoon
            else "have no size limit"
        )
        self.label.say(
            f"A follower saves {typed_text(terms.follower_saving_percent)}%, "
            f"{amounts_text(terms, show=typed_text)}.\n"
            f"Platoons {size}. {roads_text(terms)} Time zone: {terms.timezone}."
        )

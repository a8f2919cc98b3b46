"""Adding trucks from the keyboard."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLineEdit

from core.errors import Cancelled, Refusal
from core.names import truck_key
from core.roster import Row
from core.times import clock_text, minute_of
from core.truck_entry import names_for, refuse_if_faulty
from operator_app.desk.desk import now
from operator_app.desk.typed_names import with_known_names
from operator_app.files.reading.options import TITLES
from operator_app.files.reading.typed import BadValue
from operator_app.gui.parts.grid import completer
from operator_app.gui.parts.spellings import ask_about
from operator_app.gui.parts.widgets import Label, button, row
from operator_app.gui.session import Session
from operator_app.reports.roster_table import BASIC_FIELDS

HINT = "Enter adds the truck. Esc closes."
_ENTER_KEYS = Qt.Key.Key_Return, Qt.Key.Key_Enter


class Entry(QFrame):
    """The form for typing trucks. All fields but the plate keep their text for the next truck."""

    def __init__(self, session: Session) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._session = session
        self.lines = {field: QLineEdit() for field in BASIC_FIELDS}
        self.hint = Label(HINT, "faint", wrap=True)
        grid = QGridLayout(self)
        grid.setVerticalSpacing(2)
        grid.setContentsMargins(6, 6, 6, 6)
        for index, (field, line) in enumerate(self.lines.items()):
            line.setAccessibleName(TITLES[field])
            line.installEventFilter(self)
            grid.addWidget(Label(TITLES[field]), 2 * (index // 2), index % 2)
            grid.addWidget(line, 2 * (index // 2) + 1, index % 2)
        self.lines["ready"].setPlaceholderText("08:05")
        self.lines["destination"].setPlaceholderText("optional")
        last_row = row(
            self.hint, button("Add", self._add), button("Close", self.hide), grow=self.hint
        )
        grid.addLayout(last_row, 4, 0, 1, 2)
        self.lines["truck"].editingFinished.connect(self._recall_company)
        self.hide()

    def begin(self) -> None:
        session = self._session
        if not self.isVisible():
            ready = clock_text(
                minute_of(now()), session.standing.terms.timezone, session.standing.day.date
            )
            self.lines["ready"].setText(ready if session.is_today else "")
            self.hint.say(HINT, "faint")
        self._complete_names()
        self.show()
        self.lines["truck"].setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Adds the truck on Enter, which a line that has just completed a name would swallow."""
        is_press = event.type() == QEvent.Type.KeyPress
        if is_press and isinstance(event, QKeyEvent) and event.key() in _ENTER_KEYS:
            self._recall_company()
            self._add()
            return True
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ENTER_KEYS:
            self._add()
        elif event.key() == Qt.Key.Key_Escape:
            self.hide()
        else:
            super().keyPressEvent(event)

    def _complete_names(self) -> None:
        for field in ("company", "destination"):
            line = self.lines[field]
            line.setCompleter(completer(names_for(self._session.standing, field), line))

    def _recall_company(self) -> None:
        """Fills in the company if the ledger knows the plate that was just typed."""
        line = self.lines["truck"]
        if line.isModified():
            line.setModified(False)
            known = self._session.desk.register([Row(0, line.text(), "", 0)]).trucks
            if truck := known.get(truck_key(line.text())):
                self.lines["company"].setText(truck.company)

    def _add(self) -> None:
        session = self._session
        try:
            texts = {field: line.text() for field, line in self.lines.items()}
            typed = session.read_typed(texts)
            values = with_known_names(
                session.desk, session.standing, typed, partial(ask_about, self)
            )
            new = Row(session.standing.next_row_id, "", "", 0).with_values(values)
            refuse_if_faulty(session.standing, new)
            session.edit("adding a truck", session.roster.with_rows([*session.roster.rows, new]))
        except Cancelled:
            return
        except Refusal as refusal:
            self.hint.say(str(refusal), "bad")
            line = self.lines[refusal.field if isinstance(refusal, BadValue) else "truck"]
            line.setFocus()
            line.selectAll()
            return
        session.select({new.id})
        ready = clock_text(
            new.ready_min, session.standing.terms.timezone, session.standing.day.date
        )
        self.hint.say(f"Added {new.truck}, ready {ready}.", "faint")
        self.lines["truck"].setText("")
        self.begin()

"""Answering a driver at the hatch, from part of a plate."""

from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QBoxLayout, QDialogButtonBox, QLineEdit, QListWidget, QWidget

from core.issued.instructions import Instructions, instructions_in
from core.issued.telling import Caller, callers, to_tell
from core.times import minute_of
from operator_app.desk.desk import now
from operator_app.gui.dialogs import Form
from operator_app.gui.parts.widgets import STRETCH, Banner, Label, attempt, button, fit_to_screen
from operator_app.gui.plan.details import truck_report_for
from operator_app.gui.plan.handouts import print_slips
from operator_app.gui.session import Session
from operator_app.reports.at_gate_report import gate_answer
from operator_app.reports.driver_report import Answer
from operator_app.reports.plan_report import counted, day_text

PROMPT = "Driver at the hatch: part of a plate"
_STEPS: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}


class HatchForm(Form):
    """Answers a driver in large type. The focus stays in the line, ready for the next plate."""

    def __init__(self, parent: QWidget, session: Session, typed: str = "") -> None:
        super().__init__(parent, "Driver at the hatch", "Look up")
        self._session = session
        self._callers: list[Caller] = []
        # The trip on show, while it has instructions that can be given.
        self._due: dict[int, Instructions] = {}
        self.line = QLineEdit(typed, placeholderText=PROMPT)
        self.line.setAccessibleName(PROMPT)
        self.line.setStyleSheet("font-size: 16pt")
        self.matches = QListWidget()
        self.matches.setAccessibleName("Matching trucks")
        self.matches.setStyleSheet("font-size: 14pt")
        self.matches.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.matches.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.truck, self.headline = _large(18), _large(48)
        self.place, self.onward, self.caution = _large(28), _large(18), Banner()
        self.caution.label.setStyleSheet("font-size: 13pt")
        self.told_button = button("Mark told", self._mark_told)
        self.print_button = button("Print the slip…", self._print)
        for each, key in ((self.told_button, "Ctrl+T"), (self.print_button, "Ctrl+P")):
            each.setText(f"{each.text()} ({key})")
            each.setShortcut(key)
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self.buttons.addButton(each, QDialogButtonBox.ButtonRole.ActionRole)
        self.cancel_button.setText("Close (Esc)")
        answer = self.truck, self.headline, self.place, self.onward
        self.arrange(self.line, *answer, self.matches, STRETCH, self.caution)
        cast(QBoxLayout, self.layout()).setStretchFactor(self.matches, 100)
        fit_to_screen(self, 1000, 520)
        self.line.textEdited.connect(self._clear)
        self.matches.itemClicked.connect(self.accept)
        self.line.setFocus()
        self.accept()

    def accept(self) -> None:
        """Enter looks the plate up, or takes the marked match. It never closes the form."""
        attempt(self, self._look_up)
        self.line.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS and self._callers:
            marked = self.matches.currentRow() + _STEPS[event.key()]
            self.matches.setCurrentRow(marked % len(self._callers))
        else:
            super().keyPressEvent(event)

    def _clear(self) -> None:
        self._callers, self._due = [], {}
        self.matches.clear()
        self.matches.hide()
        self._say("", Answer("", ""))

    def _look_up(self) -> None:
        if self._callers:
            self._answer(self._callers[self.matches.currentRow()])
            return
        self._clear()
        standing, typed = self._session.standing, self.line.text().strip()
        found = callers(standing, typed)
        if len(found) == 1:
            self._answer(found[0])
        elif found:
            self._callers = found
            self.matches.addItems([*map(truck_report_for(standing).drivers.caller_text, found)])
            self.matches.setCurrentRow(0)
            self.matches.show()
            self.truck.say(f"{counted(len(found), 'truck')} match. Pick with ↑ and ↓, then Enter.")
            self.truck.show()
        elif typed:
            advice = "Try fewer characters, or add the truck."
            self._say(day_text(standing.day.date), Answer("No such truck", "", advice))

    def _answer(self, caller: Caller) -> None:
        self._clear()
        session, trip_id = self._session, caller.trip_id
        if caller.state in ("planned", "left"):
            # The answer gives a platoon number out, though the driver is not yet marked as told.
            session.note_given({})
        standing = session.standing
        # Another window may have changed the day since the matches were listed.
        current = (each for each in callers(standing, caller.truck) if each.trip_id == trip_id)
        found = next(current, None)
        if found is None:
            self._look_up()
            return
        report = truck_report_for(standing).drivers
        due = instructions_in(standing.departures, {trip_id})
        cautions = []
        if found.state in ("planned", "left"):
            self._due = due
            cautions = [
                f"Must be told. {report.change_text(each)}"
                for each in to_tell(standing)
                if each.trip_id == trip_id
            ]
        if found.state == "planned" and due[trip_id].time_min < minute_of(now()):
            cautions.append("Its time has passed, and it is not booked as having left.")
        if found.check_in:
            answer = gate_answer(standing, found.check_in, has_slip=trip_id in standing.day.told)
        else:
            answer = report.answer(found, due.get(trip_id))
        self._say(f"{found.truck} · {found.company}", answer)
        self.caution.say("\n".join(cautions))
        session.select({trip_id})

    def _say(self, truck: str, answer: Answer) -> None:
        labels = self.truck, self.headline, self.place, self.onward
        for label, text in zip(labels, (truck, *answer), strict=True):
            label.say(text)
            label.setVisible(bool(text))
        self.caution.say("")
        self.told_button.setEnabled(bool(self._due))
        self.print_button.setEnabled(bool(self._due))

    def _mark_told(self) -> None:
        self._session.note_given(self._due)
        self.caution.say("Marked as told.")
        self.line.setFocus()

    def _print(self) -> None:
        print_slips(self, self._session, self._session.standing.plan, self._due.keys())
        self.caution.say("The slip is printed.")
        self.line.setFocus()


def _large(size_pt: int) -> Label:
    label = Label(wrap=True)
    label.setStyleSheet(f"font-size: {size_pt}pt; font-weight: {700 if size_pt > 20 else 400}")
    return label


class HatchBox(QLineEdit):
    """The box in the Plan view where a plate is typed. Enter opens the answer."""

    def __init__(self, session: Session) -> None:
        super().__init__(placeholderText=f"{PROMPT} (F3)")
        self._session = session
        self.setAccessibleName(PROMPT)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance(self.placeholderText()) + 24)
        self.returnPressed.connect(self.ask)

    def ask(self) -> None:
        typed = self.text()
        self.clear()
        HatchForm(self.window(), self._session, typed).ask()

"""Checking in: the plate line, its answer, and the plates that the clerk must be asked about."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QListWidget

from core.errors import Refusal
from core.gate.state import CheckIn
from core.names import truck_key
from core.roster import Row
from operator_app.desk.desk import Desk
from operator_app.desk.gate import checking_in
from operator_app.desk.gate.scanning import OpenPlate, is_back, scan
from operator_app.gui.gate.plate_line import PlateLine
from operator_app.gui.gate.walk_in import WalkInLine
from operator_app.gui.gate.work import GateWork
from operator_app.gui.parts.widgets import Banner, Label, button, column, row
from operator_app.gui.session import Session
from operator_app.reports.gate.clerk_report import ClerkReport
from operator_app.reports.plan_report import counted

MATCHES_LISTED = 50
MATCHES_IN_VIEW = 6
REFUSALS_SHOWN = 3


class CheckInPanel(QFrame):
    """The frame asks about one open plate at a time. It never takes the focus by itself, since a
    scanner may be typing the next.

    The page places `line`, `answer` and `refusals`.
    """

    scanned = Signal()
    checked_in = Signal(object)

    def __init__(self, session: Session, work: GateWork) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._work = work
        self.open_plates: list[OpenPlate] = []
        self.line = PlateLine()
        self.answer = Label(wrap=True)
        self.answer.setStyleSheet("font-size: 12pt")
        # These stay until they are dismissed, since the next scan's answer comes within a second.
        self.refusals = Banner(button("Dismiss (Esc)", self._dismiss_refusals))
        self._refusal_texts: list[str] = []
        self.question = Label(wrap=True)
        self.matches = QListWidget()
        self.matches.setAccessibleName("Matching trucks")
        self.matches.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.matches.setStyleSheet("font-size: 12pt")
        self.walk_in = WalkInLine(session, work, self.line)
        top = row(self.question, button("Skip (Esc)", self._skip), grow=self.question)
        self.setLayout(column(top, self.matches, self.walk_in, margin=6))
        self.hide()
        self.line.entered.connect(self._on_enter)
        self.line.stepped.connect(self._step)
        self.line.escaped.connect(self._on_escape)
        self.line.installEventFilter(self)
        self.matches.itemClicked.connect(self._take_marked)
        self.walk_in.filled_in.connect(self._check_in_walk_in)
        self.walk_in.dropped.connect(self._skip)
        self.walk_in.refused.connect(lambda refusal: self.answer.say(str(refusal), "bad"))

    def begin_walk_in(self) -> None:
        """Goes to the walk-in line, and opens it for what is typed if it is not open."""
        if not self.open_plates or self.open_plates[0].matches:
            self.open_plates.insert(0, OpenPlate(self.line.text().strip()))
            self.line.clear()
            self._ask()
        self.walk_in.begin()

    def forget(self) -> None:
        """Clears all that concerned another ledger."""
        self.open_plates.clear()
        self._dismiss_refusals()
        self.answer.say("")
        self._ask()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Lets Tab go from the plate line straight to an open walk-in."""
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        if event.key() == Qt.Key.Key_Tab and self.walk_in.isVisible():
            self.walk_in.begin()
            return True
        return False

    def _on_enter(self, typed: str) -> None:
        if typed:
            minute = self._work.check_in_min
            self._order(typed, lambda desk: scan(desk, typed, minute))
        elif self.open_plates and self.open_plates[0].matches:
            self._take_marked()

    def _order(
        self,
        plate: str,
        work: Callable[[Desk], CheckIn | OpenPlate],
        if_refused: OpenPlate | None = None,
    ) -> None:
        def refused(refusal: Refusal) -> None:
            self._say_refused(plate, refusal)
            if if_refused:
                self._add_open(if_refused)

        self.scanned.emit()
        self.answer.say(f"Looking up {plate[:30]}…", "faint")
        self._work.order(work, self._on_outcome, refused, plate)

    def _on_outcome(self, outcome: CheckIn | OpenPlate) -> None:
        if isinstance(outcome, OpenPlate):
            self.answer.say(f"“{outcome.plate}” is not checked in yet. See below.", "bad")
            QApplication.beep()
            self._add_open(outcome)
        else:
            self.checked_in.emit(outcome)

    def _say_refused(self, plate: str, refusal: Refusal) -> None:
        QApplication.beep()
        self.answer.say(f"“{plate[:30]}” was refused. See below.", "bad")
        self._refusal_texts = [*self._refusal_texts, str(refusal)][-REFUSALS_SHOWN:]
        self.refusals.say("\n".join(dict.fromkeys(self._refusal_texts)))

    def _dismiss_refusals(self) -> None:
        self._refusal_texts = []
        self.refusals.say("")

    def _add_open(self, plate: OpenPlate) -> None:
        if truck_key(plate.plate) not in {truck_key(each.plate) for each in self.open_plates}:
            self.open_plates.append(plate)
            if len(self.open_plates) == 1:
                self._ask()
            else:
                self._word_question()

    def _ask(self) -> None:
        """Shows the first open plate, or hides the frame."""
        self.setVisible(bool(self.open_plates))
        if not self.open_plates:
            return
        plate = self.open_plates[0]
        self._word_question()
        self.matches.clear()
        self.matches.setVisible(bool(plate.matches))
        self.walk_in.setVisible(not plate.matches)
        if not plate.matches:
            self.walk_in.fill(plate)
        elif standing := self._work.standing:
            report = ClerkReport(standing.snapshot, standing.now_min)
            self.matches.addItems([*map(report.match_text, plate.matches[:MATCHES_LISTED])])
            self.matches.addItem("None of these: a walk-in")
            rows = min(self.matches.count(), MATCHES_IN_VIEW)
            self.matches.setFixedHeight(rows * self.matches.sizeHintForRow(0) + 6)

    def _word_question(self) -> None:
        plate, *others = self.open_plates
        if len(plate.matches) > MATCHES_LISTED:
            text = f"“{plate.plate}” fits {len(plate.matches):,} trucks. Skip it, and type more."
        elif plate.matches:
            text = f"Which truck is “{plate.plate}”? Choose with ↓ and ↑, then press Enter."
        elif plate.plate:
            text = f"“{plate.plate}” is not expected. Press Tab to check it in as a walk-in."
        else:
            text = "A walk-in"
        if others:
            names = ", ".join(each.plate for each in others)
            text += f" {counted(len(others), 'more plate')} to settle: {names}."
        self.question.say(text, "heading")

    def _step(self, step: int) -> None:
        if self.matches.isVisible() and self.matches.count():
            marked = self.matches.currentRow()
            if marked < 0 and step < 0:
                marked = 0
            self.matches.setCurrentRow((marked + step) % self.matches.count())

    def _take_marked(self) -> None:
        marked, plate = self.matches.currentRow(), self.open_plates[0]
        if marked < 0:
            return
        minute = self._work.check_in_min
        if marked == self.matches.count() - 1:
            self._turn_into(replace(plate, matches=()))
        elif is_back(listed := plate.matches[marked], minute):
            self._turn_into(OpenPlate(listed.row.truck, company=listed.row.company))
        else:
            self._close_first()
            self._order(listed.row.truck, lambda desk: checking_in.check_in(desk, listed, minute))

    def _turn_into(self, walk_in: OpenPlate) -> None:
        self.open_plates[0] = walk_in
        self._ask()
        self.walk_in.begin()

    def _check_in_walk_in(self, new: Row) -> None:
        minute = self._work.check_in_min
        self._close_first()
        self._order(
            new.truck,
            lambda desk: checking_in.walk_in(desk, new, minute),
            OpenPlate(new.truck, company=new.company, destination=new.destination),
        )

    def _on_escape(self) -> None:
        if self._refusal_texts:
            self._dismiss_refusals()
        elif self.open_plates:
            self._skip()

    def _skip(self) -> None:
        self.answer.say("Skipped. Nobody was checked in.", "faint")
        self._close_first()

    def _close_first(self) -> None:
        self.line.setFocus()
        del self.open_plates[0]
        self._ask()

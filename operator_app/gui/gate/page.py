"""The Gate view as a whole."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QAbstractButton, QWidget

from core.errors import Refusal
from core.gate.state import Call, CheckIn
from operator_app.desk.desk import Desk
from operator_app.desk.gate.sample_ferry import TIMES_FASTER
from operator_app.gui.dialogs import confirm
from operator_app.gui.gate.actions import GateActions
from operator_app.gui.gate.check_in_panel import CheckInPanel
from operator_app.gui.gate.drivers_screen import DriversScreen
from operator_app.gui.gate.item_list import ItemList
from operator_app.gui.gate.spread_offer import SpreadOffer
from operator_app.gui.gate.watching import WatchedFile
from operator_app.gui.gate.work import GateWork
from operator_app.gui.parts.actions import ActionButton, action
from operator_app.gui.parts.widgets import STRETCH, Banner, Label, column, panel, row, splitter
from operator_app.gui.plan.model_picker import ModelPicker
from operator_app.gui.session import Session
from operator_app.reports.gate.clerk_report import ClerkReport, calls_text

_EMPTY = "No trucks are listed for today. Import a list, or type a plate to check in a walk-in."
_FERRY = (
    f"A ferry has docked, and the clock runs {TIMES_FASTER} times too fast. Its trucks check "
    "themselves in. Press F9 to book the called ones as left, which frees their lanes."
)


class GatePage(QWidget):
    """It makes the calls from when it is built, whether or not it is in view."""

    def __init__(self, session: Session, import_file: QAction, try_ferry: QAction) -> None:
        super().__init__()
        self._session = session
        self.work = work = GateWork(session, self)
        self.check_in = CheckInPanel(session, work)
        self.called = ItemList("Called")
        self.waiting = ItemList("Waiting")
        self.expected = ItemList("Expected")
        self.do = GateActions(self, session, work, self.check_in, self.called, self.waiting)
        self.walk_in = action(self, "Walk-in", self.check_in.begin_walk_in, "F4")
        self.drivers_screen = DriversScreen(self)
        self.show_screen = action(self, "Drivers' screen", self._open_drivers_screen, "F11")
        self.addActions([self.walk_in, self.show_screen])
        self.addAction(action(self, "Called", self.called.enter, "F6"))
        self.addAction(action(self, "Waiting", self.waiting.enter, "F7"))
        self.clock = Label()
        self.clock.setStyleSheet("font-size: 20pt; font-weight: bold")
        self.picker = ModelPicker()
        self.trouble = Banner()
        self.spread_offer = SpreadOffer(session, work)
        self.watched_file = WatchedFile(session)
        self.ferry_advice = Label(_FERRY, "faint", wrap=True)
        offers = ActionButton(import_file), ActionButton(try_ferry)
        self.empty_offer = panel(row(Label(_EMPTY, "faint"), *offers, STRETCH))
        # The check-in that is to be selected once the list has it.
        self._newest_id: int | None = None
        self._lay_out()
        self._connect()
        self._show()
        work.refresh()

    @contextmanager
    def stopped(self) -> Iterator[None]:
        """Keeps the gate's work off the ledger, for as long as that is being replaced."""
        self._stop()
        try:
            yield
        finally:
            self._resume()

    def may_close(self) -> bool:
        """Stores the check-ins that are under way. Asks before any would be lost."""
        self._stop()
        plates = [*self.work.held_plates, *(each.plate for each in self.check_in.open_plates)]
        names = ", ".join(filter(None, plates))
        explanation = f"These were entered, but are not checked in: {names}."
        if names and not confirm(self, "Close, and lose these plates?", explanation, "Close"):
            self._resume()
            return False
        self.drivers_screen.close()
        return True

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.check_in.line.setFocus()

    def _stop(self) -> None:
        self.work.stop()
        self.watched_file.timer.stop()

    def _resume(self) -> None:
        self.watched_file.timer.start()
        self.work.resume()

    def _lay_out(self) -> None:
        do, check_in = self.do, self.check_in
        tools = row(
            Label("Check in", "title"),
            check_in.line,
            _keyed_button(self.walk_in),
            STRETCH,
            self.clock,
            STRETCH,
            Label("Model"),
            self.picker,
            _keyed_button(self.show_screen),
        )
        on_calls = row(
            _keyed_button(do.all_left, primary=True),
            _keyed_button(do.left),
            _keyed_button(do.withdraw),
            _keyed_button(do.slips),
            STRETCH,
        )
        on_trucks = row(_keyed_button(do.send_now), _keyed_button(do.undo), STRETCH)
        panes = splitter(
            "gate columns",
            Qt.Orientation.Horizontal,
            (self.called.pane(on_calls), 560),
            (self.waiting.pane(on_trucks), 480),
            (self.expected.pane(), 300),
        )
        check_in.answer.setMinimumHeight(check_in.line.sizeHint().height())
        layout = column(
            tools,
            check_in.answer,
            check_in.refusals,
            check_in,
            self.trouble,
            self.spread_offer,
            self.ferry_advice,
            self.empty_offer,
            panes,
            self.watched_file,
            grow=panes,
            margin=8,
        )
        self.setLayout(layout)
        self.setFocusProxy(check_in.line)

    def _connect(self) -> None:
        self.work.looked.connect(self._show)
        self.watched_file.changed.connect(self.work.refresh)
        self.work.called.connect(self._announce)
        self.work.troubled.connect(self.trouble.say)
        self.check_in.scanned.connect(lambda: self.waiting.select(None))
        self.check_in.checked_in.connect(self._confirm)
        self.called.itemSelectionChanged.connect(self.do.follow_selection)
        self.picker.activated.connect(self._choose_model)
        buttons = self.findChildren(QAbstractButton)
        lists = self.called, self.waiting, self.expected
        for widget in (*lists, self.picker, self.drivers_screen, *buttons):
            widget.installEventFilter(self.check_in.line)

    def _show(self) -> None:
        standing = self.work.standing
        self.ferry_advice.setVisible(self.work.ferry is not None)
        self.watched_file.setVisible(self.work.ferry is None)
        if standing is None:
            self.check_in.forget()
            self.empty_offer.hide()
            for each in (self.called, self.waiting, self.expected):
                each.show_entries([])
            return
        self.drivers_screen.show_standing(standing)
        snapshot = standing.snapshot
        report = ClerkReport(snapshot, standing.now_min)
        self.clock.setText(report.clock(standing.now_min))
        with QSignalBlocker(self.picker):
            if not self.picker.view().isVisible():
                self.picker.setCurrentIndex(self.picker.findData(snapshot.model))
        self.called.show_entries(report.called())
        self.waiting.show_entries(report.waiting(standing.partners))
        self.expected.show_entries(report.expected())
        self.called.title.setText(f"Called: {len(snapshot.gate.calls):,} (F6)")
        self.waiting.title.setText(f"Waiting: {len(snapshot.gate.waiting):,} (F7)")
        self.empty_offer.setVisible(not (self.expected.entries or snapshot.gate.check_ins))
        if self._newest_id is not None and self._newest_id <= snapshot.gate.last_id:
            self.waiting.select(self._newest_id)
            self._newest_id = None
        self.do.follow_selection()

    def _open_drivers_screen(self) -> None:
        self.drivers_screen.show()
        self.drivers_screen.raise_()

    def _confirm(self, check_in: CheckIn) -> None:
        self._newest_id = check_in.id
        text = f"Checked in: {check_in.row.truck}."
        if standing := self.work.standing:
            text = ClerkReport(standing.snapshot, standing.now_min).checked_in_text(check_in)
        self.check_in.answer.say(text, "good")

    def _announce(self, calls: Sequence[Call]) -> None:
        self._session.reported.emit(f"The gate has called {calls_text(calls)}.")

    def _choose_model(self) -> None:
        model = self.picker.currentData()

        def store(desk: Desk) -> None:
            desk.remember("choices", replace(desk.choices(), model=model))

        def stored(_: None) -> None:
            self.check_in.answer.say("The new model counts from the next call.")
            with suppress(Refusal):  # The ledger has just gone away, which the next look reports.
                self._session.choose(replace(self._session.standing.choices, model=model))

        self.work.order(store, stored, lambda fault: self.check_in.answer.say(str(fault), "bad"))


def _keyed_button(followed: QAction, *, primary: bool = False) -> ActionButton:
    """Returns a button that names its key, and leaves the focus where it is when clicked."""
    text = f"{followed.text()} ({followed.shortcut().toString()})"
    made = ActionButton(followed, text=text, primary=primary)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return made

"""The main window."""

from contextlib import nullcontext
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QSettings, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow

from core.errors import Refusal
from operator_app.desk.desk import Desk
from operator_app.desk.importing import pasted
from operator_app.files.reading.cells import Source
from operator_app.files.reading.roster import open_source
from operator_app.gui import backups
from operator_app.gui.checking.form import CheckForm
from operator_app.gui.dialogs import confirm, dropped_files, file_to_open
from operator_app.gui.importing.dialog import ImportDialog
from operator_app.gui.menus import WindowActions, add_menus, tell_about, theme_menu
from operator_app.gui.parts.actions import ActionButton, action
from operator_app.gui.parts.widgets import (
    STRETCH,
    Label,
    attempt,
    column,
    fit_to_screen,
    panel,
    row,
)
from operator_app.gui.plan.page import PlanPage
from operator_app.gui.sample import Practice
from operator_app.gui.session import Session
from operator_app.gui.setup.ledgers import Ledgers
from operator_app.gui.setup.terms_line import TermsLine
from operator_app.gui.tasks import ProgressStrip, Runner
from operator_app.gui.theme import apply_theme
from operator_app.gui.views import MONTH_END, Views

if TYPE_CHECKING:
    from operator_app.gui.compare.page import ComparePage
    from operator_app.gui.gate.page import GatePage
    from operator_app.gui.ledger.page import LedgerPage
    from operator_app.gui.ledger.scores_page import ScoresPage
    from operator_app.gui.study.page import StudyPage

ROSTER_KINDS = "Rosters (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods)"
MESSAGE_MS = 20_000
Key = QKeySequence.StandardKey


class MainWindow(QMainWindow):
    """The window of one desk.

    The theme, the layout and the recent ledgers are remembered in `settings`.
    """

    def __init__(self, desk: Desk, settings: QSettings) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self._settings = settings
        self.use_theme(str(settings.value("theme", "system")))
        self.session = session = Session(desk, self)
        self.practice = Practice(session)
        self.backup = backups.DailyBackup(desk)
        self.ledgers = Ledgers(self, session, self.practice, self.backup, settings)
        self.import_file = action(self, "Import…", self._choose_file, Key.Open)
        self.paste = action(self, "Paste rows…", self._paste, Key.Paste)
        self.try_sample = action(self, "Try the sample", self._begin_practice)
        self.try_ferry = action(self, "Try the sample ferry", self._begin_ferry)
        self.plan_page = PlanPage(session, self.import_file, self.try_sample, settings)
        self.terms_line = TermsLine(session, self.ledgers.set_up)
        ferry_offer = Label("Or see platoons called at the gate, as the trucks roll off:", "faint")
        below_offers = self.plan_page.welcome.below_offers
        below_offers.addLayout(row(STRETCH, ferry_offer, ActionButton(self.try_ferry), STRETCH))
        below_offers.addWidget(self.terms_line)
        self.tabs = Views(session, self.plan_page, settings, (self.import_file, self.try_ferry))
        self.find_truck = action(self, "Find", self.tabs.begin_search, Key.Find)
        self.tabs.setCornerWidget(panel(row(self.practice, self.tabs.gate_button)))
        self.ledger_away = backups.LedgerAway(session)
        layout = column(self.ledger_away, self.backup, self.tabs, grow=self.tabs)
        layout.setSpacing(0)
        self.setCentralWidget(panel(layout))
        self.progress = ProgressStrip(session.runner)
        self.statusBar().addPermanentWidget(self.progress)
        self.statusBar().setMinimumHeight(self.progress.sizeHint().height() + 5)
        add_menus(self, self._own_actions(), session, self.tabs, self.plan_page)
        session.reported.connect(lambda text: self.statusBar().showMessage(text, MESSAGE_MS))
        self.plan_page.do.plan.triggered.connect(self.tabs.show_plan)
        self.plan_page.add_truck.triggered.connect(self.tabs.show_plan)
        self._recall_layout()

    @property
    def compare_page(self) -> "ComparePage":
        return self.tabs.compare

    @property
    def gate_page(self) -> "GatePage":
        return self.tabs.gate

    @property
    def ledger_page(self) -> "LedgerPage":
        return self.tabs.ledger

    @property
    def scores_page(self) -> "ScoresPage":
        return self.tabs.scores

    @property
    def study_page(self) -> "StudyPage":
        return self.tabs.study

    def use_theme(self, name: str) -> None:
        self.theme = name
        self._settings.setValue("theme", name)
        apply_theme(name)

    def import_source(self, source: Source) -> None:
        # Real trucks must not end up in a ledger that is thrown away.
        self.practice.end()
        if self.tabs.currentWidget() is not self.tabs.built_gate:
            self.tabs.show_plan()
        ImportDialog(self, self.session, source).ask()

    def restore(self) -> None:
        """Stops all background work, and restores the ledger from a backup that the operator
        chooses.
        """
        self.practice.end()
        gate = self.tabs.built_gate
        with gate.stopped() if gate else nullcontext():
            for runner in self.findChildren(Runner):
                runner.close()
            backups.restore(self, self.session.desk.path)
        if not self.session.has_unsaved_work:
            self.session.use_desk(self.session.desk)
        self.session.look_for_ledger()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_files(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        """Checks the dropped files if any is a signed statement, and otherwise imports each."""
        paths = dropped_files(event)
        signed = [path for path in paths if path.suffix.lower() == ".json"]

        def open_all() -> None:
            if signed:
                # What comes with them is a statement's paper and workbook, and no roster.
                CheckForm(self, signed).ask()
                return
            for path in paths:
                self.import_source(open_source(path))

        # Later, since the file manager stays frozen until this returns.
        QTimer.singleShot(0, self, lambda: attempt(self, open_all))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.session.look_for_outside_changes()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.session.has_unsaved_work:
            self.session.look_for_ledger()
        if self.session.has_unsaved_work and not confirm(
            self,
            "Close, and lose your latest work?",
            f"It is not stored, because the ledger {self.session.desk.path} is out of reach.",
            "Close and lose it",
        ):
            event.ignore()
            return
        if self.tabs.built_gate and not self.tabs.built_gate.may_close():
            event.ignore()
            return
        self.tabs.lookout.timer.stop()
        self.ledgers.follow()
        self._settings.setValue("geometry", self.saveGeometry())
        self.tabs.remember_layout()
        self._settings.sync()
        for runner in self.findChildren(Runner):
            runner.close()
        self.practice.throw_away()
        super().closeEvent(event)

    def _own_actions(self) -> WindowActions:
        sample = self.practice
        return WindowActions(
            self.import_file,
            self.paste,
            self.try_sample,
            self.try_ferry,
            action(self, "Gate", self.tabs.show_gate, ["Ctrl+6", "F2"]),
            action(self, MONTH_END, self.tabs.show_month_end, "Ctrl+7"),
            self.find_truck,
            action(self, "Back up the ledger…", lambda: backups.back_up(self, sample.real_desk)),
            action(self, "Restore a backup…", self.restore),
            action(self, "About Platoon Desk", lambda: tell_about(self, sample.real_desk.path)),
            theme_menu(self, self.theme, self.use_theme),
            self.ledgers,
        )

    def _recall_layout(self) -> None:
        fit_to_screen(self, 1600, 950)
        if geometry := self._settings.value("geometry"):
            self.restoreGeometry(geometry)
        self.tabs.recall_layout()

    def _begin_practice(self) -> None:
        self._refuse_if_trucks_wait()
        self.tabs.show_plan()
        self.practice.begin()

    def _begin_ferry(self) -> None:
        from operator_app.desk.gate.sample_ferry import SampleFerry

        self._refuse_if_trucks_wait()
        self.tabs.show_gate()
        ferry = SampleFerry(self.practice.new_folder())
        self.gate_page.work.use_ferry(ferry)
        self.practice.begin_on(ferry.desk)

    def _refuse_if_trucks_wait(self) -> None:
        gate = self.tabs.built_gate
        standing = gate.work.standing if gate else None
        if standing and standing.snapshot.gate.waiting and not self.practice.is_on:
            raise Refusal(
                "Trucks are waiting at the gate, and would not be called while you try a sample. "
                "Try it when they have been called."
            )

    def _choose_file(self) -> None:
        self.import_source(open_source(file_to_open(self, "Import a roster", ROSTER_KINDS)))

    def _paste(self) -> None:
        self.import_source(pasted(QApplication.clipboard().text()))

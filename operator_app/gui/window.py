"""The main window."""

from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QTabWidget

from operator_app.desk.desk import Desk
from operator_app.gui.ledger.page import LedgerPage
from operator_app.gui.ledger.scores_page import ScoresPage
from operator_app.gui.plan.page import PlanPage
from operator_app.gui.session import Session
from operator_app.gui.tasks import ProgressStrip, Runner


class MainWindow(QMainWindow):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.setWindowTitle("Platoon Desk")
        self.session = Session(desk, self)
        self.plan_page = PlanPage(self.session)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self.plan_page, "Plan")
        self.tabs.addTab(LedgerPage(self.session), "Ledger")
        self.tabs.addTab(ScoresPage(self.session), "Scores")
        self.setCentralWidget(self.tabs)
        self.statusBar().addPermanentWidget(ProgressStrip(self.session.runner))
        self.resize(1340, 700)

    def closeEvent(self, event: QCloseEvent) -> None:
        for runner in self.findChildren(Runner):
            runner.close()
        super().closeEvent(event)

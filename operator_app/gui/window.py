"""The main window."""

from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow

from operator_app.gui.plan.page import PlanPage
from operator_app.gui.session import Session
from operator_app.gui.tasks import ProgressStrip


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("Platoon Desk")
        self.session = Session()
        self.plan_page = PlanPage(self.session)
        self.setCentralWidget(self.plan_page)
        self.statusBar().addPermanentWidget(ProgressStrip(self.session.runner))
        self.resize(1340, 700)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.session.runner.close()
        super().closeEvent(event)

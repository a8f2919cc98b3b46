"""Starting the window."""

from pathlib import Path

from PySide6.QtWidgets import QApplication

from operator_app.desk.desk import Desk
from operator_app.gui.theme import apply_theme
from operator_app.gui.window import MainWindow


def run(ledger: Path) -> int:
    app = QApplication(["platoon-desk"])
    apply_theme("system")
    window = MainWindow(Desk(ledger))
    window.show()
    return app.exec()

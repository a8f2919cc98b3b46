"""Starting the window."""

from PySide6.QtWidgets import QApplication

from operator_app.gui.theme import apply_theme
from operator_app.gui.window import MainWindow


def run() -> int:
    app = QApplication(["platoon-desk"])
    apply_theme("system")
    window = MainWindow()
    window.show()
    window.plan_page.sample_button.click()
    return app.exec()

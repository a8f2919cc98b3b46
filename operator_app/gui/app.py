"""Starting the window."""

import gc
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QApplication, QWidget

import resources
from core.errors import Gone, Refusal
from operator_app.desk.desk import Desk, data_folder, ledger_key, window_settings_path
from operator_app.gui import backups
from operator_app.gui.dialogs import confirm
from operator_app.gui.mishaps import Mishaps
from operator_app.gui.parts.widgets import attempt, message_box
from operator_app.gui.window import MainWindow


def run(ledger: Path) -> int:
    app = QApplication(["platoon-desk"])
    app.setDesktopFileName("platoon-desk")
    icon = QPixmap()
    icon.loadFromData(resources.read("icon.svg"))
    app.setWindowIcon(QIcon(icon))
    mishaps = Mishaps(data_folder() / "errors.log")
    sys.excepthook = mishaps.report
    # Ctrl+C in the terminal may end it at once, since all work is saved as it changes.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    settings = QSettings(str(window_settings_path()), QSettings.Format.IniFormat)
    if (window := open_window(ledger, settings)) is None:
        return 1
    app.styleHints().colorSchemeChanged.connect(lambda: window.use_theme(window.theme))
    window.show()
    # Looking through the libraries' objects for garbage would pause the window each time.
    gc.freeze()
    return app.exec()


def open_window(ledger: Path, settings: QSettings) -> MainWindow | None:
    """None if the ledger cannot be used, and the operator does not restore it."""
    parent = QWidget()
    while True:
        try:
            return MainWindow(Desk(ledger, known=settings.contains(ledger_key(ledger))), settings)
        except Gone as gone:
            if not _ask_about_gone(parent, gone, ledger, settings):
                return None
        except Refusal as refusal:
            if not confirm(
                parent, "The ledger cannot be opened.", str(refusal), "Restore a backup…"
            ):
                return None
            attempt(parent, lambda: backups.restore(parent, ledger))


def _ask_about_gone(parent: QWidget, gone: Gone, ledger: Path, settings: QSettings) -> bool:
    """Returns whether to try the ledger again."""
    box = message_box(parent, "The ledger cannot be found.", str(gone))
    again = box.addButton("Try again", box.ButtonRole.AcceptRole)
    restore = box.addButton("Restore a backup…", box.ButtonRole.ActionRole)
    afresh = box.addButton("Start a new ledger…", box.ButtonRole.ActionRole)
    box.addButton(box.StandardButton.Cancel)
    box.setDefaultButton(again)
    box.exec()
    if box.clickedButton() is restore:
        attempt(parent, lambda: backups.restore(parent, ledger))
    elif box.clickedButton() is afresh and confirm(
        parent,
        f"Start an empty ledger at {ledger}?",
        "It has none of the earlier bookings or scores, and two ledgers cannot be joined.",
        "Start a new ledger",
    ):
        settings.remove(ledger_key(ledger))
        settings.sync()
    return box.clickedButton() in (again, restore, afresh)

"""Starting the window."""

import signal
import sys
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QApplication, QWidget

import resources
from core.errors import Cancelled, Gone, Refusal
from operator_app.desk import ledger_files
from operator_app.desk.desk import Desk, data_folder, ledger_key, window_settings_path
from operator_app.gui import backups
from operator_app.gui.dialogs import confirm
from operator_app.gui.font_warning import font_warnings
from operator_app.gui.mishaps import Mishaps
from operator_app.gui.parts.widgets import attempt, message_box, tell
from operator_app.gui.setup.known_ledgers import KnownLedgers
from operator_app.gui.setup.ledgers import choose_ledger
from operator_app.gui.starting import quick_start
from operator_app.gui.theme import apply_theme
from operator_app.gui.window import MainWindow


def run(ledger: Path, *, named: bool = True) -> int:
    """Runs the window until it is closed, and returns the exit code.

    `named` says that the user asked for `ledger` at this start. If not, the ledger last chosen in
    the window opens instead, where there is one.
    """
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
    # A question about the ledger may come before the window.
    apply_theme(str(settings.value("theme", "system")))
    if not named:
        ledger = KnownLedgers(settings).last_chosen or ledger
    with quick_start():
        if (window := open_window(ledger, settings)) is None:
            return 1
        window.show()
    app.styleHints().colorSchemeChanged.connect(lambda: window.use_theme(window.theme))
    QTimer.singleShot(0, window, lambda: attempt(window, window.ledgers.offer_setup))
    with font_warnings():
        return app.exec()


def open_window(ledger: Path, settings: QSettings) -> MainWindow | None:
    """Returns the window, not yet shown.

    While the ledger cannot be opened, the operator is asked what to try. Returns None if they
    cancel.
    """
    parent = QWidget()
    # Never shown, but dialogs are centred on it.
    parent.setGeometry(parent.screen().availableGeometry())
    while True:
        try:
            return MainWindow(Desk(ledger, known=settings.contains(ledger_key(ledger))), settings)
        except Refusal as refusal:
            if (to_try := _ask_what_to_try(parent, refusal, ledger, settings)) is None:
                return None
            ledger = to_try


def _ask_what_to_try(
    parent: QWidget, refusal: Refusal, ledger: Path, settings: QSettings
) -> Path | None:
    """Shows why the ledger did not open. Returns the ledger to try next, or None to give up."""
    is_gone = isinstance(refusal, Gone)
    headline = f"The ledger cannot be {'found' if is_gone else 'opened'}."
    box = message_box(parent, headline, str(refusal))
    box.setIcon(box.Icon.Warning)
    again = box.addButton("Try again", box.ButtonRole.AcceptRole)
    restore = box.addButton("Restore a backup…", box.ButtonRole.ActionRole)
    another = box.addButton("Open another ledger…", box.ButtonRole.ActionRole)
    afresh = box.addButton("Start a new ledger…", box.ButtonRole.ActionRole) if is_gone else None
    box.addButton(box.StandardButton.Cancel)
    box.setDefaultButton(again if is_gone else restore)
    box.exec()
    if (clicked := box.clickedButton()) is None:
        return None
    if clicked is another:
        return _another_ledger(parent, ledger, settings)
    if clicked is restore:
        attempt(parent, lambda: backups.restore(parent, ledger))
    elif clicked is afresh and confirm(
        parent,
        f"Start an empty ledger at {ledger}?",
        "It has none of the earlier bookings or scores, and two ledgers cannot be joined.",
        "Start a new ledger",
        # No file is made or replaced yet.
        harmless=True,
    ):
        settings.remove(ledger_key(ledger))
        settings.sync()
    return ledger if clicked in (again, restore, afresh) else None


def _another_ledger(parent: QWidget, ledger: Path, settings: QSettings) -> Path:
    """Asks for another ledger and returns its path.

    Returns `ledger` if the operator cancels, or chooses one that cannot be opened.
    """
    try:
        ledger = ledger_files.open_ledger(choose_ledger(parent, ledger)).path
    except Refusal as refusal:
        tell(parent, str(refusal), warning=True)
    except Cancelled:
        pass
    else:
        KnownLedgers(settings).note_chosen(ledger)
    return ledger

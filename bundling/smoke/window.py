"""The smoke test's part inside the window's own program."""

import json
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path

import resources
from bundling.smoke.trial import LEDGER, WINDOW_REPORT, Failed, expect
from operator_app.desk.desk import Desk
from operator_app.qt_libraries import install_advice, missing_libraries, why_no_display

PATIENCE_S = 60


def try_window(folder: Path) -> None:
    faults: list[str] = []
    # Qt hands an error in a slot to this hook, and carries on.
    sys.excepthook = lambda _, error, __: faults.append("".join(traceback.format_exception(error)))
    planned = 0
    try:
        planned = _plan_sample(folder)
    except Failed as failure:
        faults.append(str(failure))
    except Exception:  # Uncaught, it would wait in a message box on Windows.
        faults.append(traceback.format_exc())
    report = json.dumps({"faults": faults, "planned": planned})
    (folder / WINDOW_REPORT).write_text(report, encoding="utf-8")


def _plan_sample(folder: Path) -> int:
    """Plans the sample in the window, shows every tab, and returns the number of trucks."""
    if reason := why_no_display():
        raise Failed(f"The window cannot open: {reason}.")
    if missing := missing_libraries(window=True):
        raise Failed(install_advice(missing))
    from PySide6.QtCore import QSettings
    from PySide6.QtGui import QPixmap
    from PySide6.QtWidgets import QApplication

    from operator_app.gui.window import MainWindow

    app = QApplication(["platoon-desk"])

    def wait_until(what: str, happened: Callable[[], bool]) -> None:
        deadline_s = time.monotonic() + PATIENCE_S
        while not happened():
            if time.monotonic() > deadline_s:
                raise Failed(f"{what} within {PATIENCE_S} seconds.")
            app.processEvents()
            time.sleep(0.01)

    expect("The icon can be drawn", QPixmap().loadFromData(resources.read("icon.svg")), True)
    settings = QSettings(str(folder / "window.ini"), QSettings.Format.IniFormat)
    window = MainWindow(Desk(folder / LEDGER), settings)
    window.show()
    try:
        wait_until("The window did not appear", window.windowHandle().isExposed)
        window.try_sample.trigger()
        wait_until("The sample was not planned", lambda: not window.session.runner.busy)
        for index in range(window.tabs.count()):
            window.tabs.setCurrentIndex(index)
            app.processEvents()
            window.repaint()
        return sum(len(each.seats) for each in window.session.standing.departures)
    finally:
        window.close()

"""Unexpected errors: each goes to a log file and a dialog, and the window carries on."""

import logging
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from core.errors import Cancelled, Refusal
from operator_app.gui.parts.widgets import message_box

LOG_BYTES = 1 << 20


class Mishaps(QObject):
    """Logs and shows the errors that nothing else has caught."""

    _happened = Signal(object)

    def __init__(self, log: Path) -> None:
        super().__init__()
        self._log = log
        self._showing = False
        # Queued, since an error may come in the middle of painting.
        self._happened.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(
        self, _: type[BaseException], error: BaseException, __: TracebackType | None
    ) -> None:
        """Serves as `sys.excepthook`.

        A refusal is shown but not logged, and only one dialog is open at a time.
        """
        if isinstance(error, Cancelled):
            return
        if not isinstance(error, Refusal):
            self._write(error)
        if not self._showing:
            self._showing = True
            self._happened.emit(error)

    def _write(self, error: BaseException) -> None:
        with suppress(OSError):  # The dialog still has the details.
            self._log.parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(self._log, "a", LOG_BYTES, 1, "utf-8")
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            handler.emit(logging.makeLogRecord({"msg": "".join(traceback.format_exception(error))}))
            handler.close()

    def _show(self, error: BaseException) -> None:
        if isinstance(error, Refusal):
            box = message_box(QApplication.activeWindow(), str(error), "")
        else:
            explanation = (
                "Your trucks, plan and bookings were saved as you worked, and are kept. If it "
                f"happens again, send this log to whoever supports the program:\n{self._log}"
            )
            box = message_box(QApplication.activeWindow(), "Something went wrong.", explanation)
            box.setDetailedText("".join(traceback.format_exception(error)))
        box.setIcon(box.Icon.Warning)
        box.exec()
        box.deleteLater()
        self._showing = False

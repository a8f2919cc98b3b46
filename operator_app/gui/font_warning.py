"""Warning of names that were printed or saved as boxes."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, QThread, QTimer, Signal
from PySide6.QtWidgets import QApplication

from operator_app.files.writing.missing_fonts import Unprintable, listening, warning_text
from operator_app.gui.parts.widgets import tell

POLL_MS = 100


@contextmanager
def font_warnings() -> Iterator[None]:
    """Warns of unprintable names on any page that is drawn while the block runs."""
    warning = _FontWarning()
    with listening(warning.found.emit):
        yield


class _FontWarning(QObject):
    """Shows its warning once the work and its form have ended, so that many files give only one."""

    found = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._unprintable: Unprintable = {}
        self._timer = QTimer(self, interval=POLL_MS)
        self._timer.timeout.connect(self._show_when_idle)
        self.found.connect(self._gather)

    def _gather(self, unprintable: Unprintable) -> None:
        self._unprintable |= unprintable
        self._timer.start()

    def _show_when_idle(self) -> None:
        # Short work is waited for in an inner event loop, with no dialog.
        if QApplication.activeModalWidget() or QThread.currentThread().loopLevel() > 1:
            return
        self._timer.stop()
        unprintable = self._unprintable
        self._unprintable = {}
        tell(QApplication.activeWindow(), warning_text(unprintable), warning=True)

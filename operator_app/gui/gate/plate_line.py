"""The line where plates are typed or scanned."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox, QLineEdit, QWidget

ENTER_KEYS = Qt.Key.Key_Return, Qt.Key.Key_Enter
_STEPS: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
_COMMAND_KEYS = (
    Qt.KeyboardModifier.ControlModifier
    | Qt.KeyboardModifier.AltModifier
    | Qt.KeyboardModifier.MetaModifier
)


class PlateLine(QLineEdit):
    """A scanner types wherever the focus is. So this line also takes other widgets' keys."""

    # The text, which is empty for Enter alone. The line is cleared at once, for the next plate.
    entered = Signal(str)
    stepped = Signal(int)
    escaped = Signal()

    def __init__(self) -> None:
        super().__init__(placeholderText="Part of a plate, then Enter")
        self.setAccessibleName("Check in: part of a plate")
        self.setStyleSheet("font-size: 15pt")
        self.setFixedWidth(320)

    @contextmanager
    def catching_scans(self) -> Iterator[None]:
        """Keeps a scan from being lost in a question box, and from answering it."""
        application = QCoreApplication.instance()
        assert application
        application.installEventFilter(self)
        try:
            yield
        finally:
            application.removeEventFilter(self)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            self._enter()
        elif event.key() in _STEPS:
            self.stepped.emit(_STEPS[event.key()])
        elif event.key() == Qt.Key.Key_Escape and self.text():
            self.clear()
        elif event.key() == Qt.Key.Key_Escape:
            self.escaped.emit()
        else:
            super().keyPressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or not isinstance(watched, QWidget):
            return False
        if isinstance(watched, QLineEdit | QAbstractSpinBox):
            return False
        if event.type() != QEvent.Type.KeyPress or event.modifiers() & _COMMAND_KEYS:
            return False
        is_in_view = watched.window() is self.window()
        text = event.text()
        if event.key() in ENTER_KEYS and self.text():
            self._enter()
        elif text and text.isprintable() and (text != " " or self.text()):
            self.insert(text)
        elif event.key() != Qt.Key.Key_Escape or not is_in_view:
            return False
        if is_in_view:
            self.setFocus()
        return True

    def _enter(self) -> None:
        typed = self.text().strip()
        self.clear()
        self.entered.emit(typed)

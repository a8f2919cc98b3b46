"""Things that a menu, a button and a shortcut all do."""

from collections.abc import Callable

from PySide6.QtCore import QEventLoop
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QPushButton,
    QWidget,
)

from operator_app.gui.parts.widgets import attempt


def action(
    owner: QWidget,
    text: str,
    on_trigger: Callable[[], object],
    keys: QKeySequence.StandardKey | str | list[str] = "",
    hint: str = "",
) -> QAction:
    made = QAction(text, owner, menuRole=QAction.MenuRole.NoRole)
    if isinstance(keys, QKeySequence.StandardKey):
        made.setShortcuts(keys)
    else:
        made.setShortcuts(
            [QKeySequence(key) for key in ([keys] if isinstance(keys, str) else keys)]
        )
    shortcut = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip((hint or text.rstrip("…")) + f" ({shortcut})" * bool(shortcut))
    made.triggered.connect(_finish_typing)
    made.triggered.connect(lambda: attempt(owner, on_trigger))
    return made


def _finish_typing() -> None:
    """A shortcut must act on what a cell shows, even if Enter has not been pressed."""
    editor = QApplication.focusWidget()
    viewport = editor.parentWidget() if editor else None
    if viewport and isinstance(view := viewport.parentWidget(), QAbstractItemView):
        view.setFocus()
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)


class ActionButton(QPushButton):
    """Looks as its action stands. With a `text` it keeps that."""

    def __init__(self, followed: QAction, *, text: str = "", primary: bool = False) -> None:
        super().__init__(autoDefault=False)
        self._action, self._text = followed, text
        self.setProperty("primary", primary)
        self.clicked.connect(self._trigger)
        followed.changed.connect(self._follow)
        self._follow()

    def _trigger(self) -> None:
        self._action.trigger()
        self._follow()

    def _follow(self) -> None:
        self.setText(self._text or self._action.text())
        self.setToolTip(self._action.toolTip())
        self.setEnabled(self._action.isEnabled())
        self.setCheckable(self._action.isCheckable())
        self.setChecked(self._action.isChecked())

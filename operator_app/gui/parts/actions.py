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
    """Returns an action that calls `on_trigger` and shows any refusal.

    Its tooltip is the `hint`, or else its text, followed by its shortcut.
    """
    made = QAction(text, owner, menuRole=QAction.MenuRole.NoRole)
    if isinstance(keys, QKeySequence.StandardKey):
        made.setShortcuts(keys)
    elif isinstance(keys, str):
        made.setShortcuts([QKeySequence(keys)])
    else:
        made.setShortcuts([QKeySequence(key) for key in keys])
    shortcut = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    tip = hint or text.rstrip("…")
    made.setToolTip(f"{tip} ({shortcut})" if shortcut else tip)
    made.triggered.connect(_finish_typing)
    made.triggered.connect(lambda: attempt(owner, on_trigger))
    return made


def _finish_typing() -> None:
    """Commits the cell that is being typed in, so that a shortcut acts on what the cell shows."""
    editor = QApplication.focusWidget()
    viewport = editor.parentWidget() if editor else None
    view = viewport.parentWidget() if viewport else None
    if isinstance(view, QAbstractItemView):
        view.setFocus()
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)


class ActionButton(QPushButton):
    """A button that triggers an action and mirrors its state.

    A given `text` replaces the action's.
    """

    def __init__(self, followed: QAction, *, text: str = "", primary: bool = False) -> None:
        super().__init__(autoDefault=False)
        self._action = followed
        self._text = text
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

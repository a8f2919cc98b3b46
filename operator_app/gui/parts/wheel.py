"""Keeping the mouse wheel for scrolling."""

from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QProxyStyle, QSlider, QTabBar

# Qt lets the wheel change the value of these. Date and time fields are spin boxes too.
_FIELDS = QComboBox, QAbstractSpinBox, QSlider, QTabBar


class _WheelGuard(QObject):
    """Passes the wheel from a field to whatever scrolls around it.

    A field with the focus is no exception: just after a choice, the pointer is still over it.
    """

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.Wheel:
            return False
        event.ignore()
        return True


class ScrollingWheelStyle(QProxyStyle):
    """Guards every field of the application, since a style meets each widget before it is shown.

    An event filter on the application would do too, but it slows every event of every widget.
    """

    def __init__(self, base_style: str) -> None:
        super().__init__(base_style)
        self._guard = _WheelGuard(self)

    def polish(self, target: Any) -> Any:
        """Guards a field against the wheel.

        Qt also calls this with the palette and the application.
        """
        if isinstance(target, _FIELDS):
            target.installEventFilter(self._guard)
            # Qt moves the focus before a filter sees the wheel.
            if target.focusPolicy() == Qt.FocusPolicy.WheelFocus:
                target.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        return super().polish(target)

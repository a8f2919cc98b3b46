"""Choosing a range of days, a month at a time or day by day."""

from datetime import date

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QWidget

from core.periods import ONE_DAY, Period, month_of
from operator_app.gui.parts.widgets import DayEdit, Label, row, tool_button


class PeriodPicker(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.first = DayEdit("First day")
        self.last = DayEdit("Last day")
        before = tool_button(
            "‹",
            "The month before",
            lambda: self.choose_month(month_of(self.first.day).first - ONE_DAY),
        )
        after = tool_button(
            "›",
            "The month after",
            lambda: self.choose_month(month_of(self.first.day).last + ONE_DAY),
        )
        self.setLayout(row(before, self.first, Label("to"), self.last, after))
        self.first.dateChanged.connect(self.changed)
        self.last.dateChanged.connect(self.changed)

    def show_period(self, period: Period) -> None:
        """Shows these days without emitting `changed`."""
        with QSignalBlocker(self):
            self.first.day = period.first
            self.last.day = period.last

    def choose_month(self, day: date) -> None:
        self.show_period(month_of(day))
        self.changed.emit()

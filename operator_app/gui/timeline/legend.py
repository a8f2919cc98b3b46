"""What the timeline's marks and colours mean."""

from collections.abc import Mapping

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from operator_app import marks
from operator_app.gui.formats import tooltip
from operator_app.gui.theme import colours
from operator_app.gui.timeline.badges import badge_px, draw_badge, initials_of

SYMBOLS = ("ready", "waiting", "leader", "follower", "alone", "now")
SYMBOL_PX = 16


class Legend(QWidget):
    """Shows the marks on one line, and as many companies as fit on a second."""

    def __init__(self) -> None:
        super().__init__()
        self._colour_of: Mapping[str, str] = {}
        self._initials: Mapping[str, str] = {}
        self._line_px = self.fontMetrics().height() + 2
        self.setFixedHeight(2 * self._line_px)
        self.setAccessibleName("Legend")

    def show_companies(self, colour_of: Mapping[str, str]) -> None:
        self._colour_of = colour_of
        self._initials = initials_of(colour_of)
        named = [f"{initials}: {company}" for company, initials in self._initials.items()]
        self.setToolTip(tooltip(", ".join(named[:60])))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        ink = QColor(theme.faint)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            at = QPointF(10, self._line_px / 2)
            for symbol in SYMBOLS:
                if symbol == "ready":
                    marks.draw_ready(painter, at, ink, theme.base)
                elif symbol == "waiting":
                    marks.draw_wait(painter, at - QPointF(7, 0), at + QPointF(7, 0), ink)
                elif symbol == "now":
                    painter.setPen(QPen(QColor(theme.bad), 1.5, Qt.PenStyle.DashLine))
                    painter.drawLine(at - QPointF(0, 7), at + QPointF(0, 7))
                else:
                    marks.draw_departure(painter, at, symbol, ink, theme.faint)
                at = self._write(painter, at, symbol)
            self._write(painter, at - QPointF(SYMBOL_PX, 0), "+ receives   − pays")
            at = QPointF(10, 1.5 * self._line_px)
            for shown, (company, colour) in enumerate(self._colour_of.items(), 1):
                remaining = len(self._colour_of) - shown
                room_for_rest = " + 99 more" if remaining else ""
                needed_px = self.fontMetrics().horizontalAdvance(company + room_for_rest)
                initials = self._initials[company]
                width_px = badge_px(self.font(), [initials])
                if at.x() + width_px + needed_px + SYMBOL_PX > self.width():
                    self._write(painter, at - QPointF(SYMBOL_PX, 0), f"+ {remaining + 1} more")
                    break
                draw_badge(painter, self.font(), at - QPointF(5, 0), width_px, initials, colour)
                at = self._write(painter, at + QPointF(width_px - 11, 0), company)

    def _write(self, painter: QPainter, at: QPointF, text: str) -> QPointF:
        """Writes the text after the symbol at `at`, and returns where the next symbol goes."""
        painter.setPen(QColor(colours().faint))
        metrics = self.fontMetrics()
        painter.drawText(at + QPointF(10, (metrics.ascent() - metrics.descent()) / 2), text)
        return at + QPointF(metrics.horizontalAdvance(text) + 10 + SYMBOL_PX, 0)

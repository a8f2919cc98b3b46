"""A schematic of roads. Each stop has a line of its own, so no name can cover another."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QToolTip

from operator_app.gui.formats import tooltip, typed_text
from operator_app.gui.roads.stops import Stop
from operator_app.gui.theme import colours

MARGIN_PX = 14
BEND_PX = 9
GAP_PX = 9


class RoadPicture(QAbstractScrollArea):
    """Draws stops from left to right by their distance, to scale.

    The roads take `road_share` of the width, and the rest is for text.
    """

    picked = Signal(str)

    def __init__(self, name: str, road_share: float) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.stops: Sequence[Stop] = ()
        self._road_share = road_share
        self._farthest_km = 1.0

    def show_stops(self, stops: Sequence[Stop]) -> None:
        self.stops = stops
        self._farthest_km = float(max(stop.km for stop in stops)) or 1.0
        self.setAccessibleDescription(". ".join(_described(each) for each in stops if each.note))
        self._fit_scroll_bar()
        self.viewport().update()

    def scroll_to(self, index: int) -> None:
        """Scrolls as little as needed to show the stop at `index` and a line on either side."""
        bar = self.verticalScrollBar()
        line_px = self._line_px
        lowest_px = (index + 2) * line_px - self.viewport().height()
        bar.setValue(min(max(bar.value(), lowest_px), (index - 1) * line_px))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bar()
        super().resizeEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if stop := self._stop_at(event.position().y()):
            self.picked.emit(stop.name)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            stop = self._stop_at(event.pos().y())
            QToolTip.showText(event.globalPos(), tooltip(_described(stop) if stop else ""), self)
            return True
        return super().viewportEvent(event)

    def paintEvent(self, _: QPaintEvent) -> None:
        line_px = self._line_px
        top_px = self.verticalScrollBar().value()
        first = top_px // line_px
        end = min(len(self.stops), (top_px + self.viewport().height()) // line_px + 1)
        # Roads to stops below the view cross it too, and those from one stop share their line.
        below = {
            (stop.before, stop.marked): index
            for index, stop in enumerate(self.stops[end:], end)
            if stop.before is not None and stop.before < end
        }
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(colours().base))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            roads = [*range(first, end), *below.values()]
            for index in sorted(roads, key=lambda each: self.stops[each].marked):
                self._draw_road(painter, index)
            for index in range(first, end):
                self._draw_stop(painter, index)

    @property
    def _line_px(self) -> int:
        """Returns the height of a stop's line: one to two lines of text, as room allows."""
        text_px = self.fontMetrics().height()
        return max(text_px, min(2 * text_px, self.viewport().height() // max(1, len(self.stops))))

    def _fit_scroll_bar(self) -> None:
        bar = self.verticalScrollBar()
        height_px = self.viewport().height()
        bar.setRange(0, max(0, len(self.stops) * self._line_px - height_px))
        bar.setPageStep(height_px)
        bar.setSingleStep(self._line_px)

    def _stop_at(self, y_px: float) -> Stop | None:
        index = int(y_px + self.verticalScrollBar().value()) // self._line_px
        return self.stops[index] if 0 <= index < len(self.stops) else None

    def _point(self, index: int) -> QPointF:
        along = float(self.stops[index].km) / self._farthest_km
        return QPointF(
            MARGIN_PX + along * self._road_share * self.viewport().width(),
            (index + 0.5) * self._line_px - self.verticalScrollBar().value(),
        )

    def _colour(self, stop: Stop) -> QColor:
        theme = colours()
        if stop.faulty:
            return QColor(theme.bad)
        return QColor(theme.accent if stop.marked else theme.faint)

    def _draw_road(self, painter: QPainter, index: int) -> None:
        """Draws the road that leads to the stop at `index`."""
        stop = self.stops[index]
        if stop.before is None:
            return
        start = self._point(stop.before)
        end = self._point(index)
        bend_px = min(BEND_PX, end.x() - start.x())
        path = QPainterPath(QPointF(start.x(), max(start.y(), -2 * self._line_px)))
        path.lineTo(start.x(), end.y() - bend_px)
        path.quadTo(start.x(), end.y(), start.x() + bend_px, end.y())
        path.lineTo(end)
        style = Qt.PenStyle.DashLine if stop.faulty else Qt.PenStyle.SolidLine
        painter.strokePath(path, QPen(self._colour(stop), 4.5 if stop.marked else 1.3, style))

    def _draw_stop(self, painter: QPainter, index: int) -> None:
        stop = self.stops[index]
        centre = self._point(index)
        theme = colours()
        painter.setPen(QPen(self._colour(stop), 2))
        painter.setBrush(QColor(theme.text if stop.before is None else theme.base))
        radius_px = 4.5 if stop.marked else 3.5
        painter.drawEllipse(centre, radius_px, radius_px)
        room = QRectF(centre.x() + GAP_PX, centre.y() - self._line_px / 2, 0, self._line_px)
        room.setRight(self.viewport().width() - 4)
        distance = _distance(stop)
        distance_px = self.fontMetrics().horizontalAdvance(distance) + GAP_PX + 2
        name_px = room.width() / 3 if stop.note else room.width() - distance_px
        for text, colour, bold, widest_px in (
            (stop.name, theme.text, stop.marked or stop.before is None, name_px),
            (distance, theme.faint, False, distance_px),
            (stop.note, theme.bad if stop.faulty else theme.text, False, room.width()),
        ):
            font = QFont(self.font())
            font.setBold(bold)
            painter.setFont(font)
            painter.setPen(QColor(colour))
            metrics = painter.fontMetrics()
            fitting_px = int(min(widest_px, room.width()))
            if shown := metrics.elidedText(text, Qt.TextElideMode.ElideRight, fitting_px):
                painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, shown)
                room.setLeft(room.left() + metrics.horizontalAdvance(shown) + GAP_PX)


def _distance(stop: Stop) -> str:
    return f"{typed_text(stop.km)} km" if stop.km else ""


def _described(stop: Stop) -> str:
    return ", ".join(filter(None, (stop.name, _distance(stop), stop.note)))

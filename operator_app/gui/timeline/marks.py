"""The symbols of the timeline, in pixels, shared by the chart and its legend."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from operator_app.gui.theme import Colours

MARK_PX = 4.5


def draw_wait(painter: QPainter, start: QPointF, end: QPointF, colour: QColor) -> None:
    painter.fillRect(QRectF(start.x(), start.y() - 2, end.x() - start.x(), 4), colour)


def draw_ready(painter: QPainter, at: QPointF, colour: QColor, theme: Colours) -> None:
    painter.setPen(QPen(colour, 1.6))
    painter.setBrush(QColor(theme.base))
    painter.drawEllipse(at, MARK_PX - 0.5, MARK_PX - 0.5)


def draw_departure(
    painter: QPainter, at: QPointF, role: str, colour: QColor, theme: Colours
) -> None:
    painter.setPen(QPen(QColor(theme.text) if role == "leader" else colour, 1.2))
    painter.setBrush(colour)
    if role == "leader":
        reach = MARK_PX + 2.5
        corners = (0, -reach), (reach, 0), (0, reach), (-reach, 0)
        painter.drawPolygon(QPolygonF([at + QPointF(*corner) for corner in corners]))
    elif role == "follower":
        painter.drawEllipse(at, MARK_PX, MARK_PX)
    else:
        painter.drawRect(QRectF(at.x() - 3.5, at.y() - 3.5, 7, 7))

"""The symbols of the timeline, in pixels, for the window and the printed board."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

MARK_PX = 4.5


def draw_wait(painter: QPainter, start: QPointF, end: QPointF, colour: QColor) -> None:
    painter.fillRect(QRectF(start.x(), start.y() - 2, end.x() - start.x(), 4), colour)


def draw_ready(painter: QPainter, at: QPointF, colour: QColor, paper: str) -> None:
    painter.setPen(QPen(colour, 1.6))
    painter.setBrush(QColor(paper))
    painter.drawEllipse(at, MARK_PX - 0.5, MARK_PX - 0.5)


def draw_departure(painter: QPainter, at: QPointF, role: str, colour: QColor, ink: str) -> None:
    """Draws a diamond for a leader, a dot for a follower, and a square for a truck alone."""
    painter.setPen(QPen(QColor(ink) if role == "leader" else colour, 1.2))
    painter.setBrush(colour)
    if role == "leader":
        reach = MARK_PX + 2.5
        corners = (0, -reach), (reach, 0), (0, reach), (-reach, 0)
        painter.drawPolygon(QPolygonF([at + QPointF(*corner) for corner in corners]))
    elif role == "follower":
        painter.drawEllipse(at, MARK_PX, MARK_PX)
    else:
        painter.drawRect(QRectF(at.x() - 3.5, at.y() - 3.5, 7, 7))


def draw_trip(
    painter: QPainter,
    ready: QPointF,
    leaves: QPointF,
    role: str,
    colour: QColor,
    ink: str,
    paper: str,
) -> None:
    if ready.x() < leaves.x():
        draw_wait(painter, ready, leaves, colour)
        draw_ready(painter, ready, colour, paper)
    draw_departure(painter, leaves, role, colour, ink)

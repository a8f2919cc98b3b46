"""The two items that draw every row: the names on the left, and the bars beside them."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPen

from operator_app import marks
from operator_app.gui.theme import colours
from operator_app.gui.timeline.badges import draw_badge
from operator_app.gui.timeline.lanes import Lane, Lanes

_ONE_LINE = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
GAP_PX = 12
# Thinner rows get no alternating background.
THINNEST_BAND_PX = 4


def _within(indexes: list[int], rows: range) -> list[int]:
    """Returns those of the sorted indexes that are among these rows."""
    return indexes[bisect_left(indexes, rows.start) : bisect_left(indexes, rows.stop)]


@dataclass
class Scene:
    """What is drawn, and the geometry that both items share. Row n spans y from n to n + 1."""

    lanes: Lanes
    box: pg.ViewBox
    font: QFont
    origin_min: int = 0
    selection: Collection[int] = ()
    now_min: int | None = None
    # What the last paint wrote, and where, in each item's own pixels.
    written: dict[str, list[tuple[str, QRectF]]] = field(default_factory=dict)

    @cached_property
    def text_px(self) -> int:
        return QFontMetrics(self.font).height()

    @cached_property
    def _fonts(self) -> dict[bool, tuple[QFont, QFontMetrics]]:
        """Returns the font and its measures, by whether it is bold."""
        fonts = {}
        for bold in (False, True):
            font = QFont(self.font)
            font.setBold(bold)
            fonts[bold] = font, QFontMetrics(font)
        return fonts

    @property
    def row_px(self) -> float:
        top, bottom = self.box.viewRange()[1]
        return float(self.box.height() / (bottom - top))

    @property
    def detailed(self) -> bool:
        """Returns whether the rows are tall enough for their text."""
        return self.row_px >= self.text_px

    def visible(self) -> range:
        """Returns the indexes of the rows that are in view."""
        top, bottom = self.box.viewRange()[1]
        return range(max(0, math.floor(top)), min(len(self.lanes.rows), math.ceil(bottom)))

    def y_px(self, row: float) -> float:
        return float((row - self.box.viewRange()[1][0]) * self.row_px)

    def x_px(self, minute: int) -> float:
        left, right = self.box.viewRange()[0]
        return float((minute - self.origin_min - left) * self.box.width() / (right - left))

    def selected_rows(self) -> list[int]:
        """Returns the indexes of the selected trucks' rows, in order."""
        row_of = self.lanes.row_of
        return sorted(row_of[trip_id] for trip_id in self.selection if trip_id in row_of)

    def labelled(self) -> Iterator[tuple[Lane, float]]:
        """Yields each row that gets text, with the y of its middle in pixels.

        When the rows are too thin for text, it yields only headings, spaced so that they do not
        overlap.
        """
        rows = self.lanes.rows
        detailed = self.detailed
        row_px = self.row_px
        text_px = self.text_px
        top_px = self.y_px(0.5)
        free_px = text_px / 2
        visible = self.visible()
        for index in visible if detailed else _within(self.lanes.heading_rows, visible):
            y_px = top_px + index * row_px
            if detailed or y_px >= free_px:
                free_px = y_px + text_px + 4
                yield rows[index], y_px

    def paint_bands(self, painter: QPainter, width_px: float) -> None:
        """Paints the background of the selected rows, and of every second departure."""
        theme = colours()
        row_px = self.row_px
        top_px = self.y_px(0)
        band = QColor(theme.band)
        selected = QColor(theme.selected)
        visible = self.visible()
        if row_px >= THINNEST_BAND_PX:
            for index in visible:
                if self.lanes.rows[index].band % 2 == 0:
                    painter.fillRect(QRectF(0, top_px + index * row_px, width_px, row_px), band)
        last_px = -1
        for index in _within(self.selected_rows(), visible):
            y_px = top_px + index * row_px
            if int(y_px) != last_px:
                last_px = int(y_px)
                painter.fillRect(QRectF(0, y_px, width_px, max(row_px, 2)), selected)

    def write(
        self,
        painter: QPainter,
        item: str,
        text: str,
        x_px: float,
        y_px: float,
        room_px: float,
        colour: str,
        *,
        bold: bool = False,
    ) -> None:
        """Draws text, shortened to `room_px`, and records it in `written` under `item`."""
        font, metrics = self._fonts[bold]
        text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room_px))
        height_px = metrics.height()
        rect = QRectF(x_px, y_px - height_px / 2, metrics.horizontalAdvance(text) + 2, height_px)
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(rect, _ONE_LINE, text)
        self.written[item].append((text, rect))

    @cached_property
    def bars(self) -> dict[str, tuple[list[int], list[QRectF]]]:
        """Returns the row indexes and their bars for each colour, so that one call can draw them.

        The bars are in minutes and rows, not pixels.
        """
        bars: dict[str, tuple[list[int], list[QRectF]]] = defaultdict(lambda: ([], []))
        for index, lane in enumerate(self.lanes.rows):
            if lane.seat:
                rows, rects = bars[self.lanes.colour_of[lane.seat.trip.company]]
                wait_min = lane.departure.time_min - lane.start_min
                rows.append(index)
                rects.append(
                    QRectF(lane.start_min - self.origin_min, index + 0.25, max(wait_min, 0.1), 0.5)
                )
        return bars


class Names(pg.GraphicsWidget):  # type: ignore[misc]
    def __init__(self, drawn: Scene) -> None:
        super().__init__()
        self.drawn = drawn
        self.badge_px = self.truck_px = 0

    def paint(self, painter: QPainter, *_: object) -> None:
        scene = self.drawn
        theme = colours()
        width_px = self.width()
        scene.written["names"] = []
        painter.setClipRect(self.rect())
        scene.paint_bands(painter, width_px)
        for lane, y_px in scene.labelled():
            if lane.seat is None:
                heading = scene.lanes.heading(lane)
                scene.write(
                    painter,
                    "names",
                    heading,
                    6,
                    y_px,
                    width_px - 8,
                    theme.text,
                    bold=scene.detailed,
                )
                continue
            trip = lane.seat.trip
            initials = scene.lanes.initials[trip.company]
            colour = scene.lanes.colour_of[trip.company]
            draw_badge(painter, scene.font, QPointF(6, y_px), self.badge_px, initials, colour)
            x_px = 11 + self.badge_px
            scene.write(painter, "names", trip.truck, x_px, y_px, self.truck_px, theme.text)
            x_px += 5 + self.truck_px
            beside = scene.lanes.beside_name(trip)
            scene.write(painter, "names", beside, x_px, y_px, width_px - x_px - 4, theme.faint)


class Bars(pg.GraphicsObject):  # type: ignore[misc]
    def __init__(self, drawn: Scene, axis: pg.AxisItem) -> None:
        super().__init__()
        self.drawn = drawn
        self._axis = axis

    def boundingRect(self) -> QRectF:
        return QRectF(self.drawn.box.viewRect())

    def viewRangeChanged(self) -> None:
        self.prepareGeometryChange()

    def paint(self, painter: QPainter, *_: object) -> None:
        scene = self.drawn
        box = self.drawn.box
        scene.written["bars"] = []
        in_data = painter.transform()
        in_pixels = box.childGroup.transform().inverted()[0] * in_data
        painter.setTransform(in_pixels)
        scene.paint_bands(painter, box.width())
        self._paint_clock_lines(painter)
        if scene.detailed:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_rows(painter)
        self._paint_now(painter)
        if scene.detailed:
            return
        painter.setTransform(in_data)
        visible = scene.visible()
        for colour, (rows, rects) in scene.bars.items():
            painter.setPen(QPen(QColor(colour), 0))
            painter.setBrush(QColor(colour))
            painter.drawRects(
                rects[bisect_left(rows, visible.start) : bisect_left(rows, visible.stop)]
            )

    def _paint_clock_lines(self, painter: QPainter) -> None:
        scene = self.drawn
        theme = colours()
        box = self.drawn.box
        painter.setPen(QPen(QColor(theme.line), 0, Qt.PenStyle.DotLine))
        for value in self._axis.tickValues(*box.viewRange()[0], box.width())[0][1]:
            x_px = scene.x_px(scene.origin_min + value)
            painter.drawLine(QLineF(x_px, 0, x_px, box.height()))

    def _paint_now(self, painter: QPainter) -> None:
        """Draws the line at the present time, with a gap at each label that it would cross."""
        scene = self.drawn
        box = self.drawn.box
        if scene.now_min is None:
            return
        x_px = scene.x_px(scene.now_min)
        if not 0 <= x_px <= box.width():
            return
        painter.setPen(QPen(QColor(colours().bad), 1.5, Qt.PenStyle.DashLine))
        crossed = [
            label
            for _, label in scene.written["bars"]
            if label.left() - 3 < x_px < label.right() + 3
        ]
        tops = [0, *(label.bottom() + 2 for label in crossed)]
        bottoms = [*(label.top() - 2 for label in crossed), box.height()]
        for top, bottom in zip(tops, bottoms, strict=True):
            if bottom - top > 2:
                painter.drawLine(QLineF(x_px, top, x_px, bottom))

    def _paint_rows(self, painter: QPainter) -> None:
        """Draws each truck's marks and text, and a line from each follower to the truck ahead."""
        scene = self.drawn
        theme = colours()
        width_px = self.drawn.box.width()
        rows = list(scene.labelled())
        painter.setPen(QPen(QColor(theme.faint), 1))
        for lane, y_px in rows:
            if lane.seat and lane.seat.role == "follower":
                x_px = scene.x_px(lane.departure.time_min)
                painter.drawLine(QLineF(x_px, y_px - scene.row_px, x_px, y_px))
        for lane, y_px in rows:
            leaves = QPointF(scene.x_px(lane.departure.time_min), y_px)
            role = lane.seat.role if lane.seat else ""
            if lane.seat:
                colour = QColor(scene.lanes.colour_of[lane.seat.trip.company])
                ready = QPointF(max(scene.x_px(lane.start_min), -GAP_PX), y_px)
                marks.draw_trip(painter, ready, leaves, role, colour, theme.text, theme.base)
            x_px = leaves.x() + GAP_PX
            if not 0 <= x_px < width_px:
                continue
            if text := scene.lanes.beside(lane):
                ink = theme.text if role in ("leader", "follower") else theme.faint
                room_px = width_px if lane.seat else width_px - x_px
                scene.write(painter, "bars", text, x_px, y_px, room_px, ink, bold=role == "leader")

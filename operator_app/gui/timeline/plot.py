"""The timeline's plot: moving about in it, and picking trucks."""

import math
from bisect import bisect_left
from collections.abc import Collection
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QToolTip

from operator_app.gui.formats import tooltip
from operator_app.gui.theme import colours
from operator_app.gui.timeline.badges import badge_px
from operator_app.gui.timeline.chart import Bars, Names, Scene
from operator_app.gui.timeline.clock_axis import ClockAxis
from operator_app.gui.timeline.lanes import NO_LANES, Lane, Lanes

SHORTEST_SPAN_MIN = 8
ZOOM_STEP = 1.3
LEFT_MARGIN_PX = 24


class Plot(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    """Draws the rows in time order.

    As they scroll, the time axis follows to keep their bars in view.
    """

    picked = Signal(object)
    view_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Timeline")
        self.axis = ClockAxis("top")
        self.box = pg.ViewBox(invertY=True, enableMenu=False, defaultPadding=0)
        self.drawn = Scene(NO_LANES, self.box, self.font())
        self._names = Names(self.drawn)
        self._bars = Bars(self.drawn, self.axis)
        self.ci.setContentsMargins(0, 2, 0, 0)
        self.ci.setSpacing(0)
        self.ci.addItem(self.axis, 0, 1)
        self.ci.addItem(self._names, 1, 0)
        self.ci.addItem(self.box, 1, 1)
        self.box.addItem(self._bars, ignoreBounds=True)
        self.box.disableAutoRange()
        self.axis.linkToView(self.box)
        self.axis.setHeight(self.fontMetrics().height() + 8)
        self.working_row_px = self.fontMetrics().height() + 4.0
        self._row_px = self.working_row_px
        self.box.sigRangeChanged.connect(self._on_range)
        self.box.sigResized.connect(self._on_resize)
        self.scene().sigMouseClicked.connect(self._on_click)

    @property
    def top_row(self) -> float:
        return float(self.box.viewRange()[1][0])

    @property
    def rows_in_view(self) -> float:
        return float(max(self.box.height(), 1) / self._row_px)

    def show_lanes(self, lanes: Lanes) -> None:
        origin_min = min(lanes.start_mins, default=0)
        top_row = self.top_row if lanes.day == self.drawn.lanes.day else 0
        self.drawn = replace(self.drawn, lanes=lanes, origin_min=origin_min)
        self._names.drawn = self._bars.drawn = self.drawn
        self.axis.set_clock(origin_min, lanes.timezone)
        self._fit_names()
        last_min = lanes.rows[-1].departure.time_min - origin_min if lanes.rows else 0
        # The view may pan past either end by the day's length and half an hour.
        margin_min = 30 + last_min
        self.box.setLimits(xMin=-margin_min, xMax=last_min + 2 * margin_min, minXRange=2, yMin=0)
        self._row_px = max(self._row_px, self._thinnest_row_px())
        self.scroll_to(top_row)
        self.redraw()

    def show_selection(self, trip_ids: Collection[int]) -> None:
        """Marks these trucks, and scrolls to the first if none of them is in view."""
        self.drawn.selection = trip_ids
        rows = self.drawn.selected_rows()
        top = self.top_row
        count = self.rows_in_view
        if rows and not any(top <= row <= top + count - 1 for row in rows):
            self.scroll_to(round(min(rows) - count / 3))
        self.redraw()

    def show_now(self, now_min: int) -> None:
        self.drawn.now_min = now_min
        self.redraw()

    def redraw(self) -> None:
        self._names.update()
        self._bars.update()

    def restyle(self) -> None:
        theme = colours()
        self.setBackground(theme.base)
        self.axis.setPen(theme.line)
        self.axis.setTextPen(theme.text)

    def scroll_to(self, top_row: float) -> None:
        count = self.rows_in_view
        rows = self.drawn.lanes.rows
        top_row = max(0.0, min(top_row, len(rows) - count))
        self.box.setLimits(yMax=max(len(rows), count))
        in_view = slice(int(top_row), math.ceil(top_row + count))
        self.box.setRange(
            xRange=self._time_span(in_view), yRange=(top_row, top_row + count), padding=0
        )

    def zoom(self, factor: float) -> None:
        """Multiplies the rows' height by `factor`, within limits.

        A factor above 1 zooms in, and 0 shows every row.
        """
        middle = self.top_row + self.rows_in_view / 2 if self.top_row else None
        row_px = max(self._row_px * factor, self._thinnest_row_px())
        self._row_px = min(row_px, 1.7 * self.working_row_px)
        self.scroll_to(0 if middle is None else middle - self.rows_in_view / 2)

    def zoom_to_work(self) -> None:
        """Zooms to the usual row height, at which every row's text can be read."""
        self.zoom(self.working_row_px / self._row_px)

    def show_times(self, left: float, right: float) -> None:
        """Shows this range of minutes after the origin, scrolled to its first departure."""
        rows = self.drawn.lanes.rows
        origin_min = self.drawn.origin_min
        self.scroll_to(
            bisect_left(rows, origin_min + left, key=lambda lane: lane.departure.time_min)
        )
        self.box.setXRange(left, right, padding=0)

    def lane_at(self, point: QPoint) -> Lane | None:
        row = math.floor(self.box.mapSceneToView(self.mapToScene(point)).y())
        return self.drawn.lanes.rows[row] if row in self.drawn.visible() else None

    def wheelEvent(self, event: QWheelEvent) -> None:
        sideways = event.angleDelta().x() / 120
        upward = event.angleDelta().y() / 120
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(ZOOM_STEP**upward)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.box.scaleBy(x=ZOOM_STEP ** -(upward or sideways), y=1)
        elif abs(sideways) > abs(upward):
            self.box.translateBy(x=-sideways * self.box.viewRect().width() / 10, y=0)
        else:
            self.scroll_to(self.top_row - upward * max(3, self.rows_in_view / 8))
        event.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        page = int(self.rows_in_view)
        steps = {
            Qt.Key.Key_Up: -1,
            Qt.Key.Key_Down: 1,
            Qt.Key.Key_PageUp: -page,
            Qt.Key.Key_PageDown: page,
        }
        step = steps.get(Qt.Key(event.key()))
        trip_ids = list(self.drawn.lanes.row_of)
        if step is None or not trip_ids:
            event.ignore()
            return
        selected = (i for i, trip_id in enumerate(trip_ids) if trip_id in self.drawn.selection)
        current = next(selected, None)
        target = 0 if current is None else current + step
        target = max(0, min(target, len(trip_ids) - 1))
        self.picked.emit(frozenset({trip_ids[target]}))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            super().mousePressEvent(event)
            return
        trip_ids = self._trips_at(event.position().toPoint())
        if not trip_ids.issubset(self.drawn.selection):
            # The menu that opens acts on what was clicked.
            self.picked.emit(trip_ids)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            lane = self.lane_at(event.pos())
            text = self.drawn.lanes.hover_text(lane) if lane else ""
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return bool(super().viewportEvent(event))

    def _thinnest_row_px(self) -> float:
        """Returns the row height at which all rows fit, but at most the usual height."""
        all_rows_px = max(self.box.height(), 1) / (len(self.drawn.lanes.rows) or 1)
        return float(min(self.working_row_px, all_rows_px))

    def _time_span(self, rows: slice) -> tuple[float, float]:
        """Returns the range, in minutes after the origin, that fits these rows' bars and text."""
        lanes = self.drawn.lanes
        start_mins = lanes.start_mins[rows]
        if not start_mins:
            return 0, SHORTEST_SPAN_MIN
        first = min(start_mins) - self.drawn.origin_min
        last = max(lanes.leaving_mins[rows]) - self.drawn.origin_min
        text_px = self.fontMetrics().horizontalAdvance("+00,000.00 leads") * 1.15 + LEFT_MARGIN_PX
        width_px = max(self.box.width(), 2 * text_px)
        if lanes.has_legs:
            text_px += self.fontMetrics().horizontalAdvance(" later · 000 of 000 km")
            width_px = max(width_px, text_px + 3 * LEFT_MARGIN_PX)
        min_per_px = max(last - first, SHORTEST_SPAN_MIN) / (width_px - text_px - LEFT_MARGIN_PX)
        left = first - LEFT_MARGIN_PX * min_per_px
        return left, left + width_px * min_per_px

    def _fit_names(self) -> None:
        """Makes the column of names as wide as its texts need, within limits."""
        trips = [lane.seat.trip for lane in self.drawn.lanes.rows if lane.seat]

        def widest_px(names: set[str], most_px: int) -> int:
            longest = sorted(names, key=len)[-40:]
            return min(
                max(map(self.fontMetrics().horizontalAdvance, longest), default=0) + 4, most_px
            )

        self._names.truck_px = widest_px({trip.truck for trip in trips}, 160)
        beside_px = widest_px(set(map(self.drawn.lanes.beside_name, trips)), 200)
        self._names.badge_px = badge_px(self.font(), self.drawn.lanes.initials.values())
        names_px = self._names.badge_px + self._names.truck_px + beside_px
        least_px = 230 if self.drawn.lanes.has_legs else 190
        self._names.setFixedWidth(max(least_px, 22 + names_px))

    def _on_range(self) -> None:
        self._names.update()
        self.view_changed.emit()

    def _on_resize(self) -> None:
        self.scroll_to(self.top_row)

    def _trips_at(self, point: QPoint) -> frozenset[int]:
        """Returns the trip ids under the pointer: one for a truck's row, and all for a heading."""
        lane = self.lane_at(point)
        if lane is None:
            return frozenset()
        if lane.seat:
            return frozenset({lane.seat.trip.id})
        return frozenset(trip.id for trip in lane.departure.trips)

    def _on_click(self, event: pg.GraphicsScene) -> None:
        trip_ids = self._trips_at(self.mapFromScene(event.scenePos()))
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            trip_ids ^= frozenset(self.drawn.selection)
        self.picked.emit(trip_ids)

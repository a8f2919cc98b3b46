"""The whole day in a strip, with the part in view marked."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtGui import QColor

from operator_app.gui.theme import colours
from operator_app.gui.timeline.clock_axis import ClockAxis
from operator_app.gui.timeline.lanes import Lanes

BINS = 150


class Overview(pg.PlotWidget):  # type: ignore[misc]
    """Shows the day's departures as a histogram.

    `moved` carries the range that the user drags or clicks to, in minutes after the origin.
    """

    moved = Signal(float, float)

    def __init__(self) -> None:
        self.axis = ClockAxis("bottom")
        super().__init__(axisItems={"bottom": self.axis}, enableMenu=False)
        self.setAccessibleName("Whole day")
        self.setToolTip("Departures over the whole day. Drag or click to move the timeline.")
        self.setFixedHeight(26 + self.fontMetrics().height() + 6)
        self.hideAxis("left")
        self.hideButtons()
        self.setMouseEnabled(x=False, y=False)
        self._bars = pg.BarGraphItem(x0=[], width=1, height=[], pen=pg.mkPen(None))
        self.region = pg.LinearRegionItem()
        self.addItem(self._bars)
        self.addItem(self.region, ignoreBounds=True)
        self._following = False
        self.region.sigRegionChanged.connect(self._on_drag)
        self.scene().sigMouseClicked.connect(self._on_click)

    def show_lanes(self, lanes: Lanes, origin_min: int) -> None:
        self.axis.set_clock(origin_min, lanes.timezone)
        times = np.array(
            [lane.departure.time_min - origin_min for lane in lanes.rows if lane.seat] or [0]
        )
        width_min = int(times.max()) // BINS + 1
        counts = np.bincount(times // width_min) if lanes.rows else np.zeros(1, dtype=int)
        starts = np.arange(len(counts)) * width_min - 0.5
        # The square root keeps a lone truck's bar visible beside that of a whole ferry's trucks.
        self._bars.setOpts(x0=starts, width=0.8 * width_min, height=np.sqrt(counts))
        margin_min = max(5, 0.04 * times.max())
        self.setRange(
            xRange=(-margin_min, times.max() + margin_min),
            yRange=(0, np.sqrt(counts.max()) or 1),
            padding=0,
        )

    def follow(self, left: float, right: float) -> None:
        """Marks this range as the part in view, unless the user is dragging the mark."""
        if not (self.region.moving or any(line.moving for line in self.region.lines)):
            self._following = True
            self.region.setRegion((left, right))
            self._following = False

    def restyle(self) -> None:
        theme = colours()
        self.setBackground(theme.base)
        self.axis.setPen(theme.line)
        self.axis.setTextPen(theme.faint)
        self._bars.setOpts(brush=theme.faint)
        tint = QColor(theme.accent)
        tint.setAlpha(50)
        self.region.setBrush(tint)
        self.region.setHoverBrush(tint)
        for line in self.region.lines:
            line.setPen(theme.accent)

    def _on_drag(self) -> None:
        if not self._following:
            self.moved.emit(*self.region.getRegion())

    def _on_click(self, event: pg.GraphicsScene) -> None:
        left, right = self.region.getRegion()
        middle = self.getViewBox().mapSceneToView(event.scenePos()).x()
        self.moved.emit(middle - (right - left) / 2, middle + (right - left) / 2)

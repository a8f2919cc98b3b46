"""The timeline with its route filter, zoom buttons, overview and legend."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtWidgets import QScrollBar, QStackedLayout, QWidget

from core.plans import Departure, seats_of
from operator_app.gui.parts.widgets import (
    STRETCH,
    Label,
    choice_box,
    column,
    fill_choices,
    panel,
    row,
    tool_button,
)
from operator_app.gui.timeline.lanes import NO_LANES, Lanes, lanes_of
from operator_app.gui.timeline.legend import Legend
from operator_app.gui.timeline.overview import Overview
from operator_app.gui.timeline.plot import ZOOM_STEP, Plot
from operator_app.reports.leg_report import is_plain

_HINT_PAGE = 0
_DRAWING_PAGE = 1


class Timeline(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._departures: Sequence[Departure] = ()
        self._lanes = NO_LANES
        self.plot = Plot()
        self.overview = Overview()
        self.legend = Legend()
        self.routes = choice_box("Route shown", 12)
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical)
        self.scroll_bar.setAccessibleName("Timeline rows")
        self.hint = Label(
            "Press Plan departures to see who leaves when, and behind whom.", "faint", wrap=True
        )
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)

        plot_row = row(self.plot, self.scroll_bar, grow=self.plot)
        plot_row.setSpacing(0)
        drawing = column(plot_row, self.overview, self.legend, grow=plot_row)
        drawing.setSpacing(2)
        self._pages = QStackedLayout()
        self._pages.addWidget(self.hint)
        self._pages.addWidget(panel(drawing))
        tools = row(
            Label("Timeline", "heading"),
            self.routes,
            STRETCH,
            tool_button("−", "Zoom out (Ctrl+wheel)", self.zoom_out),
            tool_button("+", "Zoom in (Ctrl+wheel)", self.zoom_in),
            tool_button("Whole day", "Show every departure", self.show_whole_day),
            tool_button(
                "Close up", "Zoom to where each payment can be read", self.plot.zoom_to_work
            ),
        )
        self.setLayout(column(tools, self._pages, grow=self._pages))

        self.routes.currentIndexChanged.connect(self._show_route)
        self.scroll_bar.valueChanged.connect(self.plot.scroll_to)
        self.plot.view_changed.connect(self._follow_plot)
        self.overview.moved.connect(self.plot.show_times)
        self._restyle()

    def show_departures(
        self,
        departures: Sequence[Departure],
        colour_of: Mapping[str, str],
        status_of: Mapping[int, str],
        timezone: str,
        day: date | None,
    ) -> None:
        self._departures = departures
        has_legs = not all(map(is_plain, departures))
        self._lanes = Lanes([], colour_of, status_of, timezone, day, has_legs)
        names = sorted({seat.trip.route.destination for seat in seats_of(departures)})
        routes = [("All routes", None), *((name or "No destination", name) for name in names)]
        fill_choices(self.routes, routes, self.routes.currentData())
        self.routes.setEnabled(self.routes.count() > 2)
        self.legend.show_companies(colour_of)
        self._pages.setCurrentIndex(_DRAWING_PAGE if departures else _HINT_PAGE)
        self._show_route()

    def zoom_in(self) -> None:
        self.plot.zoom(ZOOM_STEP)

    def zoom_out(self) -> None:
        self.plot.zoom(1 / ZOOM_STEP)

    def show_whole_day(self) -> None:
        self.plot.zoom(0)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._restyle()
        super().changeEvent(event)

    def _restyle(self) -> None:
        self.plot.restyle()
        self.overview.restyle()

    def _show_route(self) -> None:
        lanes = replace(self._lanes, rows=lanes_of(self._departures, self.routes.currentData()))
        self.plot.show_lanes(lanes)
        self.overview.show_lanes(lanes, self.plot.drawn.origin_min)
        self._follow_plot()

    def _follow_plot(self) -> None:
        """Moves the scroll bar and the overview's mark to match what the plot shows."""
        plot = self.plot
        with QSignalBlocker(self.scroll_bar):
            self.scroll_bar.setRange(
                0, max(0, math.ceil(len(plot.drawn.lanes.rows) - plot.rows_in_view))
            )
            self.scroll_bar.setPageStep(int(plot.rows_in_view))
            self.scroll_bar.setValue(math.ceil(plot.top_row))
        self.overview.follow(*plot.box.viewRange()[0])

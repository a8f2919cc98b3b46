"""The paper's two plots, with confidence bands."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel, QWidget

from core.models import MODELS
from core.study import Estimate, Point, Setup
from operator_app.files.writing.atomic import write_atomically
from operator_app.gui.parts.charts import GAP, MARKERS, Chart, key_html
from operator_app.gui.parts.widgets import Label, column, row
from operator_app.gui.theme import MODEL_COLOURS
from operator_app.reports.study_report import caption

PICTURE_PX = 1300, 560


class StudyPlots(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.utility = Chart("Mean utility", "Mean utility a truck", "Trucks")
        self.followers = Chart("Followers", "Followers, % of trucks", "Trucks")
        for chart in (self.utility, self.followers):
            chart.setMouseEnabled(x=False, y=False)
        self.key = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.caption = Label(wrap=True)
        charts = row(self.utility, self.followers)
        self.setLayout(column(charts, self.key, self.caption, grow=charts))

    def show_points(self, setup: Setup, points: Sequence[Point]) -> None:
        self.utility.clear()
        self.followers.clear()
        self.utility.set_title("left", f"Mean utility a truck, {setup.terms.currency}")
        has_both_methods = len(setup.methods) > 1
        key_entries = []
        for (name, method), series in groupby(points, key=lambda each: (each.model, each.method)):
            dashed = has_both_methods and method == "paper"
            if dashed and not MODELS[name].has_methods:
                continue
            marker, symbol = MARKERS[list(MODELS).index(name) % len(MARKERS)]
            model_points = list(series)
            colour = MODEL_COLOURS[name]
            _plot(
                self.utility, [each.utility for each in model_points], 100, colour, marker, dashed
            )
            _plot(
                self.followers,
                [point.followers_percent for point in model_points],
                1,
                colour,
                marker,
                dashed,
            )
            if not dashed:
                key_entries.append((symbol, colour, MODELS[name].title))
        methods = {"best": "our search", "paper": "the paper's algorithm"}
        lines = [
            f"{line} {methods[each]}"
            for line, each in zip(("Solid:", "Dashed:"), setup.methods, strict=False)
        ]
        self.key.setText(f"{key_html(key_entries)} {GAP}{'. '.join(lines)}.")
        self.caption.say(caption(setup), "faint")


def write_picture(path: Path, setup: Setup, points: Sequence[Point]) -> None:
    plots = StudyPlots()
    buffer = QBuffer()
    plots.setContentsMargins(10, 10, 10, 10)
    plots.show_points(setup, points)
    plots.resize(*PICTURE_PX)
    # The first painting settles how wide the axes are.
    plots.grab()
    plots.grab().save(buffer, "PNG")
    write_atomically(path, bytes(buffer.data().data()))


def _plot(
    chart: Chart, estimates: Sequence[Estimate], unit: int, colour: str, marker: str, dashed: bool
) -> None:
    """Draws the means for 1, 2, 3… trucks in their confidence band, each divided by `unit`."""
    trucks = list(range(1, len(estimates) + 1))
    means = [estimate.mean / unit for estimate in estimates]
    edges = (
        pg.PlotCurveItem(
            trucks,
            [
                max(0, estimate.mean + side * (estimate.margin or 0)) / unit
                for estimate in estimates
            ],
        )
        for side in (-1, 1)
    )
    shade = QColor(colour)
    shade.setAlpha(36)
    chart.addItem(pg.FillBetweenItem(*edges, brush=shade))
    pen = pg.mkPen(colour, width=2, style=Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
    chart.plot(trucks, means, pen=pen)
    # Markers tell the models apart without colour, and a dozen on a line are enough.
    step = len(trucks) // 12 + 1
    fill = None if dashed else colour
    chart.plot(
        trucks[::-step],
        means[::-step],
        pen=None,
        symbol=marker,
        symbolSize=8,
        symbolBrush=fill,
        symbolPen=colour,
    )

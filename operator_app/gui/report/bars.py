"""One of the report's charts, in the window."""

import math

import pyqtgraph as pg
from PySide6.QtCore import Qt

from operator_app.gui.parts.charts import Chart
from operator_app.reports.scheme.charts import BAR_COLOUR, Bars

MOST_DAY_LABELS = 5
NAME_WIDTH_PX = 280
# A chart of fewer bars is as wide as one of this many, so that a lone bar does not fill it.
FEWEST_SLOTS = 4


def bar_chart(bars: Bars) -> Chart:
    chart = Chart(bars.title, "", "")
    chart.setMouseEnabled(x=False, y=False)
    values = [float(value) for value in bars.values]
    places = list(range(len(values)))
    spare = max(FEWEST_SLOTS - len(values), 0) / 2 + 0.6
    place_range = -spare, places[-1] + spare
    value_range = 1.08 * min(0, *values), 1.08 * max(1, *values)
    look = {"brush": BAR_COLOUR, "pen": pg.mkPen(None)}
    if bars.horizontal:
        elide = chart.fontMetrics().elidedText
        names = [elide(name, Qt.TextElideMode.ElideMiddle, NAME_WIDTH_PX) for name in bars.labels]
        chart.addItem(pg.BarGraphItem(x0=0, x1=values, y=places, height=0.7, **look))
        chart.invertY()
        chart.showGrid(x=True, y=False)
        axis = chart.getAxis("left")
        axis.setTicks([list(enumerate(names))])
        axis.setWidth(max(map(chart.fontMetrics().horizontalAdvance, names)) + 16)
        chart.setRange(xRange=value_range, yRange=place_range, padding=0.02)
    else:
        chart.addItem(pg.BarGraphItem(x=places, y0=0, y1=values, width=0.75, **look))
        every = math.ceil(len(values) / MOST_DAY_LABELS)
        chart.getAxis("bottom").setTicks([list(enumerate(bars.labels))[every // 2 :: every]])
        chart.setRange(xRange=place_range, yRange=value_range, padding=0.02)
    return chart

"""A bar for each model."""

from collections.abc import Mapping

import pyqtgraph as pg
from PySide6.QtCore import Qt

from core.comparison import StandAlone
from core.models import MODELS
from operator_app.gui.formats import money_text
from operator_app.gui.parts.charts import Chart
from operator_app.gui.theme import MODEL_COLOURS, colours


class ModelBars(Chart):
    def __init__(self, name: str) -> None:
        self._nets: Mapping[str, int] = {}
        self._by_itself: StandAlone | None = None
        super().__init__(name, "", name)
        self.setMouseEnabled(x=False, y=False)
        self.showGrid(y=False)
        self.invertY()
        self.getAxis("left").setStyle(tickLength=0)
        self.getAxis("bottom").setStyle(showValues=False, tickLength=0)
        self.setMinimumSize(320, 150)

    def show_nets(self, nets: Mapping[str, int], by_itself: StandAlone | None = None) -> None:
        """Shows each model's net, given in hundredths.

        A dashed line marks `by_itself`: what the company nets with only its own trucks.
        """
        self._nets = nets
        self._by_itself = by_itself
        self.restyle()

    def restyle(self) -> None:
        """Draws the bars anew, in the present theme's colours."""
        super().restyle()
        self.clear()
        nets = self._nets
        net_by_itself = self._by_itself.net if self._by_itself else None
        theme = colours()
        self.getAxis("left").setTicks(
            [[(row, MODELS[name].title) for row, name in enumerate(nets)]]
        )
        ends = [0, *nets.values(), net_by_itself or 0]
        low = min(ends) / 100
        high = max(*ends, 100) / 100
        for row, (name, net) in enumerate(nets.items()):
            start = min(0, net) / 100
            width = abs(net) / 100
            brush = MODEL_COLOURS[name]
            self.addItem(
                pg.BarGraphItem(
                    x0=[start], width=[width], y=[row], height=0.62, brush=brush, pen=brush
                )
            )
            if self._by_itself is not None and name in self._by_itself.beats(nets):
                label = pg.TextItem(f"▼ {money_text(net)}", theme.bad, anchor=(0, 0.5))
            else:
                label = pg.TextItem(money_text(net), theme.text, anchor=(0, 0.5))
            label.setPos(max(0, net, net_by_itself or 0) / 100, row)
            self.addItem(label)
        if net_by_itself is not None:
            pen = pg.mkPen(theme.text, width=1.5, style=Qt.PenStyle.DashLine)
            self.addItem(pg.InfiniteLine(net_by_itself / 100, pen=pen))
        self.setRange(
            xRange=(low, high + 0.5 * (high - low)), yRange=(-0.6, len(nets) - 0.4), padding=0.01
        )

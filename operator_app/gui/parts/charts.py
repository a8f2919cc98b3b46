"""A plot in the window's colours, with a key that shows names as plain text."""

import html

import pyqtgraph as pg
from PySide6.QtCore import QEvent

from operator_app.gui.theme import colours

GAP = "&nbsp;" * 4


class Chart(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self, name: str, y_title: str, x_title: str, **axes: pg.AxisItem) -> None:
        self._titles = {"left": y_title, "bottom": x_title}
        super().__init__(axisItems=axes, enableMenu=False)
        self.setAccessibleName(name)
        self.setAntialiasing(True)
        self.hideButtons()
        self.getPlotItem().setContentsMargins(4, 10, 14, 4)
        self.showGrid(y=True, alpha=0.25)
        self.restyle()

    def set_title(self, side: str, title: str) -> None:
        self._titles[side] = title
        self.restyle()

    def restyle(self) -> None:
        """Applies the present theme's colours and the axes' titles."""
        theme = colours()
        self.setBackground(theme.base)
        for side, title in self._titles.items():
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.faint)
            axis.setTextPen(theme.text)
            axis.setStyle(maxTickLevel=1)
            axis.setLabel(html.escape(title), color=theme.text)
            axis.showLabel(bool(title))

    def changeEvent(self, event: QEvent) -> None:
        # The event can come while the widget is being built, before it has its plot.
        if event.type() == QEvent.Type.PaletteChange and vars(self).get("plotItem"):
            self.restyle()
        super().changeEvent(event)


def key_html(entries: list[tuple[str, str, str]]) -> str:
    """Returns a chart's key as HTML, from each series' symbol, colour and name."""
    return f" {GAP}".join(
        '<span style="color: '
        f'{colour}">{symbol}</span>&nbsp;{html.escape(name).replace(" ", "&nbsp;")}'
        for symbol, colour, name in entries
    )


# pyqtgraph's name for a marker, and a character that looks like it.
MARKERS = (("o", "●"), ("s", "■"), ("t1", "▲"), ("d", "◆"), ("t", "▼"), ("star", "★"))

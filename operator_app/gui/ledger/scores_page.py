"""The Scores view: each truck's and company's score, and how it has moved."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import UTC, date, datetime, time

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QTabWidget

from core.money import POINT, points
from core.names import name_key
from core.roster import KnownTruck
from operator_app.desk import accounts
from operator_app.gui.parts.charts import MARKERS, Chart, key_html
from operator_app.gui.parts.page import LazyPage
from operator_app.gui.parts.tables import TableView
from operator_app.gui.parts.widgets import Label, column, filter_box, panel, row, splitter
from operator_app.gui.session import Session
from operator_app.gui.theme import SERIES
from operator_app.reports.ledger_report import scores_table
from operator_app.reports.table import Heading, Table

History = list[tuple[date, int]]
DAY_S = 24 * 3600


class ScoresPage(LazyPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._trucks_of: dict[str, list[KnownTruck]] = {}
        self.by_truck = TableView("Scores by truck")
        self.by_company = TableView("Scores by company")
        tabs = QTabWidget(documentMode=True)
        tabs.addTab(self.by_truck, "By truck")
        tabs.addTab(self.by_company, "By company")
        self.chart = Chart(
            "Score over time",
            "Score at the end of the day",
            "",
            bottom=pg.DateAxisItem(utcOffset=0),
        )
        self.chart.setMouseEnabled(y=False)
        self.chart.getViewBox().setAutoVisible(y=True)
        self.key = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.chart_title = Label("", "heading", wrap=True)
        self.filter = filter_box("Find a truck or company", self._filter)

        rule = Label(
            "In the Score system the lowest score leads. Leading earns points, and following "
            "spends them.",
            "faint",
            wrap=True,
        )
        left = panel(column(self.filter, tabs, grow=tabs))
        top = row(rule, self.progress, grow=rule)
        right = panel(column(top, self.chart_title, self.chart, self.key, grow=self.chart))
        panes = splitter("scores", Qt.Orientation.Horizontal, (left, 420), (right, 900))
        self.setLayout(column(self.notice, panes, grow=panes, margin=8))

        self.by_truck.picked.connect(self._plot_trucks)
        self.by_company.picked.connect(self._plot_companies)
        session.ledger_changed.connect(self.reload)

    def load(self) -> None:
        desk = self.session.desk
        self.runner.start(
            "Reading…", lambda _: accounts.truck_scores(desk), self._show, self.refuse
        )

    def _filter(self, text: str) -> None:
        self.by_truck.rows.set_filter(text)
        self.by_company.rows.set_filter(text)

    def _show(self, trucks: Sequence[KnownTruck]) -> None:
        self._trucks_of = defaultdict(list)
        for truck in trucks:
            self._trucks_of[truck.company].append(truck)
        companies = sorted(self._trucks_of, key=name_key)
        rows = []
        for name in companies:
            fleet = self._trucks_of[name]
            rows.append((name, len(fleet), points(sum(truck.score for truck in fleet))))
        headings = [Heading("Company"), Heading("Trucks", "count"), Heading("Score", "points")]
        self.by_truck.rows.show_table(scores_table(trucks), [truck.name for truck in trucks])
        self.by_company.rows.show_table(Table("", headings, rows), companies)
        self._plot_highest()
        if not trucks:
            self.notice.say("There are no scores yet. A truck gets one with its first booking.")

    def _plot_highest(self) -> None:
        """Plots the companies with the highest scores, which is what shows with none selected."""
        fleets = self._trucks_of
        ranked = sorted(fleets, key=lambda name: -sum(truck.score for truck in fleets[name]))
        title = "Every company"
        if len(ranked) > len(MARKERS):
            title = (
                f"The {len(MARKERS)} of {len(ranked):,} companies with the highest scores. Select "
                "trucks or companies to see others."
            )
        self._plot(self._fleets(ranked[: len(MARKERS)]), title if ranked else "")

    def _plot_trucks(self, trucks: Collection[str]) -> None:
        self._plot_selected({name: [name] for name in trucks}, "trucks")

    def _plot_companies(self, companies: Collection[str]) -> None:
        self._plot_selected(self._fleets(companies), "companies")

    def _fleets(self, companies: Collection[str]) -> dict[str, list[str]]:
        return {name: [truck.name for truck in self._trucks_of[name]] for name in companies}

    def _plot_selected(self, groups: dict[str, list[str]], noun: str) -> None:
        if not groups:
            self._plot_highest()
        elif len(groups) > len(MARKERS):
            title = f"The first {len(MARKERS)} by name of the {len(groups):,} selected {noun}"
            self._plot(groups, title)
        else:
            self._plot(groups, f"The selected {noun}")

    def _plot(self, groups: dict[str, list[str]], title: str) -> None:
        """Plots a line for each group of truck names, for as many groups as there are markers."""
        desk = self.session.desk
        names = sorted(groups, key=name_key)[: len(MARKERS)]
        self.chart_title.say(title, "heading")
        self.runner.start(
            "Reading…",
            lambda _: {name: accounts.score_history(desk, groups[name]) for name in names},
            self._draw,
            self.refuse,
        )

    def _draw(self, histories: dict[str, History]) -> None:
        self.chart.clear()
        key_entries = []
        all_days_s = []
        for (name, history), colour, (marker, symbol) in zip(
            histories.items(), SERIES, MARKERS, strict=False
        ):
            if history:
                days_s = [datetime.combine(day, time(), UTC).timestamp() for day, _ in history]
                scores = [score / POINT for _, score in history]
                pen = pg.mkPen(colour, width=2)
                self.chart.plot(
                    days_s,
                    scores,
                    pen=pen,
                    symbol=marker,
                    symbolBrush=colour,
                    symbolPen=None,
                    symbolSize=8,
                )
                key_entries.append((symbol, colour, name))
                all_days_s += days_s
        if all_days_s:
            self.chart.setXRange(
                min(all_days_s) - 3 * DAY_S, max(all_days_s) + 3 * DAY_S, padding=0.02
            )
            self.chart.enableAutoRange(y=True)
        span = ""
        if all_days_s:
            first_day = datetime.fromtimestamp(min(all_days_s), UTC).date()
            last_day = datetime.fromtimestamp(max(all_days_s), UTC).date()
            span = f"{first_day} to {last_day}"
        self.chart.set_title("bottom", span)
        self.chart.getAxis("bottom").setStyle(showValues=bool(all_days_s))
        self.key.setText(
            key_html(key_entries) or "Select trucks or companies that have earned or spent points."
        )

"""The dialog of the report on the scheme."""

from PySide6.QtWidgets import QGridLayout, QTabWidget, QWidget

from core.errors import Refusal
from core.periods import Period
from core.scheme.figures import Outcome
from operator_app.desk import scheme
from operator_app.files.writing.scheme.saving import REPORT_FORMATS, write_report
from operator_app.gui.dialogs import Form, file_to_save, wait_for
from operator_app.gui.parts.tables import TableView
from operator_app.gui.parts.widgets import (
    DayEdit,
    Label,
    attempt,
    button,
    column,
    fit_to_screen,
    panel,
    row,
)
from operator_app.gui.report.bars import bar_chart
from operator_app.gui.session import Session
from operator_app.gui.tasks import ProgressStrip, Runner
from operator_app.reports.scheme import journal_report, outcome_report
from operator_app.reports.scheme.charts import charts
from operator_app.reports.table import Table

_TABLE_TITLES = "By week", "By company", "Journal", "Balances"


class ReportForm(Form):
    """Works the report out anew whenever its range changes."""

    def __init__(self, parent: QWidget, session: Session, period: Period) -> None:
        super().__init__(parent, "Report", "Save…")
        self.cancel_button.setText("Close")
        self.set_enter_accepts(False)
        self._desk = session.desk
        self.outcome: Outcome | None = None
        self.runner = Runner(self)
        self.first, self.last = DayEdit("First day"), DayEdit("Last day")
        self.first.day, self.last.day = period.first, period.last
        self.status = Label()
        self.headline = Label(wrap=True)
        self.summary = Label(wrap=True)
        self._charts = QGridLayout()
        self.tabs = QTabWidget()
        self.tabs.addTab(panel(self._charts), "Charts")
        self.tables = {title: TableView(title) for title in _TABLE_TITLES}
        for title, view in self.tables.items():
            is_journal = title in ("Journal", "Balances")
            method = journal_report.METHOD if is_journal else outcome_report.METHOD
            note = Label(method, "faint", wrap=True)
            self.tabs.addTab(panel(column(view, note, grow=view, margin=6)), title)
        days = Label("From"), self.first, Label("to"), self.last, button("Refresh", self.refresh)
        self.arrange(
            row(*days, self.status, ProgressStrip(self.runner), grow=self.status),
            self.headline,
            self.summary,
            self.tabs,
            grow=self.tabs,
        )
        fit_to_screen(self, 1240, 700)
        self.first.dateChanged.connect(self.refresh)
        self.last.dateChanged.connect(self.refresh)
        self.finished.connect(self.runner.close)
        self.refresh()

    def refresh(self) -> None:
        self.runner.cancel()
        self._clear()
        try:
            period = Period(self.first.day, self.last.day)
        except Refusal as refusal:
            self._refuse(refusal)
            return
        self.runner.start(
            "Adding up…",
            lambda watch: scheme.outcome(self._desk, period, watch),
            self._show,
            self._refuse,
        )

    def accept(self) -> None:
        """Saves the report that is shown. Unlike other forms, this one stays open."""
        attempt(self, self._save)

    def _save(self) -> None:
        outcome = self.outcome
        if outcome is None:
            return
        path = file_to_save(self, "Save report", f"Report {outcome.period}", REPORT_FORMATS)
        wait_for(self, "Saving…", lambda watch: write_report(path, outcome, watch))
        self.status.say(f"Saved {path.name}.", "good")

    def _clear(self) -> None:
        """Figures must not stand beside a range that they are not for."""
        self.outcome = None
        self.ok_button.setEnabled(False)
        self.status.say("")
        self.headline.say("Not added up yet.", "faint")
        self.summary.say("")
        for view in self.tables.values():
            view.rows.show_table(Table("", [], []))
        while item := self._charts.takeAt(0):
            if chart := item.widget():
                chart.hide()
                chart.deleteLater()

    def _refuse(self, refusal: Refusal) -> None:
        self.headline.say(str(refusal), "bad")

    def _show(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.ok_button.setEnabled(True)
        self.headline.say(outcome_report.headline(outcome), "heading")
        self.summary.say("\n".join(outcome_report.sentences(outcome)))
        for table in (
            outcome_report.weeks_table(outcome),
            outcome_report.companies_table(outcome),
            journal_report.journal_table(outcome.journal),
            journal_report.balances_table(outcome.journal),
        ):
            self.tables[table.title].rows.show_table(table)
        for index, bars in enumerate(charts(outcome)):
            chart = bar_chart(bars)
            titled = panel(column(Label(bars.title), chart, grow=chart))
            self._charts.addWidget(titled, *divmod(index, 2))

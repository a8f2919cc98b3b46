"""The Compare view as a whole."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QPushButton

from core.comparison import Comparison, compare
from core.errors import Refusal
from core.models import MODELS
from operator_app.desk.stopwatch import limited
from operator_app.gui.compare.bars import ModelBars
from operator_app.gui.dialogs import confirm
from operator_app.gui.formats import money_text
from operator_app.gui.parts.grid import GridView
from operator_app.gui.parts.page import LazyPage
from operator_app.gui.parts.tables import TableView
from operator_app.gui.parts.widgets import STRETCH, Label, button, column, panel, row, splitter
from operator_app.gui.session import Session
from operator_app.reports import comparison_report as report
from operator_app.reports.model_wording import wording
from operator_app.reports.plan_report import counted, day_text
from operator_app.reports.table import Heading, Table

IN_USE = " (in use)"
_LEGEND = (
    "By itself: the most that a company nets by platooning only its own trucks. A marked cell is "
    "below that. Amounts leave out points."
)


class ComparePage(LazyPage):
    adopted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._comparison: Comparison | None = None
        self._inputs: object = None
        self.title = Label("", "heading")
        self.company_title = Label(wrap=True)
        self.again = button("Compare again", self._compare_again)
        self.models = TableView("Models")
        self.total_bars = ModelBars("Net gain in all")
        self.models.setSortingEnabled(False)
        self.models.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.models.verticalHeader().setDefaultSectionSize(self.again.sizeHint().height() + 2)
        self.companies = GridView("What each company nets", lambda *_: False, lambda *_: None)
        self.company_bars = ModelBars("The company's net")
        self.adopt_buttons: dict[str, QPushButton] = {}
        legend = Label(_LEGEND, "faint", wrap=True)
        tables = column(
            self.models,
            Label("What each company nets", "heading"),
            self.companies,
            legend,
            grow=self.companies,
        )
        charts = column(self.total_bars, self.company_title, self.company_bars, STRETCH)
        self.company_bars.setMaximumHeight(340)
        charts.setStretchFactor(self.company_bars, 20)
        self.results = splitter(
            "compare", Qt.Orientation.Horizontal, (panel(tables), 930), (panel(charts), 410)
        )
        tools = row(self.title, STRETCH, self.progress, self.again)
        layout = column(tools, self.notice, self.results, STRETCH, margin=8)
        layout.setStretchFactor(self.results, 10_000)
        self.setLayout(layout)
        self.companies.picked.connect(self._show_company)
        session.changed.connect(self.reload)

    def load(self) -> None:
        """Compares the models, unless the last comparison was made from the same inputs."""
        session = self.session
        standing = self.session.standing
        try:
            trips, fixed = standing.open_trips(session.now_min)
        except Refusal as refusal:
            self._clear(str(refusal))
            return
        terms = standing.terms
        seed = standing.choices.seed
        day = standing.day.date
        inputs = day, trips, [departure.seats for departure in fixed], terms, seed
        if self._comparison and inputs == self._inputs:
            self.notice.say(" ".join(report.notes(self._comparison)))
            self._show_models(self._comparison)
            return
        if not trips:
            self._clear("No trucks are free to plan. Add some in the Plan view, or try the sample.")
            return
        self._clear("")
        self._inputs = inputs
        trucks = counted(len(trips), "truck")
        if fixed or standing.booked:
            trucks += " that are not booked, pinned or sent alone"
        self.title.setText(f"{day_text(day)}: every model on the {trucks}, in {terms.currency}")
        with_time_limit = partial(limited, time_limit_s=standing.choices.time_limit_s)
        self.runner.start(
            "Comparing…",
            lambda watch: compare(trips, terms, seed, watch, with_time_limit, fixed),
            self._show,
            self.refuse,
        )

    def _compare_again(self) -> None:
        self._comparison = None
        self.reload()

    def _clear(self, notice: str) -> None:
        self.runner.cancel()
        self._comparison = None
        self.results.hide()
        self.title.setText("")
        self.notice.say(notice)

    def _show(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self.notice.say(" ".join(report.notes(comparison)))
        self._show_models(comparison)
        nets = report.company_nets(comparison)
        models = list(comparison.plans)
        self.companies.cells.faults = {
            (company, report.FIRST_MODEL_COLUMN + models.index(name)): "Worse off than by itself"
            for company, net_by_model in nets.items()
            for name in comparison.stand_alone[company].beats(net_by_model)
        }
        self.companies.rows.show_table(report.companies_table(comparison), list(nets))
        self._show_company()
        self.results.show()

    def _show_models(self, comparison: Comparison) -> None:
        table = report.models_table(comparison)
        view = self.models
        # The last column only makes room for the buttons.
        headings = [*table.headings, Heading(" " * 24, "count")]
        current = self.session.standing.choices.model
        rows = [
            [f"{title}{IN_USE}" if name == current else title, *figures, None]
            for name, (title, *figures) in zip(comparison.plans, table.rows, strict=True)
        ]
        view.rows.show_table(Table("", headings, rows), list(comparison.plans))
        for number, name in enumerate(comparison.plans):
            self.adopt_buttons[name] = adopt = button("Adopt", partial(self._adopt, name))
            adopt.setToolTip(wording(name).summary)
            adopt.setAccessibleName(f"Adopt {MODELS[name].title}")
            view.setIndexWidget(view.rows.index(number, len(headings) - 1), adopt)
        height_px = view.horizontalHeader().sizeHint().height() + view.verticalHeader().length() + 4
        for widget in (view, self.total_bars):
            widget.setFixedHeight(height_px)
        plans = comparison.plans.items()
        self.total_bars.show_nets(
            {name: sum(departure.net for departure in plan.free_departures) for name, plan in plans}
        )

    def _show_company(self) -> None:
        """Draws the bars of the selected company, or of the first if none is selected."""
        if self._comparison:
            nets = report.company_nets(self._comparison)
            company = next(iter(self.companies.selected_keys() or nets))
            by_itself = self._comparison.stand_alone[company]
            self.company_title.say(
                f"{company}: {money_text(by_itself.net)} by itself (dashed)", "heading"
            )
            self.company_bars.show_nets(nets[company], by_itself)

    def _adopt(self, model: str) -> None:
        if self._comparison is None:
            return
        plan = self._comparison.plans[model]
        explanation = "This plan keeps no platoon for its slips, so drivers may need new ones."
        if self.session.standing.kept and not confirm(
            self, "Give up the printed platoons?", explanation, "Adopt"
        ):
            return
        self.session.adopt(self.session.standing, plan)
        self.adopted.emit()

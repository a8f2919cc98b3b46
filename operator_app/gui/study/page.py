"""The Study view as a whole."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSpinBox, QStackedLayout, QTabWidget

from core.plans import METHODS
from core.study import LONGEST_SPAN_MIN, MOST_RUNS, MOST_TRUCKS, Point, Setup
from core.terms import Terms
from operator_app.desk.studies import run_study
from operator_app.files.writing import exports
from operator_app.gui.dialogs import file_to_save
from operator_app.gui.editors.terms import TermsForm
from operator_app.gui.parts.page import LazyPage
from operator_app.gui.parts.tables import TableView
from operator_app.gui.parts.widgets import (
    STRETCH,
    Label,
    button,
    choice_box,
    column,
    fill_choices,
    row,
)
from operator_app.gui.session import Session
from operator_app.gui.study.plots import StudyPlots, write_picture
from operator_app.reports.study_report import study_table

_INVITATION = (
    "How much does a truck gain under each model as the terminal gets busier?\n"
    "Press Run the study to try the models on many random rosters. Your trucks and ledger are not "
    "touched."
)
_PAPERS = "The paper's terms"
_OURS = "This terminal's terms"
_CHANGED = "Changed terms"


class StudyPage(LazyPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        paper = Setup(Terms())
        self._changed_terms = paper.terms
        self._result: tuple[Setup, list[Point]] | None = None
        self.runs = _spin_box("Runs", 1, MOST_RUNS, paper.runs)
        self.max_trucks = _spin_box("Most trucks", 1, MOST_TRUCKS, paper.max_trucks)
        self.span_min = _spin_box("Span in minutes", 0, LONGEST_SPAN_MIN, paper.span_min)
        self.seed = _spin_box("Seed", 0, 999_999, paper.seed)
        self.methods = choice_box("Methods", 14)
        self.terms = choice_box("Terms", 15)
        fill_choices(
            self.methods,
            [("Both methods", ""), ("Our search", "best"), ("The paper's algorithm", "paper")],
        )
        self.terms.addItems([_PAPERS, _OURS])
        self.export_button = button("Export…", self._export)
        self.export_button.setEnabled(False)
        self.plots = StudyPlots()
        self.table = TableView("Results of the study")
        results = QTabWidget(documentMode=True)
        results.addTab(self.plots, "Plots")
        results.addTab(self.table, "Table")
        invitation = Label(_INVITATION, "faint", wrap=True)
        invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedLayout()
        self._pages.addWidget(invitation)
        self._pages.addWidget(results)
        tools = row(
            Label("Runs"),
            self.runs,
            Label(" Trucks, up to"),
            self.max_trucks,
            Label(" Span, min"),
            self.span_min,
            Label(" Seed"),
            self.seed,
            self.methods,
            self.terms,
            button("Change…", self._change_terms),
            STRETCH,
            button("Run the study", self._run, primary=True),
            self.export_button,
        )
        progress = row(STRETCH, self.progress)
        self.setLayout(
            column(tools, progress, self.notice, self._pages, grow=self._pages, margin=8)
        )

    def _chosen_terms(self) -> Terms:
        choices = {
            _PAPERS: Terms(),
            _OURS: self.session.standing.terms,
            _CHANGED: self._changed_terms,
        }
        return choices[self.terms.currentText()]

    def _change_terms(self) -> None:
        def keep(terms: Terms) -> None:
            self._changed_terms = terms
            if self.terms.findText(_CHANGED) < 0:
                self.terms.addItem(_CHANGED)
            self.terms.setCurrentText(_CHANGED)

        TermsForm(self, "Terms for the study only", self._chosen_terms(), keep).ask()

    def _run(self) -> None:
        method = self.methods.currentData()
        setup = Setup(
            self._chosen_terms(),
            self.runs.value(),
            self.max_trucks.value(),
            self.span_min.value(),
            (method,) if method else METHODS,
            self.seed.value(),
        )
        self.notice.say("")
        self.runner.start(
            "Studying…",
            lambda watch: run_study(setup, watch),
            lambda points: self._show(setup, points),
            self.refuse,
        )

    def _show(self, setup: Setup, points: list[Point]) -> None:
        self._result = setup, points
        self.plots.show_points(setup, points)
        self.table.rows.show_table(study_table(points))
        self.export_button.setEnabled(True)
        self._pages.setCurrentIndex(1)

    def _export(self) -> None:
        if self._result:
            setup, points = self._result
            path = file_to_save(self, "Export the study", "Study", exports.STUDY_FORMATS)
            if path.suffix.lower() == ".png":
                write_picture(path, setup, points)
            else:
                exports.write_tables(path, [study_table(points, for_programs=True)])
            self.session.reported.emit(f"Saved {path}.")


def _spin_box(name: str, least: int, most: int, value: int) -> QSpinBox:
    box = QSpinBox(minimum=least, maximum=most, value=value)
    box.setAccessibleName(name)
    return box

"""The Plan view as a whole."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QSplitter, QWidget

from core.day import Roster
from core.models import MODELS
from core.times import local_date, local_time
from operator_app.desk.rosters import load_roster, sample_source
from operator_app.files import plan_report
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import open_source
from operator_app.files.table import Heading, Table
from operator_app.gui.formats import number_text
from operator_app.gui.plan.booking import book
from operator_app.gui.plan.model_picker import ModelPicker
from operator_app.gui.plan.payments import Payments
from operator_app.gui.session import Session
from operator_app.gui.tables import TableView
from operator_app.gui.theme import company_colours
from operator_app.gui.timeline.view import Timeline
from operator_app.gui.widgets import STRETCH, Banner, Label, button, column, row


class PlanPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.roster, self.timeline, self.payments = (
            TableView("Waiting trucks"),
            Timeline(),
            Payments(),
        )
        self.picker, self.model_summary = ModelPicker(), Label()
        self.summary, self.verdict, self.notice = Label(), Label(), Banner(closable=True)
        self.sample_button = button("Try the sample", lambda: self._load(sample_source()))
        self.plan_button = button("Plan departures", session.plan, primary=True)
        self.book_button = button("Book…", lambda: book(self, session))

        results = QSplitter(Qt.Orientation.Vertical)
        results.addWidget(self.timeline)
        results.addWidget(self.payments)
        results.setSizes([700, 300])
        panes = QSplitter()
        panes.addWidget(self.roster)
        panes.addWidget(results)
        panes.setSizes([380, 900])
        tools = row(
            button("Import…", self._import),
            self.sample_button,
            Label("Model"),
            self.picker,
            self.plan_button,
            self.book_button,
            self.model_summary,
            STRETCH,
        )
        self.setLayout(
            column(
                tools,
                row(self.summary, self.verdict, STRETCH),
                self.notice,
                panes,
                grow=panes,
                margin=8,
            )
        )

        self.picker.currentIndexChanged.connect(self._choose_model)
        session.changed.connect(self._refresh)
        session.warned.connect(self.notice.say)
        for picked in (self.roster.picked, self.timeline.plot.picked, self.payments.picked):
            picked.connect(session.selection_changed)
        for show in (
            self.roster.select_keys,
            self.timeline.plot.show_selection,
            self.payments.by_truck.select_keys,
        ):
            session.selection_changed.connect(show)
        self._choose_model()
        self._refresh()

    def _import(self) -> None:
        if name := QFileDialog.getOpenFileName(self, "Import a roster")[0]:
            self._load(open_source(Path(name)))

    def _load(self, source: Source) -> None:
        session, standing = self._session, self._session.standing
        loaded = load_roster(source, ImportOptions(standing.day.date), standing.terms, session.desk)
        session.edit("import", Roster(tuple(loaded.reading.rows)))

    def _choose_model(self) -> None:
        self._session.choose(
            replace(self._session.standing.choices, model=self.picker.currentData())
        )
        self.model_summary.say(MODELS[self.picker.currentData()].summary, "faint")

    def _refresh(self) -> None:
        standing = self._session.standing
        trips, plan, zone = list(standing.waiting.values()), standing.plan, standing.terms.timezone
        self.book_button.setEnabled(bool(standing.unbooked) and not standing.why_out_of_date)
        day = local_date(min(trip.ready_min for trip in trips), zone) if trips else None
        headings = [
            Heading("Truck"),
            Heading("Company"),
            Heading("Ready", "time"),
            Heading("Destination"),
        ]
        rows = [
            (t.truck, t.company, local_time(t.ready_min, zone), t.route.destination) for t in trips
        ]
        self.roster.rows.show_table(Table("", headings, rows, day=day), [trip.id for trip in trips])
        departures = plan.departures if plan else ()
        colour_of = company_colours((trip.company for trip in trips), {})
        self.timeline.show_departures(departures, colour_of, {}, zone, day)
        self.payments.show_departures(departures, zone, day)
        self.plan_button.setEnabled(bool(trips))
        self.summary.say(plan_report.summary(departures, plan.terms, number_text) if plan else "")
        self.verdict.say(
            plan_report.verdict_text(plan, number_text) if plan else "",
            "good" if plan and plan.verdict.equilibrium else "bad",
        )
        self.notice.say(" ".join(plan_report.warnings(plan)) if plan else "")

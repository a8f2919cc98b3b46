"""The Plan view as a whole."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QSettings, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QStackedLayout, QWidget

from core.periods import ONE_DAY
from core.plans import Departure
from core.times import minute_of
from operator_app.desk.desk import now, today
from operator_app.gui.editors.routes import RoutesForm
from operator_app.gui.parts.actions import ActionButton, action
from operator_app.gui.parts.widgets import (
    STRETCH,
    DayEdit,
    Label,
    attempt,
    column,
    panel,
    row,
    splitter,
    tool_button,
)
from operator_app.gui.plan.actions import DayActions
from operator_app.gui.plan.afresh import AfreshLine
from operator_app.gui.plan.changes import ChangeList
from operator_app.gui.plan.details import Details
from operator_app.gui.plan.hatch import HatchBox
from operator_app.gui.plan.headline import Headline
from operator_app.gui.plan.model_picker import ModelPicker
from operator_app.gui.plan.payments import Payments
from operator_app.gui.plan.roster import RosterPanel
from operator_app.gui.plan.welcome import Welcome
from operator_app.gui.roads.panel import RoadsAdvice, SelectedRoads
from operator_app.gui.session import Session
from operator_app.gui.theme import company_colours
from operator_app.gui.timeline.view import Timeline
from operator_app.reports.model_wording import wording
from operator_app.reports.plan_report import day_text

# A larger day is shown a part at a time, so that the window answers in between.
AT_ONCE_TRUCKS = 500
CLOCK_MS = 15_000
_WELCOME_PAGE, _WORK_PAGE = 0, 1


class PlanPage(QWidget):
    def __init__(
        self, session: Session, import_file: QAction, try_sample: QAction, settings: QSettings
    ) -> None:
        super().__init__()
        self._session = session
        self.do = do = DayActions(self, session)
        self.add_truck = action(self, "Add truck", self._begin_entry, ["Ctrl+N", "Ins"])
        self.day_before = action(self, "Previous day", lambda: self._step_day(-1), "Alt+Left")
        self.day_after = action(self, "Next day", lambda: self._step_day(1), "Alt+Right")
        self.today = action(
            self, "Today", lambda: session.go_to(today(session.standing.terms)), "Alt+Home"
        )
        self.day, self.picker, self.model_summary = DayEdit("Day"), ModelPicker(), Label()
        self.model_summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.from_now = QCheckBox(do.from_now.text())
        self.from_now.setToolTip(do.from_now.toolTip())
        self.plan_button = ActionButton(do.plan, primary=True)
        self.book_button = ActionButton(do.book)
        self.headline, self.afresh = Headline(), AfreshLine(self, session)
        self.roster = RosterPanel(session, do)
        self.details = Details(session, do)
        self.timeline, self.payments = Timeline(), Payments()
        self.changes, self.hatch = ChangeList(self, session, self.payments), HatchBox(session)
        self.answer_driver = action(self, "Driver at the hatch…", self.hatch.ask, ["F3", "Ctrl+G"])
        self.edit_roads = action(
            self,
            "Routes…",
            lambda: RoutesForm(self, session).ask(),
            "Ctrl+Shift+R",
            "Edit the roads",
        )
        self.roads = SelectedRoads(session)
        self.roads_advice = RoadsAdvice(session, self.edit_roads, settings)
        self.payments.insertTab(self.payments.indexOf(self.payments.changes), self.roads, "Roads")
        offers = [import_file, self.add_truck, try_sample]
        self.welcome = Welcome(offers, first_start=not session.desk.has_ledger)
        self._pages = QStackedLayout()
        self._lay_out(import_file)
        # A long step returns an iterator, which is advanced a part at a time.
        self._steps: list[Callable[[], Iterator[None] | None]] = []
        self._stepper = QTimer(self, interval=1)
        self._stepper.timeout.connect(self._take_step)
        self._connect()
        self._refresh()
        # Nothing is on the screen yet, so the whole day can be drawn in one go.
        while self._steps:
            self._take_step()

    @property
    def is_refreshing(self) -> bool:
        return bool(self._steps)

    def showEvent(self, event: QShowEvent) -> None:
        """Takes up the check-ins that were made while another view was open."""
        super().showEvent(event)
        self._session.look_for_outside_changes()

    def _lay_out(self, import_file: QAction) -> None:
        tools = row(
            tool_button("‹", "Previous day", self.day_before.trigger),
            self.day,
            tool_button("›", "Next day", self.day_after.trigger),
            *map(ActionButton, (self.today, import_file, self.add_truck)),
            STRETCH,
            Label("Model"),
            self.picker,
            self.from_now,
            self.plan_button,
            STRETCH,
            self.book_button,
            ActionButton(self.do.print),
            ActionButton(self.do.export_plan, text="Export…"),
        )
        results = splitter(
            "plan rows", Qt.Orientation.Vertical, (self.timeline, 700), (self.payments, 300)
        )
        panes = splitter(
            "plan columns",
            Qt.Orientation.Horizontal,
            (self.roster, 455),
            (results, 635),
            (self.details, 250),
        )
        self._pages.addWidget(self.welcome)
        work = column(self.headline, self.afresh, self.roads_advice, panes, grow=panes)
        self._pages.addWidget(panel(work))
        self.model_summary.setAlignment(Qt.AlignmentFlag.AlignCenter)
        drivers = row(
            self.hatch, self.model_summary, self.changes.reminder, grow=self.model_summary
        )
        layout = column(tools, drivers, self._pages, grow=self._pages, margin=8)
        layout.setSpacing(3)
        self.setLayout(layout)

    def _connect(self) -> None:
        session, do, plot = self._session, self.do, self.timeline.plot
        session.changed.connect(self._refresh)
        session.planned.connect(self._list_changes)
        session.warned.connect(self.headline.notice.say)
        self.day.dateChanged.connect(lambda: self._try(lambda: session.go_to(self.day.day)))
        self.picker.currentIndexChanged.connect(lambda: self._try(self._choose_model))
        self.from_now.clicked.connect(do.from_now.trigger)
        do.from_now.toggled.connect(self.from_now.setChecked)
        do.from_now.triggered.connect(self.afresh.refresh)
        do.from_now.enabledChanged.connect(self.from_now.setEnabled)
        for picked in (self.roster.table.picked, plot.picked, self.payments.picked):
            picked.connect(session.select)
        for show in (
            self.roster.table.select_keys,
            plot.show_selection,
            self.payments.select_trips,
        ):
            session.selection_changed.connect(show)
        for view in (plot, self.payments.by_truck):
            view.addActions([do.pin, do.book, *do.on_selection])
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        clock = QTimer(self, interval=CLOCK_MS)
        clock.timeout.connect(self._tick)
        clock.start()

    def _try(self, work: Callable[[], object]) -> None:
        if not attempt(self, work):
            self._show_choices()

    def _step_day(self, days: int) -> None:
        self.day.day = self._session.standing.day.date + days * ONE_DAY

    def _choose_model(self) -> None:
        self._session.choose(
            replace(self._session.standing.choices, model=self.picker.currentData())
        )

    def _begin_entry(self) -> None:
        self._pages.setCurrentIndex(_WORK_PAGE)
        self.roster.entry.begin()

    def _tick(self) -> None:
        self.timeline.plot.show_now(minute_of(now()))
        self.today.setEnabled(not self._session.is_today)

    def _refresh(self) -> None:
        self._show_choices()
        self._steps = [
            self.do.refresh,
            self.roster.refresh,
            lambda: self.headline.refresh(self._session.standing),
            self.roads_advice.refresh,
            self._show_timeline,
            self._show_payments,
            self.details.refresh,
            self.changes.refresh,
            self.afresh.refresh,
        ]
        self._begin_steps()

    def _begin_steps(self) -> None:
        self._stepper.start()
        while self._steps and len(self._session.roster.rows) <= AT_ONCE_TRUCKS:
            self._take_step()

    def _take_step(self) -> None:
        """Runs the next step of redrawing. A long one that yields goes on at the next call."""
        steps = self._steps
        if steps:
            step = steps.pop(0)
            remaining_parts = step()
            if remaining_parts is not None:
                with suppress(StopIteration):
                    next(remaining_parts)
                    steps.insert(0, lambda: remaining_parts)
        if not self._steps:
            self._stepper.stop()

    def _show_choices(self) -> None:
        standing = self._session.standing
        with QSignalBlocker(self.day), QSignalBlocker(self.picker):
            self.day.day = standing.day.date
            self.picker.setCurrentIndex(self.picker.findData(standing.choices.model))
        self.model_summary.say(wording(standing.choices.model).summary, "faint")
        self.welcome.title.setText(f"No trucks yet for {day_text(standing.day.date)}")
        in_use = bool(standing.day.roster.rows or standing.departures)
        is_working = in_use or self.roster.entry.isVisible()
        self._pages.setCurrentIndex(_WORK_PAGE if is_working else _WELCOME_PAGE)
        if self._session.desk.has_ledger:
            self.welcome.example.hide()

    def _show_timeline(self) -> None:
        standing = self._session.standing
        companies = standing.register.companies
        shown = {seat.trip.company for _, seat in standing.seating_of.values()}
        self.timeline.show_departures(
            standing.departures,
            company_colours(shown, companies),
            dict.fromkeys(standing.kept_ids, "kept")
            | dict.fromkeys(standing.pinned_ids, "pinned")
            | {
                trip_id: "booked at the gate" if booking.departure.called else "booked"
                for trip_id, booking in standing.booking_of.items()
            },
            standing.terms.timezone,
            standing.day.date,
        )
        self.timeline.plot.show_selection(self._session.selection)
        self._tick()

    def _show_payments(self) -> None:
        standing = self._session.standing
        self.payments.show_departures(
            standing.departures, standing.terms.timezone, standing.day.date
        )

    def _list_changes(self, before: Sequence[Departure]) -> None:
        if before:
            self._steps.append(lambda: self.changes.after_planning(before))
            self._begin_steps()

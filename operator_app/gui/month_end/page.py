"""The month's-end view: the steps with their states, beside the step that is open."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QStackedWidget

from core.errors import Refusal
from core.periods import Period, month_of
from core.watch import Watch
from operator_app.desk.month_end import steps
from operator_app.desk.month_end.state import MonthEnd, month_at_hand, read_month_end
from operator_app.gui.month_end import issuing, preparing
from operator_app.gui.month_end.bank import BankPanel
from operator_app.gui.month_end.payments import OverduePanel, PaymentsPanel
from operator_app.gui.month_end.step import StepPanel
from operator_app.gui.month_end.step_list import StepList
from operator_app.gui.parts.page import LazyPage
from operator_app.gui.parts.period_picker import PeriodPicker
from operator_app.gui.parts.widgets import STRETCH, Banner, button, column, panel, row
from operator_app.gui.report import open_report
from operator_app.gui.session import Session


class MonthEndPage(LazyPage):
    def __init__(
        self, session: Session, show_plan: Callable[[], None], show_gate: Callable[[], None]
    ) -> None:
        super().__init__(session)
        self._desk = session.desk
        # Until the operator chooses the days, the view looks for the month that is at hand.
        self._has_period = False
        self._opens_next_step = True
        self.days = PeriodPicker()
        self.days.show_period(month_of(session.standing.day.date))
        self.key_news = Banner(closable=True)
        self.key_news.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.payments = PaymentsPanel(session)
        self.panels: dict[str, StepPanel] = {
            "bookings": preparing.BookingsPanel(session, show_plan, show_gate),
            "duplicates": preparing.DuplicatesPanel(session),
            "details": preparing.DetailsPanel(session),
            "verify": preparing.VerifyPanel(session),
            "close": issuing.ClosePanel(session, self._after_closing),
            "keep": issuing.KeepPanel(session),
            "statements": issuing.StatementsPanel(session),
            "bank": BankPanel(session),
            "payments": self.payments,
            "overdue": OverduePanel(session),
        }
        self.steps = StepList(each.title for each in self.panels.values())
        self.stack = QStackedWidget()
        for each in self.panels.values():
            self.stack.addWidget(each)
        self.next_button = button(
            "Next step ›", lambda: self.steps.setCurrentRow(self.steps.currentRow() + 1)
        )
        open_step = column(self.stack, row(STRETCH, self.next_button), grow=self.stack)
        columns = row(self.steps, open_step, grow=open_step)
        columns.setSpacing(12)
        self.body = panel(columns)
        self.body.setEnabled(False)
        top = row(self.days, STRETCH, self.progress, button("Report…", self._open_report))
        self.setLayout(column(top, self.notice, self.key_news, self.body, grow=self.body, margin=8))

        self.steps.currentRowChanged.connect(self._on_step_chosen)
        self.days.changed.connect(self._on_days_chosen)
        session.ledger_changed.connect(self._follow_ledger)
        # Trucks that are added or marked as no-shows change what is unbooked.
        session.changed.connect(self._follow_ledger)

    def show_period(self, period: Period) -> None:
        self.days.show_period(period)
        self._on_days_chosen()

    def open_step(self, key: str) -> None:
        self.steps.setCurrentRow(list(self.panels).index(key))

    def open_payments(self) -> PaymentsPanel:
        self.open_step("payments")
        return self.payments

    def load(self) -> None:
        desk, has_period = self.session.desk, self._has_period
        days = self.days.first.day, self.days.last.day
        open_day = self.session.standing.day.date

        def work(watch: Watch) -> MonthEnd:
            period = Period(*days) if has_period else month_at_hand(desk, open_day)
            return read_month_end(desk, period, watch)

        self.runner.start("Reading…", work, self._show, self.refuse)

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        # The gate's calls and today's date change without a word from the session.
        self._stale = True

    def refuse(self, refusal: Refusal) -> None:
        super().refuse(refusal)
        self.body.setEnabled(False)
        self.stack.hide()
        self.steps.show_states(steps.State("idle", " ") for _ in self.panels)

    def _show(self, month: MonthEnd) -> None:
        self._has_period = True
        self.days.show_period(month.period)
        states = steps.states(month)
        self.steps.show_states(states[key] for key in self.panels)
        for each in self.panels.values():
            each.show_month(month)
        if not month.settlement.closed:
            self.key_news.say("")
        if self._opens_next_step:
            self._opens_next_step = False
            self.open_step(steps.next_step(month))
        self.stack.show()
        self.body.setEnabled(True)

    def _open_report(self) -> None:
        open_report(self, self.session, Period(self.days.first.day, self.days.last.day))

    def _on_step_chosen(self, index: int) -> None:
        self.stack.setCurrentIndex(index)
        self.next_button.setEnabled(index < len(self.panels) - 1)

    def _on_days_chosen(self) -> None:
        self._has_period = True
        self._start_afresh()

    def _follow_ledger(self) -> None:
        if self.session.desk is self._desk:
            self.reload()
        else:
            self._desk = self.session.desk
            self._has_period = False
            self._start_afresh()

    def _start_afresh(self) -> None:
        """Reads other days or another ledger. Until then, no button may act on what is shown."""
        self.body.setEnabled(False)
        self.key_news.say("")
        self._opens_next_step = True
        self.reload()

    def _after_closing(self, key_news: str) -> None:
        self.key_news.say(key_news)
        self.open_step("keep")

"""The Ledger view: bookings by period, company and truck, beside the period's settlement."""

from collections.abc import Collection
from datetime import date

from PySide6.QtCore import Qt, Signal

from core.bookings import Booking
from core.errors import Refusal
from core.netting import Settlement
from core.periods import Period, month_of
from core.truck_entry import names_for
from core.watch import Watch
from operator_app.desk import accounts
from operator_app.gui.dialogs import TextForm, wait_for
from operator_app.gui.ledger.amending import MergeForm
from operator_app.gui.ledger.booking_panel import BookingPanel
from operator_app.gui.ledger.settlement_panel import SettlementPanel
from operator_app.gui.parts.page import LazyPage
from operator_app.gui.parts.period_picker import PeriodPicker
from operator_app.gui.parts.tables import TableView
from operator_app.gui.parts.widgets import (
    STRETCH,
    button,
    choice_box,
    column,
    fill_choices,
    filter_box,
    row,
    splitter,
    tell,
)
from operator_app.gui.session import Session
from operator_app.reports.ledger_report import audit_text, bookings_table
from operator_app.reports.table import Table


class LedgerPage(LazyPage):
    # With the period that is shown.
    month_end_wanted = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._bookings: dict[int, Booking] = {}
        self.days = PeriodPicker()
        self.first = self.days.first
        self.last = self.days.last
        self.company = choice_box("Company", 16)
        self.truck = filter_box("Truck", lambda _: self.reload())
        self.truck.setMaximumWidth(140)
        self.bookings = TableView("Bookings")
        self.booking = BookingPanel(session)
        self.settlement = SettlementPanel(session)
        self.verify_button = button("Verify…", self.verify)

        filters = row(
            self.days,
            self.company,
            self.truck,
            STRETCH,
            self.progress,
            button("Merge companies…", lambda: MergeForm(self, session).ask()),
            self.verify_button,
            button("Month's end", self._open_month_end, primary=True),
        )
        left = splitter(
            "ledger rows", Qt.Orientation.Vertical, (self.bookings, 380), (self.booking, 240)
        )
        panes = splitter(
            "ledger columns", Qt.Orientation.Horizontal, (left, 950), (self.settlement, 370)
        )
        self.setLayout(column(filters, self.notice, panes, grow=panes, margin=8))

        self.show_month(session.standing.day.date)
        self._month = month_of(session.standing.day.date)
        self.days.changed.connect(self.reload)
        self.company.currentIndexChanged.connect(self.reload)
        self.bookings.picked.connect(self._open_booking)
        session.ledger_changed.connect(self.reload)
        session.changed.connect(self._follow_day)

    def show_month(self, day: date) -> None:
        self.days.show_period(month_of(day))
        self.reload()

    def load(self) -> None:
        self._list_companies()
        desk, days = self.session.desk, (self.first.day, self.last.day)
        company = self.company.currentData() or ""
        truck = self.truck.text()

        def work(watch: Watch) -> tuple[list[Booking], Table, Settlement | str]:
            settlement: Settlement | str
            try:
                settlement = accounts.settle(desk, Period(*days))
            except Refusal as refusal:
                settlement = str(refusal)
            watch.report(0.1)
            period = Period(*sorted(days))
            oldest_first = accounts.bookings(desk, period, company, truck, watch.stage(0.1, 0.8))
            bookings = oldest_first[::-1]
            watch.report(0.8)
            return bookings, bookings_table(bookings), settlement

        self.runner.start("Reading…", work, lambda result: self._show(*result), self.refuse)

    def verify(self) -> None:
        desk = self.session.desk

        def check(seal: str) -> None:
            audit = wait_for(
                form, "Verifying…", lambda watch: accounts.verify(desk, seal.strip() or None, watch)
            )
            headline, _, rest = audit_text(audit).partition("\n")
            tell(form, headline, rest, warning=bool(audit.problems))

        prompt = (
            "This checks every entry, leader and payment. To prove too that nothing was removed "
            "or rewritten, paste the seal from an earlier statement. You may leave it empty."
        )
        form = TextForm(self, "Verify the ledger", prompt, "Verify", check)
        form.ask()

    def _open_month_end(self) -> None:
        self.month_end_wanted.emit(Period(self.first.day, self.last.day))

    def _follow_day(self) -> None:
        """Shows the open day's month when that day moves to another month."""
        month = month_of(self.session.standing.day.date)
        if month != self._month:
            self._month = month
            self.show_month(month.first)

    def _list_companies(self) -> None:
        names = ((name, name) for name in names_for(self.session.standing, "company"))
        fill_choices(self.company, [("All companies", None), *names], self.company.currentData())

    def _show(self, bookings: list[Booking], table: Table, settlement: Settlement | str) -> None:
        self._bookings = {booking.id: booking for booking in bookings}
        self.bookings.rows.struck_keys = {each.id for each in bookings if each.reversal}
        self.bookings.rows.show_table(table, list(self._bookings))
        self._open_booking(self.bookings.selected_keys())
        self.settlement.show_settlement(settlement)
        if not bookings:
            self.notice.say(
                "No bookings match. Departures appear here once they are booked in the Plan view."
            )

    def _open_booking(self, booking_ids: Collection[int]) -> None:
        self.booking.show_bookings([self._bookings[booking_id] for booking_id in booking_ids])

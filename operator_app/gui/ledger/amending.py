"""Putting the ledger right: reversing bookings, correcting one, and merging two companies."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLineEdit, QListWidget, QListWidgetItem, QWidget

from core.bookings import Booking
from core.errors import Refusal
from core.money import money
from core.names import name_key
from core.roads.breaking_up import as_driven
from core.truck_entry import names_for
from operator_app.desk import accounts
from operator_app.desk.open_accounts import OpenAccount, open_accounts
from operator_app.gui.dialogs import Form, TextForm, wait_for
from operator_app.gui.ledger.parting_fields import PartingFields
from operator_app.gui.parts.tables import TableView
from operator_app.gui.parts.whole_names import WholeNamesView
from operator_app.gui.parts.widgets import (
    Label,
    choice_box,
    column,
    fill_choices,
    fit_to_screen,
    row,
)
from operator_app.gui.session import Session
from operator_app.reports import ledger_report
from operator_app.reports.by_hand_report import correction_table
from operator_app.reports.plan_report import counted, day_text
from operator_app.reports.table import Heading, Table


class ReversalForm(TextForm):
    def __init__(
        self, parent: QWidget, title: str, prompt: str, reverse: Callable[[str], object]
    ) -> None:
        super().__init__(parent, title, f"{prompt}What is the reason?", "Reverse", reverse)
        self.set_enter_accepts(False)

    def has_changes(self) -> bool:
        return bool(self.line.text().strip())


def reverse_bookings(parent: QWidget, session: Session, selected: Sequence[Booking]) -> None:
    """Asks for a reason, and reverses the selected bookings that are not reversed already."""
    desk = session.desk
    ids = sorted(booking.id for booking in selected if not booking.reversal)
    prompt = (
        f"Opposite entries cancel {counted(len(ids), 'booking')}, and nothing is deleted. "
        "The trucks can then be booked again. "
    )
    skipped = len(selected) - len(ids)
    if skipped > 0:
        prompt += f"Left out as reversed already: {counted(skipped, 'booking')}. "

    def reverse(reason: str) -> None:
        counts_on = wait_for(
            form, "Reversing…", lambda _: accounts.reverse_all(desk, ids, reason), cancellable=False
        )
        reports.append(ledger_report.reversed_text(counts_on))

    reports: list[str] = []
    title = f"Reverse booking {ids[0]}" if len(ids) == 1 else f"Reverse {len(ids)} bookings"
    form = ReversalForm(parent, title, prompt, reverse)
    if form.ask():
        _announce(session, reports[0])


class CorrectForm(Form):
    """Shows the new amounts while trucks are ticked as left behind, or given a parting."""

    def __init__(self, parent: QWidget, session: Session, booking: Booking) -> None:
        super().__init__(parent, f"Correct booking {booking.id}", "Correct")
        self._session = session
        self._booking = booking
        self._report = ""
        self.set_enter_accepts(False)
        self.trucks = QListWidget()
        self.reason = QLineEdit()
        self.trucks.setAccessibleName("Trucks left behind")
        self.trucks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.reason.setAccessibleName("Reason")
        for trip in booking.departure.trips:
            item = QListWidgetItem(f"{trip.truck} ({trip.company})", self.trucks)
            item.setCheckState(Qt.CheckState.Unchecked)
        self.partings = PartingFields(booking.departure)
        self.table = TableView("The platoon as it left")
        note = (
            "The booking is reversed and booked again as it left, at the same minute. "
            "The trucks left behind can then be planned again."
        )
        self.arrange(
            row(
                column(Label("Tick the trucks that were left behind", "heading"), self.trucks),
                column(Label("Say where a truck parted on the road", "heading"), self.partings),
            ),
            Label(f"As it left, in {booking.plan.terms.currency}", "heading"),
            self.table,
            Label(note, "faint", wrap=True),
            row(Label("Reason"), self.reason, grow=self.reason),
        )
        fit_to_screen(self, 900, 520)
        self.trucks.itemChanged.connect(self._price)
        self.partings.edited.connect(self._price)
        self._price()

    def commit(self) -> None:
        left_behind = self._left_behind()
        booking = self._booking
        trucks = [trip.truck for trip in booking.departure.trips if trip.id in left_behind]
        km_of = self.partings.parted_km()
        parted = [
            (trip.truck, km_of[trip.id]) for trip in booking.departure.trips if trip.id in km_of
        ]
        made = accounts.correct(self._session.desk, booking.id, trucks, self.reason.text(), parted)
        self._report = ledger_report.corrected_text(made)

    def ask(self) -> bool:
        if accepted := super().ask():
            _announce(self._session, self._report)
        return accepted

    def has_changes(self) -> bool:
        return bool(self._left_behind() or self.partings.texts() or self.reason.text().strip())

    def _left_behind(self) -> set[int]:
        """Returns the trip ids of the ticked trucks."""
        return {
            trip.id
            for index, trip in enumerate(self._booking.departure.trips)
            if self.trucks.item(index).checkState() == Qt.CheckState.Checked
        }

    def _price(self) -> None:
        """Shows the platoon's amounts as the form has it, or why it cannot have driven so."""
        booked = self._booking.departure
        left_behind = self._left_behind()
        as_left = [booked]
        self.fault.hide()
        try:
            parted_km = self.partings.parted_km()
            if left_behind or parted_km:
                as_left = as_driven(booked, left_behind, parted_km, self._booking.plan.terms)
        except Refusal as refusal:
            as_left = []
            self.fault.say(str(refusal), "bad")
            self.fault.show()
        self.table.rows.show_table(correction_table(booked, as_left))


class MergeForm(Form):
    """Given `company` and `into`, it opens with those chosen."""

    def __init__(
        self, parent: QWidget, session: Session, company: str = "", into: str = ""
    ) -> None:
        desk = session.desk
        standing = session.standing
        accounts_by_key = wait_for(parent, "Reading…", lambda _: open_accounts(desk, standing))
        super().__init__(parent, "Merge companies", "Merge for good")
        self._session = session
        self._report = ""
        self.set_enter_accepts(False)
        self._open_accounts = accounts_by_key
        self._names = names_for(session.standing, "company")
        self.company = choice_box("Company to merge", 44)
        self.into = choice_box("Merge into", 44)
        self.outcome = Label(wrap=True)
        form = QFormLayout()
        choices = [("Choose a company", ""), *((name, name) for name in self._names)]
        for title, box, chosen in (("Merge", self.company, company), ("into", self.into, into)):
            fill_choices(box, choices, chosen)
            box.currentIndexChanged.connect(self._explain)
            form.addRow(title, box)
        self.accounts = WholeNamesView("The two accounts")
        self.accounts.setSortingEnabled(False)
        scope = (
            "Trips and balances are those of every day that is not closed. A positive balance is "
            f"received. Waiting trucks are those of {day_text(standing.day.date)}."
        )
        self.arrange(
            form, self.accounts, Label(scope, "faint", wrap=True), self.outcome, grow=self.accounts
        )
        fit_to_screen(self, 800, 380)
        self._explain()

    def commit(self) -> None:
        company = self.company.currentData()
        into = self.into.currentData()
        if not (company and into):
            raise Refusal("Choose both companies.")
        merged = accounts.merge(self._session.desk, company, into, self._names)
        self._report = ledger_report.merged_text(*merged)

    def ask(self) -> bool:
        if accepted := super().ask():
            _announce(self._session, self._report)
        return accepted

    def _accounts_table(self) -> Table:
        company = self.company.currentData()
        into = self.into.currentData()
        shown = [
            (name, self._open_accounts.get(name_key(name), OpenAccount()))
            for name in dict.fromkeys([company, into])
            if name
        ]
        if len(shown) == 2:
            first, second = (account for _, account in shown)
            shown.append(("Once merged", first + second))
        headings = [
            Heading("Company", key="company"),
            Heading("Booked trips", "count"),
            Heading(f"Balance {self._session.standing.terms.currency}", "payment"),
            Heading("Waiting trucks", "count"),
        ]
        rows = [
            (name, account.booked_trips, money(account.balance), account.waiting_trucks)
            for name, account in shown
        ]
        return Table("Accounts", headings, rows)

    def _explain(self) -> None:
        self.accounts.rows.show_table(self._accounts_table())
        company = self.company.currentData() or "the first company"
        into = self.into.currentData() or "the second"
        self.outcome.say(
            f"On every open day, the trips of {company} will count on the account of {into}, "
            "and rosters may use either name. Its trucks take that company's defaults. Pins stay, "
            "unless those defaults change a pinned truck's values.\n\n"
            "Closed periods and their statements stay as they are. This cannot be undone."
        )


def _announce(session: Session, report: str) -> None:
    """Has the views read the ledger again, and shows the report in the status bar."""
    session.after_ledger_change()
    session.reported.emit(report)

"""One booking: everything that its amounts came from."""

from collections.abc import Sequence
from datetime import datetime
from itertools import count
from zoneinfo import ZoneInfo

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from core.bookings import Booking
from core.models import MODELS
from core.money import money, plain, points
from core.plans import Seat, in_time_order
from core.times import clock_text
from operator_app.desk import accounts
from operator_app.gui.dialogs import wait_for
from operator_app.gui.ledger.amending import CorrectForm, reverse_bookings
from operator_app.gui.parts.tables import TableView
from operator_app.gui.parts.widgets import Banner, Label, button, column, row, splitter
from operator_app.gui.plan.payments import Payments
from operator_app.gui.session import Session
from operator_app.gui.theme import company_colours
from operator_app.gui.timeline.view import Timeline
from operator_app.reports.ledger_report import booking_status, bookings_text
from operator_app.reports.leg_report import LegReport, is_plain
from operator_app.reports.model_wording import wording
from operator_app.reports.plan_report import first_day, legs_table
from operator_app.reports.table import Heading, Table

_HEADINGS = (
    Heading("Truck", key="truck"),
    Heading("Company", key="company"),
    Heading("Destination", key="destination"),
    Heading("Role", key="role"),
    Heading("Listed", key="listed"),
    Heading("Checked in", key="checked_in"),
    Heading("Wait cost", "money", key="wait_cost"),
    Heading("Payment", "payment", key="payment"),
    Heading("Points", "change", key="points"),
    Heading("How"),
    Heading("Score then", "points", key="score_then"),
    Heading("Ticket"),
)


class BookingPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._selected: Sequence[Booking] = []
        self._booking: Booking | None = None
        self.title, self.facts = Label(), Label(wrap=True)
        self.undone = Banner()
        self.seats = TableView("Trucks of the booking")
        self.legs = TableView("Legs of the booking")
        self.tabs = QTabWidget(documentMode=True, tabBarAutoHide=True)
        self.tabs.addTab(self.seats, "Trucks")
        self.plan_button = button("Show its plan…", self._show_plan)
        self.reverse_button = button("Reverse…", self._reverse)
        self.correct_button = button("Correct…", self._correct)
        self.correct_button.setToolTip("For a platoon that left a truck behind, or broke up")
        buttons = self.plan_button, self.correct_button, self.reverse_button
        heading = row(self.title, *buttons, grow=self.title)
        self.setLayout(column(heading, self.undone, self.facts, self.tabs, grow=self.tabs))
        self.show_bookings([])

    def show_bookings(self, selected: Sequence[Booking]) -> None:
        """Shows the booking's details if exactly one is selected, or else how many are."""
        booking = selected[0] if len(selected) == 1 else None
        self._selected, self._booking = selected, booking
        self.plan_button.setEnabled(booking is not None)
        self.correct_button.setEnabled(
            booking is not None and booking.departure.is_platoon and not booking.reversal
        )
        self.reverse_button.setEnabled(any(not each.reversal for each in selected))
        title = (
            f"{len(selected):,} bookings selected" if selected else "Select a booking to open it"
        )
        self.title.say(_title(booking) if booking else title, "heading")
        self.undone.say(_undone_notice(booking) if booking else "")
        self.facts.say(_facts(booking) if booking else "", "faint")
        rows = []
        if booking:
            departure, report = booking.departure, LegReport(booking.departure)
            rows = [
                (
                    seat.trip.truck,
                    seat.trip.company,
                    seat.trip.route.destination,
                    report.role_text(seat.trip, seat.role),
                    *_gate_times(booking, seat),
                    money(seat.wait_cost),
                    money(seat.payment),
                    points(seat.score_change),
                    report.formula(seat, "see Legs") if departure.is_platoon else "",
                    points(seat.trip.score),
                    seat.trip.ticket[:8],
                )
                for seat in departure.seats
            ]
        table = Table("", _HEADINGS, rows)
        scored = booking is not None and MODELS[booking.departure.model].uses_scores
        left_out = ["payment"] if scored else ["points", "score_then"]
        gate_keys = ["listed", "checked_in", "wait_cost"]
        if not (booking and booking.departure.called):
            table = table.without_keys(gate_keys)
        if booking and not is_plain(booking.departure):
            legs = legs_table([booking.departure], booking.plan.terms.timezone)
            self.legs.rows.show_table(legs.without_keys(["platoon", "leaves", *left_out]))
            if self.tabs.count() == 1:
                self.tabs.addTab(self.legs, "Legs")
        else:
            left_out.append("destination")
            self.tabs.removeTab(1)
        self.seats.rows.show_table(table.without_keys(left_out))

    def _reverse(self) -> None:
        reverse_bookings(self, self._session, self._selected)

    def _correct(self) -> None:
        if self._booking:
            CorrectForm(self, self._session, self._booking).ask()

    def _show_plan(self) -> None:
        if booking := self._booking:
            desk = self._session.desk
            together = wait_for(self, "Reading…", lambda _: accounts.booked_with(desk, booking))
            dialog = StoredPlan(self, booking, together)
            dialog.exec()
            dialog.deleteLater()


class StoredPlan(QDialog):
    """The booked departures of one plan."""

    def __init__(self, parent: QWidget, booking: Booking, together: list[Booking]) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"The plan of booking {booking.id}")
        trip_ids = count()
        # Each truck needs an id that is unique across the bookings, so that it can be selected.
        departure_of = {
            each.id: each.departure.with_trip_ids(lambda _: next(trip_ids)) for each in together
        }
        departures = in_time_order(departure_of.values())
        timezone = booking.plan.terms.timezone
        day = first_day(departures, timezone)
        status_of = {
            departure_of[
                each.id
            ].leader.id: f"{'reversed' if each.reversal else 'booking'} {each.id}"
            for each in together
        }
        colour_of = company_colours(
            (trip.company for each in departures for trip in each.trips), {}
        )
        self.timeline, self.payments = Timeline(), Payments()
        self.timeline.show_departures(departures, colour_of, status_of, timezone, day)
        self.payments.show_departures(departures, timezone, day)
        for picked in (self.timeline.plot.picked, self.payments.picked):
            picked.connect(self.timeline.plot.show_selection)
            picked.connect(self.payments.by_truck.select_keys)
        self.payments.picked.emit(frozenset(trip.id for trip in departure_of[booking.id].trips))
        panes = splitter("", Qt.Orientation.Vertical, (self.timeline, 420), (self.payments, 200))
        self.setLayout(column(panes, margin=10))
        self.resize(980, 640)


def _title(booking: Booking) -> str:
    if booking.reversal is None:
        return f"Booking {booking.id}"
    if replaced_by := booking.reversal.replaced_by:
        return f"Booking {booking.id} is replaced by {bookings_text(replaced_by)}"
    return f"Booking {booking.id} is reversed"


def _undone_notice(booking: Booking) -> str:
    if reversal := booking.reversal:
        return f"The amounts below are taken back, as of {reversal.counts_on}: {reversal.reason}"
    return ""


def _gate_times(booking: Booking, seat: Seat) -> tuple[str, str]:
    """Returns when the truck was listed to come, and when it checked in."""
    trip, timezone = seat.trip, booking.plan.terms.timezone
    listed = "walk-in"
    if trip.listed_min is not None:
        listed = clock_text(trip.listed_min, timezone, booking.day)
    return listed, clock_text(trip.ready_min, timezone, booking.day)


def _facts(booking: Booking) -> str:
    terms, departure = booking.plan.terms, booking.departure
    model = MODELS[departure.model]
    status = booking_status(booking)
    booked_at = datetime.fromisoformat(booking.recorded_at).astimezone(ZoneInfo(terms.timezone))
    distances = sorted({trip.route.whole_km for trip in departure.trips})
    km = plain(distances[0])
    if len(distances) > 1:
        km += f" to {plain(distances[-1])}"
    middle = terms.middle_saving_percent
    between = "" if middle is None else f", one between two others {plain(middle)}%"
    leader = f"Leader: {wording(model.name).leader_rule}. " if departure.is_platoon else ""
    claim = "No equilibrium is claimed for a call. " if departure.called else ""
    return (
        f"{model.title}, seed {booking.plan.seed}. {claim}{leader}"
        f"{km} km at {plain(terms.consumption_l_per_100km)} "
        "l/100 km "
        f"and {plain(terms.fuel_price)} {terms.currency} a litre; a follower saves "
        f"{plain(terms.follower_saving_percent)}%{between} and a leader "
        f"{plain(terms.leader_saving_percent)}%. "
        f"Booked by {booking.recorded_by}, {booked_at:%Y-%m-%d %H:%M}"
        f"{'; ' + status if status else ''}."
    )

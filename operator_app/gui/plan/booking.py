"""Asking before departures are booked."""

from collections.abc import Sequence

from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from core.bookings import StaleScores
from core.errors import Refusal
from core.issued.telling import to_tell
from core.plans import Departure, seats_of
from core.standing import Standing
from core.times import minute_of
from core.wording import first_few
from operator_app.desk import accounts, days
from operator_app.desk.desk import now
from operator_app.gui.dialogs import Form, confirm, wait_for
from operator_app.gui.formats import money_text
from operator_app.gui.parts.widgets import Banner, Label
from operator_app.gui.session import Session
from operator_app.reports.plan_report import counted

NAMED_TRUCKS = 8


class BookingForm(Form):
    """Asks which departures to book. Given a `standing`, it warns of drivers not yet told."""

    def __init__(
        self,
        parent: QWidget,
        selected: Sequence[Departure],
        every: Sequence[Departure],
        currency: str,
        is_closed: bool,
        standing: Standing | None = None,
    ) -> None:
        super().__init__(parent, "Book departures", "Book")
        self._selected, self._every, self._standing = selected, every, standing

        def described(departures: Sequence[Departure]) -> str:
            seats = list(seats_of(departures))
            paid = money_text(sum(seat.payment for seat in seats if seat.payment > 0))
            return (
                f"{counted(len(departures), 'departure')}, {counted(len(seats), 'truck')}, "
                f"{paid} {currency} paid"
            )

        self.only_selected = QRadioButton(f"Selected: {described(selected)}")
        self.everything = QRadioButton(f"All: {described(every)}")
        group = QButtonGroup(self)
        group.addButton(self.only_selected)
        group.addButton(self.everything)
        partial = 0 < len(selected) < len(every)
        (self.only_selected if partial else self.everything).setChecked(True)
        explanation = Label(
            "Booking records that the trucks have left, and moves their payments and scores. "
            "A mistake can be reversed in the Ledger.",
            wrap=True,
        )
        self._is_closed, self.caution = is_closed, Banner()
        self.arrange(explanation, self.only_selected, self.everything, self.caution)
        self.everything.toggled.connect(self._follow_choice)
        self._follow_choice()
        self.only_selected.setVisible(partial)
        self.setMinimumWidth(460)

    @property
    def chosen(self) -> Sequence[Departure]:
        return self._selected if self.only_selected.isChecked() else self._every

    def _follow_choice(self) -> None:
        which = "all " if self.everything.isChecked() and len(self.chosen) > 1 else ""
        self.ok_button.setText(f"Book {which}{counted(len(self.chosen), 'departure')}")
        cautions = _untold_drivers(self._standing, self.chosen) if self._standing else []
        self.set_enter_accepts(not cautions)
        if self._standing and not self._standing.day.numbers.handed_out:
            cautions.append("No board or slip has been printed for this day.")
        now_min = minute_of(now())
        early = sum(1 for each in self.chosen if each.time_min > now_min)
        if early:
            cautions.append(f"Not yet due to leave: {counted(early, 'departure')}.")
        if self._is_closed:
            cautions.append("This day is closed, so they will count as corrections on a later one.")
        self.caution.say("\n".join(cautions))


def _untold_drivers(standing: Standing, departures: Sequence[Departure]) -> list[str]:
    """Returns a line for their drivers with an outdated slip, and one for those with none."""
    trips = [seat.trip for seat in seats_of(departures)]
    kinds = {
        "Not told of a change": {each.trip_id for each in to_tell(standing)},
        "Given no slip": days.without_slip(standing),
    }
    lines = []
    for kind, trip_ids in kinds.items():
        trucks = sorted(trip.truck for trip in trips if trip.id in trip_ids)
        if trucks:
            named = first_few(trucks, NAMED_TRUCKS)
            lines.append(f"{kind}: {counted(len(trucks), 'driver')} ({named}).")
    return lines


def book(parent: QWidget, session: Session) -> None:
    standing, desk = session.standing, session.desk
    form = BookingForm(
        parent,
        session.selected_departures(),
        standing.unbooked,
        standing.terms.currency,
        accounts.is_closed(desk, standing.day.date),
        standing,
    )
    if not form.ask():
        return
    chosen = form.chosen
    try:
        booking_ids = wait_for(
            parent, "Booking…", lambda _: days.book(desk, standing, chosen), cancellable=False
        )
    except StaleScores as stale:
        question = "The scores have changed. Plan again?"
        if confirm(parent, question, str(stale), "Plan again", harmless=True):
            session.plan()
    except Refusal:
        if not session.catch_up():
            session.after_ledger_change()
        raise
    else:
        session.after_booking(booking_ids)

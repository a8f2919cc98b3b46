"""Asking before a period is closed, with what is still undone in it."""

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from core.errors import Cancelled
from core.periods import Period
from operator_app.desk import closing
from operator_app.desk.closing import Readiness, UnbookedDay
from operator_app.gui.dialogs import Form, wait_for
from operator_app.gui.formats import money_text
from operator_app.gui.parts.widgets import Banner, Label, fit_to_screen
from operator_app.gui.session import Session
from operator_app.reports.plan_report import counted, day_text

_CONSEQUENCES = (
    "Its figures become final, and this cannot be undone. Later bookings and reversals for these "
    "days will count on the first open day after them, as corrections."
)


class ClosingForm(Form):
    def __init__(self, parent: QWidget, session: Session, readiness: Readiness) -> None:
        super().__init__(parent, "Close period", "Close period")
        self._session = session
        self._period = readiness.period
        # The fingerprint of the terminal's key, if the closing made it.
        self.new_fingerprint: str | None = None
        self.set_enter_accepts(False)
        self.caution = Banner()
        self.undone = QPlainTextEdit(readOnly=True)
        self.undone.setAccessibleName("Still undone")
        self.arrange(
            Label(f"Close {readiness.period}?", "heading"),
            Label(_CONSEQUENCES, wrap=True),
            self.caution,
            self.undone,
            grow=self.undone,
        )
        self.caution.say("\n".join(_cautions(readiness)))
        self.setMinimumWidth(560)
        if text := _undone_text(readiness):
            self.undone.setPlainText(text)
            fit_to_screen(self, 860, 600)
        else:
            self.undone.hide()
        self.cancel_button.setFocus()

    def commit(self) -> None:
        desk = self._session.desk
        self.new_fingerprint = wait_for(
            self, "Closing…", lambda _: closing.close(desk, self._period), cancellable=False
        )


def close_period(parent: QWidget, session: Session, period: Period) -> str:
    """Asks, and closes the period. Returns the news of a new key, or "". Raises Cancelled."""
    desk = session.desk
    readiness = wait_for(parent, "Reading…", lambda watch: closing.readiness(desk, period, watch))
    form = ClosingForm(parent, session, readiness)
    if not form.ask():
        raise Cancelled
    session.after_ledger_change()
    session.reported.emit(f"{period} is closed.")
    if form.new_fingerprint is None:
        return ""
    return (
        f"Closing made the terminal's signing key. Its fingerprint is {form.new_fingerprint}. "
        "Give that to each company once. No backup holds the key, so keep a copy of it."
    )


def _cautions(readiness: Readiness) -> list[str]:
    """Returns one short line for each kind of problem, so that a long list hides none of them."""
    lines = []
    if not readiness.has_ended:
        lines.append("The period has not ended yet.")
    if days := readiness.unbooked_days:
        lines.append(f"Trucks are not booked on {counted(len(days), 'day')}.")
    if ordered := readiness.ordered_but_unpaid:
        lines.append(
            f"{counted(len(ordered), 'payout')} may be paid twice: ordered from the bank, but not "
            "recorded as paid."
        )
    if calls := sum(readiness.unbooked_calls.values()):
        lines.append(f"Not booked at the gate: {counted(calls, 'call')}.")
    if readiness.terminal_lacks:
        lacking = " and ".join(readiness.terminal_lacks)
        lines.append(f"Closing needs the terminal's {lacking}, under Edit › Terms.")
    if payees := readiness.gaps.owed_without_iban:
        lines.append(f"{counted(len(payees), 'company', 'companies')} cannot be paid: no IBAN.")
    return lines


def _undone_text(readiness: Readiness) -> str:
    """Returns the full list of what is undone or missing, or "" if there are none."""
    gaps = readiness.gaps
    sections = []
    if readiness.ordered_but_unpaid:
        opening = (
            "Closing brings these payouts forward, and the next bank file would pay them again. "
            "First record those that the bank has paid:"
        )
        ordered = (
            f"• {each.company}: {money_text(each.amount)} {readiness.currency}"
            for each in readiness.ordered_but_unpaid
        )
        sections.append([opening, *ordered])
    if readiness.unbooked_days:
        opening = "Not booked. Book the trucks that left, and mark the others as no-shows:"
        sections.append([opening, *map(_day_line, readiness.unbooked_days)])
    if gaps.owed_without_iban:
        owed = (
            f"• {name} is owed {money_text(amount)} {readiness.currency}"
            for name, amount in gaps.owed_without_iban.items()
        )
        sections.append(["No IBAN, so the statements cannot say where to pay:", *owed])
    if gaps.sentences:
        missing = (f"• {sentence}" for sentence in gaps.sentences)
        sections.append([f"Details are missing. {gaps.advice}", *missing])
    return "\n\n".join("\n".join(lines) for lines in sections)


def _day_line(unbooked: UnbookedDay) -> str:
    counts = []
    if unbooked.planned_trucks:
        counts.append(f"{counted(unbooked.planned_trucks, 'truck')} planned")
    if unbooked.unplanned_trucks:
        counts.append(f"{counted(unbooked.unplanned_trucks, 'truck')} not planned")
    return f"• {day_text(unbooked.day)}: {', '.join(counts)}"

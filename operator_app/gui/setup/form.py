"""The set-up: the few terms that a terminal should look at before its first day."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialogButtonBox, QWidget

from core.terms import Terms
from operator_app.gui.checking.form import CheckForm
from operator_app.gui.editors.routes import RoutesForm, import_roads
from operator_app.gui.editors.term_fields import TermFieldsForm
from operator_app.gui.parts.widgets import Label, button, column, row
from operator_app.gui.session import Session
from operator_app.reports.plan_report import counted

_SAVINGS = (
    "follower_saving_percent",
    "leader_saving_percent",
    "middle_saving_percent",
    "max_platoon",
)


class SetupForm(TermFieldsForm):
    """Asks for the main terms and the roads. Nothing is stored before Save, not even the roads."""

    def __init__(self, parent: QWidget, session: Session, way_out: str) -> None:
        super().__init__(parent, "Set up the terminal", session.standing.terms)
        self._session = session
        self.cancel_button.setText(way_out)
        terminal = self.group(
            "Terminal", ["terminal_name", "currency", "timezone", "slip_language"]
        )
        costs = self.group("Costs", ["fuel_price", "wait_cost_per_min"])
        savings = self.group("Fuel saved in a platoon", _SAVINGS)
        self.roads = Label(wrap=True)
        edit = button(
            "Edit roads…", lambda: RoutesForm(self, session, self.terms, self._take_roads).ask()
        )
        read = button(
            "Import roads…", lambda: import_roads(self, session, self.terms, self._take_roads)
        )
        intro = "Every plan is priced with these. You can change them later, under Edit › Terms."
        self.arrange(
            Label("Set up the terminal", "title"),
            Label(intro, "faint", wrap=True),
            row(
                column(terminal, costs),
                column(
                    savings,
                    row(Label("Published figures"), self.presets, grow=self.presets),
                    self.credit,
                    grow=self.credit,
                ),
            ),
            self.payments_group(),
            row(self.roads, edit, read, grow=self.roads),
            self.example,
            self.currency_question,
        )
        if way_out == "Skip":
            # Pressing Skip is no accident, so it does not ask as Esc and the close button do.
            self.buttons.rejected.disconnect(self.reject)
            self.buttons.rejected.connect(lambda: self.done(self.DialogCode.Rejected))
            only_check = button("I only want to check a statement…", self._only_check)
            self.buttons.addButton(only_check, QDialogButtonBox.ButtonRole.ResetRole)
        self.lines["terminal_name"].setMinimumWidth(300)
        self.lines["terminal_name"].setFocus()
        self._take_roads(self.terms)

    def keep(self, terms: Terms) -> None:
        self._session.desk.save_terms(terms)
        self._session.after_ledger_change()

    def _only_check(self) -> None:
        """Leaves the set-up, and opens Check statements instead."""
        window = self.parentWidget()
        self.reject()
        if window and not self.isVisible():
            QTimer.singleShot(0, window, lambda: CheckForm(window).ask())

    def _take_roads(self, with_roads: Terms) -> None:
        """Takes the terms with the edited roads into the form, without storing them."""
        self.terms = with_roads
        self.roads.say(roads_text(with_roads))
        self.follow_typing()


def roads_text(terms: Terms) -> str:
    if terms.routes:
        return f"Roads to {counted(len(terms.routes), 'place')}."
    return "No roads, so trucks platoon only to the same destination."

"""The steps before closing: unbooked days, duplicate companies, missing details, and verifying."""

from collections.abc import Callable

from core.errors import Refusal
from core.spellings.doubts import Doubt
from operator_app.desk import spellings
from operator_app.desk.month_end import notes
from operator_app.gui.dialogs import wait_for
from operator_app.gui.editors.companies import CompaniesForm
from operator_app.gui.editors.terms import edit_terms
from operator_app.gui.formats import money_text
from operator_app.gui.ledger.amending import MergeForm
from operator_app.gui.month_end.step import StepPanel
from operator_app.gui.parts.widgets import button
from operator_app.gui.session import Session
from operator_app.reports.plan_report import day_text
from operator_app.reports.table import Heading, Table


class BookingsPanel(StepPanel):
    title = "Book every day"

    def __init__(
        self, session: Session, show_plan: Callable[[], None], show_gate: Callable[[], None]
    ) -> None:
        super().__init__(session)
        self._show_plan = show_plan
        self.day_button = button("Open the day", self._open_day, primary=True)
        self.gate_button = button("Go to the gate", show_gate)
        self.table.setSortingEnabled(False)
        self.arrange(self.day_button, self.gate_button)

    def refresh(self) -> None:
        readiness = self.month.readiness
        trucks = {
            each.day: (each.planned_trucks, each.unplanned_trucks)
            for each in readiness.unbooked_days
        }
        self._days = sorted({*trucks, *readiness.unbooked_calls})
        headings = [
            Heading("Day", key="note"),
            Heading("Trucks planned", "count"),
            Heading("Trucks not planned", "count"),
            Heading("Calls at the gate", "count"),
        ]
        rows = [
            (day_text(day), *trucks.get(day, (0, 0)), readiness.unbooked_calls.get(day, 0))
            for day in self._days
        ]
        self.show_table(Table("Not booked", headings, rows), select_first=True)
        text = (
            "Only booked trips are settled. Book the trucks that left, and mark the others as "
            "no-shows. At the gate, a call is booked when you say that it has left."
        )
        if self.month.settlement.closed:
            text += " These days are closed, so what you book now counts on the first open day."
        self.explanation.say(text)
        self.day_button.setEnabled(bool(rows))
        self.gate_button.setEnabled(bool(readiness.unbooked_calls))

    def _open_day(self) -> None:
        selected = self.table.selected_keys()
        self.session.go_to(self._days[selected[0] if selected else 0])
        self._show_plan()


class DuplicatesPanel(StepPanel):
    title = "Join duplicate companies"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.explanation.say(
            "A company that is spelt in two ways has two accounts, and gets two statements. "
            "Merge such a pair before closing, or say that they are two companies."
        )
        self.merge_button = button("Merge…", self._merge, primary=True)
        self.apart_button = button("They are two companies", self._keep_apart)
        self.arrange(self.merge_button, self.apart_button)

    def refresh(self) -> None:
        headings = [Heading("Company", key="from"), Heading("Looks like", key="to")]
        rows = [(doubt.name, doubt.match) for doubt in self.month.duplicates]
        self.show_table(Table("Likely duplicates", headings, rows), select_first=True)
        self.merge_button.setEnabled(bool(rows))
        self.apart_button.setEnabled(bool(rows))

    def _selected(self) -> Doubt:
        selected = self.table.selected_keys()
        if not selected:
            raise Refusal("Select a pair of companies first.")
        return self.month.duplicates[int(selected[0])]

    def _merge(self) -> None:
        doubt = self._selected()
        MergeForm(self, self.session, doubt.name, doubt.match).ask()

    def _keep_apart(self) -> None:
        doubt = self._selected()
        spellings.remember(self.session.desk, doubt.answered(same=False))
        self.announce(f"{doubt.name} and {doubt.match} stay apart.")


class DetailsPanel(StepPanel):
    title = "Fill in missing details"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.arrange(
            button("Companies' details…", self._edit_companies, primary=True),
            button("The terminal's details…", lambda: edit_terms(self, session)),
        )

    def refresh(self) -> None:
        readiness = self.month.readiness
        lines = [
            f"{name} is owed {money_text(amount)} {readiness.currency}, and has no IBAN."
            for name, amount in readiness.gaps.owed_without_iban.items()
        ]
        if self.month.settlement.closed:
            advice = "The period is closed, so reissue its statements after you mend any."
        else:
            advice = "A period keeps the details that it is closed with, so enter them first."
            if readiness.terminal_lacks:
                lacking = " and ".join(readiness.terminal_lacks)
                lines.insert(0, f"Nothing can be closed without the terminal's {lacking}.")
        self.explanation.say(
            f"Statements show addresses and VAT numbers, and a payee needs an IBAN. {advice}"
        )
        self.show_lines("Missing", lines + readiness.gaps.sentences)

    def _edit_companies(self) -> None:
        form = CompaniesForm(self, self.session)
        form.show_details_of(next(iter(self.month.readiness.gaps.owed_without_iban), ""))
        form.ask()


class VerifyPanel(StepPanel):
    title = "Verify the ledger"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.arrange(button("Verify", self._verify, primary=True))

    def refresh(self) -> None:
        audit = self.month.audit
        problems = list(audit.problems) if audit else []
        if problems:
            self.explanation.say(
                "The ledger fails the audit. Do not close or pay from it. Restore a backup under "
                "File, and verify again.",
                "bad",
            )
        else:
            self.explanation.say(
                "This checks every entry, leader and payment in the whole ledger. To compare it "
                "with an earlier seal too, use Verify in the Ledger view."
            )
        self.show_lines("Problems", problems)

    def _verify(self) -> None:
        desk, period = self.session.desk, self.month.period
        wait_for(self, "Verifying…", lambda watch: notes.verify(desk, period, watch))
        self.session.after_ledger_change()

"""The bank's files: ordering the payouts, and importing what has been paid."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from core.errors import Cancelled, Refusal
from core.money import money
from operator_app.desk.desk import today
from operator_app.desk.payments import bank_in, bank_out
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.roster import open_source
from operator_app.gui.dialogs import Form, file_to_open, file_to_save, wait_for
from operator_app.gui.formats import money_text
from operator_app.gui.month_end.step import StepPanel
from operator_app.gui.parts.whole_names import WholeNamesView
from operator_app.gui.parts.widgets import Label, button, choice_box, fill_choices, fit_to_screen
from operator_app.gui.session import Session
from operator_app.reports.payments.bank_report import unmatched_table
from operator_app.reports.plan_report import counted
from operator_app.reports.table import Heading, Table

BANK_KINDS = "Bank files (*.xml *.csv *.txt *.xlsx *.xls *.ods)"
_WARNINGS_SHOWN = 3
# The answers to what a bank's table may leave open, by option. Other questions bring their own.
_ANSWERS = {
    "date_order": [("Day first", "dmy"), ("Month first", "mdy"), ("Year first", "ymd")],
    "decimal": [("Point: 12.50", "point"), ("Comma: 12,50", "comma")],
}


class OutcomeForm(Form):
    """Says what was done with a bank file, above a table of what needs the operator's eye."""

    def __init__(
        self, parent: QWidget, headline: str, table: Table, warnings: Sequence[str] = ()
    ) -> None:
        super().__init__(parent, "Bank file", "Close")
        self.cancel_button.hide()
        self.headline = Label(headline, "heading", wrap=True)
        self.table = WholeNamesView(table.title)
        self.table.rows.show_table(table)
        self.warnings = Label(_first_lines(warnings), wrap=True)
        self.arrange(self.headline, self.warnings, self.table, grow=self.table)
        self.warnings.setVisible(bool(warnings))
        if table.rows:
            fit_to_screen(self, 1000, 480)
        else:
            self.table.hide()
            self.setMinimumWidth(560)


def _first_lines(warnings: Sequence[str]) -> str:
    lines = list(warnings[:_WARNINGS_SHOWN])
    if len(warnings) > len(lines):
        lines.append(f"And {len(warnings) - len(lines)} more: see the tab Carried.")
    return "\n\n".join(lines)


class BankPanel(StepPanel):
    title = "Order the payouts"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.explanation.say(
            "The bank file holds what the terminal is to pay, as ISO 20022 pain.001. Upload it to "
            "your bank once, and check the payments there before you sign: no bank has tried "
            "these files. A payee with no IBAN is left out."
        )
        self.write_button = button("Write the bank file…", self._write, primary=True)
        self.arrange(self.write_button)

    def refresh(self) -> None:
        month = self.month
        headings = [
            Heading("To", key="to"),
            Heading("Reference"),
            Heading(f"Open {month.owed.currency}", "money"),
            Heading("In a file"),
        ]
        rows = [
            (
                payout.payee,
                payout.transfer.reference,
                money(payout.open),
                "yes" if month.is_ordered(payout) else "not yet",
            )
            for payout in month.payouts
        ]
        self.show_table(Table("Payouts", headings, rows))
        self.write_button.setEnabled(bool(rows))

    def _write(self) -> None:
        desk, period = self.session.desk, self.month.period
        path = file_to_save(self, "Write the bank file", f"Payouts {period}", [".xml"])
        written = wait_for(
            self,
            "Writing…",
            lambda _: bank_out.write_bank_file(desk, period, path),
            cancellable=False,
        )
        headline = (
            f"Wrote {counted(len(written.payouts), 'payout')}, {money_text(written.total)} "
            f"{written.currency} in all, to {path}."
        )
        left_out = [
            f"Left out: {each.company}, {money_text(each.amount)}. {each.reason}"
            for each in written.left_out
        ]
        notes = [(note,) for note in (*written.warnings, *left_out)]
        self.announce(headline)
        title = "Before you send it"
        OutcomeForm(self, headline, Table(title, [Heading(title, key="note")], notes)).ask()


class QuestionForm(Form):
    """Asks how to read a bank's table that can be read in two ways."""

    def __init__(self, parent: QWidget, question: Question, answers: list[tuple[str, str]]) -> None:
        super().__init__(parent, "Import a bank file", "Import")
        self.answer = choice_box("Answer", 24)
        fill_choices(self.answer, [("Choose…", None), *answers])
        self.arrange(Label(question.cause, wrap=True), self.answer)
        self.setMinimumWidth(520)

    def commit(self) -> None:
        if self.answer.currentData() is None:
            raise Refusal("Choose an answer first.")


def import_bank_file(parent: QWidget, session: Session) -> None:
    desk = session.desk
    source = open_source(file_to_open(parent, "Import a bank file", BANK_KINDS))

    def read(options: ImportOptions) -> bank_in.Imported:
        return wait_for(
            parent, "Reading…", lambda watch: bank_in.import_payments(desk, source, watch, options)
        )

    options = ImportOptions(today(desk.terms()))
    imported = None
    while imported is None:
        try:
            imported = read(options)
        except Question as question:
            options = replace(options, **{question.option: _answer_to(parent, question)})
    session.after_ledger_change()
    unmatched = unmatched_table(imported.unmatched)
    OutcomeForm(parent, _imported_text(imported), unmatched, imported.warnings).ask()


def _answer_to(parent: QWidget, question: Question) -> Any:
    if question.option in ("sheet", "encoding"):
        answers = [(answer, answer) for answer in question.answers]
    else:
        answers = _ANSWERS.get(question.option, [])
    if not answers:
        raise Refusal(f"Nothing was recorded. {question.cause}")
    form = QuestionForm(parent, question, answers)
    if not form.ask():
        raise Cancelled
    return form.answer.currentData()


def _imported_text(imported: bank_in.Imported) -> str:
    sentences = [f"Recorded {counted(len(imported.recorded), 'payment')}."]
    if imported.reversed:
        sentences.append(f"The bank took back {counted(len(imported.reversed), 'payment')}.")
    if imported.known:
        sentences.append(f"Recorded already: {counted(len(imported.known), 'line')}.")
    if imported.unmatched:
        sentences.append(
            f"{counted(len(imported.unmatched), 'line')} did not match. If one pays a transfer, "
            "record it with Paid."
        )
    return " ".join(sentences)

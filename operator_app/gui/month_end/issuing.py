"""The steps that make a period final: closing, keeping the key and a backup, and the statements."""

from collections.abc import Callable

from core.money import money
from core.netting import Settlement
from operator_app.desk.month_end import notes
from operator_app.desk.payments import reissuing
from operator_app.gui import backups
from operator_app.gui.dialogs import confirm, folder_to_fill, wait_for
from operator_app.gui.editors.key import KeyForm
from operator_app.gui.ledger.closing import close_period
from operator_app.gui.ledger.statements import StatementsForm
from operator_app.gui.month_end.step import StepPanel
from operator_app.gui.parts.widgets import button
from operator_app.gui.session import Session
from operator_app.reports import ledger_report
from operator_app.reports.plan_report import counted
from operator_app.reports.table import Heading, Table


class ClosePanel(StepPanel):
    """After a closing, `on_closed` is called with the news of a new key, or with ""."""

    title = "Close the period"

    def __init__(self, session: Session, on_closed: Callable[[str], None]) -> None:
        super().__init__(session)
        self.close_button = button(
            "Close period…",
            lambda: on_closed(close_period(self, session, self.month.period)),
            primary=True,
        )
        self.arrange(self.close_button)

    def refresh(self) -> None:
        settlement = self.month.settlement
        text = f"{ledger_report.period_text(settlement)} A positive amount is the company's to get."
        if settlement.through:
            text += " Each company has one transfer, to or from the terminal."
        elif not settlement.closed:
            text += (
                f" The companies will pay each other, in "
                f"{counted(len(settlement.transfers), 'transfer')}. Under Edit › Terms you can "
                "settle through the terminal instead."
            )
        self.explanation.say(text)
        self.show_table(_accounts_table(settlement))
        self.close_button.setEnabled(bool(settlement.companies) and not settlement.closed)


def _accounts_table(settlement: Settlement) -> Table:
    """Returns the balances and, through the terminal, each company's transfer beside its own."""
    table = ledger_report.balances_table(settlement)
    if settlement.through is None:
        return table
    accounts = settlement.through.accounts.values()
    rows = [
        (*row, money(account.transfer)) for row, account in zip(table.rows, accounts, strict=True)
    ]
    return Table(table.title, [*table.headings, Heading("Transfer", "payment")], rows)


class KeepPanel(StepPanel):
    title = "Keep the key and a backup"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.explanation.say(
            "The key signs the statements, and no backup holds it. Copy it once, to a place that "
            "only you can read. Back up the ledger after each closing, to another disk."
        )
        self.copy_button = button("Copy the key…", self._copy_key)
        self.arrange(
            button("Back up the ledger…", self._back_up, primary=True),
            self.copy_button,
            button("Signing key…", self._show_key),
        )

    def refresh(self) -> None:
        key, backup = self.month.key, self.month.backup
        if key.fault:
            lines = [key.fault]
        elif key.fingerprint:
            copied = "It has been copied." if key.is_copied else "It has not been copied from here."
            lines = [f"The key's fingerprint is {key.fingerprint}. {copied}"]
        else:
            lines = ["There is no key yet. Closing the first period makes it."]
        if backup:
            lines.append(f"The backup of {backup.day} holds the closing.")
        elif self.month.settlement.closed:
            lines.append("No backup has been made from here since the closing.")
        self.show_lines("State", lines)
        self.copy_button.setEnabled(bool(key.fingerprint) and not key.fault)

    def _back_up(self) -> None:
        desk, period = self.session.desk, self.month.period
        note = notes.begin(desk)
        backups.back_up(self, desk)
        notes.keep(desk, period, "backup", note)
        self.session.after_ledger_change()

    def _copy_key(self) -> None:
        folder = folder_to_fill(self, "Where to keep a copy of the key")
        self.announce(f"The key is copied to {notes.copy_key(self.session.desk, folder)}.")

    def _show_key(self) -> None:
        KeyForm(self, self.session.desk).ask()
        self.session.after_ledger_change()


class StatementsPanel(StepPanel):
    title = "Write the statements"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.write_button = button("Statements…", self._write, primary=True)
        self.reissue_button = button("Reissue…", self._reissue)
        self.arrange(self.write_button, self.reissue_button)

    def refresh(self) -> None:
        month = self.month
        if month.settlement.billed_in:
            text = ledger_report.period_text(month.settlement)
        elif not month.settlement.closed:
            text = "The period is open, so its statements are drafts, with no number or signature."
        elif month.outdated:
            text = (
                "Details on these companies' statements have been mended since they were issued. "
                "Reissue them, and then write and send them again."
            )
        else:
            text = "Each company gets a folder. Send it its own files: the program sends nothing."
        self.explanation.say(text)
        self.show_lines("To reissue", month.outdated)
        settlement = month.settlement
        self.write_button.setEnabled(bool(settlement.companies) and not settlement.billed_in)
        self.reissue_button.setEnabled(bool(month.outdated))

    def _write(self) -> None:
        desk, settlement = self.session.desk, self.month.settlement
        note = notes.begin(desk)
        form = StatementsForm(self, self.session, settlement, [])
        if form.ask() and settlement.closed and form.company.currentData() is None:
            notes.keep(desk, settlement.period, "statements", note)
            self.session.after_ledger_change()

    def _reissue(self) -> None:
        desk, period = self.session.desk, self.month.period
        question = f"Reissue {counted(len(self.month.outdated), 'statement')}?"
        consequence = (
            "Each gets today's details and a revised number, and names the statement that it "
            "replaces. Amounts and references stay. This cannot be undone."
        )
        if confirm(self, question, consequence, "Reissue"):
            companies = wait_for(
                self, "Reissuing…", lambda _: reissuing.reissue(desk, period), cancellable=False
            )
            self.announce(f"Reissued {counted(len(companies), 'statement')}. Write them again.")

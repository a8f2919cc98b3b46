"""A period's balances and transfers, and closing it."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.netting import Settlement
from operator_app.gui.ledger.closing import close_period
from operator_app.gui.ledger.statements import StatementsForm
from operator_app.gui.parts.whole_names import WholeNamesView
from operator_app.gui.parts.widgets import Banner, Label, button, column, row
from operator_app.gui.session import Session
from operator_app.reports import ledger_report

# Brought forward and carried are two more columns beside the names.
RUNNING_ACCOUNTS_PX = 480


class SettlementPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._settlement: Settlement | None = None
        self.state = Label(wrap=True)
        self._desk_of_news = session.desk
        self.key_news = Banner(closable=True)
        self.key_news.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.seal = Label()
        self.seal.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.seal.setToolTip(
            "A fingerprint of the whole ledger, with which an auditor can prove it unchanged"
        )
        self.balances = WholeNamesView("Balances")
        self.transfers = WholeNamesView("Transfers")
        self.close_button = button("Close period…", self._close)
        self.statements_button = button("Statements…", self._export)
        self.setLayout(
            column(
                Label("Settlement", "heading"),
                self.state,
                self.key_news,
                self.balances,
                Label("Who pays whom", "heading"),
                self.transfers,
                self.seal,
                row(self.close_button, self.statements_button),
            )
        )

    def show_settlement(self, settlement: Settlement | str) -> None:
        """Shows a settlement or, given a text, the reason why there is none."""
        if isinstance(settlement, str):
            self._settlement = None
            self.state.say(settlement, "bad")
            self.seal.say("")
            for view in (self.balances, self.transfers):
                view.rows.show_table(replace(view.rows.table, rows=[]))
        else:
            self._settlement = settlement
            seal = settlement.seal
            self.state.say(_state_text(settlement), "faint")
            self.setMinimumWidth(RUNNING_ACCOUNTS_PX if settlement.through else 0)
            if not settlement.closed or self._session.desk is not self._desk_of_news:
                self.key_news.say("")
            self.seal.say(
                f"Seal\n{seal[:32]}\n{seal[32:]}" if settlement.companies else "", "faint"
            )
            self.balances.rows.show_table(
                ledger_report.balances_table(settlement), settlement.companies
            )
            self.transfers.rows.show_table(
                ledger_report.transfers_table(settlement.transfers, settlement.currency)
            )
        shown = self._settlement
        self.statements_button.setEnabled(bool(shown and shown.companies and not shown.billed_in))
        self.close_button.setEnabled(bool(shown and shown.companies and not shown.closed))

    def _export(self) -> None:
        if self._settlement:
            StatementsForm(
                self, self._session, self._settlement, self.balances.selected_keys()
            ).ask()

    def _close(self) -> None:
        if self._settlement:
            self._desk_of_news = self._session.desk
            self.key_news.say(close_period(self, self._session, self._settlement.period))


def _state_text(settlement: Settlement) -> str:
    text = f"{ledger_report.period_text(settlement)} A positive balance is received."
    if settlement.billed_in:
        return f"{text} Choose the days of one closing to see who pays."
    if settlement.through:
        return f"{text} What is too small for a transfer is carried."
    return text

"""A period's balances and transfers, and closing it."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.netting import Settlement
from operator_app.gui.ledger.closing import close_period
from operator_app.gui.ledger.statements import StatementsForm
from operator_app.gui.parts.tables import TableView
from operator_app.gui.parts.widgets import Label, button, column, row
from operator_app.gui.session import Session
from operator_app.reports import ledger_report


class SettlementPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._settlement: Settlement | None = None
        self.state = Label(wrap=True)
        self.seal = Label()
        self.seal.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.seal.setToolTip(
            "A fingerprint of the whole ledger, with which an auditor can prove it unchanged"
        )
        self.balances = TableView("Balances")
        self.transfers = TableView("Transfers")
        self.close_button = button("Close period…", self._close)
        self.statements_button = button("Statements…", self._export)
        self.setLayout(
            column(
                Label("Settlement", "heading"),
                self.state,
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
            self.state.say(
                f"{ledger_report.period_text(settlement)} A positive balance is received.", "faint"
            )
            self.seal.say(f"Seal\n{seal[:32]}\n{seal[32:]}" if settlement.balances else "", "faint")
            self.balances.rows.show_table(
                ledger_report.balances_table(settlement), list(settlement.balances)
            )
            self.transfers.rows.show_table(
                ledger_report.transfers_table(settlement.transfers, settlement.currency)
            )
        has_balances = self._settlement is not None and bool(self._settlement.balances)
        self.statements_button.setEnabled(has_balances)
        is_closed = self._settlement is not None and self._settlement.closed
        self.close_button.setEnabled(has_balances and not is_closed)

    def _export(self) -> None:
        if self._settlement:
            StatementsForm(
                self, self._session, self._settlement, self.balances.selected_keys()
            ).ask()

    def _close(self) -> None:
        if self._settlement:
            close_period(self, self._session, self._settlement.period)

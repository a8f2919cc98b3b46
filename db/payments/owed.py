"""Reading all that has been issued and paid."""

from sqlalchemy import Connection

from core.netting import transfers
from core.payments.owed import Owed
from core.payments.records import TERMINAL_ID, IssuedTransfer
from core.statements.issuing import payment_reference
from core.terms import Terms
from db.closings import closed_periods
from db.columns import TerminalBank
from db.companies import company_names
from db.issuing import issued
from db.payments.running import payments, running_accounts
from db.rows import is_marked
from db.settling import balances_by_account, by_name, ledger_currency


def read_owed(connection: Connection, terms: Terms, last_id: int) -> Owed:
    """Returns it as it stood after that entry."""
    names = company_names(connection, last_id).account_names()
    return Owed(
        ledger_currency(connection) or terms.currency,
        running_accounts(connection, last_id),
        transfers_between_companies(connection, last_id),
        payments(connection, last_id),
        names | {TERMINAL_ID: terms.terminal_name or "The terminal"},
    )


def transfers_between_companies(connection: Connection, last_id: int) -> list[IssuedTransfer]:
    """Returns those of each closing that did not go through the terminal. They are not stored."""
    found = []
    for period, closing_id in closed_periods(connection).items():
        if closing_id > last_id or is_marked(connection, TerminalBank, closing_id):
            continue
        names, (issue, _) = company_names(connection, closing_id), issued(connection, closing_id)
        balances = by_name(balances_by_account(connection, period, closing_id, names), names)
        for each in transfers(balances):
            payer_id, payee_id = names.account_called(each.payer), names.account_called(each.payee)
            reference = payment_reference(period, payer_id, payee_id, issue.mark)
            found.append(
                IssuedTransfer(reference, payer_id, payee_id, each.amount, period, issue.due_on)
            )
    return found

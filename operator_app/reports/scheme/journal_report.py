"""The journal of the accounts, as tables for the bookkeeper."""

from core.money import money
from core.scheme.journal import Account, Journal
from operator_app.reports.table import Heading, Table, Value

METHOD = (
    "The journal has the closings through the terminal, each on its period's last day, and the "
    "payments, write-offs, reversals and mergers on their own days. A positive balance is a "
    "debit: the company owes the terminal. Transfers between companies are not in it."
)


def journal_table(journal: Journal) -> Table:
    headings = [
        Heading("Day"),
        Heading("Entry", "count"),
        *map(Heading, ["Kind", "Account", "Account type", "Reference", "Note"]),
        Heading("Debit", "money"),
        Heading("Credit", "money"),
    ]
    rows: list[list[Value]] = [
        [
            str(line.day),
            line.entry_id,
            line.kind,
            *_account_cells(line.account),
            line.reference,
            line.note,
            money(line.amount) if line.amount > 0 else None,
            money(-line.amount) if line.amount < 0 else None,
        ]
        for line in journal.lines
    ]
    return Table("Journal", headings, rows).with_total({7, 8})


def balances_table(journal: Journal) -> Table:
    titles = "Opening balance", "Debit", "Credit", "Closing balance"
    headings = [Heading("Account"), Heading("Account type")]
    headings += [Heading(title, "money") for title in titles]
    rows: list[list[Value]] = [
        [
            *_account_cells(account),
            *map(money, (balance.opening, balance.debits, balance.credits, balance.closing)),
        ]
        for account, balance in journal.balances.items()
    ]
    return Table("Balances", headings, rows).with_total(range(2, 6))


def _account_cells(account: Account) -> tuple[str, str]:
    return account.name, "Terminal" if account.company_id is None else "Company"

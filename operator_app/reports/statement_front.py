"""A statement's first page: what to pay or get, to whom, by when, and why."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.money import money
from core.statements.account import Statement
from core.statements.gross import gross_of
from core.statements.issuing import Details
from core.watch import Watch
from operator_app.reports.check_report import in_fours
from operator_app.reports.table import Heading, Table, Value

Facts = Sequence[tuple[str, str]]
_NETTING = (
    "All companies' debts are set off against each other, so that few transfers are needed. Your "
    "money may therefore go to, or come from, a company that you never drove with. Once the "
    "transfers are made, every gross amount is settled."
)


@dataclass(frozen=True)
class Party:
    role: str
    name: str
    address: Sequence[str]
    vat: str


@dataclass(frozen=True)
class Front:
    title: str
    kind: str
    # Empty unless it is a draft, or takes the place of an earlier statement.
    warning: str
    parties: Sequence[Party]
    dates: Facts
    due: tuple[str, Decimal]
    currency: str
    transfers: Table
    gross: Table
    netting: str
    notes: Facts

    @property
    def facts(self) -> list[tuple[str, Value]]:
        """Returns all that stands above the tables, for a spreadsheet."""
        facts: list[tuple[str, Value]] = [("Document", self.kind)]
        if self.warning:
            facts.append(("Status", self.warning))
        for party in self.parties:
            facts.append((party.role, ", ".join([party.name, *party.address, party.vat])))
        return [*facts, *self.dates, (f"{self.due[0]}, {self.currency}", self.due[1])]


def front_of(statement: Statement, fingerprint: str | None, watch: Watch) -> Front:
    settlement, parties, issue = statement.settlement, statement.parties, statement.issue
    period, total = settlement.period, statement.total
    dates = [("Period", f"{period.first} to {period.last}")]
    notes = [
        (
            "Amounts",
            f"In {settlement.currency}. A positive payment is received. Savings are estimates, "
            "and only payments are settled.",
        ),
        ("Seal", settlement.seal),
    ]
    audit = "Keep the seal. With it an auditor can prove that the ledger is unchanged."
    if issue:
        dates.insert(0, ("Number", statement.number))
        dates += [("Issued", str(issue.issued_on)), ("Due", str(issue.due_on))]
        unsigned = "Missing: the terminal had no signing key at hand."
        notes.append(("Key fingerprint", in_fours(fingerprint) if fingerprint else unsigned))
        audit += " To check the amounts, open the signed .json file in Platoon Desk, under File › "
        audit += "Check statements."
    draft = "DRAFT. The period is open, so its figures may still change. Do not pay from this."
    return Front(
        title=f"Statement for {statement.company}",
        kind="Settlement statement. It is not a VAT invoice.",
        warning=_replacing_text(statement) if issue else draft,
        parties=[
            _party("Issued by", parties.terminal_name or "Terminal name missing", parties.terminal),
            _party("Issued to", statement.company, parties.of(statement.company_id)),
        ],
        dates=dates,
        due=(_due_title(total), money(abs(total))),
        currency=settlement.currency,
        transfers=_transfers_table(statement),
        gross=_gross_table(statement, watch),
        netting=_NETTING,
        notes=[*notes, ("Audit", audit)],
    )


def _due_title(total: int) -> str:
    if total == 0:
        return "Nothing is due"
    return "You receive" if total > 0 else "You pay"


def _replacing_text(statement: Statement) -> str:
    if statement.replaces:
        earlier = f"statement {' and '.join(statement.replaces)}"
    elif statement.issue and statement.issue.mark:
        earlier = "any earlier statement for these days"
    else:
        return ""
    return f"This replaces {earlier}. Do not pay both. If you have paid already, tell the terminal."


def _party(role: str, name: str, details: Details) -> Party:
    address = details.address.splitlines() or ["Address missing"]
    return Party(role, name, address, f"VAT or organisation number {details.vat or 'missing'}")


def _transfers_table(statement: Statement) -> Table:
    headings = [
        Heading("From"),
        Heading("To"),
        Heading(f"Amount {statement.settlement.currency}", "money"),
        *map(Heading, ("IBAN", "BIC", "Reference")),
    ]
    rows: list[list[Value]] = [
        [
            transfer.payer,
            transfer.payee,
            money(transfer.amount),
            in_fours(payee.iban)
            or f"missing: {'tell' if transfer.payee == statement.company else 'ask'} the terminal",
            payee.bic or "missing",
            in_fours(reference),
        ]
        for transfer, reference, payee in statement.transfers_due
    ]
    return Table("Transfers", headings, rows)


def _gross_table(statement: Statement, watch: Watch) -> Table:
    gross = gross_of(statement, watch)
    headings = [
        Heading("Company", key="company"),
        Heading("Owes you", "money"),
        Heading("You owe", "money"),
        Heading("Balance", "payment"),
    ]
    owed = gross.rows
    if amount := gross.unpaired:
        owed.append(("Stable payments, which have no pairs", max(amount, 0), max(-amount, 0)))
    rows = [(name, money(gets), money(owes), money(gets - owes)) for name, gets, owes in owed]
    return Table("Gross amounts", headings, rows).with_total(range(1, len(headings)))

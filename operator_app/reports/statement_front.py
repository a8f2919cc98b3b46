"""A statement's first page: what to pay or get, to whom, by when, and why."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from core.money import money
from core.statements.account import Statement
from core.statements.gross import gross_of
from core.statements.issuing import Details
from core.watch import Watch
from operator_app.reports.check_report import in_fours
from operator_app.reports.language import ENGLISH, Language
from operator_app.reports.statement_sums import Sums, account_sums, gain_sums
from operator_app.reports.statement_terms import terms_notes
from operator_app.reports.table import Heading, Table, Value

Facts = Sequence[tuple[str, str]]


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
    # Empty unless it is a draft or an overview, or takes the place of an earlier statement.
    warning: str
    parties: Sequence[Party]
    dates: Facts
    due: tuple[str, Decimal]
    currency: str
    transfers: Table
    gross: Table
    # Empty unless the companies pay each other.
    netting: str
    notes: Facts
    gain: Sums = ()
    # Empty unless the period goes through the terminal.
    account: Sums = ()

    @property
    def facts(self) -> list[tuple[str, Value]]:
        """Returns all that stands above the tables, for a spreadsheet."""
        facts: list[tuple[str, Value]] = [("Document", self.kind)]
        if self.warning:
            facts.append(("Status", self.warning))
        for party in self.parties:
            facts.append((party.role, ", ".join([party.name, *party.address, party.vat])))
        facts += [*self.dates, (f"{self.due[0]}, {self.currency}", self.due[1])]
        return [*facts, *self.gain, *self.account]

    def all_notes(self, words: Language = ENGLISH) -> Facts:
        if self.netting:
            return [(words.say("Netting"), self.netting), *self.notes]
        return self.notes


def front_of(
    statement: Statement, fingerprint: str | None, watch: Watch, words: Language = ENGLISH
) -> Front:
    settlement, parties = statement.settlement, statement.parties
    terminal_name = parties.terminal_name or words.say("Terminal name missing")
    return Front(
        title=words.say("Statement for {company}", company=statement.company),
        kind=words.say("Settlement statement. It is not a VAT invoice."),
        warning=warning_text(statement, words),
        parties=[
            _party(words.say("Issued by"), terminal_name, parties.terminal, words),
            _party(
                words.say("Issued to"), statement.company, parties.of(statement.company_id), words
            ),
        ],
        dates=dates_of(statement, words),
        due=due_of(statement, words),
        currency=settlement.currency,
        transfers=_transfers_table(statement, words),
        gross=_gross_table(statement, watch, words),
        netting=_netting_text(statement, words),
        notes=[*_notes(statement, fingerprint, words), *terms_notes(statement, words)],
        gain=gain_sums(statement, words),
        account=account_sums(statement, words),
    )


def dates_of(statement: Statement, words: Language) -> Facts:
    period = words.say("Period"), words.period(statement.settlement.period)
    if statement.issue is None:
        return [period]
    return [
        (words.say("Number"), statement.number),
        period,
        (words.say("Issued"), words.day(statement.issue.issued_on)),
        (words.say("Due"), words.day(statement.issue.due_on)),
    ]


def due_of(statement: Statement, words: Language) -> tuple[str, Decimal]:
    """Returns what is to be done, such as "You pay", and with what amount."""
    if statement.settlement.billed_in:
        return words.say("Balance of these days"), money(statement.total)
    account = statement.running_account
    amount = account.transfer if account else statement.total
    if amount == 0:
        return words.say("Nothing is due"), money(0)
    if amount > 0:
        return words.say("You receive"), money(amount)
    return words.say("You pay"), money(-amount)


def warning_text(statement: Statement, words: Language) -> str:
    """Says that the statement is not to be paid from, or what it replaces. Otherwise returns ""."""
    issue = statement.issue
    if closings := statement.settlement.billed_in:
        return words.say(
            "OVERVIEW. Do not pay from this. These days are billed in the statements for "
            "{periods}.",
            periods=", ".join(map(words.period, closings)),
        )
    if issue is None:
        return words.say(
            "DRAFT. The period is open, so its figures may still change. Do not pay from this."
        )
    sentences = []
    if issue.revision > 1:
        sentences.append(
            words.say(
                "Revision {revision}, with mended details and the same amounts.",
                revision=issue.revision,
            )
        )
    if statement.replaces:
        numbers = f" {words.say('and')} ".join(statement.replaces)
        sentences.append(words.say("This replaces statement {numbers}.", numbers=numbers))
    elif issue.mark:
        sentences.append(words.say("This replaces any earlier statement for these days."))
    else:
        return ""
    sentences.append(words.say("Do not pay both. If you have paid already, tell the terminal."))
    return " ".join(sentences)


def _netting_text(statement: Statement, words: Language) -> str:
    if statement.settlement.through or statement.settlement.billed_in:
        return ""
    return words.say(
        "All companies' debts are set off against each other, so that few transfers are needed. "
        "Your money may therefore go to, or come from, a company that you never drove with. Once "
        "the transfers are made, every gross amount is settled."
    )


def _notes(statement: Statement, fingerprint: str | None, words: Language) -> Facts:
    settlement = statement.settlement
    notes = []
    if not statement.lines:
        notes.append((words.say("Trips"), words.say("You had no trips in this period.")))
    if settlement.through:
        account = words.say(
            "You settle with the terminal alone. A transfer here replaces any earlier one that is "
            "still open."
        )
        if minimum := settlement.through.min_transfer:
            account += " " + words.say(
                "An amount under {minimum} is carried to the next statement.",
                minimum=f"{words.number(money(minimum))} {settlement.currency}",
            )
        notes.append((words.say("Account"), account))
    amounts = words.say(
        "In {currency}. A positive payment is received. Savings are estimates, and only payments "
        "are settled.",
        currency=settlement.currency,
    )
    notes += [(words.say("Amounts"), amounts), (words.say("Seal"), settlement.seal)]
    audit = words.say("Keep the seal. With it an auditor can prove that the ledger is unchanged.")
    if statement.issue:
        unsigned = words.say("Missing: the terminal had no signing key at hand.")
        notes.append(
            (words.say("Key fingerprint"), in_fours(fingerprint) if fingerprint else unsigned)
        )
        audit += " " + words.say(
            "To check the amounts, open the signed .json file in Platoon Desk, under File › Check "
            "statements."
        )
    return [*notes, (words.say("Audit"), audit)]


def _party(role: str, name: str, details: Details, words: Language) -> Party:
    address = details.address.splitlines() or [words.say("Address missing")]
    vat = words.say("VAT or organisation number {vat}", vat=details.vat or words.say("missing"))
    return Party(role, name, address, vat)


def _transfers_table(statement: Statement, words: Language) -> Table:
    """Returns the transfers. Only spreadsheets show the headings, so those stay English."""
    headings = [
        Heading("From"),
        Heading("To"),
        Heading(f"Amount {statement.settlement.currency}", "money"),
        *map(Heading, ("IBAN", "BIC", "Reference")),
    ]
    rows: list[list[Value]] = []
    for transfer, reference, payee in statement.transfers_due:
        if payee.iban:
            iban = in_fours(payee.iban)
        elif transfer.payee == statement.company:
            iban = words.say("missing: tell the terminal")
        else:
            iban = words.say("missing: ask the terminal")
        bic = payee.bic or words.say("missing")
        amount = money(transfer.amount)
        rows.append([transfer.payer, transfer.payee, amount, iban, bic, in_fours(reference)])
    return Table("Transfers", headings, rows)


def _gross_table(statement: Statement, watch: Watch, words: Language) -> Table:
    gross = gross_of(statement, watch)
    headings = [
        Heading(words.say("Company"), key="company"),
        Heading(words.say("VAT number")),
        Heading(words.say("Owes you"), "money"),
        Heading(words.say("You owe"), "money"),
        Heading(words.say("Balance"), "payment"),
    ]

    def row(name: str, vat: str, gets: int, owes: int) -> list[Value]:
        return [name, vat, money(gets), money(owes), money(gets - owes)]

    rows = []
    for name, gets, owes in gross.rows:
        account_id = statement.accounts.get(name)
        vat = "" if account_id is None else statement.parties.of(account_id).vat
        rows.append(row(name, vat or words.say("missing"), gets, owes))
    if amount := gross.unpaired:
        unpaired = words.say("Stable payments, which have no pairs")
        rows.append(row(unpaired, "", max(amount, 0), max(-amount, 0)))
    table = Table(words.say("Gross amounts"), headings, rows).with_total(range(2, len(headings)))
    if table.total is None:
        return table
    return replace(table, total=[words.say("Total"), *table.total[1:]])

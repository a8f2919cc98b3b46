"""The details and dates of statements: today's, and those that a closing keeps."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, select

from core.errors import Refusal
from core.names import name_key
from core.statements.issuing import Details, Issue, Parties, closing_mark
from core.terms import Terms
from db.chain import Values, seal_at
from db.columns import (
    Entry,
    IssuedDetails,
    Part,
    Reissue,
    RepeatedClosing,
    ReplacedStatement,
    StoredIssue,
    StoredPlan,
    TerminalBank,
)
from db.companies import company_names, known_companies
from db.departures import PlanReader
from db.rows import is_marked

# Fixed, since the due date of a statement must not follow later terms.
FORMAT_1_PAYMENT_DAYS = 30


def present_parties(connection: Connection, terms: Terms) -> Parties:
    known = known_companies(connection)
    companies = {
        company_id: known[name_key(name)].details
        for company_id, name in company_names(connection).account_names().items()
    }
    terminal = Details(terms.terminal_address, terms.terminal_vat)
    if terms.settle_through_terminal:
        terminal = replace(terminal, iban=terms.terminal_iban, bic=terms.terminal_bic)
    return Parties(terms.terminal_name, terminal, companies)


def issue_rows(
    connection: Connection, terms: Terms, moment: datetime
) -> dict[type[Part], list[Values]]:
    """Returns the rows in which a closing at this moment keeps its dates and all details."""
    issued_on = moment.astimezone(ZoneInfo(terms.timezone)).date()
    issue = {
        "issued_on": issued_on.isoformat(),
        "due_on": (issued_on + timedelta(terms.payment_days)).isoformat(),
        "terminal_name": terms.terminal_name,
        "terminal_address": terms.terminal_address,
        "terminal_vat": terms.terminal_vat,
    }
    details = [
        {"company_id": company_id, **asdict(each)}
        for company_id, each in present_parties(connection, terms).companies.items()
        if each != Details()
    ]
    return {StoredIssue: [issue], IssuedDetails: details}


def terminal_bank_row(terms: Terms, min_transfer: int) -> Values:
    """Returns the row for a closing through the terminal, or refuses terms that lack anything."""
    needed = "terminal_name", "terminal_iban", "terminal_bic"
    if lacking := [key for key in needed if not getattr(terms, key)]:
        raise Refusal(
            f"To settle through the terminal, the terms need {' and '.join(lacking)}. Enter the "
            "terminal's name, IBAN and BIC under Edit › Terms, or with `terms --set`. Nothing "
            "was changed."
        )
    return {"iban": terms.terminal_iban, "bic": terms.terminal_bic, "min_transfer": min_transfer}


def issued(connection: Connection, closing_id: int) -> tuple[Issue, Parties | None]:
    """Returns a closing's dates and the details that it kept, which are None for format 1."""
    kept = _kept_by(connection, closing_id)
    if kept is None:
        return _format_1_issue(connection, closing_id), None
    issued_on, due_on, parties = kept
    issue = Issue(closing_id, issued_on, due_on)
    if is_marked(connection, RepeatedClosing, closing_id):
        mark = closing_mark(seal_at(connection, closing_id))
        issue = replace(issue, mark=mark, replaces=_replaced_numbers(connection, closing_id))
    return issue, parties


def last_issued(
    connection: Connection, closing_id: int, account_id: int, last_id: int
) -> tuple[Issue, Parties | None]:
    """Returns the same for one company's statement, as of its latest reissue up to that entry."""
    issue, parties = issued(connection, closing_id)
    reissue_ids = connection.scalars(
        select(Reissue.entry_id).where(
            Reissue.closing_entry_id == closing_id,
            Reissue.company_id == account_id,
            Reissue.entry_id <= last_id,
        )
    ).all()
    if reissue_ids and (kept := _kept_by(connection, max(reissue_ids))):
        issued_on, due_on, parties = kept
        issue = replace(issue, issued_on=issued_on, due_on=due_on, revision=len(reissue_ids) + 1)
    return issue, parties


def _kept_by(connection: Connection, entry_id: int) -> tuple[date, date, Parties] | None:
    """Returns the day of issue, the due date and the details in a closing or a reissue."""

    def rows(part: type[Part]) -> Sequence[Any]:
        return connection.execute(select(part.table()).where(part.entry_id == entry_id)).all()

    issues = rows(StoredIssue)
    if not issues:
        return None
    row = issues[0]
    companies = {
        each.company_id: Details(each.address, each.vat, each.iban, each.bic, each.email)
        for each in rows(IssuedDetails)
    }
    terminal = Details(row.terminal_address, row.terminal_vat)
    for bank in rows(TerminalBank):
        terminal = replace(terminal, iban=bank.iban, bic=bank.bic)
    parties = Parties(row.terminal_name, terminal, companies)
    return date.fromisoformat(row.issued_on), date.fromisoformat(row.due_on), parties


def _replaced_numbers(connection: Connection, closing_id: int) -> dict[int, tuple[str, ...]]:
    """Returns the numbers of the statements that a closing replaces, by account.

    It matches companies by name, since one that came after the backup may now have another id.
    """
    names = company_names(connection, closing_id)
    rows = select(ReplacedStatement.table()).where(ReplacedStatement.entry_id == closing_id)
    numbers: dict[int, tuple[str, ...]] = {}
    for row in connection.execute(rows.order_by(ReplacedStatement.position)):
        account = names.account_called(row.company)
        numbers[account] = (*numbers.get(account, ()), row.number)
    return numbers


def _format_1_issue(connection: Connection, closing_id: int) -> Issue:
    """Returns the dates for a closing of format 1, which stored none.

    They follow from sealed values alone: the closing's time, in the zone of the last plan before
    it.
    """
    closed_at = connection.execute(select(Entry.recorded_at).where(Entry.id == closing_id))
    moment = datetime.fromisoformat(closed_at.scalar_one())
    earlier = select(StoredPlan.table()).where(StoredPlan.entry_id < closing_id)
    plan = connection.execute(earlier.order_by(StoredPlan.entry_id.desc()).limit(1)).first()
    zone = PlanReader(plan).plan.terms.timezone if plan else "UTC"
    issued_on = moment.astimezone(ZoneInfo(zone)).date()
    return Issue(closing_id, issued_on, issued_on + timedelta(FORMAT_1_PAYMENT_DAYS))

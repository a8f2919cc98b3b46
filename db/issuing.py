"""The details and dates of statements: today's, and those that a closing keeps."""

from dataclasses import asdict, replace
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, select

from core.names import name_key
from core.statements.issuing import Details, Issue, Parties, closing_mark
from core.terms import Terms
from db.chain import Values, seal_at
from db.companies import company_names, known_companies
from db.departures import PlanReader
from db.rows import is_marked
from db.tables import (
    Entry,
    IssuedDetails,
    Part,
    RepeatedClosing,
    ReplacedStatement,
    StoredIssue,
    StoredPlan,
)

# Fixed, since the due date of a statement must not follow later terms.
FORMAT_1_PAYMENT_DAYS = 30


def present_parties(connection: Connection, terms: Terms) -> Parties:
    known = known_companies(connection)
    companies = {
        company_id: known[name_key(name)].details
        for company_id, name in company_names(connection).account_names().items()
    }
    terminal = Details(terms.terminal_address, terms.terminal_vat)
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


def issued(connection: Connection, closing_id: int) -> tuple[Issue, Parties | None]:
    """Returns a closing's dates and the details that it kept, which are None for format 1."""
    row = connection.execute(
        select(StoredIssue.table()).where(StoredIssue.entry_id == closing_id)
    ).first()
    if row is None:
        return _format_1_issue(connection, closing_id), None
    stored = select(IssuedDetails.table()).where(IssuedDetails.entry_id == closing_id)
    companies = {
        each.company_id: Details(each.address, each.vat, each.iban, each.bic, each.email)
        for each in connection.execute(stored)
    }
    issue = Issue(closing_id, date.fromisoformat(row.issued_on), date.fromisoformat(row.due_on))
    if is_marked(connection, RepeatedClosing, closing_id):
        mark = closing_mark(seal_at(connection, closing_id))
        issue = replace(issue, mark=mark, replaces=_replaced_numbers(connection, closing_id))
    return (
        issue,
        Parties(row.terminal_name, Details(row.terminal_address, row.terminal_vat), companies),
    )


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

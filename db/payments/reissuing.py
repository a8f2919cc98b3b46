"""Reissuing closed statements with mended details. Their amounts and references stay."""

from dataclasses import replace
from datetime import date

from sqlalchemy import Connection

from core.errors import Refusal
from core.netting import Settlement
from core.periods import Period
from core.statements.issuing import Parties
from core.terms import Terms
from db.chain import Author, appending, head
from db.closings import closed_periods
from db.columns import Reissue, StoredIssue, TerminalBank
from db.companies import company_names
from db.issuing import issue_rows, issued, last_issued, present_parties, terminal_bank_row
from db.settling import settle


def outdated_statements(connection: Connection, period: Period, terms: Terms) -> dict[str, int]:
    """Returns the account of each company whose statement shows details that have changed."""
    closing_id = _closing_of(connection, period)
    settlement, names = settle(connection, period, terms), company_names(connection, closing_id)
    last_id = head(connection)[0]
    now = present_parties(connection, _as_closed(terms, settlement))
    payee_ids: dict[str, list[int]] = {}
    for transfer in settlement.transfers:
        payee_ids.setdefault(transfer.payer, []).append(names.account_called(transfer.payee))
    outdated = {}
    for company in settlement.companies:
        account_id = names.account_called(company)
        _, then = last_issued(connection, closing_id, account_id, last_id)
        shown = account_id, payee_ids.get(company, [])
        # The statements of a format 1 closing show today's details anyway.
        if then and _shown(then, *shown) != _shown(now, *shown):
            outdated[company] = account_id
    return outdated


def reissue(connection: Connection, period: Period, terms: Terms, author: Author) -> list[str]:
    """Reissues each of the closing's statements that is outdated, and returns the companies."""
    outdated = outdated_statements(connection, period, terms)
    if not outdated:
        raise Refusal(
            f"The statements of {period} show today's details already. Mend those under Edit › "
            "Terms or Edit › Companies first."
        )
    closing_id, settlement = _closing_of(connection, period), settle(connection, period, terms)
    terms = _as_closed(terms, settlement)
    parts = issue_rows(connection, terms, author.moment)
    (dates,) = parts[StoredIssue]
    due_on = issued(connection, closing_id)[0].due_on
    dates["due_on"] = max(due_on, date.fromisoformat(dates["issued_on"])).isoformat()
    if settlement.through:
        parts[TerminalBank] = [terminal_bank_row(terms, settlement.through.min_transfer)]
    parts[Reissue] = [
        {"closing_entry_id": closing_id, "company_id": account} for account in outdated.values()
    ]
    with appending(connection, author) as chain:
        chain.append("reissue", parts)
    return list(outdated)


def _closing_of(connection: Connection, period: Period) -> int:
    closings = closed_periods(connection)
    if period not in closings:
        raise Refusal(f"{period} is not a closed period. Give the first and last day of one.")
    return closings[period]


def _as_closed(terms: Terms, settlement: Settlement) -> Terms:
    """Returns today's terms, but settling the way that the closing did."""
    if settlement.through is None:
        return replace(terms, settle_through_terminal=False)
    # The transfers name the terminal, and they stay as they are.
    name = settlement.through.terminal_name
    return replace(terms, settle_through_terminal=True, terminal_name=name)


def _shown(parties: Parties, account_id: int, payee_ids: list[int]) -> tuple[object, ...]:
    """Returns the details that a company needs from its statement in order to pay or be paid."""
    own = replace(parties.of(account_id), email="")
    banks = [(parties.of(payee_id).iban, parties.of(payee_id).bic) for payee_id in payee_ids]
    return parties.terminal_name, parties.terminal, own, banks

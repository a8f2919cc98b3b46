"""Reading a company's statement."""

from sqlalchemy import Connection

from core.errors import Refusal
from core.names import name_key, truck_key
from core.netting import Settlement
from core.payments.records import TERMINAL_ID
from core.periods import ONE_DAY
from core.statements.account import Statement, lines_of
from core.terms import Terms
from core.watch import Watch
from db import history
from db.companies import company_names, no_such_company
from db.issuing import last_issued, present_parties
from db.scores import scores_before
from db.settling import last_entry_for


def statement(
    connection: Connection,
    company: str,
    settlement: Settlement,
    last_id: int,
    terms: Terms,
    watch: Watch,
) -> Statement:
    """Returns the statement of the company that has or had this name.

    `settlement` must have been read as of the same `last_id`.
    """
    period, names = settlement.period, company_names(connection, last_id)
    if (key := name_key(company)) not in names.id_of:
        raise no_such_company(company, names.account_names().values())
    entry_id, _ = last_entry_for(connection, period, last_id)
    # A closed period knows nothing of later names and mergers.
    names_then = company_names(connection, entry_id)
    account_id = names_then.account(names_then.id_of.get(key, names.id_of[key]))
    name_of = names.name_of | names_then.account_names()
    company_ids = names_then.on_account(account_id)
    name = name_of[account_id]
    bookings = history.bookings_in_steps(
        connection, last_id, watch, history.counting_in(period), history.of_companies(company_ids)
    )
    lines = lines_of(bookings, account_id, period, company_ids)
    trucks = {truck_key(line.seat.trip.truck): line.seat.trip.truck for line in lines}
    opening = scores_before(connection, trucks, period.first, entry_id)
    closing = scores_before(connection, trucks, period.last + ONE_DAY, entry_id)
    scores = {trucks[key]: (opening.get(key, 0), closing.get(key, 0)) for key in sorted(trucks)}
    accounts = {
        account_name: names_then.account(company_id)
        for company_id, account_name in names_then.account_names().items()
    }
    if settlement.through:
        accounts[settlement.through.terminal_name] = TERMINAL_ID
    issue, parties = None, None
    if settlement.closed and not settlement.billed_in:
        issue, parties = last_issued(connection, entry_id, account_id, last_id)
    company_statement = Statement(
        name,
        settlement,
        lines,
        scores,
        name_of,
        accounts | {name: account_id},
        parties=parties or present_parties(connection, terms),
        issue=issue,
    )
    if company_statement.total != settlement.balances.get(name, 0):
        raise Refusal(
            f"The trips of {name} do not add up to its balance, so the ledger has been altered. "
            "Verify it, and restore a backup."
        )
    return company_statement

"""Reading companies' statements."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from sqlalchemy import Connection

from core.bookings import Booking
from core.errors import Refusal
from core.names import name_key, truck_key
from core.netting import Settlement
from core.payments.records import TERMINAL_ID
from core.periods import ONE_DAY
from core.statements.account import Statement, lines_of
from core.statements.issuing import Issue, Parties
from core.terms import Terms
from core.watch import Watch
from db import history
from db.companies import company_names, no_such_company
from db.issuing import last_issued, present_parties
from db.scores import scores_before
from db.settling import last_entry_for


class StatementReader:
    """Reads one period's statements. What they share is read once.

    `settlement` must have been read as of the same `last_id`.
    """

    def __init__(
        self, connection: Connection, settlement: Settlement, last_id: int, terms: Terms
    ) -> None:
        self._connection = connection
        self._settlement = settlement
        self._last_id = last_id
        self._terms = terms
        self._names_now = company_names(connection, last_id)
        self._entry_id, _ = last_entry_for(connection, settlement.period, last_id)
        # A closed period knows nothing of later names and mergers.
        self._names = company_names(connection, self._entry_id)
        self._name_of = self._names_now.name_of | self._names.account_names()
        self._accounts = {
            name: self._names.account(company_id)
            for company_id, name in self._names.account_names().items()
        }
        if settlement.through:
            self._accounts[settlement.through.terminal_name] = TERMINAL_ID

    def of_company(self, company: str, watch: Watch) -> Statement:
        """Returns the statement of the company that has or had this name."""
        account_id = self._account_of(company)
        bookings = history.bookings_in_steps(
            self._connection,
            self._last_id,
            watch,
            history.counting_in(self._settlement.period),
            history.of_companies(self._names.on_account(account_id)),
        )
        return self._statement(account_id, bookings)

    def of_all(self, watch: Watch) -> list[Statement]:
        """Returns the statement of each company in the settlement, reading each booking once."""
        counting = history.counting_in(self._settlement.period)
        reading = watch.stage(0, 0.7)
        by_account: dict[int, list[Booking]] = defaultdict(list)
        for booking in history.bookings_in_steps(
            self._connection, self._last_id, reading, counting
        ):
            for account_id in set(map(self._names.account, booking.company_ids)):
                by_account[account_id].append(booking)
        account_ids = [self._account_of(company) for company in self._settlement.companies]
        return [
            self._statement(account_id, by_account[account_id])
            for account_id in watch.stage(0.7, 1).through(account_ids)
        ]

    def _account_of(self, company: str) -> int:
        key = name_key(company)
        if key not in self._names_now.id_of:
            raise no_such_company(company, self._names_now.account_names().values())
        return self._names.account(self._names.id_of.get(key, self._names_now.id_of[key]))

    @cached_property
    def _present_parties(self) -> Parties:
        return present_parties(self._connection, self._terms)

    def _issued(self, account_id: int) -> tuple[Issue | None, Parties]:
        if not self._settlement.closed or self._settlement.billed_in:
            return None, self._present_parties
        issue, parties = last_issued(self._connection, self._entry_id, account_id, self._last_id)
        return issue, parties or self._present_parties

    def _statement(self, account_id: int, bookings: Sequence[Booking]) -> Statement:
        settlement, name = self._settlement, self._name_of[account_id]
        period = settlement.period
        lines = lines_of(bookings, account_id, period, self._names.on_account(account_id))
        trucks = {truck_key(line.seat.trip.truck): line.seat.trip.truck for line in lines}
        opening = scores_before(self._connection, trucks, period.first, self._entry_id)
        closing = scores_before(self._connection, trucks, period.last + ONE_DAY, self._entry_id)
        scores = {trucks[key]: (opening.get(key, 0), closing.get(key, 0)) for key in sorted(trucks)}
        issue, parties = self._issued(account_id)
        accounts = self._accounts | {name: account_id}
        statement = Statement(
            name, settlement, lines, scores, self._name_of, accounts, parties, issue
        )
        if statement.total != settlement.balances.get(name, 0):
            raise Refusal(
                f"The trips of {name} do not add up to its balance, so the ledger has been "
                "altered. Verify it, and restore a backup."
            )
        return statement

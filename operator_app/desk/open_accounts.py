"""What each company has on the days that are still open, which is what a merger moves."""

from collections import defaultdict
from dataclasses import dataclass

import db
from core.names import name_key
from core.standing import Standing
from operator_app.desk.desk import Desk


@dataclass(frozen=True, slots=True)
class OpenAccount:
    """One company's trips and balance on the open days, and its trucks that are waiting.

    The balance is in hundredths, positive where the company receives.
    """

    booked_trips: int = 0
    balance: int = 0
    waiting_trucks: int = 0

    def __add__(self, other: "OpenAccount") -> "OpenAccount":
        return OpenAccount(
            self.booked_trips + other.booked_trips,
            self.balance + other.balance,
            self.waiting_trucks + other.waiting_trucks,
        )


def open_accounts(desk: Desk, standing: Standing) -> dict[str, OpenAccount]:
    """Returns each company's open account, by the key of its present name.

    The waiting trucks are those of `standing`.
    """
    accounts: defaultdict[str, OpenAccount] = defaultdict(OpenAccount)
    for trip in standing.waiting.values():
        accounts[name_key(trip.company)] += OpenAccount(waiting_trucks=1)
    if not desk.has_ledger:
        return dict(accounts)
    with desk.database.reading_in_steps() as (connection, last_id):
        name_of = db.companies.company_names(connection, last_id).account_names()
        for period in db.open_work.open_periods(connection):
            settlement = db.settling.settle(connection, period, standing.terms, last_id)
            for name, balance in settlement.balances.items():
                accounts[name_key(name)] += OpenAccount(balance=balance)
            trips = db.open_work.trips_by_company(connection, period, last_id)
            for company_id, count in trips.items():
                accounts[name_key(name_of[company_id])] += OpenAccount(booked_trips=count)
    return dict(accounts)

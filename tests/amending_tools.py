"""Small platoons whose amounts can be worked out by hand."""

from dataclasses import replace

from core.roster import Row
from core.times import MINUTES_PER_DAY
from operator_app.desk import accounts
from tests.ledger_tools import fleet_rows, planned

READY_MIN = fleet_rows(0)[0].ready_min
COMPANIES = {"A": "Alfa", "B": "Beta", "C": "Alfa Frkt", "D": "Delta"}


def rows_of(trucks, day_number=0):
    ready_min = READY_MIN + day_number * MINUTES_PER_DAY
    return [Row(n, each, COMPANIES[each], ready_min) for n, each in enumerate(trucks, 1)]


def book(desk, trucks, model="even-out", day_number=0):
    return accounts.book_plan(desk, planned(desk, rows_of(trucks, day_number), model))


def book_as(desk, departure):
    plan = planned(desk, rows_of("A"), departure.model)
    return accounts.book_plan(desk, replace(plan, departures=(departure,)))

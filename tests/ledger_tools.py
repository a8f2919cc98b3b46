"""Making ledgers for tests, and meddling with them."""

import sqlite3
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import date, timedelta

from core.models import MODELS
from core.periods import Period
from core.planner import make_plan
from core.times import MINUTES_PER_DAY
from core.watch import Watch
from db.chain import EMPTY_SEAL, entry_hash
from db.tables import PARTS
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests.fleets import random_rows, trips_of

FIRST_DAY = date(2026, 3, 2)
EVER = Period(date(2000, 1, 1), date(2100, 1, 1))


def day(number):
    return FIRST_DAY + timedelta(number)


def fleet_rows(day_number, seed=0, trucks=6, **options):
    """The same trucks every day, at other times."""
    return [
        replace(
            row,
            truck=f"TRK {row.id}",
            company=f"Company {row.id % 3}",
            ready_min=row.ready_min + day_number * MINUTES_PER_DAY,
        )
        for row in random_rows(1000 * seed + day_number, trucks, **({"span_min": 8} | options))
    ]


def planned(desk, rows, model="even-out"):
    terms = desk.terms()
    return make_plan(trips_of(rows, terms, desk.register(rows)), terms, model)


def busy_ledger(path):
    """Every model, a reversal, a renaming, a closing and two corrections."""
    desk = Desk(path)
    for number, model in enumerate(MODELS):
        accounts.book_plan(desk, planned(desk, fleet_rows(number, mixed=True), model))
    accounts.reverse(desk, 1, "wrong ferry")
    desk.save_companies([], {"Company 0": "Łódź Cargo"})
    accounts.settle(desk, Period(day(-1), day(2)), close=True)
    accounts.reverse(desk, 2, "never left")
    accounts.book_plan(desk, planned(desk, fleet_rows(-1), "score"))
    return desk


def problems(path, seal=None):
    return accounts.verify(Desk(path), seal, Watch()).problems


@contextmanager
def behind_its_back(path):
    with closing(sqlite3.connect(path)) as connection, connection:
        for (name,) in connection.execute(
            "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        ).fetchall():
            connection.execute(f"DROP TRIGGER {name}")
        yield connection


def rehash(connection):
    """What a forger who has read the docs would do."""
    seal = EMPTY_SEAL
    for *header, _ in connection.execute("SELECT * FROM entries ORDER BY id").fetchall():
        queries = {
            part.__tablename__: f"SELECT * FROM {part.__tablename__} WHERE entry_id = ?"
            for part in PARTS
        }
        parts = {
            name: rows
            for name, sql in queries.items()
            if (rows := connection.execute(sql, header[:1]).fetchall())
        }
        seal = entry_hash(seal, header, parts)
        connection.execute("UPDATE entries SET hash = ? WHERE id = ?", (seal, header[0]))

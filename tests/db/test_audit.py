import shutil
import sqlite3
from contextlib import closing

import pytest

from core.watch import Watch
from db import audit
from db.database import connect
from db.tables import PARTS, Entry
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests.ledger_tools import behind_its_back, busy_ledger, problems, rehash

TABLES = [table.table() for table in (Entry, *PARTS)]
every_table = pytest.mark.parametrize("table", TABLES, ids=lambda table: table.name)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return busy_ledger(tmp_path_factory.mktemp("audit") / "ledger.sqlite").path


@pytest.fixture
def ledger(original, tmp_path, monkeypatch):
    monkeypatch.setattr(audit, "BATCH_ENTRIES", 7)
    return shutil.copy(original, tmp_path / "copy.sqlite")


def one_row(connection, table):
    """A row from the middle of the table, its entry's id, and the SQL that selects it."""
    rows = connection.execute(f"SELECT * FROM {table.name}").fetchall()
    row = rows[len(rows) // 2]
    return (
        row,
        row[0],
        " AND ".join(
            f"{key.name} = {value}" for key, value in zip(table.primary_key, row, strict=False)
        ),
    )


def test_an_untouched_ledger_passes(ledger):
    assert problems(ledger) == []


@pytest.mark.parametrize(
    "column", [column for table in TABLES for column in table.columns], ids=str
)
def test_changing_any_column_is_caught_and_the_entry_named(ledger, column):
    with behind_its_back(ledger) as connection:
        _, entry_id, where = one_row(connection, column.table)
        changed = (
            f"coalesce({column.name}, 0) + 1000"
            if column.type.python_type is int
            else f"{column.name} || '0'"
        )
        connection.execute(
            f"UPDATE {column.table.name} SET {column.name} = {changed} WHERE {where}"
        )
    assert problems(ledger)[0].startswith(f"Entry {entry_id} ")


@every_table
def test_removing_a_row_is_caught_and_the_entry_named(ledger, table):
    with behind_its_back(ledger) as connection:
        _, entry_id, where = one_row(connection, table)
        connection.execute(f"DELETE FROM {table.name} WHERE {where}")
    assert problems(ledger)[0].startswith(f"Entry {entry_id} ")


@every_table
@pytest.mark.parametrize("place", ["before", "within", "after"])
def test_inserting_a_row_is_caught_and_the_entry_named(ledger, table, place):
    with behind_its_back(ledger) as connection:
        for index in table.indexes:
            connection.execute(f"DROP INDEX {index.name}")
        row, entry_id, _ = one_row(connection, table)
        (last_id,) = connection.execute("SELECT max(id) FROM entries").fetchone()
        if place != "within" or table.name == "entries":
            entry_id = 0 if place == "before" else last_id + 1
        values = (entry_id, row[1] if table.name == "entries" else 99, *row[2:])
        connection.execute(f"INSERT INTO {table.name} VALUES ({','.join('?' * len(row))})", values)
    assert problems(ledger)[0].startswith(f"Entry {entry_id} ")


PLATOON = (
    "entry_id = (SELECT min(entry_id) FROM seats JOIN bookings USING (entry_id) WHERE "
    "seats.position = 1 AND model = '{}')"
)


@pytest.mark.parametrize(
    ("forgery", "finding"),
    [
        (
            "UPDATE seats SET payment = payment * 2 WHERE " + PLATOON.format("even-out"),
            "do not follow",
        ),
        ("UPDATE seats SET payment = payment + 1 WHERE " + PLATOON.format("market"), "sum to zero"),
        ("UPDATE bookings SET price = price + 1 WHERE model = 'market'", "price steps"),
        ("UPDATE seats SET ticket = 'f' WHERE position = 0", "not the one drawn"),
        (
            "UPDATE seats SET score = 99000000 WHERE position = 0 AND " + PLATOON.format("score"),
            "should lead",
        ),
        ("UPDATE trucks SET opening_score = opening_score + 1", "the score of"),
        ("UPDATE postings SET money = -money", "postings are not"),
        ("UPDATE bookings SET counts_on = day", "should count on"),
        ("UPDATE reversals SET counts_on = '2026-03-02'", "should count on"),
        ("UPDATE bookings SET standard_follower_saving = 1", "standard savings"),
        ("UPDATE seats SET company_id = 2", "another truck or company"),
        ("UPDATE seats SET latest_min = latest_min + 3000", "a second time"),
        ("UPDATE plans SET terms = 'x'", "make no sense"),
    ],
)
def test_wrong_figures_are_caught_even_under_fresh_hashes(ledger, forgery, finding):
    with behind_its_back(ledger) as connection:
        assert connection.execute(forgery).rowcount
        rehash(connection)
    assert finding in "".join(problems(ledger))


def test_a_shortened_chain_passes_alone_but_not_against_an_earlier_seal(ledger):
    seal = accounts.verify(Desk(ledger), None, Watch()).seal
    assert problems(ledger, seal.upper()) == []
    with behind_its_back(ledger) as connection:
        (last_id,) = connection.execute("SELECT max(id) FROM entries").fetchone()
        for table in TABLES:
            connection.execute(
                f"DELETE FROM {table.name} WHERE {table.columns.keys()[0]} = {last_id}"
            )
    assert problems(ledger) == []
    assert "is not in the chain" in problems(ledger, seal)[0]


def test_an_index_that_hides_postings_is_caught(ledger):
    with behind_its_back(ledger) as connection:
        (sql,) = connection.execute(
            "SELECT sql FROM sqlite_master WHERE name = 'postings_by_day'"
        ).fetchone()
        connection.execute("DROP INDEX postings_by_day")
        connection.execute(f"{sql} WHERE company_id != 1")
        connection.execute("PRAGMA writable_schema = ON")
        connection.execute("UPDATE sqlite_master SET sql = ? WHERE name = 'postings_by_day'", [sql])
    assert "postings_by_day" in problems(ledger)[0]


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE postings SET money = 0",
        "DELETE FROM seats",
        "INSERT OR REPLACE INTO closings SELECT * FROM closings",
        "INSERT INTO postings VALUES (1, 99, '2026-03-02', 1, 'A', 1.5, 0)",
    ],
)
def test_the_file_itself_refuses_changes_and_fractions(ledger, sql):
    with closing(connect(ledger)) as connection, pytest.raises(sqlite3.IntegrityError):
        connection.execute(sql)

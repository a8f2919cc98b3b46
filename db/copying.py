"""Copying a ledger that is in use, while bookings go on."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any, cast

from sqlalchemy import Connection

from core.errors import Refusal
from core.watch import Watch
from db.connections import create
from db.database import connect
from db.faults import explained, refusal_for

PAGES_A_STEP = 1024
ENTRIES_A_STEP = 1_000
# SQLite starts a copy again whenever somebody writes, so on a busy ledger it might never end.
MOST_RESTARTS = 3


class _KeptChanging(Exception):
    pass


def copy_in_use(source: Path, target: Path, watch: Watch) -> bool:
    """Copies the ledger to a new file, which is not yet flushed to disk.

    Returns True if it was copied page by page, and False if writers forced a copy row by row.
    """
    try:
        _copy_pages_unflushed(source, target, watch)
    except _KeptChanging:
        target.unlink()
        _copy_rows(source, target, watch)
        return False
    return True


def copy_out(held: Connection, target: Path, watch: Watch) -> None:
    """Copies a ledger that is held exclusively to a new file."""
    with explained(target):
        create(target)
        with closing(connect(target)) as writer:
            _copy_pages(_driver(held), writer, target, watch)


def copy_in(source: Path, held: Connection, target: Path, watch: Watch) -> None:
    """Replaces every page of the ledger `target`, which is held exclusively, or none."""
    with explained(source), closing(connect(source)) as reader, explained(target):
        _copy_pages(reader, _driver(held), target, watch)


def _driver(connection: Connection) -> sqlite3.Connection:
    return cast(sqlite3.Connection, connection.connection.driver_connection)


def _copy_pages_unflushed(source: Path, target: Path, watch: Watch) -> None:
    with explained(source), closing(connect(source)) as reader, explained(target):
        create(target)
        with closing(connect(target)) as writer:
            writer.execute("PRAGMA cache_size = 16")
            # The source would stay locked while the whole copy was flushed.
            writer.execute("PRAGMA synchronous = OFF")
            _copy_pages(reader, writer, source, watch)


def _copy_pages(
    reader: sqlite3.Connection, writer: sqlite3.Connection, shared: Path, watch: Watch
) -> None:
    """Copies through SQLite, since a plain copy of a file in use can be corrupt.

    `shared` is the one of the two files that another program may have locked.
    """
    restarts = copied = 0

    def on_step(status: int, remaining: int, total: int) -> None:
        nonlocal restarts, copied
        if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise refusal_for(shared, status, "locked")
        if status == sqlite3.SQLITE_DONE:  # Stored, so it is too late to cancel.
            return
        if total - remaining <= copied:
            restarts += 1
        copied = total - remaining
        if restarts > MOST_RESTARTS:
            raise _KeptChanging
        watch.report(copied / max(total, 1))

    # Each page passes once, and a large cache would only slow that down.
    reader.execute("PRAGMA cache_size = 16")
    reader.backup(writer, pages=PAGES_A_STEP, progress=on_step)


def _copy_rows(source: Path, target: Path, watch: Watch) -> None:
    """Copies the ledger row by row, as it stood at the start.

    Entries never change, so they are read a few at a time while others go on writing.
    """
    with (
        explained(source),
        closing(connect(source)) as reader,
        explained(target),
        closing(sqlite3.connect(target)) as writer,
    ):

        def fetch(sql: str, *values: int) -> list[Any]:
            with explained(source):
                return reader.execute(sql, values).fetchall()

        def copy(table: str, condition: str = "true", *values: int) -> None:
            name = '"{}"'.format(table.replace('"', '""'))
            if rows := fetch(f"SELECT * FROM {name} WHERE {condition}", *values):
                marks = ",".join("?" * len(rows[0]))
                writer.executemany(f"INSERT INTO {name} VALUES ({marks})", rows)

        writer.execute("PRAGMA synchronous = OFF")
        fetch("BEGIN")
        writer.execute(f"PRAGMA application_id = {fetch('PRAGMA application_id')[0][0]}")
        for (sql,) in fetch("SELECT sql FROM sqlite_master WHERE sql NOT NULL ORDER BY rowid"):
            writer.execute(sql)
        chained = {"entries": "id"}
        for (table,) in fetch("SELECT name FROM sqlite_master WHERE type = 'table'"):
            columns = reader.execute("SELECT name FROM pragma_table_info(?)", [table]).fetchall()
            if ("entry_id",) in columns:
                chained[table] = "entry_id"
            elif table not in chained:
                copy(table)
        last = "SELECT id, hash FROM entries ORDER BY id DESC LIMIT 1"
        last_id, seal = (fetch(last) or [(0, "")])[0]
        # Rows outside the chain are copied too, for the audit to find.
        for table, key in chained.items():
            copy(table, f"{key} < 1")
            copy(table, f"{key} > ?", last_id)
        fetch("COMMIT")
        for first in range(1, last_id + 1, ENTRIES_A_STEP):
            watch.report(first / last_id)
            end = min(first + ENTRIES_A_STEP - 1, last_id)
            for table, key in chained.items():
                copy(table, f"{key} BETWEEN ? AND ?", first, end)
        if seal and fetch("SELECT hash FROM entries WHERE id = ?", last_id) != [(seal,)]:
            raise Refusal(f"The ledger {source} was replaced while it was copied. Try again.")
        writer.commit()

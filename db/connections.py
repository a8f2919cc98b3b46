"""Connections to a ledger file."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any
from weakref import WeakSet


class _Connection(sqlite3.Connection):
    """A connection that closes its cursors too, since a half-read one would keep its lock."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._cursors: WeakSet[sqlite3.Cursor] = WeakSet()

    def cursor(self, *arguments: Any, **options: Any) -> Any:
        cursor = super().cursor(*arguments, **options)
        self._cursors.add(cursor)
        return cursor

    def close(self) -> None:
        while self._cursors:
            self._cursors.pop().close()
        super().close()


def open_existing(path: Path, busy_timeout_s: float) -> sqlite3.Connection:
    """Opens the file but never makes it, so a drive that has just gone gets no second ledger."""
    return sqlite3.connect(
        f"{_uri(path)}?mode=rw",
        timeout=busy_timeout_s,
        isolation_level=None,
        factory=_Connection,
        uri=True,
    )


def application_id(path: Path) -> int:
    """Reads the number in the file's header, and neither locks nor changes the file.

    It goes through SQLite, since closing a handle of our own would drop this process's locks.
    """
    with closing(sqlite3.connect(f"{_uri(path)}?mode=ro&immutable=1", uri=True)) as connection:
        # While another program commits, the header can count pages that are not written yet.
        # This makes SQLite put up with that.
        connection.execute("PRAGMA writable_schema = ON")
        return int(connection.execute("PRAGMA application_id").fetchone()[0])


def _uri(path: Path) -> str:
    name = path.absolute().as_uri().removeprefix("file:")
    # SQLite takes no host, so a Windows share goes into the path.
    return f"file:{name}" if name.startswith("///") else f"file://{name}"


def create(path: Path) -> None:
    """Makes an empty file if there is none.

    It goes through SQLite, since closing a handle of our own would drop this process's locks.
    """
    sqlite3.connect(path).close()

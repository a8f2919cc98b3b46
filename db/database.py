"""The ledger file, and transactions on it."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, partial
from pathlib import Path

from sqlalchemy import Connection, NullPool, create_engine

from core.errors import Gone, Refusal
from db import schema
from db.chain import head, seal_at
from db.columns import METADATA
from db.connections import application_id, create, open_existing
from db.faults import Damaged, Outdated, explained
from db.presence import is_there

BUSY_TIMEOUT_S = 10.0
# A file up to this size is checked whole before its first use. Larger ones would delay the start.
CHECKED_BYTES = 32 << 20
HEADER_BYTES = 100


def connect(path: Path) -> sqlite3.Connection:
    """Opens the ledger with SQLite's rollback journal, since WAL is unsafe on network drives."""
    connection = open_existing(path, BUSY_TIMEOUT_S)
    try:
        # Without recursive triggers, INSERT OR REPLACE slips past the no-delete triggers.
        # A commit is the journal's removal, and only EXTRA waits for that to reach the disk.
        connection.executescript(
            "PRAGMA foreign_keys = ON; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON;"
            "PRAGMA recursive_triggers = ON; PRAGMA cache_size = -32000;"
        )
    except sqlite3.Error:
        connection.close()
        raise
    return connection


_opener: ContextVar[Callable[[], sqlite3.Connection]] = ContextVar("opener")
# All files share one engine, since each engine compiles every query anew.
_ENGINE = create_engine("sqlite://", creator=lambda: _opener.get()(), poolclass=NullPool)


def _through_engine(opener: Callable[[], sqlite3.Connection]) -> Connection:
    token = _opener.set(opener)
    try:
        return _ENGINE.connect()
    finally:
        _opener.reset(token)


def _in_memory(content: bytes | None) -> Connection:
    raw = sqlite3.connect(":memory:")
    if content:
        raw.deserialize(content)
    return _through_engine(lambda: raw)


@cache
def _empty_ledger() -> bytes:
    with _in_memory(None) as connection:
        METADATA.create_all(connection)
        return bytes(connection.connection.serialize())


class Database:
    """A ledger file. It is open only during a transaction, so any thread may use it.

    `known` means that the ledger has existed. If its file is then missing, it is refused as gone,
    and no empty ledger is made in its place.
    """

    def __init__(self, path: Path, *, known: bool = False) -> None:
        if sqlite3.sqlite_version_info < (3, 37):
            raise Refusal(
                "The ledger needs SQLite 3.37 or later, and this Python has "
                f"{sqlite3.sqlite_version}. Install a newer Python."
            )
        self.path, self.known = path, known
        self._header_checked = self._pages_checked = False

    @property
    def exists(self) -> bool:
        self._refuse_if_gone()
        with explained(self.path):
            return is_there(self.path) and (self.path.is_dir() or self.path.stat().st_size > 0)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Yields one consistent view of the ledger. One that does not exist yet reads as empty."""
        if self.exists:
            with self.transaction("BEGIN") as connection:
                if self._has_tables(connection):
                    yield connection
                    return
        with _in_memory(_empty_ledger()) as empty:
            yield empty

    @contextmanager
    def reading_in_steps(self) -> Iterator[tuple[Connection, int]]:
        """Yields a connection that locks the file for one query at a time, and the last entry's id.

        Bookings can then go on during a long read. Entries never change, so queries that stop at
        that id all see one state.
        """
        with self.reading() as connection:
            last_id, seal = head(connection)
            connection.commit()
            yield connection, last_id
            if seal_at(connection, last_id) != seal:
                raise Refusal(f"The ledger {self.path} was replaced while it was read. Try again.")

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Yields a transaction that is stored whole or not at all. Makes the file on first use."""
        if not self.exists:
            with explained(self.path):
                self.path.parent.mkdir(parents=True, exist_ok=True)
                create(self.path)
        with self.transaction("BEGIN IMMEDIATE") as connection:
            if not self._has_tables(connection):
                schema.create(connection)
            yield connection
        self.known = True

    @contextmanager
    def transaction(self, begin: str) -> Iterator[Connection]:
        """Yields a transaction that starts with the SQL `begin`, on a ledger of any format."""
        try:
            with explained(self.path):
                self._refuse_unless_ledger()
                with _through_engine(partial(connect, self.path)) as connection:
                    connection.exec_driver_sql(begin)
                    yield connection
                    connection.commit()
        except Refusal:
            self._refuse_if_gone()
            raise

    @contextmanager
    def migrating(self) -> Iterator[Connection]:
        """Yields a write transaction on a ledger of any format, in which tables may be rebuilt."""
        # Alembic rebuilds a table by dropping it, which must not cascade.
        with self.transaction("PRAGMA foreign_keys = OFF") as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    @contextmanager
    def held_exclusively(self) -> Iterator[Connection]:
        """Keeps every other connection out, with no transaction open, so pages can be replaced."""
        with self.transaction("BEGIN EXCLUSIVE") as connection:
            # Set only now: in this mode a connection that waits for the lock would hold up others.
            connection.exec_driver_sql("PRAGMA locking_mode = EXCLUSIVE")
            connection.rollback()
            yield connection

    def _refuse_if_gone(self) -> None:
        try:
            is_gone = self.known and not self.path.stat().st_size
        except OSError:
            is_gone = True
        if is_gone:
            raise Gone(self.path)

    def _refuse_unless_ledger(self) -> None:
        """Refuses a file that is no ledger. A missing or empty file passes.

        It reads only the header, since merely opening another program's database can change it.
        """
        if self._header_checked or not self.exists:
            return
        no_ledger = Damaged(
            self.path, "it is not a Platoon Desk ledger, or its start was overwritten"
        )
        if self.path.is_dir():
            raise Refusal(f"{self.path} is a folder. Name the ledger's file.")
        if self.path.stat().st_size < HEADER_BYTES:
            raise no_ledger
        try:
            header_id = application_id(self.path)
        except sqlite3.DatabaseError as fault:
            if fault.sqlite_errorcode == sqlite3.SQLITE_NOTADB:
                raise no_ledger from fault
            raise
        if header_id != schema.APPLICATION_ID:
            raise Refusal(
                f"{self.path} is another program's database. It was left as it is. Choose "
                "another file."
            )
        self._header_checked = True

    def known_format(self, connection: Connection) -> str | None:
        """Returns the file's format, or None if it is empty. Refuses that of a newer release."""
        file_format = schema.format_of(connection)
        if file_format is not None and file_format not in schema.FORMATS:
            raise Refusal(
                f"The ledger {self.path} was written by a newer release of Platoon Desk (format "
                f"{file_format}). It was left as it is. Install the newer release."
            )
        return file_format

    def _has_tables(self, connection: Connection) -> bool:
        """Returns False for an empty file and True for a ledger of the present format.

        Any other file is refused. One of up to CHECKED_BYTES is also checked for damage, once.
        """
        file_format = self.known_format(connection)
        if file_format is None:
            if self.known:
                raise Gone(self.path)
            return False
        if file_format != schema.FORMATS[-1]:
            raise Outdated(
                f"The ledger {self.path} has the earlier format {file_format}. Start the program "
                "again to upgrade it."
            )
        if not self._pages_checked and self.path.stat().st_size <= CHECKED_BYTES:
            finding = connection.exec_driver_sql("PRAGMA quick_check(1)").scalar()
            if finding != "ok":
                raise Damaged(self.path, str(finding).splitlines()[-1])
        self._pages_checked = self.known = True
        return True

"""Verifying a ledger: its pages, its chain, and its rules."""

from collections import defaultdict, namedtuple
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sqlalchemy import ColumnElement, Connection, func, select

from core.bookings import Audit
from core.errors import Refusal
from core.watch import Watch
from db.audit_rules import AuditRules
from db.chain import EMPTY_SEAL, entry_hash, head
from db.copying import copy_in_use
from db.database import Database
from db.departures import Parts
from db.faults import Damaged, explained
from db.history import NOT_REVERSED
from db.tables import ALL_PARTS, Entry, StoredReversal, StoredSeat

# Read in batches, so that memory stays flat.
BATCH_ENTRIES = 2_000
# SQLite asks whether to stop after this many of its instructions.
INSTRUCTIONS_A_LOOK = 100_000
# Attribute access on these is several times faster than on SQLAlchemy's rows.
_RECORDS: dict[Any, Any] = {
    part: namedtuple(part.__name__, part.table().columns.keys()) for part in ALL_PARTS
}


def verify(database: Database, earlier_seal: str | None, watch: Watch) -> Audit:
    """Audits a copy, since some checks read the whole file in one query."""
    with database.reading():
        pass
    with explained(database.path), TemporaryDirectory(prefix="platoon-desk-") as folder:
        copy = Path(folder, "copy-to-verify.sqlite")
        has_same_pages = copy_in_use(database.path, copy, watch.stage(0, 0.05))
        try:
            audit = verify_unshared(Database(copy), earlier_seal, watch.stage(0.05, 1))
        except Damaged as fault:
            raise Damaged(database.path, fault.detail) from fault
    if not has_same_pages and not audit.problems:
        audit.problems.extend(_unindexed_rows(database, watch))
    return audit


def verify_unshared(database: Database, earlier_seal: str | None, watch: Watch) -> Audit:
    """Stops at the first entry that is wrong, since nothing after it can be trusted."""
    walk = _Walk(earlier_seal)
    problems: list[str] = []
    while True:
        with database.reading() as connection:
            last_id, seal = head(connection)
            watch.report(0.9 * walk.checked / max(last_id, 1))
            is_last = walk.checked + BATCH_ENTRIES >= last_id
            problems = walk.check_batch(connection, watch, is_last=is_last)
        if problems or is_last:
            break
    for check in (_repeats, _broken_pages):
        if not problems:
            watch.report(0.95)
            problems = _until_cancelled(database, check, watch)
    if not problems and not walk.seal_found:
        problems = [
            f"The seal {earlier_seal} is not in the chain. The ledger has been shortened or "
            "rewritten since then, or the seal is from another ledger."
        ]
    return Audit(walk.checked, seal, problems)


def _until_cancelled(
    database: Database, check: Callable[[Connection], list[str]], watch: Watch
) -> list[str]:
    try:
        with database.reading() as connection:
            driver: Any = connection.connection.driver_connection
            driver.set_progress_handler(watch.cancelled, INSTRUCTIONS_A_LOOK)
            return check(connection)
    except Refusal:
        watch.expired()  # An interrupted query is no damage.
        raise


def _unindexed_rows(database: Database, watch: Watch) -> list[str]:
    """A copy made row by row has fresh indexes, so each row is looked up in the ledger's own."""
    with database.reading_in_steps() as (connection, last_id):
        for part in ALL_PARTS:
            table = part.__tablename__
            for index in part.table().indexes:
                names = [*index.columns.keys(), "entry_id", "position"]
                same = " AND ".join(f"found.{name} = own.{name}" for name in names)
                only = index.dialect_options["sqlite"]["where"]
                only = "true" if only is None else only
                query = (
                    f"SELECT 1 FROM {table} AS own WHERE entry_id BETWEEN ? AND ? AND {only} AND "
                    f"NOT EXISTS (SELECT 1 FROM {table} AS found INDEXED BY {index.name} "
                    f"WHERE {same} AND {only})"
                )
                for first in range(1, last_id + 1, BATCH_ENTRIES):
                    watch.expired()
                    span = first, first + BATCH_ENTRIES - 1
                    if connection.exec_driver_sql(query, span).first():
                        return [f"The file is damaged: a row is missing from index {index.name}."]
    return []


class _Walk:
    def __init__(self, wanted_seal: str | None) -> None:
        self.checked = 0
        self.seal_found = wanted_seal in (None, EMPTY_SEAL)
        self._wanted_seal = wanted_seal
        self._seal = EMPTY_SEAL
        self._rules = AuditRules()

    def check_batch(self, connection: Connection, watch: Watch, *, is_last: bool) -> list[str]:
        def in_batch(entry_id: Any) -> list[ColumnElement[bool]]:
            """Open at both ends of the chain, so that stray rows are seen too."""
            after = [entry_id > self.checked] if self.checked else []
            return after + ([] if is_last else [entry_id <= self.checked + BATCH_ENTRIES])

        entries = {
            row.id: row
            for row in connection.execute(select(Entry.table()).where(*in_batch(Entry.id)))
        }
        parts: dict[int, dict[str, list[Any]]] = defaultdict(dict)
        for part in ALL_PARTS:
            query = select(part.table()).where(*in_batch(part.entry_id))
            rows = connection.execute(query.order_by(part.entry_id, part.position))
            for row in map(_RECORDS[part]._make, rows):
                parts[row.entry_id].setdefault(part.__tablename__, []).append(row)
        end = self.checked + BATCH_ENTRIES
        for entry_id in sorted({*entries, *parts, *([] if is_last else [end])}):
            watch.expired()
            if entry_id > self.checked + 1:
                return [
                    f"Entry {self.checked + 1} is missing, though there are rows of entry "
                    f"{entry_id}."
                ]
            if entry_id not in entries or entry_id <= self.checked:
                return [f"Entry {entry_id} has rows, but is missing from the chain."]
            if faults := self._faults(connection, entries[entry_id], parts[entry_id]):
                return [
                    f"{_title(entries[entry_id], parts[entry_id])}: {fault}." for fault in faults
                ]
            self.checked = entry_id
        return []

    def _faults(self, connection: Connection, entry: Any, parts: Parts) -> list[str]:
        *header, stored_hash = entry
        self._seal = entry_hash(self._seal, header, parts)
        self.seal_found |= self._seal == self._wanted_seal
        if self._seal != stored_hash:
            return ["its rows do not match its hash, so one was changed, removed or added"]
        return self._rules.faults(connection, entry.kind, parts)


def _title(entry: Any, parts: Parts) -> str:
    what = f"booking {parts['bookings'][0].id}" if "bookings" in parts else entry.kind
    return f"Entry {entry.id} ({what})"


def _repeats(connection: Connection) -> list[str]:
    def previous(column: Any) -> Any:
        return func.lag(column).over(
            partition_by=StoredSeat.truck_key, order_by=StoredSeat.latest_min
        )

    trips = (
        select(
            StoredSeat.truck_key,
            func.max(StoredSeat.entry_id, previous(StoredSeat.entry_id)).label("entry_id"),
            (StoredSeat.first_ready_min <= previous(StoredSeat.latest_min)).label("repeats"),
        )
        .where(NOT_REVERSED)
        .subquery()
    )
    if repeat := connection.execute(
        select(trips).where(trips.c.repeats).order_by(trips.c.entry_id).limit(1)
    ).first():
        return [f"Entry {repeat.entry_id}: it books a trip of {repeat.truck_key} a second time."]
    twice = (
        select(func.max(StoredReversal.entry_id))
        .group_by(StoredReversal.booking_entry_id)
        .having(func.count() > 1)
    )
    return [
        f"Entry {each}: it reverses a booking a second time."
        for each in connection.scalars(twice.limit(1))
    ]


def _broken_pages(connection: Connection) -> list[str]:
    """Balances are read through indexes, so those must agree with the rows."""
    findings = connection.exec_driver_sql("PRAGMA integrity_check(3)").scalars()
    return [f"The file is damaged: {finding}." for finding in findings if finding != "ok"]

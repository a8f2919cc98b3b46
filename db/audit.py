"""Verifying a ledger: its pages, its chain, and its rules."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from copy import deepcopy
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, select

from core.bookings import Audit
from core.errors import Refusal
from core.watch import UNWATCHED, Watch
from db.audit_walk import Walk
from db.chain import head
from db.columns import ALL_PARTS, Correction, Entry, StoredReversal, StoredSeat
from db.copying import copy_in_use
from db.database import Database
from db.faults import Damaged, explained
from db.history import NOT_REVERSED

# Read in batches, so that memory stays flat.
BATCH_ENTRIES = 2_000
# One process checks this many at a time. A ledger of less than two such jobs stays in one process.
BATCHES_A_JOB = 5
# SQLite asks whether to stop after this many of its instructions.
INSTRUCTIONS_A_LOOK = 100_000


class Finding(NamedTuple):
    """What one job of an audit found, and the last entry that it saw to be sound."""

    problems: list[str]
    checked: int = 0
    seal_found: bool = False


Job = Callable[[], Finding]
# A function that runs jobs in other processes, and yields their findings in order.
Spread = Callable[[Iterable[Job], Watch, Job], Generator[Finding, None, None]]


def verify(
    database: Database, earlier_seal: str | None, watch: Watch, spread: Spread | None = None
) -> Audit:
    """Audits a ledger that may be in use.

    It works on a copy, since some checks read the whole file in one query and would block booking.
    """
    with database.reading():  # Opening it refuses a file that is no sound ledger.
        pass
    with explained(database.path), TemporaryDirectory(prefix="platoon-desk-") as folder:
        copy = Path(folder, "copy-to-verify.sqlite")
        has_same_pages = copy_in_use(database.path, copy, watch.stage(0, 0.05))
        try:
            audit = verify_unshared(Database(copy), earlier_seal, watch.stage(0.05, 1), spread)
        except Damaged as fault:
            raise Damaged(database.path, fault.detail) from fault
    if not has_same_pages and not audit.problems:
        audit.problems.extend(_unindexed_rows(database, watch))
    return audit


def verify_unshared(
    database: Database, earlier_seal: str | None, watch: Watch, spread: Spread | None = None
) -> Audit:
    """Audits a file that no other program uses.

    It stops at the first entry that is wrong, since nothing after it can be trusted.
    """
    with database.reading() as connection:
        last_id, seal = head(connection)
    walk = Walk(earlier_seal)
    if spread and last_id >= 2 * BATCHES_A_JOB * BATCH_ENTRIES:
        findings = spread(
            _jobs(database, walk), watch, partial(_check_file, database, _broken_pages)
        )
    else:
        findings = _findings_in_this_process(database, walk, watch)
    problems: list[str] = []
    checked, seal_found = 0, False
    with closing(findings):
        for finding in findings:
            checked = max(checked, finding.checked)
            seal_found = seal_found or finding.seal_found
            problems = finding.problems
            if problems:
                break
            watch.report(0.9 * checked / max(last_id, 1))
    if not problems and not seal_found:
        problems = [
            f"The seal {earlier_seal} is not in the chain. The ledger has been shortened or "
            "rewritten since then, or the seal is from another ledger."
        ]
    return Audit(checked, seal, problems)


def _findings_in_this_process(
    database: Database, walk: Walk, watch: Watch
) -> Generator[Finding, None, None]:
    yield _check_entries(database, walk, None, BATCH_ENTRIES, watch)
    for check in (_repeated_trips_or_reversals, _broken_pages):
        yield _check_file(database, check, watch)


def _jobs(database: Database, walk: Walk) -> Iterator[Job]:
    """Yields jobs that each check a stretch of entries, and last one that looks for repeats.

    Each job assumes that the stretches before its own are sound.
    """
    step = BATCHES_A_JOB * BATCH_ENTRIES
    with database.reading() as connection:
        entries = connection.scalar(select(func.count()).select_from(Entry.table())) or 0
        # A job must not end between a reversal and its correction, which are checked together.
        before_corrections = set(connection.scalars(select(Correction.entry_id - 1)))
    for end in range(step, entries, step):
        if end not in before_corrections:
            yield partial(_check_entries, database, deepcopy(walk), end, BATCH_ENTRIES)
            with database.reading() as connection:
                walk.skip_to(connection, end)
    yield partial(_check_entries, database, walk, None, BATCH_ENTRIES)
    yield partial(_check_file, database, _repeated_trips_or_reversals)


def _check_entries(
    database: Database, walk: Walk, until: int | None, batch_entries: int, watch: Watch = UNWATCHED
) -> Finding:
    """Checks batches from where `walk` stands, up to entry `until` or the first problem."""
    while True:
        with database.reading() as connection:
            last_id, _ = head(connection)
            watch.report(0.9 * walk.checked / max(last_id, 1))
            end = walk.checked + batch_entries
            problems = walk.check_batch(connection, end if end < last_id else None, watch)
        if problems or end >= last_id or end == until:
            return Finding(problems, walk.checked, walk.seal_found)


def _check_file(
    database: Database, check: Callable[[Connection], list[str]], watch: Watch = UNWATCHED
) -> Finding:
    """Runs a check of the whole file in such a way that the user can cancel it."""
    try:
        with database.reading() as connection:
            driver: Any = connection.connection.driver_connection
            driver.set_progress_handler(watch.cancelled, INSTRUCTIONS_A_LOOK)
            return Finding(check(connection))
    except Refusal:
        watch.expired()  # An interrupted query is no damage.
        raise


def _unindexed_rows(database: Database, watch: Watch) -> list[str]:
    """Returns a problem if a row is missing from one of the ledger's own indexes.

    A copy that was made row by row has fresh indexes, so auditing it cannot show that.
    """
    with database.reading_in_steps() as (connection, last_id):
        for part in ALL_PARTS:
            table = part.table_name
            for index in part.table().indexes:
                names = [*index.columns.keys(), "entry_id", "position"]
                same = " AND ".join(f"found.{name} = own.{name}" for name in names)
                # A partial index holds only the rows that meet its condition.
                condition = index.dialect_options["sqlite"]["where"]
                only = "true" if condition is None else condition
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


def _repeated_trips_or_reversals(connection: Connection) -> list[str]:
    """Returns a problem for the first trip booked twice, or else a booking reversed twice."""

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
    """Returns what SQLite's own check finds. It covers the indexes that balances are read by."""
    findings = connection.exec_driver_sql("PRAGMA integrity_check(3)").scalars()
    return [f"The file is damaged: {finding}." for finding in findings if finding != "ok"]

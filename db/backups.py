"""Copies of the ledger: by hand, daily, before an upgrade, and back again."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import date, datetime
from pathlib import Path
from uuid import uuid4

from sqlalchemy import select

from core.bookings import Audit
from core.errors import Refusal
from core.watch import Watch
from db import schema
from db.audit import verify
from db.chain import EMPTY_SEAL, head
from db.database import Database, connect
from db.faults import Damaged, Outdated, backup_folder, explained, refusal_for
from db.tables import Entry

PAGES_A_STEP = 4096
KEEP_DAYS, KEEP_WEEKS, KEEP_MONTHS = 7, 5, 12


def open_ledger(path: Path) -> Database:
    """The ledger at `path`, upgraded if an earlier release wrote it. Creates nothing."""
    database = Database(path)
    try:
        with database.reading():
            pass
    except Outdated:
        with _beside(path) as staged:
            with database.transaction("BEGIN IMMEDIATE") as connection:
                _keep(path, f"format-{schema.format_of(connection)}")
                _stage(path, staged, Watch())
            _copy(staged, path, Watch())
    return database


def back_up(database: Database, target: Path, watch: Watch) -> str:
    """Returns the copy's seal. Replaces nothing but an earlier copy of this ledger."""
    if not database.exists:
        raise Refusal(f"There is no ledger at {database.path} yet, so there is nothing to back up.")
    with database.reading():
        if target.exists() and target.samefile(database.path):
            raise Refusal(f"{target} is the ledger itself. Choose another name for the backup.")
    if Database(target).exists and not _is_earlier_copy(target, database):
        raise Refusal(
            f"{target} exists, and is not an earlier copy of this ledger. Choose another name."
        )
    with _beside(target) as staged:
        _copy(database.path, staged, watch)
        with Database(staged).reading() as connection:
            _, seal = head(connection)
        staged.replace(target)
    return seal


def back_up_daily(database: Database, today: date, watch: Watch) -> None:
    """Make today's copy unless it exists, then thin out the old ones."""
    folder = backup_folder(database.path)
    target = folder / f"daily-{today}.sqlite"
    with explained(folder):
        if not database.exists or target.exists():
            return
        folder.mkdir(exist_ok=True)
        back_up(database, target, watch)
        copies = {
            date.fromisoformat(each.stem[6:]): each
            for each in folder.glob("daily-[12][0-9][0-9][0-9]-[01][0-9]-[0-3][0-9].sqlite")
        }
        for day in set(copies) - days_to_keep(sorted(copies)) - {today}:
            copies[day].unlink(missing_ok=True)


def days_to_keep(days: list[date]) -> set[date]:
    """The latest days, and the last copy of each of the latest weeks and months."""
    weeks = list({day.isocalendar()[:2]: day for day in days}.values())
    months = list({(day.year, day.month): day for day in days}.values())
    return {*days[-KEEP_DAYS:], *weeks[-KEEP_WEEKS:], *months[-KEEP_MONTHS:]}


def restore(source: Path, path: Path, watch: Watch) -> tuple[Audit, Path | None]:
    """Make `path` a verified copy of `source`. Returns the audit, and where the old file went."""
    if not Database(source).exists:
        raise Refusal(f"There is no ledger at {source}. Check the name.")
    with explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
    with _beside(path) as staged:
        audit = _stage(source, staged, watch)
        kept = None
        if Database(path).exists:
            try:
                with open_ledger(path).writing():
                    kept = _keep(path, "replaced")
            except Damaged:
                kept = _set_aside(path)
        _copy(staged, path, Watch())
    return audit, kept


def _stage(source: Path, staged: Path, watch: Watch) -> Audit:
    """A copy in the present format that has passed the audit."""
    with suppress(Outdated), Database(source).reading():
        pass
    _copy(source, staged, watch.stage(0, 0.1))
    copy = Database(staged)
    # Alembic rebuilds a table by dropping it, which must not cascade.
    with copy.transaction("PRAGMA foreign_keys = OFF") as connection:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        schema.migrate(connection)
    audit = verify(copy, None, watch.stage(0.1, 1))
    if audit.problems:
        raise Refusal(
            "\n".join([f"{source} fails the audit, so nothing was changed.", *audit.problems])
        )
    return audit


def _is_earlier_copy(path: Path, database: Database) -> bool:
    try:
        with Database(path).transaction("BEGIN") as connection:
            _, seal = head(connection)
    except Refusal:
        return False
    with database.reading() as connection:
        return seal == EMPTY_SEAL or bool(
            connection.scalar(select(Entry.id).where(Entry.hash == seal))
        )


def _kept_name(path: Path, why: str) -> Path:
    backup_folder(path).mkdir(exist_ok=True)
    return backup_folder(path) / f"{why}-{datetime.now():%Y-%m-%d-%H%M%S-%f}.sqlite"


def _keep(path: Path, why: str) -> Path:
    kept = _kept_name(path, why)
    _copy(path, kept, Watch())
    return kept


def _set_aside(path: Path) -> Path:
    """A damaged file cannot be copied page by page, so it is moved, with any journal."""
    kept = _kept_name(path, "damaged")
    for suffix in ("", "-journal"):
        if (each := Path(f"{path}{suffix}")).exists():
            each.replace(f"{kept}{suffix}")
    return kept


@contextmanager
def _beside(path: Path) -> Iterator[Path]:
    staged = path.absolute().parent / f".{path.name}.{uuid4().hex[:8]}.part"
    with explained(path):
        try:
            yield staged
        finally:
            staged.unlink(missing_ok=True)


def _copy(source: Path, target: Path, watch: Watch) -> None:
    """Through SQLite, since a plain copy of a file in use can be corrupt. All or nothing."""

    def on_step(status: int, remaining: int, total: int) -> None:
        if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise refusal_for(source if target.suffix == ".part" else target, status, "locked")
        watch.report(1 - remaining / max(total, 1))

    with explained(target), closing(connect(source)) as reader, closing(connect(target)) as writer:
        reader.backup(writer, pages=PAGES_A_STEP, progress=on_step)

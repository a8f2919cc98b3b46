"""Copies of the ledger: by hand, daily, before an upgrade, and back again."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, datetime
from pathlib import Path
from uuid import uuid4

from core.bookings import Audit
from core.errors import Refusal
from core.watch import Watch
from db import schema
from db.audit import verify_unshared
from db.chain import head, seal_at
from db.copying import copy_in_use, copy_pages
from db.database import Database
from db.faults import Damaged, Outdated, backup_folder, explained

KEEP_DAYS, KEEP_WEEKS, KEEP_MONTHS = 7, 5, 12


def open_ledger(path: Path, *, known: bool = False) -> Database:
    """The ledger at `path`, upgraded if an earlier release wrote it. Creates nothing."""
    database = Database(path, known=known)
    try:
        with database.reading():
            pass
    except Outdated:
        with _beside(path) as staged:
            with database.transaction("BEGIN IMMEDIATE") as connection:
                _keep(path, f"format-{schema.format_of(connection)}", Watch())
                _stage(path, staged, Watch())
            copy_pages(staged, path, Watch())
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
        copy_in_use(database.path, staged, watch)
        with Database(staged).reading() as connection:
            _, seal = head(connection)
        with staged.open("r+b") as file:
            os.fsync(file.fileno())
        try:
            staged.replace(target)
        except OSError as fault:
            raise Refusal(
                f"Cannot write {target}: {fault.strerror}. Close it in any other program, or "
                "choose another name."
            ) from None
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
            # Windows keeps a file that another program has open. It goes on a later day.
            with suppress(PermissionError):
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
        audit = _stage(source, staged, watch.stage(0, 0.8))
        kept = None
        if Database(path).exists:
            try:
                with open_ledger(path).writing():
                    kept = _keep(path, "replaced", watch.stage(0.8, 0.9))
            except Damaged:
                kept = _set_aside(path)
        try:
            # With no ledger in place there is nothing to go back to, so the copy runs to its end.
            copy_pages(staged, path, watch.stage(0.9, 1) if path.exists() else Watch())
        except Refusal as refusal:
            if kept and not Database(path).exists:
                raise Refusal(
                    f"{source} was not restored, and the damaged ledger was moved to {kept}. "
                    f"{str(refusal).removesuffix(' Nothing was changed.')}"
                ) from refusal
            raise
    return audit, kept


def _stage(source: Path, staged: Path, watch: Watch) -> Audit:
    """A copy in the present format that has passed the audit."""
    with suppress(Outdated), Database(source).reading():
        pass
    copy_in_use(source, staged, watch.stage(0, 0.1))
    copy = Database(staged)
    # Alembic rebuilds a table by dropping it, which must not cascade.
    with copy.transaction("PRAGMA foreign_keys = OFF") as connection:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        schema.migrate(connection)
    audit = verify_unshared(copy, None, watch.stage(0.1, 1))
    if audit.problems:
        raise Refusal(
            "\n".join([f"{source} fails the audit, so nothing was changed.", *audit.problems])
        )
    return audit


def _is_earlier_copy(path: Path, database: Database) -> bool:
    try:
        with Database(path).transaction("BEGIN") as connection:
            last_id, seal = head(connection)
    except Refusal:
        return False
    with database.reading() as connection:
        return seal_at(connection, last_id) == seal


def _kept_name(path: Path, why: str) -> Path:
    backup_folder(path).mkdir(exist_ok=True)
    return backup_folder(path) / f"{why}-{datetime.now():%Y-%m-%d-%H%M%S-%f}.sqlite"


def _keep(path: Path, why: str, watch: Watch) -> Path:
    kept = _kept_name(path, why)
    with _beside(kept) as staged:
        copy_pages(path, staged, watch)
        staged.replace(kept)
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

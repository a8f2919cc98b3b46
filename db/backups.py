"""Copies of the ledger: by hand, daily, before an upgrade, and back again."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, datetime
from pathlib import Path
from uuid import uuid4

import db
from core.bookings import Audit
from core.errors import Refusal
from core.restoring.loss import Loss
from core.watch import Watch
from db import schema
from db.chain import head, seal_at
from db.connections import create
from db.copying import copy_in, copy_in_use, copy_out
from db.database import Database
from db.faults import Damaged, Outdated, backup_folder, explained
from db.presence import is_there
from db.restoring.comparing import loss_of
from db.restoring.undone import note_undone, note_unknown

KEEP_DAYS, KEEP_WEEKS, KEEP_MONTHS = 7, 5, 12


def open_ledger(path: Path, *, known: bool = False) -> Database:
    """Returns the ledger at `path`, upgraded if an earlier release wrote it. Creates nothing."""
    database = Database(path, known=known)
    try:
        with database.reading():
            pass
    except Outdated:
        _upgrade(database)
    return database


def _upgrade(database: Database) -> None:
    """Tries the migration on a copy, makes a backup, and migrates, all under one write lock."""
    path = database.path
    with database.migrating() as connection:
        file_format = database.known_format(connection)
        if file_format == schema.FORMATS[-1]:  # Another program came first.
            return
        with _temporary_file_beside(path) as trial:
            _make_verified_copy(path, trial, Watch())
        kept = _new_backup_path(path, f"format-{file_format}")
        with _temporary_file_beside(kept) as staged:
            copy_in_use(path, staged, Watch())
            _flush(staged)
            staged.replace(kept)
        schema.migrate(connection)


def back_up(database: Database, target: Path, watch: Watch) -> str:
    """Copies the ledger to `target`, and returns the copy's seal.

    An existing file is replaced only if it is an earlier copy of this ledger.
    """
    if not database.exists:
        raise Refusal(f"There is no ledger at {database.path} yet, so there is nothing to back up.")
    with database.reading():
        if is_there(target) and target.samefile(database.path):
            raise Refusal(f"{target} is the ledger itself. Choose another name for the backup.")
    if Database(target).exists and not _is_earlier_copy(target, database):
        raise Refusal(
            f"{target} exists, and is not an earlier copy of this ledger. Choose another name."
        )
    with _temporary_file_beside(target) as staged:
        copy_in_use(database.path, staged, watch)
        with Database(staged).reading() as connection:
            _, seal = head(connection)
        _flush(staged)
        try:
            staged.replace(target)
        except OSError as fault:
            raise Refusal(
                f"Cannot write {target}: {fault.strerror}. Close it in any other program, or "
                "choose another name."
            ) from None
    return seal


def back_up_daily(database: Database, today: date, watch: Watch) -> None:
    """Makes today's copy unless it exists, and then deletes those that are no longer kept."""
    folder = backup_folder(database.path)
    target = folder / f"daily-{today}.sqlite"
    with explained(folder):
        if not database.exists or is_there(target):
            return
        folder.mkdir(exist_ok=True)
        back_up(database, target, watch)
        copies = {
            date.fromisoformat(each.stem.removeprefix("daily-")): each
            for each in folder.glob("daily-[12][0-9][0-9][0-9]-[01][0-9]-[0-3][0-9].sqlite")
        }
        for day in set(copies) - days_to_keep(sorted(copies)) - {today}:
            # Windows keeps a file that another program has open. It goes on a later day.
            with suppress(PermissionError):
                copies[day].unlink(missing_ok=True)


def days_to_keep(days: list[date]) -> set[date]:
    """Returns which of these sorted days keep their daily copy.

    Those are the last 7, and the last one in each of the last 5 weeks and 12 months.
    """
    weeks = list({day.isocalendar()[:2]: day for day in days}.values())
    months = list({(day.year, day.month): day for day in days}.values())
    return {*days[-KEEP_DAYS:], *weeks[-KEEP_WEEKS:], *months[-KEEP_MONTHS:]}


def loss_from_restoring(source: Path, path: Path) -> Loss | None:
    """Returns what the ledger has and the backup lacks, or None if there is no ledger to read."""
    _require_backup(source)
    try:
        if not _holds_ledger(path):
            return None
    except Damaged:
        return None
    with (
        Database(source).transaction("BEGIN") as backup,
        Database(path).transaction("BEGIN") as ledger,
    ):
        return loss_of(ledger, backup)


def restore(
    source: Path, path: Path, watch: Watch, agreed: Loss | None = None
) -> tuple[Audit, Path | None]:
    """Make `path` a verified copy of `source`. Returns the audit, and where the old file went.

    If the operator has `agreed` to a loss, a ledger with newer entries than that is left alone.
    """
    _require_backup(source)
    with explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
    with _temporary_file_beside(path) as staged:
        audit = _make_verified_copy(source, staged, watch.stage(0, 0.8))
        try:
            if not _holds_ledger(path):
                create(path)
            return audit, _replace_ledger(path, staged, watch.stage(0.8, 1), agreed)
        except Damaged:
            damaged = _set_aside(path)
            create(path)
        try:
            # With no ledger in place there is nothing to go back to, so this cannot be cancelled.
            return audit, _replace_ledger(path, staged, Watch()) or damaged
        except Refusal as refusal:
            raise Refusal(
                f"{source} was not restored, and the damaged ledger was moved to {damaged}. "
                f"{str(refusal).removesuffix(' Nothing was changed.')}"
            ) from refusal


def _require_backup(source: Path) -> None:
    if not _holds_ledger(source):
        raise Refusal(f"There is no ledger at {source}. Check the name.")


def _holds_ledger(path: Path) -> bool:
    """Returns whether the file is a ledger of any format up to today's.

    A file that is damaged, foreign or newer is refused.
    """
    database = Database(path)
    try:
        with database.reading():
            return database.known
    except Outdated:
        return True


def _replace_ledger(
    path: Path, staged: Path, watch: Watch, agreed: Loss | None = None
) -> Path | None:
    """Keeps a copy of the ledger, and overwrites it with `staged`, under one lock.

    Returns the copy's path, or None if the ledger was empty.
    """
    database = Database(path)
    kept = None
    with database.held_exclusively() as connection:
        if database.known_format(connection) is None:
            with Database(staged).writing() as backup:
                note_unknown(backup, date.today())
        else:
            if agreed and head(connection)[1] != agreed.seal:
                raise Refusal(
                    "Something was stored in the ledger since you were asked, so it was not "
                    "replaced. Restore again to see all that would go."
                )
            with Database(staged).writing() as backup:
                note_undone(connection, backup)
            kept = _new_backup_path(path, "replaced")
            with _temporary_file_beside(kept) as copy:
                copy_out(connection, copy, watch.stage(0, 0.5))
                copy.replace(kept)
        copy_in(staged, connection, path, watch.stage(0.5, 1))
    return kept


def _make_verified_copy(source: Path, staged: Path, watch: Watch) -> Audit:
    """Copies `source` to `staged`, upgrades the copy, and refuses it if it fails the audit."""
    copy_in_use(source, staged, watch.stage(0, 0.1))
    copy = Database(staged)
    with copy.migrating() as connection:
        schema.migrate(connection)
    audit = db.audit.verify_unshared(copy, None, watch.stage(0.1, 1))
    if audit.problems:
        raise Refusal(
            "\n".join([f"{source} fails the audit, so nothing was changed.", *audit.problems])
        )
    return audit


def _is_earlier_copy(path: Path, database: Database) -> bool:
    """Returns whether the file's seal is one that this ledger has had."""
    try:
        with Database(path).transaction("BEGIN") as connection:
            last_id, seal = head(connection)
    except Refusal:
        return False
    with database.reading() as connection:
        return seal_at(connection, last_id) == seal


def _new_backup_path(path: Path, why: str) -> Path:
    backup_folder(path).mkdir(exist_ok=True)
    return backup_folder(path) / f"{why}-{datetime.now():%Y-%m-%d-%H%M%S-%f}.sqlite"


def _flush(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def _set_aside(path: Path) -> Path:
    """Moves a damaged ledger and any journal to the backups folder, and returns the new path.

    It is moved since it cannot be copied page by page.
    """
    kept = _new_backup_path(path, "damaged")
    for suffix in ("", "-journal"):
        file = Path(f"{path}{suffix}")
        if is_there(file):
            file.replace(f"{kept}{suffix}")
    return kept


@contextmanager
def _temporary_file_beside(path: Path) -> Iterator[Path]:
    """Yields an unused name in the folder of `path`, and deletes that file afterwards."""
    staged = path.absolute().parent / f".{path.name}.{uuid4().hex[:8]}.part"
    with explained(path):
        try:
            yield staged
        finally:
            staged.unlink(missing_ok=True)

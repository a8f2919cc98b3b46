"""What can be wrong with a ledger file, in the operator's words."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import msgspec
from sqlalchemy.exc import DBAPIError

from core.errors import Refusal


class Damaged(Refusal):
    def __init__(self, path: Path, detail: object) -> None:
        self.path, self.detail = path, detail
        super().__init__(
            f"The ledger {path} is damaged ({detail}). It was left as it is. Restore a backup; "
            f"the daily ones are in {backup_folder(path)}."
        )

    def __reduce__(self) -> tuple[object, ...]:
        """Lets pickle carry the fault back from another process."""
        return Damaged, (self.path, str(self.detail))


class Outdated(Refusal):
    """The file has an earlier format. `db.backups.open_ledger` upgrades it."""


def backup_folder(path: Path) -> Path:
    return path.with_name(f"{path.name}-backups")


_LOCKED = "is locked by another program. Wait for it to finish or close it, then try again."
_READ_ONLY = "is read-only. Give yourself the right to write to it and to its folder."
_CAUSES = {
    sqlite3.SQLITE_BUSY: _LOCKED,
    sqlite3.SQLITE_LOCKED: _LOCKED,
    sqlite3.SQLITE_READONLY: _READ_ONLY,
    sqlite3.SQLITE_PERM: _READ_ONLY,
    sqlite3.SQLITE_FULL: "cannot grow, because the disk is full. Free some space and try again.",
    sqlite3.SQLITE_IOERR: "cannot be reached. Check that the disk is connected and not full.",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check that its folder exists and is writable.",
}


def refusal_for(path: Path, code: int, detail: object) -> Refusal:
    """Returns the refusal for one of SQLite's error codes. An unlisted code counts as damage."""
    if cause := _CAUSES.get(code & 0xFF):
        return Refusal(f"The ledger {path} {cause} Nothing was changed.")
    return Damaged(path, detail)


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turns faults of the file into refusals."""
    try:
        yield
    except (DBAPIError, sqlite3.Error) as fault:
        cause = fault.orig if isinstance(fault, DBAPIError) else fault
        if isinstance(cause, sqlite3.ProgrammingError):
            raise
        raise refusal_for(path, getattr(cause, "sqlite_errorcode", 0), cause) from fault
    except msgspec.DecodeError as fault:
        raise Damaged(path, fault) from fault
    except OSError as fault:
        raise Refusal(
            f"Cannot use {fault.filename or path}: {fault.strerror}. Check the path, and your "
            "rights to it."
        ) from fault

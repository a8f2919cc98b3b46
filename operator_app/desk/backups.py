"""The use cases that keep a ledger safe: backing it up and restoring it."""

from pathlib import Path

import db
from core.bookings import Audit
from core.errors import Refusal
from core.restoring.loss import Loss
from core.watch import Watch
from operator_app.desk.desk import Desk, today


def back_up(desk: Desk, target: Path, watch: Watch) -> str:
    """Copies the ledger to `target`, and returns the copy's seal."""
    return db.backups.back_up(desk.database, target, watch)


def back_up_daily(desk: Desk, watch: Watch) -> str:
    """Makes today's backup, and returns a warning if that failed, or else "".

    It raises nothing, since a failed backup must not stop the day's work.
    """
    try:
        db.backups.back_up_daily(desk.database, today(desk.terms()), watch)
    except Refusal as fault:
        return f"Today's backup failed. {fault}"
    return ""


def folder_of(ledger: Path) -> Path:
    return db.faults.backup_folder(ledger)


def loss_from_restoring(source: Path, ledger: Path) -> Loss | None:
    """Returns what would go, or None if the ledger is damaged or missing."""
    return db.backups.loss_from_restoring(source, ledger)


def restore(
    source: Path, ledger: Path, watch: Watch, agreed: Loss | None = None
) -> tuple[Audit, Path | None]:
    """Restores a backup, and returns its audit and the path where the replaced file is kept.

    It takes a path rather than a desk, since a damaged ledger has no desk.
    """
    return db.backups.restore(source, ledger, watch, agreed)

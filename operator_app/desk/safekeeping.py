"""The use cases that keep a ledger safe: backing it up and restoring it."""

from core.errors import Refusal
from core.watch import Watch
from db import backups
from db.backups import back_up, restore
from db.faults import Gone, backup_folder
from operator_app.desk.desk import Desk, today

__all__ = ["Gone", "back_up", "back_up_daily", "backup_folder", "restore"]


def back_up_daily(desk: Desk, watch: Watch) -> str:
    """Returns a warning if it failed. That must be seen, but must not stop the day's work."""
    try:
        backups.back_up_daily(desk.database, today(desk.terms()), watch)
    except Refusal as fault:
        return f"Today's backup failed. {fault}"
    return ""

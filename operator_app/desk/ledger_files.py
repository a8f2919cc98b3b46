"""The use cases of changing ledgers: starting one, and opening one that exists."""

from pathlib import Path

import db
from core.errors import Refusal
from operator_app.desk.desk import Desk
from operator_app.files.presence import is_taken


def start_ledger(path: Path) -> Desk:
    """Makes a new ledger at once, so that a folder that cannot hold it is refused here."""
    _refuse_among_backups(path)
    with db.faults.explained(path):
        taken = is_taken(path)
    if taken:
        raise Refusal(
            f"{path} exists already, and was left as it is. Choose another name, or open it with "
            "File › Open ledger."
        )
    with db.database.Database(path).writing():
        pass
    return Desk(path, known=True)


def open_ledger(path: Path) -> Desk:
    _refuse_among_backups(path)
    if not db.database.Database(path).exists:
        raise Refusal(f"{path} is missing or empty. Connect its drive, or choose another file.")
    return Desk(path, known=True)


def _refuse_among_backups(path: Path) -> None:
    """Refuses a path in a ledger's backups folder.

    Working there would change a backup, and old daily copies are deleted.
    """
    folder = path.absolute().parent
    ledger_name = folder.name.rpartition("-")[0]
    ledger = folder.parent / ledger_name
    if not ledger_name or db.faults.backup_folder(ledger) != folder:
        return
    with db.faults.explained(path):
        holds_backups = is_taken(ledger) and ledger.is_file()
    if holds_backups:
        raise Refusal(
            f"{folder} holds the backups of {ledger.name}. Choose another folder, or use File › "
            "Restore a backup."
        )

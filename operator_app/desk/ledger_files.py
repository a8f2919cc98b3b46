"""The use cases of changing ledgers: starting one, and opening one that exists."""

import os
from pathlib import Path

import db
from core.errors import Refusal
from operator_app.desk.desk import Desk


def start_ledger(path: Path) -> Desk:
    """The file is made at once, so that a folder that cannot hold it is refused here."""
    _refuse_among_backups(path)
    if os.path.lexists(path):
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
    """Work would change a backup, and old daily copies are deleted."""
    folder = path.absolute().parent
    ledger = folder.parent / folder.name.rpartition("-")[0]
    with db.faults.explained(path):
        holds_backups = ledger.is_file() and db.faults.backup_folder(ledger) == folder
    if holds_backups:
        raise Refusal(
            f"{folder} holds the backups of {ledger.name}. Choose another folder, or use File › "
            "Restore a backup."
        )

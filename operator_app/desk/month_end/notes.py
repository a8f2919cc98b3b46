"""The steps that leave no entry in the chain, and the notes that say they were done.

The notes are settings in the ledger, so a second window sees them and a restore takes them back.
They only guide the operator, and prove nothing. Their field names are part of the ledger's format.
"""

import os
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Literal

import db
from core.errors import Refusal
from core.periods import Period
from core.watch import Watch
from operator_app.desk import accounts, keys
from operator_app.desk.desk import Desk, today
from operator_app.files.key_file import read_key, write_key

Task = Literal["verify", "backup", "statements"]
KEPT_PROBLEMS = 200
_COPIED_KEY = "month's end: copied key"


@dataclass(frozen=True, slots=True)
class Note:
    """A task was done on `day`, when the ledger's last entry was `entry_id`."""

    day: date
    entry_id: int
    # What an audit found.
    problems: tuple[str, ...] = ()


def begin(desk: Desk) -> Note:
    """Returns the note for a task that begins now. Entries that come meanwhile are not covered."""
    day = today(desk.terms())
    with desk.database.reading() as connection:
        return Note(day, db.chain.head(connection)[0])


def keep(desk: Desk, period: Period, task: Task, note: Note) -> None:
    desk.remember(_setting(period, task), note)


def recall(desk: Desk, period: Period, task: Task) -> Note | None:
    return desk.recall(_setting(period, task), Note)


def verify(desk: Desk, period: Period, watch: Watch) -> None:
    """Audits the whole ledger, and notes the outcome for this period."""
    note = begin(desk)
    problems = accounts.verify(desk, None, watch).problems
    keep(desk, period, "verify", replace(note, problems=tuple(problems[:KEPT_PROBLEMS])))


def copy_key(desk: Desk, folder: Path) -> Path:
    """Writes a copy of the key file in the folder, and returns its path."""
    if fault := keys.key_fault(desk):
        raise Refusal(fault)
    source = keys.key_path(desk)
    if folder.resolve() == source.parent.resolve():
        raise Refusal("The key is in that folder already. Choose another, best on another disk.")
    target = folder / source.name
    key = read_key(source)
    if os.path.lexists(target) and read_key(target).public_keys[-1] not in key.public_keys:
        raise Refusal(f"{target} is another ledger's key. Choose another folder.")
    write_key(target, key)
    desk.remember(_COPIED_KEY, keys.fingerprint(desk))
    return target


def copied_fingerprint(desk: Desk) -> str | None:
    """Returns the fingerprint of the key that was last copied."""
    return desk.recall(_COPIED_KEY, str)


def _setting(period: Period, task: Task) -> str:
    return f"month's end: {task} {period.first} {period.last}"

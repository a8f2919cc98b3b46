"""The use cases of the terminal's key: making, finding and replacing it."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import db
from core.errors import Refusal
from operator_app.desk.desk import Desk, author
from operator_app.files import signatures
from operator_app.files.key_file import Key, new_key, read_key, write_key
from operator_app.files.presence import is_taken

if TYPE_CHECKING:
    from sqlalchemy import Connection


def key_path(desk: Desk) -> Path:
    return desk.path.with_name(f"{desk.path.name}.key")


def private_key(desk: Desk) -> bytes:
    """Returns the key that signs, and makes it if the ledger has never had one.

    A key file that is missing, damaged or another ledger's is refused.
    """
    desk.require_ledger()
    recorded = _recorded_public_keys(desk)
    if recorded:
        key = _read_matching_key(desk, recorded)
        if key.public_keys[-1] == recorded[-1]:
            return key.private
    with desk.database.writing() as connection:
        return recorded_key(desk, connection).private


def fingerprint(desk: Desk) -> str | None:
    """Returns the signing key's fingerprint, even if its file is lost, or None if there is no key.

    It stores nothing.
    """
    if not desk.has_ledger:
        return None
    public_keys = _recorded_public_keys(desk)
    with suppress(Refusal):
        public_keys = list(_read_matching_key(desk, public_keys).public_keys)
    return signatures.fingerprint(bytes.fromhex(public_keys[-1])) if public_keys else None


def key_fault(desk: Desk) -> str:
    """Returns why nothing can be signed, or "" if signing works."""
    try:
        if not desk.has_ledger:
            return ""
        recorded = _recorded_public_keys(desk)
        if _has_had_key(desk, recorded):
            _read_matching_key(desk, recorded)
    except Refusal as refusal:
        return str(refusal)
    return ""


def replace_key(desk: Desk) -> Path | None:
    """Makes and records a new key. Returns where the old key file is kept, if there was one."""
    desk.require_ledger()
    with desk.database.writing() as connection:
        key = new_key(db.keys.public_keys(connection))
        kept = write_key(key_path(desk), key)
        db.keys.record_key(connection, key.public_keys[-1], author())
    return kept


def recorded_key(desk: Desk, connection: "Connection") -> Key:
    """Returns the signing key, after making it and recording it in the ledger if need be.

    `connection` must hold the write lock, so that two programs never make a key each.
    """
    recorded = db.keys.public_keys(connection)
    if _has_had_key(desk, recorded):
        key = _read_matching_key(desk, recorded)
    else:
        key = new_key([])
        write_key(key_path(desk), key)
    if not recorded or key.public_keys[-1] != recorded[-1]:
        db.keys.record_key(connection, key.public_keys[-1], author())
    return key


def _recorded_public_keys(desk: Desk) -> list[str]:
    with desk.database.reading() as connection:
        return db.keys.public_keys(connection)


def _has_had_key(desk: Desk, recorded: list[str]) -> bool:
    try:
        return bool(recorded) or is_taken(key_path(desk))
    except OSError:
        # There may be a key, so none is made. Reading the file will name the fault.
        return True


def _read_matching_key(desk: Desk, recorded: list[str]) -> Key:
    """Reads the key file, and refuses it unless it belongs to this ledger.

    It must hold the ledger's latest key, or a successor that a restored backup does not know of.
    """
    path = key_path(desk)
    try:
        key = read_key(path)
        if recorded and recorded[-1] not in key.public_keys:
            raise Refusal(f"The key file {path} holds another ledger's key, or a replaced one.")
    except Refusal as fault:
        raise Refusal(
            f"{fault} Put the right file there, or replace the key under File › Signing key or "
            "with `key --new`. Statements signed before stay valid."
        ) from None
    return key

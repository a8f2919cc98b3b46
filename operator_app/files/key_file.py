"""The file with the terminal's private key, which only its owner can read."""

import os
import re
import secrets
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from core.errors import Refusal
from operator_app.files.access_lists import restrict_to_this_login
from operator_app.files.signatures import public_key_of

_LARGEST_BYTES = 1 << 20


@dataclass(frozen=True, slots=True)
class Key:
    """The terminal's private key, and its public keys from the oldest to the current one.

    The file has them in that order, one to a line, in hex.
    """

    private: bytes = field(repr=False)
    public_keys: tuple[str, ...]


def new_key(earlier_public_keys: list[str]) -> Key:
    private = secrets.token_bytes(32)
    return Key(private, (*earlier_public_keys, public_key_of(private).hex()))


def read_key(path: Path) -> Key:
    try:
        with path.open("rb") as file:
            lines = file.read(_LARGEST_BYTES).decode("latin-1").split()
    except FileNotFoundError:
        raise Refusal(f"The terminal's key file {path} is missing.") from None
    except OSError as fault:
        raise Refusal(
            f"The terminal's key file {path} cannot be read: {fault.strerror}. Only the login "
            "that made it can sign."
        ) from None
    if len(lines) > 1 and all(re.fullmatch("[0-9a-f]{64}", line) for line in lines):
        key = Key(bytes.fromhex(lines[0]), tuple(lines[1:]))
        if public_key_of(key.private).hex() == key.public_keys[-1]:
            return key
    raise Refusal(f"The terminal's key file {path} is damaged.")


def write_key(path: Path, key: Key) -> Path | None:
    """Writes the key file. Any file that was there is renamed, and its new path is returned."""
    draft = path.with_name(f".{secrets.token_hex(6)}.key")
    backup = None
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            if sys.platform == "win32":
                _restrict_on_windows(draft, path)
            file.write("\n".join([key.private.hex(), *key.public_keys, ""]).encode())
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            backup = path.rename(f"{path}-replaced-{datetime.now():%Y-%m-%d-%H%M%S-%f}")
        draft.replace(path)
    except OSError as fault:
        raise Refusal(
            f"Cannot write the terminal's key file {path}: {fault.strerror}. Make room in its "
            "folder, or get the right to write there."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
    return backup


def _restrict_on_windows(draft: Path, path: Path) -> None:
    try:
        restrict_to_this_login(draft)
    except Refusal as cause:
        raise Refusal(
            f"Cannot keep the terminal's key file {path} from other logins: {cause} No key was "
            "made. Get full control of its folder, or move the ledger to a folder of your own."
        ) from None

"""Writing a file whole or not at all."""

import os
import stat
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from core.errors import Refusal


def format_of(path: Path, suffixes: Collection[str]) -> str:
    """Returns the path's suffix in lower case, such as ".pdf".

    Refuses a suffix that is not among `suffixes`, and a folder that is missing. Call it before any
    long work, so that the refusal comes early.
    """
    if path.suffix.lower() not in suffixes:
        raise Refusal(f"Cannot write {path}. End its name with one of {', '.join(suffixes)}.")
    try:
        has_folder = stat.S_ISDIR(path.parent.stat().st_mode)
    except (FileNotFoundError, NotADirectoryError):
        has_folder = False
    except OSError as fault:
        raise Refusal(
            f"Cannot write {path}: {fault.strerror}. Check the path and your rights to it, or "
            "choose another place."
        ) from None
    if not has_folder:
        raise Refusal(f"Cannot write {path}: there is no such folder. Make it, or choose another.")
    return path.suffix.lower()


def write_atomically(path: Path, content: bytes) -> None:
    with staged(path) as draft, draft.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def staged(path: Path) -> Iterator[Path]:
    """Yields a temporary file beside `path`, which replaces `path` unless the block raises."""
    draft = path.with_name(f".{uuid4().hex[:12]}{path.suffix}")
    try:
        if path.exists():
            # On Windows this fails at once for a file that is open in a spreadsheet.
            path.open("ab").close()
        elif not path.is_symlink():
            # Windows calls a name that it forbids missing, and objects only when it is made.
            path.touch(exist_ok=False)
            path.unlink()
        draft.touch()
        yield draft
        draft.replace(path)
    except OSError as fault:
        raise Refusal(
            f"Cannot write {path}: {fault.strerror}. Close it in any other program, or choose "
            "another place."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()

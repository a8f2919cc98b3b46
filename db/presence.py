"""Whether a file is there."""

from pathlib import Path


def is_there(path: Path) -> bool:
    """Raises OSError where that cannot be told, as in a folder that the user may not open.

    From Python 3.14 on, `Path.exists` answers False instead.
    """
    try:
        path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return False
    return True

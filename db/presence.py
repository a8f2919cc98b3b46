"""Whether a file is there."""

from pathlib import Path


def is_there(path: Path) -> bool:
    """Returns whether the path exists, and raises OSError if that cannot be told.

    That happens in a folder that the user may not open. From Python 3.14 on, `Path.exists` answers
    False there.
    """
    try:
        path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return False
    return True

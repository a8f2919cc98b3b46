"""Telling a path that is missing from one that cannot be looked at.

`os.path.exists` answers False for both, and so does `Path.exists` from Python 3.14.
"""

from pathlib import Path


def is_taken(path: Path) -> bool:
    """Tells whether anything has this name, even a broken link. Raises OSError if unknown."""
    try:
        path.lstat()
    except (FileNotFoundError, NotADirectoryError):
        return False
    return True

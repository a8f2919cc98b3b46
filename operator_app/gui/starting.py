"""Sparing the window's start two kinds of work that it does not need."""

import builtins
import gc
from collections.abc import Iterator
from contextlib import contextmanager

# Importing any part of PySide puts its import hook in place.
import PySide6.QtCore  # noqa: F401

_OBJECTS_BETWEEN_COLLECTIONS = 2_000_000


@contextmanager
def quick_start() -> Iterator[None]:
    """Speeds up the block by putting off garbage collection and bypassing PySide's import hook.

    It is meant for loading libraries and building the window, whose objects stay to the end.
    """
    thresholds = gc.get_threshold()
    hook = builtins.__import__
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # The hook reads each module's source for the sake of `__feature__`, which is not used here.
    builtins.__import__ = getattr(builtins, "__orig_import__", hook)
    try:
        yield
    finally:
        builtins.__import__ = hook
        # Looking through these objects for garbage would pause the window each time.
        gc.freeze()
        gc.set_threshold(*thresholds)

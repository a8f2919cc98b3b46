"""What the window's settings note about ledgers."""

import json
import os
from pathlib import Path

from PySide6.QtCore import QSettings

from operator_app.desk.desk import ledger_key

MOST_RECENT = 8


class KnownLedgers:
    """Remembers the recent ledgers, the one last chosen, and those whose set-up was skipped."""

    def __init__(self, settings: QSettings) -> None:
        self._settings = settings

    @property
    def recent(self) -> list[Path]:
        return self._paths("recent")

    @property
    def last_chosen(self) -> Path | None:
        return next(iter(self._paths("chosen")), None)

    def note_open(self, path: Path) -> None:
        """Puts the ledger first among the recent ones, and records that it exists.

        If its drive is missing at the next start, that is then not mistaken for a first use.
        """
        key = ledger_key(path)
        if not self._settings.contains(key):
            self._settings.setValue(key, True)
            self._settings.sync()
        self._put_first("recent", path, MOST_RECENT)

    def note_chosen(self, path: Path) -> None:
        self._put_first("chosen", path, 1)

    def note_skipped(self, path: Path) -> None:
        self._put_first("skipped", path, MOST_RECENT)

    def was_skipped(self, path: Path) -> bool:
        return ledger_key(path) in map(ledger_key, self._paths("skipped"))

    def _paths(self, name: str) -> list[Path]:
        # As JSON, since Qt reads a list of one back as a string.
        try:
            return [Path(each) for each in json.loads(str(self._settings.value(f"ledgers/{name}")))]
        except (ValueError, TypeError):
            return []

    def _put_first(self, name: str, path: Path, most: int) -> None:
        """Moves the path to the front of the list called `name`, which keeps `most` paths."""
        before = self._paths(name)
        others = (each for each in before if ledger_key(each) != ledger_key(path))
        paths = [Path(os.path.normpath(path.absolute())), *others][:most]
        if paths != before:
            self._settings.setValue(f"ledgers/{name}", json.dumps(list(map(str, paths))))
            self._settings.sync()

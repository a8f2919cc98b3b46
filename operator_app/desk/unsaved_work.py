"""Saving a day, and keeping its changes in memory while the ledger's drive is away."""

from typing import NamedTuple

from core.errors import Gone
from core.standing import Standing
from operator_app.desk import days
from operator_app.desk.desk import Desk


class Recovery(NamedTuple):
    """The day to show once the ledger is back."""

    standing: Standing
    # True if somebody else saved the day meanwhile. `standing` is then their version.
    is_theirs: bool


class UnsavedWork:
    """The caller holds the changed day. This remembers the version that it must be saved over."""

    def __init__(self) -> None:
        self._in_ledger: Standing | None = None

    @property
    def exists(self) -> bool:
        return self._in_ledger is not None

    def save(self, desk: Desk, before: Standing, changed: Standing) -> Standing:
        """Saves the change from `before`, with any earlier unsaved ones, and returns the result.

        Raises `Gone` if the ledger is away. The work then counts as unsaved.
        """
        in_ledger = self._in_ledger or before
        try:
            saved = days.store(desk, in_ledger.day, changed, in_ledger.choices)
        except Gone:
            self._in_ledger = in_ledger
            raise
        self._in_ledger = None
        return saved

    def recover(self, desk: Desk, current: Standing) -> Recovery | None:
        """Saves `current`, unless somebody else has saved the day meanwhile.

        Returns None if nothing was unsaved. Raises `Gone` if the ledger is still away.
        """
        if self._in_ledger is None:
            return None
        if days.changed_elsewhere(desk, self._in_ledger.day):
            theirs = days.open_day(desk, current.day.date, current.choices)
            self._in_ledger = None
            return Recovery(theirs, is_theirs=True)
        return Recovery(self.save(desk, current, current), is_theirs=False)

"""The steps that undo and redo go through, for each day that has been worked on."""

from datetime import date
from typing import NamedTuple

from core.day import Day, Roster

MOST_STEPS = 200


class Step(NamedTuple):
    """A roster to return to. `what` completes "Undo …" or "Redo …", as in "Undo removal"."""

    what: str
    roster: Roster


class UndoHistory:
    """`undo_steps` and `redo_steps` are those of the open day, with the next step last."""

    def __init__(self) -> None:
        self.undo_steps: list[Step] = []
        self.redo_steps: list[Step] = []
        # By date and revision, so that a day's steps lapse when somebody else saves it.
        self._of_other_days: dict[tuple[date, int], tuple[list[Step], list[Step]]] = {}

    def record(self, what: str, before: Roster) -> None:
        """Adds an edit that can be undone. Nothing can be redone after it."""
        self.undo_steps = [*self.undo_steps[-MOST_STEPS:], Step(what, before)]
        self.redo_steps = []

    def clear(self) -> None:
        """Forgets the open day's steps."""
        self.undo_steps = []
        self.redo_steps = []

    def switch_day(self, left: Day, opened: Day) -> None:
        """Puts the steps of one day aside, and takes up any that the other has."""
        if self.undo_steps or self.redo_steps:
            self._of_other_days[left.date, left.revision] = self.undo_steps, self.redo_steps
        steps = self._of_other_days.pop((opened.date, opened.revision), ([], []))
        self.undo_steps, self.redo_steps = steps

"""What the window is working on. Views read it, change it through its methods, and listen."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtCore import QObject, Signal

from core.day import Roster
from core.errors import Gone, Refusal
from core.issued.instructions import Instructions
from core.plans import Departure, Plan
from core.standing import Choices, Standing
from core.times import minute_of
from core.watch import Watch
from operator_app.desk import days
from operator_app.desk.desk import Desk, now, today
from operator_app.desk.stopwatch import limited
from operator_app.desk.undo import Step, UndoHistory
from operator_app.desk.unsaved_work import UnsavedWork
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.typed import read_typed
from operator_app.gui.formats import decimal_mark
from operator_app.gui.tasks import Runner
from operator_app.reports.plan_report import numbers_text


class Session(QObject):
    changed = Signal()
    # Something was booked, reversed, closed or renamed, or the desk is another.
    ledger_changed = Signal()
    selection_changed = Signal(object)
    # The departures as they were before a new plan.
    planned = Signal(object)
    # Something that the operator must see, and something merely done.
    warned = Signal(str)
    reported = Signal(str)
    # Why the ledger is out of reach, or nothing once it is back.
    ledger_away = Signal(str)

    def __init__(self, desk: Desk, parent: QObject) -> None:
        super().__init__(parent)
        self.runner = Runner(self)
        self.from_now = False
        self.selection: frozenset[int] = frozenset()
        self.history = UndoHistory()
        self._unsaved = UnsavedWork()
        self._is_ledger_away = False
        self.desk = desk
        self.standing = days.open_last_day(desk)
        # The desk's `stored_at` when the ledger was last read. It changes when anybody writes.
        self._last_seen = desk.stored_at

    @property
    def roster(self) -> Roster:
        return self.standing.day.roster

    @property
    def is_today(self) -> bool:
        return self.standing.day.date == today(self.standing.terms)

    @property
    def is_current(self) -> bool:
        """Returns whether the day is today or yesterday, whose night shift may still be running."""
        return 0 <= (today(self.standing.terms) - self.standing.day.date).days <= 1

    @property
    def now_min(self) -> int | None:
        """Returns the present minute if the operator chose to plan from now, or else None."""
        return minute_of(now()) if self.from_now and self.is_current else None

    @property
    def has_unsaved_work(self) -> bool:
        return self._unsaved.exists

    def look_for_ledger(self) -> None:
        """Reports a ledger that has gone. If it is back, saves the work that was done meanwhile."""
        try:
            self._store_unsaved()
            days.changed_elsewhere(self.desk, self.standing.day)
        except Gone as gone:
            self._say_away(gone)
        except Refusal as refusal:
            if self._is_ledger_away:
                self._say_away(refusal)
        else:
            if self._is_ledger_away:
                self._is_ledger_away = False
                self.ledger_away.emit("")
                self.ledger_changed.emit()
                self.reported.emit("The ledger is back.")

    def use_desk(self, desk: Desk) -> None:
        self._store_unsaved()
        standing = days.open_last_day(desk)
        self.desk = desk
        self.history = UndoHistory()
        self._switch_to_day(standing)
        self.ledger_changed.emit()

    def go_to(self, day: date) -> None:
        self._store_unsaved()
        self._switch_to_day(days.open_day(self.desk, day, self.standing.choices))

    def after_ledger_change(self) -> None:
        self._store_unsaved()
        self.runner.cancel()
        self._show(days.survey(self.desk, self.standing.day, self.standing.choices))
        self.ledger_changed.emit()

    def catch_up(self) -> bool:
        """Takes up another window's changes to this day. Returns whether there were any."""
        is_stale = days.changed_elsewhere(self.desk, self.standing.day)
        if is_stale:
            self.go_to(self.standing.day.date)
        return is_stale

    def look_for_outside_changes(self) -> None:
        """Reads the ledger again if a command or another window has written to it."""
        if self._last_seen != self.desk.stored_at:
            self.look_for_ledger()
        stored_at = self.desk.stored_at
        if self._last_seen != stored_at and not self.runner.busy:
            self._last_seen = stored_at
            with suppress(Refusal):  # The next thing that the operator does will say why.
                self.catch_up()
                self.after_ledger_change()

    def read_typed(self, texts: Mapping[str, str], day: date | None = None) -> dict[str, Any]:
        """Returns the values of typed cells, by field. A time without a date is on `day`."""
        options = ImportOptions(
            day or self.standing.day.date, decimal="comma" if decimal_mark() == "," else "point"
        )
        return read_typed(texts, options, self.standing.terms)

    def select(self, trip_ids: Collection[int]) -> None:
        if frozenset(trip_ids) != self.selection:
            self.selection = frozenset(trip_ids)
            self.selection_changed.emit(self.selection)

    def selected_departures(self) -> list[Departure]:
        """Returns the unbooked departures that have a selected truck."""
        return [
            each
            for each in self.standing.unbooked
            if any(seat.trip.id in self.selection for seat in each.seats)
        ]

    def choose(self, choices: Choices) -> None:
        if choices != self.standing.choices:
            self.runner.cancel()
            self._show(days.choose(self.desk, self.standing, choices))

    def edit(self, what: str, roster: Roster) -> None:
        """Saves a changed roster as one undo step. `what` completes "Undo …"."""
        before = self.roster
        if roster != before:
            standing = self._save_roster(roster)
            self.history.record(what, before)
            self._show(standing)

    def undo(self) -> None:
        self._step(self.history.undo_steps, self.history.redo_steps)

    def redo(self) -> None:
        self._step(self.history.redo_steps, self.history.undo_steps)

    def plan(self) -> None:
        """Makes a new plan in the background, and adopts it when it is ready."""
        desk = self.desk
        known = self.standing
        now_min = self.now_min

        def work(watch: Watch) -> tuple[Standing, Plan]:
            try:
                # Scores and bookings may have been changed by another program.
                standing = days.survey(desk, known.day, known.choices)
            except Gone:  # Booking checks the plan against the ledger, once that is back.
                standing = known
            return standing, standing.plan_again(
                now_min, limited(watch, standing.choices.time_limit_s)
            )

        def warn(refusal: Refusal) -> None:
            self.warned.emit(str(refusal))

        def keep(result: tuple[Standing, Plan]) -> None:
            try:
                self.adopt(*result)
            except Refusal as refusal:
                self.catch_up()
                warn(refusal)

        self.runner.start("Planning…", work, keep, warn)

    def adopt(self, standing: Standing, plan: Plan) -> None:
        """Makes `plan` the day's plan. `standing` is the day that it was made for."""
        self.runner.cancel()
        if (standing.day.date, standing.day.roster) != (self.standing.day.date, self.roster):
            raise Refusal("The trucks have changed since this plan was made. Plan again.")
        before = self.standing.departures
        # Slips may have been printed while the plan was being made.
        standing = replace(standing, day=self.standing.day)
        if self._last_seen != self.desk.stored_at:  # A command may have used numbers meanwhile.
            with suppress(Gone):
                standing = days.survey(self.desk, standing.day, standing.choices)
        self._show(self._save_or_hold(days.with_plan(standing, plan)))
        self.planned.emit(before)

    def note_given(self, told: Mapping[int, Instructions]) -> None:
        """Records that the day's numbers have gone out, and what these drivers were told."""
        with suppress(Gone):
            self.catch_up()
        day = self.standing.day.having_given(told)
        if day != self.standing.day:
            self._show(self._save_or_hold(replace(self.standing, day=day)))

    def after_booking(self, booking_ids: Sequence[int]) -> None:
        # Undoing an edit to a booked trip would make it look unbooked.
        self.history.clear()
        self.after_ledger_change()
        self.reported.emit(f"Booked as {numbers_text(booking_ids)}.")

    def _step(self, source: list[Step], target: list[Step]) -> None:
        """Returns to the last roster of `source`, and notes the way back in `target`."""
        if not source:
            return
        standing = self._save_roster(source[-1].roster)
        step = source.pop()
        target.append(Step(step.what, self.roster))
        self._show(standing)

    def _save_roster(self, roster: Roster) -> Standing:
        """Saves the day with this roster, and returns how it then stands."""
        # A plan in the making is for trucks that are no longer there.
        self.runner.cancel()
        day = replace(self.standing.day, roster=roster)
        try:
            standing = self._save_or_hold(replace(self.standing, day=day))
        except Refusal:
            self.catch_up()
            raise
        with suppress(Gone):
            return days.survey(self.desk, standing.day, standing.choices)
        return days.survey_as_last_read(standing)

    def _save_or_hold(self, changed: Standing) -> Standing:
        """Saves the changed day. If the ledger is away, says so and returns the day unsaved."""
        try:
            return self._unsaved.save(self.desk, self.standing, changed)
        except Gone as gone:
            self._say_away(gone)
            return changed

    def _store_unsaved(self) -> None:
        """Saves what was done while the ledger was away. Raises `Gone` if it still is."""
        recovery = self._unsaved.recover(self.desk, self.standing)
        if recovery is None:
            return
        if recovery.is_theirs:
            own_roster = self.roster
            self._switch_to_day(recovery.standing)
            self.history.undo_steps = [Step("the ledger's version of the day", own_roster)]
            self.changed.emit()
            self.warned.emit("The ledger has another version of this day. Undo brings yours back.")
        else:
            self._show(recovery.standing)

    def _say_away(self, refusal: Refusal) -> None:
        self._is_ledger_away = True
        self.ledger_away.emit(str(refusal))

    def _switch_to_day(self, standing: Standing) -> None:
        self.runner.cancel()
        self.history.switch_day(self.standing.day, standing.day)
        self.select(())
        self._show(standing)

    def _show(self, standing: Standing) -> None:
        self.standing = standing
        self._last_seen = self.desk.stored_at
        self.changed.emit()

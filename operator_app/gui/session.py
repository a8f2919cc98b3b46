"""What the window is working on. Views read it, change it through its methods, and listen."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtCore import QObject, Signal

from core.day import Roster
from core.errors import Gone, Refusal
from core.issued.instructions import Instructions
from core.names import name_key
from core.plans import Departure, Plan
from core.spellings.doubts import NAME_FIELDS, Answers, Doubt, meant
from core.standing import Choices, Standing
from core.times import minute_of
from core.truck_entry import names_for
from core.watch import Watch
from operator_app.desk import days, spellings
from operator_app.desk.desk import Desk, now, today
from operator_app.desk.stopwatch import limited
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.typed import read_typed
from operator_app.gui.formats import decimal_mark
from operator_app.gui.tasks import Runner
from operator_app.reports.plan_report import numbers_text

UNDO_STEPS = 200
Steps = list[tuple[str, Roster]]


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
        self.undo_steps: Steps = []
        self.redo_steps: Steps = []
        # Those of days that were left, for as long as nobody else has saved the day.
        self._steps_of: dict[tuple[date, int], tuple[Steps, Steps]] = {}
        # The day as the ledger has it, while `standing` holds work that could not be stored.
        self._stored: Standing | None = None
        self._is_away = False
        self.desk = desk
        self.standing, self._stored_at = days.open_last_day(desk), desk.stored_at

    @property
    def roster(self) -> Roster:
        return self.standing.day.roster

    @property
    def is_today(self) -> bool:
        return self.standing.day.date == today(self.standing.terms)

    @property
    def is_current(self) -> bool:
        """Whether "now" means anything for the day. A night shift runs into the next one."""
        return 0 <= (today(self.standing.terms) - self.standing.day.date).days <= 1

    @property
    def now_min(self) -> int | None:
        """The minute to plan from, if the operator asked for that."""
        return minute_of(now()) if self.from_now and self.is_current else None

    @property
    def has_unsaved_work(self) -> bool:
        return self._stored is not None

    def look_for_ledger(self) -> None:
        """Says so if it has gone. If it is back, stores the work that was kept meanwhile."""
        try:
            self._store_unsaved()
            days.changed_elsewhere(self.desk, self.standing.day)
        except Gone as gone:
            self._say_away(gone)
        except Refusal as refusal:
            if self._is_away:
                self._say_away(refusal)
        else:
            if self._is_away:
                self._is_away = False
                self.ledger_away.emit("")
                self.ledger_changed.emit()
                self.reported.emit("The ledger is back.")

    def use_desk(self, desk: Desk) -> None:
        self._store_unsaved()
        standing = days.open_last_day(desk)
        self.desk, self.undo_steps, self.redo_steps, self._steps_of = desk, [], [], {}
        self._start_afresh(standing)
        self.ledger_changed.emit()

    def go_to(self, day: date) -> None:
        self._store_unsaved()
        self._start_afresh(days.open_day(self.desk, day, self.standing.choices))

    def after_ledger_change(self) -> None:
        self._store_unsaved()
        self.runner.cancel()
        self._show(days.survey(self.desk, self.standing.day, self.standing.choices))
        self.ledger_changed.emit()

    def catch_up(self) -> bool:
        """Take up another window's changes to this day. Returns whether there were any."""
        if stale := days.changed_elsewhere(self.desk, self.standing.day):
            self.go_to(self.standing.day.date)
        return stale

    def look_for_outside_changes(self) -> None:
        """A command or another window may have stored something meanwhile."""
        if self._stored_at != self.desk.stored_at:
            self.look_for_ledger()
        if self._stored_at != (stored_at := self.desk.stored_at) and not self.runner.busy:
            self._stored_at = stored_at
            with suppress(Refusal):  # The next thing that the operator does will say why.
                self.catch_up()
                self.after_ledger_change()

    def read_typed(self, texts: Mapping[str, str], day: date | None = None) -> dict[str, Any]:
        options = ImportOptions(
            day or self.standing.day.date, decimal="comma" if decimal_mark() == "," else "point"
        )
        return read_typed(texts, options, self.standing.terms)

    def read_truck(
        self, texts: Mapping[str, str], ask: Callable[[Doubt], Answers], day: date | None = None
    ) -> dict[str, Any]:
        """As `read_typed`, with known names in their first spelling. It asks about similar ones."""
        values, standing = self.read_typed(texts, day), self.standing
        for field in filter(values.__contains__, NAME_FIELDS):
            known = {name_key(name): name for name in names_for(standing, field)}
            if values[field] and name_key(values[field]) not in known:
                values[field] = self._meant(field, values[field], ask)
            values[field] = known.get(name_key(values[field]), values[field])
        return values

    def _meant(self, field: str, name: str, ask: Callable[[Doubt], Answers]) -> str:
        desk, standing = self.desk, self.standing
        try:
            answers = spellings.answers(desk)
            for doubt in spellings.doubts_about(
                desk, {field: [name]}, answers, standing.terms, standing.register, self.roster.rows
            ):
                answers |= (answer := ask(doubt))
                spellings.remember(desk, answer)
        except Gone:  # Trucks can still be entered while the ledger's drive is away.
            return name
        return meant(field, name, answers)

    def select(self, trip_ids: Collection[int]) -> None:
        if frozenset(trip_ids) != self.selection:
            self.selection = frozenset(trip_ids)
            self.selection_changed.emit(self.selection)

    def selected_departures(self) -> list[Departure]:
        """Those with a selected truck that are not booked yet."""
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
        """One undo step. `what` completes "Undo …"."""
        before = self.roster
        if roster != before:
            standing = self._saved(roster)
            self.undo_steps = [*self.undo_steps[-UNDO_STEPS:], (what, before)]
            self.redo_steps = []
            self._show(standing)

    def undo(self) -> None:
        self._step(self.undo_steps, self.redo_steps)

    def redo(self) -> None:
        self._step(self.redo_steps, self.undo_steps)

    def plan(self) -> None:
        # Scores and bookings may have been changed by another program.
        desk, known, now_min = self.desk, self.standing, self.now_min

        def work(watch: Watch) -> tuple[Standing, Plan]:
            try:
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
        """Make a plan for `standing` the day's plan."""
        self.runner.cancel()
        if (standing.day.date, standing.day.roster) != (self.standing.day.date, self.roster):
            raise Refusal("The trucks have changed since this plan was made. Plan again.")
        before = self.standing.departures
        # Slips may have been printed while the plan was being made.
        standing = replace(standing, day=self.standing.day)
        if self._stored_at != self.desk.stored_at:  # A command may have used numbers meanwhile.
            with suppress(Gone):
                standing = days.survey(self.desk, standing.day, standing.choices)
        self._show(self._kept(days.with_plan(standing, plan)))
        self.planned.emit(before)

    def note_given(self, told: Mapping[int, Instructions]) -> None:
        """The day's numbers have gone out, and these drivers have had these instructions."""
        with suppress(Gone):
            self.catch_up()
        day = self.standing.day.having_given(told)
        if day != self.standing.day:
            self._show(self._kept(replace(self.standing, day=day)))

    def after_booking(self, booking_ids: Sequence[int]) -> None:
        # Undoing an edit to a booked trip would make it look unbooked.
        self.undo_steps, self.redo_steps = [], []
        self.after_ledger_change()
        self.reported.emit(f"Booked as {numbers_text(booking_ids)}.")

    def _step(self, source: Steps, target: Steps) -> None:
        if source:
            standing = self._saved(source[-1][1])
            target.append((source.pop()[0], self.roster))
            self._show(standing)

    def _saved(self, roster: Roster) -> Standing:
        # A plan in the making is for trucks that are no longer there.
        self.runner.cancel()
        try:
            standing = self._kept(
                replace(self.standing, day=replace(self.standing.day, roster=roster))
            )
        except Refusal:
            self.catch_up()
            raise
        with suppress(Gone):
            return days.survey(self.desk, standing.day, standing.choices)
        return days.survey_as_last_read(standing)

    def _kept(self, standing: Standing) -> Standing:
        """Stored in the ledger, or held here for as long as that is gone."""
        stored = self._stored or self.standing
        try:
            standing = days.store(self.desk, stored.day, standing, stored.choices)
        except Gone as gone:
            self._stored = stored
            self._say_away(gone)
        else:
            self._stored = None
        return standing

    def _store_unsaved(self) -> None:
        if self._stored is None:
            return
        stored, own = self._stored, self.standing
        if days.changed_elsewhere(self.desk, stored.day):
            theirs = days.open_day(self.desk, own.day.date, own.choices)
            self._stored = None
            self._start_afresh(theirs)
            self.undo_steps = [("the ledger's version of the day", own.day.roster)]
            self.changed.emit()
            self.warned.emit("The ledger has another version of this day. Undo brings yours back.")
        else:
            saved = days.store(self.desk, stored.day, own, stored.choices)
            self._stored = None
            self._show(saved)

    def _say_away(self, refusal: Refusal) -> None:
        self._is_away = True
        self.ledger_away.emit(str(refusal))

    def _start_afresh(self, standing: Standing) -> None:
        self.runner.cancel()
        if self.undo_steps or self.redo_steps:
            day = self.standing.day
            self._steps_of[day.date, day.revision] = self.undo_steps, self.redo_steps
        day = standing.day
        self.undo_steps, self.redo_steps = self._steps_of.pop((day.date, day.revision), ([], []))
        self.select(())
        self._show(standing)

    def _show(self, standing: Standing) -> None:
        self.standing, self._stored_at = standing, self.desk.stored_at
        self.changed.emit()

"""The Changes tab: drivers who must be told, and what the last plan changed for the others."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from PySide6.QtWidgets import QWidget

from core.changes import Change, changes
from core.issued.telling import to_tell
from core.plans import Departure
from operator_app.gui.parts.actions import ActionButton, action
from operator_app.gui.parts.widgets import Label, panel, row
from operator_app.gui.plan.details import truck_report_for
from operator_app.gui.plan.payments import Payments
from operator_app.gui.session import Session
from operator_app.reports.plan_report import counted
from operator_app.reports.table import Heading

ROWS_AT_ONCE = 500


class ChangeList:
    """Fills the Changes tab. The page puts `reminder` where it is always in view."""

    def __init__(self, page: QWidget, session: Session, payments: Payments) -> None:
        self._session, self._payments = session, payments
        # The last replanning's changes, with the token of the plan that they led to.
        self._replanned: tuple[str, Sequence[Change]] | None = None
        self._untold: set[int] = set()
        self.mark_told = action(
            page, "Mark told", self._mark_told, "Ctrl+Shift+T", "The selected drivers have had word"
        )
        self.count = Label()
        show = action(page, "Show who", lambda: payments.setCurrentWidget(payments.changes))
        self.reminder = panel(row(self.count, ActionButton(show), ActionButton(self.mark_told)))
        session.selection_changed.connect(self._follow_selection)

    def after_planning(self, before: Sequence[Departure]) -> Iterator[None]:
        standing = self._session.standing
        changed = changes(before, standing.departures)
        self._replanned = standing.day.plan_token, changed
        differs = f"The new plan differs for {counted(len(changed), 'truck')}."
        self._session.reported.emit(differs if changed else "The new plan is the same.")
        yield
        yield from self.refresh()

    def refresh(self) -> Iterator[None]:
        """Fills the tab again. It yields now and then, so that the window can answer clicks."""
        standing = self._session.standing
        day = standing.day
        untold = to_tell(standing)
        token, replanned = self._replanned or (None, ())
        is_recent = token == day.plan_token and not standing.why_out_of_date
        others = [c for c in replanned if is_recent and c.trip.id not in day.told]
        report = truck_report_for(standing)
        change_rows, trip_ids = [], []
        for each in chain(untold, (change.difference for change in others)):
            change_rows.append(report.drivers.change_row(each))
            trip_ids.append(each.trip_id)
            if len(trip_ids) % ROWS_AT_ONCE == 0:
                yield
        table = report.changes_table(change_rows)
        if day.told and others:
            marks = ["to tell"] * len(untold) + ["none"] * len(others)
            rows = [[*cells, mark] for cells, mark in zip(table.rows, marks, strict=True)]
            table = replace(
                table, headings=[*table.headings, Heading("Slip", key="slip")], rows=rows
            )
        shown = table if untold or is_recent else None
        self._payments.show_changes(shown, trip_ids)
        self._untold = {each.trip_id for each in untold if each.after}
        self.count.say(f"! {counted(len(untold), 'driver')} must be told", "bad")
        self.reminder.setVisible(bool(untold))
        self._follow_selection()

    def _follow_selection(self) -> None:
        session = self._session
        is_current = not session.standing.why_out_of_date
        self.mark_told.setEnabled(is_current and bool(self._untold & session.selection))

    def _mark_told(self) -> None:
        session = self._session
        chosen = (each for each in to_tell(session.standing) if each.trip_id in session.selection)
        told = {each.trip_id: each.after for each in chosen if each.after}
        session.note_given(told)
        session.reported.emit(f"Marked {counted(len(told), 'driver')} as told.")

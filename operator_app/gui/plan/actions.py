"""What the operator can do to the day. Menus, buttons and shortcuts share these."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QSpinBox, QWidget

from core.plans import Departure
from core.roster import Row
from core.times import MINUTES_PER_DAY
from operator_app.gui.dialogs import Form
from operator_app.gui.parts.actions import action
from operator_app.gui.parts.widgets import STRETCH, Label, row
from operator_app.gui.plan import handouts
from operator_app.gui.plan.booking import book
from operator_app.gui.session import Session
from operator_app.reports.plan_report import counted

Key = QKeySequence.StandardKey


class DelayForm(Form):
    def __init__(self, parent: QWidget, trucks: int) -> None:
        super().__init__(parent, "Delay trucks", "Delay")
        self.minutes = QSpinBox(suffix=" min", minimum=-MINUTES_PER_DAY, maximum=MINUTES_PER_DAY)
        self.minutes.setAccessibleName("Minutes of delay")
        self.minutes.setValue(15)
        self.minutes.selectAll()
        self.arrange(
            row(Label(f"Delay {counted(trucks, 'truck')} by"), self.minutes, STRETCH),
            Label("A negative number makes them ready sooner.", "faint"),
        )


class DayActions(QObject):
    def __init__(self, page: QWidget, session: Session) -> None:
        super().__init__(page)
        self._page, self._session = page, session
        self._in_view = True
        self.undo = action(page, "Undo", session.undo, Key.Undo)
        self.redo = action(page, "Redo", session.redo, Key.Redo)
        self.remove = action(
            page, "Remove", self._remove, ["Del", "Ctrl+Backspace"], "Remove the selected trucks"
        )
        self.delay = action(page, "Delay…", self._delay, "Ctrl+D", "Make the selected trucks later")
        self.no_show = action(
            page, "No-show", lambda: self._toggle("no_show"), "Ctrl+K", "Leave them out of the plan"
        )
        self.alone = action(
            page, "Send alone", lambda: self._toggle("alone"), "Ctrl+L", "Keep them out of platoons"
        )
        self.pin = action(page, "Pin platoon", self._pin, "Ctrl+T", "Keep it when planning again")
        self.plan = action(page, "Plan departures", session.plan, ["F5", "Ctrl+R"])
        self.from_now = action(
            page, "From now", self._from_now, hint="Count the trucks that are waiting as ready now"
        )
        self.cancel = action(page, "Cancel planning", session.runner.cancel, "Ctrl+.")
        self.book = action(
            page, "Book…", lambda: book(page, session), "Ctrl+B", "Record departures in the ledger"
        )
        self.print = action(
            page,
            "Print…",
            lambda: handouts.print_plan(page, session),
            Key.Print,
            "A board or slips",
        )
        self.export_plan = action(
            page, "Export plan…", lambda: handouts.export_plan(page, session), "Ctrl+E"
        )
        self.export_roster = action(
            page, "Export roster…", lambda: handouts.export_roster(page, session)
        )
        self.template = action(page, "Save a blank roster…", lambda: handouts.save_template(page))
        self.on_selection = [self.delay, self.no_show, self.alone, self.remove]
        for each in (self.no_show, self.alone, self.pin, self.from_now):
            each.setCheckable(True)
        session.selection_changed.connect(self.refresh)
        session.runner.started.connect(self.refresh)
        session.runner.ended.connect(self.refresh)

    def set_in_view(self, in_view: bool) -> None:
        """A key pressed in another view must not change trucks that cannot be seen."""
        self._in_view = in_view
        self.refresh()

    def refresh(self) -> None:
        session, standing = self._session, self._session.standing
        rows, platoons, busy = self._rows(), self._platoons(), session.runner.busy
        current = not standing.why_out_of_date and not busy
        for each, steps in ((self.undo, session.undo_steps), (self.redo, session.redo_steps)):
            each.setEnabled(bool(steps) and self._in_view)
            each.setText(f"{each.text().split()[0]} {steps[-1][0] if steps else ''}".strip())
        for each in self.on_selection:
            each.setEnabled(bool(rows) and self._in_view)
        self.no_show.setChecked(bool(rows) and all(each.no_show for each in rows))
        self.alone.setChecked(bool(rows) and all(each.alone for each in rows))
        self.pin.setEnabled(bool(platoons) and self._in_view)
        self.pin.setChecked(self._all_pinned(platoons))
        self.pin.setText("Unpin platoon" if self.pin.isChecked() else "Pin platoon")
        self.plan.setEnabled(bool(standing.waiting or standing.problems or standing.unbooked))
        self.cancel.setEnabled(busy)
        self.from_now.setEnabled(session.is_current)
        self.from_now.setChecked(session.from_now and session.is_current)
        self.book.setEnabled(current and bool(standing.unbooked))
        for each in (self.print, self.export_plan):
            each.setEnabled(current and bool(standing.departures))
        self.export_roster.setEnabled(bool(session.roster.rows))

    def _rows(self) -> list[Row]:
        """The selected ones that are not booked."""
        session = self._session
        ids = session.selection - session.standing.booking_of.keys()
        return [row for row in session.roster.rows if row.id in ids] if ids else []

    def _platoons(self) -> list[Departure]:
        standing = self._session.standing
        return [each for each in self._session.selected_departures() if standing.can_pin(each)]

    def _all_pinned(self, platoons: list[Departure]) -> bool:
        pinned_ids = self._session.standing.pinned_ids
        return bool(platoons) and all(each.leader.id in pinned_ids for each in platoons)

    def _change(self, what: str, change: Callable[[Row], Row]) -> None:
        session = self._session
        session.edit(what, session.roster.changed({row.id for row in self._rows()}, change))

    def _remove(self) -> None:
        session, ids = self._session, {row.id for row in self._rows()}
        session.edit("removal", session.roster.without(ids))
        session.select(())
        session.reported.emit(f"Removed {counted(len(ids), 'truck')}. That can be undone.")

    def _delay(self) -> None:
        form = DelayForm(self._page, len(self._rows()))
        if form.ask():
            minutes = form.minutes.value()
            self._change("delay", lambda row: replace(row, ready_min=row.ready_min + minutes))

    def _toggle(self, flag: str) -> None:
        on = not all(getattr(row, flag) for row in self._rows())
        self._change(flag.replace("_", "-"), lambda row: row.with_values({flag: on}))

    def _pin(self) -> None:
        session, platoons = self._session, self._platoons()
        if self._all_pinned(platoons):
            session.edit(
                "unpinning", session.roster.unpinned({each.leader.id for each in platoons})
            )
        else:
            session.edit("pinning", session.roster.pinned(platoons, session.standing.terms))

    def _from_now(self) -> None:
        self._session.from_now = self.from_now.isChecked()

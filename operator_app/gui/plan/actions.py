"""What the operator can do to the day. Menus, buttons and shortcuts share these."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QSpinBox, QWidget

from core.bookings import Booking
from core.names import name_key
from core.plans import Departure
from core.roster import Company, Row
from core.times import MINUTES_PER_DAY
from operator_app.gui.dialogs import Form
from operator_app.gui.ledger.amending import CorrectForm
from operator_app.gui.parts.actions import action
from operator_app.gui.parts.widgets import STRETCH, Label, choice_box, fill_choices, row
from operator_app.gui.plan import handouts
from operator_app.gui.plan.booking import book
from operator_app.gui.plan.by_hand import ByHandForm
from operator_app.gui.session import Session
from operator_app.reports.plan_report import counted

Key = QKeySequence.StandardKey


class DelayForm(Form):
    """Asks whom to delay and by how long. `sailings` has each sailing's count of trucks."""

    def __init__(
        self, parent: QWidget, trucks: int, sailings: Mapping[str, int] | None = None
    ) -> None:
        super().__init__(parent, "Delay trucks", "Delay")
        self.minutes = QSpinBox(suffix=" min", minimum=-MINUTES_PER_DAY, maximum=MINUTES_PER_DAY)
        self.minutes.setAccessibleName("Minutes of delay")
        self.minutes.setValue(15)
        self.minutes.selectAll()
        choices = []
        if trucks:
            choices.append((f"the {counted(trucks, 'selected truck')}", ""))
        for name, count in (sailings or {}).items():
            choices.append((f"sailing {name}: {counted(count, 'truck')}", name))
        self.who = choice_box("Whom to delay", min(60, max(len(text) for text, _ in choices)))
        fill_choices(self.who, choices)
        self.arrange(
            row(Label("Delay"), self.who, Label("by"), self.minutes, STRETCH),
            Label("A negative number makes them ready sooner.", "faint"),
        )
        self.minutes.setFocus()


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
        self.delay = action(
            page,
            "Delay…",
            self._delay,
            "Ctrl+D",
            "Make the selected trucks, or a whole sailing, later",
        )
        self.no_show = action(
            page, "No-show", self._toggle_no_show, "Ctrl+K", "Leave them out of the plan"
        )
        self.alone = action(
            page, "Send alone", self._toggle_alone, "Ctrl+L", "Keep them out of platoons"
        )
        self.pin = action(page, "Pin platoon", self._pin, "Ctrl+T", "Keep it when planning again")
        self.make_platoon = action(
            page, "Make platoon…", self._make_platoon, "Ctrl+M", "Send the selected trucks together"
        )
        self.plan = action(page, "Plan departures", session.plan, ["F5", "Ctrl+R"])
        self.from_now = action(
            page, "From now", self._from_now, hint="Count the trucks that are waiting as ready now"
        )
        self.cancel = action(page, "Cancel planning", session.runner.cancel, "Ctrl+.")
        self.book = action(
            page, "Book…", lambda: book(page, session), "Ctrl+B", "Record departures in the ledger"
        )
        self.correct = action(
            page,
            "Correct booking…",
            lambda: CorrectForm(page, session, self._booked_platoons()[0]).ask(),
            hint="For a booked platoon that left a truck behind",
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
        """Turns the edits off while another view is open, so that no key changes unseen trucks."""
        self._in_view = in_view
        self.refresh()

    def refresh(self) -> None:
        session, standing = self._session, self._session.standing
        rows = self._rows()
        platoons = self._platoons()
        busy = session.runner.busy
        current = not standing.why_out_of_date and not busy
        history = session.history
        for each, steps in ((self.undo, history.undo_steps), (self.redo, history.redo_steps)):
            each.setEnabled(bool(steps) and self._in_view)
            verb = each.text().split()[0]
            each.setText(f"{verb} {steps[-1].what}" if steps else verb)
        for each in self.on_selection:
            each.setEnabled(bool(rows) and self._in_view)
        self.no_show.setChecked(bool(rows) and all(each.no_show for each in rows))
        self.delay.setEnabled(self._in_view and bool(rows or self._sailings()))
        self.alone.setChecked(self._all_alone(rows))
        self.make_platoon.setEnabled(len(rows) > 1 and self._in_view)
        self.pin.setEnabled(bool(platoons) and self._in_view)
        self.pin.setChecked(self._all_pinned(platoons))
        self.pin.setText("Unpin platoon" if self.pin.isChecked() else "Pin platoon")
        self.plan.setEnabled(bool(standing.waiting or standing.problems or standing.unbooked))
        self.cancel.setEnabled(busy)
        self.correct.setEnabled(len(self._booked_platoons()) == 1 and self._in_view)
        self.from_now.setEnabled(session.is_current)
        self.from_now.setChecked(session.from_now and session.is_current)
        self.book.setEnabled(current and bool(standing.unbooked))
        for each in (self.print, self.export_plan):
            each.setEnabled(current and bool(standing.departures))
        self.export_roster.setEnabled(bool(session.roster.rows))

    def _rows(self) -> list[Row]:
        """Returns the selected rows that are neither booked nor at the gate."""
        session = self._session
        ids = session.selection - session.standing.booking_of.keys()
        ids -= session.standing.at_gate.keys()
        return [row for row in session.roster.rows if row.id in ids] if ids else []

    def _platoons(self) -> list[Departure]:
        standing = self._session.standing
        return [each for each in self._session.selected_departures() if standing.can_pin(each)]

    def _booked_platoons(self) -> list[Booking]:
        session = self._session
        found = filter(None, map(session.standing.booking_of.get, session.selection))
        return list({each.id: each for each in found if each.departure.is_platoon}.values())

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

    def _sailings(self) -> dict[str, list[int]]:
        """Returns the ids of the rows still to plan, by their sailing's first spelling."""
        standing = self._session.standing
        spelling_of: dict[str, str] = {}
        row_ids: dict[str, list[int]] = {}
        taken = {*standing.booking_of, *standing.at_gate}
        for each in sorted(standing.day.roster.rows, key=lambda row: row.ready_min):
            if each.sailing and each.id not in taken:
                name = spelling_of.setdefault(name_key(each.sailing), each.sailing)
                row_ids.setdefault(name, []).append(each.id)
        return row_ids

    def _delay(self) -> None:
        session = self._session
        sailings = self._sailings()
        ids = [row.id for row in self._rows()]
        form = DelayForm(self._page, len(ids), {name: len(each) for name, each in sailings.items()})
        if form.ask():
            chosen = set(sailings.get(form.who.currentData(), ids))
            minutes = form.minutes.value()
            later = session.roster.changed(
                chosen, lambda r: replace(r, ready_min=r.ready_min + minutes)
            )
            session.edit("delay", later)
            session.reported.emit(f"Delayed {counted(len(chosen), 'truck')} by {minutes} min.")

    def _toggle_no_show(self) -> None:
        on = not all(row.no_show for row in self._rows())
        self._change("no-show", lambda row: replace(row, no_show=on))

    def _all_alone(self, rows: list[Row]) -> bool:
        """Returns whether all these trucks go alone, by their own setting or their company's."""
        waiting = self._session.standing.waiting
        return bool(rows) and all((waiting.get(row.id) or row).alone for row in rows)

    def _toggle_alone(self) -> None:
        on = not self._all_alone(self._rows())
        companies = self._session.standing.register.companies

        def change(row: Row) -> Row:
            usually = companies.get(name_key(row.company), Company("")).alone
            # An empty cell means the company's default.
            return replace(row, alone=None if on == usually else on)

        self._change("alone", change)

    def _make_platoon(self) -> None:
        session, now_min = self._session, self._session.now_min
        waiting = (session.standing.waiting.get(row.id) for row in self._rows())
        trips = [trip if now_min is None else trip.from_now(now_min) for trip in waiting if trip]
        ByHandForm(self._page, session, trips).ask()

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

"""What the clerk can do to the trucks that wait and to the calls."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from core.errors import Refusal
from core.gate.state import Call, CheckIn, Gate
from operator_app.desk.gate import calling, checking_in
from operator_app.gui.dialogs import confirm
from operator_app.gui.gate.check_in_panel import CheckInPanel
from operator_app.gui.gate.item_list import ItemList
from operator_app.gui.gate.slips import print_call_slips
from operator_app.gui.gate.work import GateWork
from operator_app.gui.parts.actions import action
from operator_app.gui.session import Session
from operator_app.reports.gate.clerk_report import call_name, calls_text


class GateActions:
    def __init__(
        self,
        page: QWidget,
        session: Session,
        work: GateWork,
        check_in: CheckInPanel,
        called: ItemList,
        waiting: ItemList,
    ) -> None:
        self._page = page
        self._session = session
        self._work = work
        self._check_in = check_in
        self._called = called
        self._waiting = waiting
        # Calls that are booked or about to be, though the view may still show them.
        self._leaving_ids: set[int] = set()
        self.all_left = action(
            page, "All left", lambda: self._book(self._gate.calls), "F9", "Book all that are called"
        )
        self.left = action(
            page, "Left", lambda: self._book([self._call()]), "Shift+F9", "Book the selected call"
        )
        self.withdraw = action(
            page, "Withdraw…", self._withdraw, "Shift+F6", "Take the selected call back"
        )
        self.send_now = self._on_truck("Send now", self._send_now, "Shift+F7", "Send it on alone")
        self.undo = self._on_truck("Undo check-in", self._undo, "F8", "Undo the selected check-in")
        self.slips = action(
            page, "Slips…", self._print_slips, "F12", "Print the selected call's slips, or else all"
        )
        page.addActions(
            [self.all_left, self.left, self.withdraw, self.slips, self.send_now, self.undo]
        )
        work.looked.connect(self._follow)

    def _on_truck(self, text: str, act: Callable[[CheckIn], None], key: str, hint: str) -> QAction:
        """Returns an action on the selected truck. A plate that was just entered counts."""

        def on_selected() -> None:
            for check_in in self._gate.waiting:
                if check_in.id == self._waiting.selected_key:
                    act(check_in)
                    return
            self._say_refused(Refusal("Select a waiting truck first, with F7 and the arrow keys."))

        return action(self._page, text, partial(self._work.after_orders, on_selected), key, hint)

    @property
    def _gate(self) -> Gate:
        return self._work.standing.snapshot.gate if self._work.standing else Gate()

    def _follow(self) -> None:
        self._leaving_ids &= {call.id for call in self._gate.calls}
        for each in (self.all_left, self.slips):
            each.setEnabled(bool(self._gate.calls))
        self.follow_selection()

    def follow_selection(self) -> None:
        for each in (self.left, self.withdraw):
            each.setEnabled(self._called.selected_key is not None)

    def _call(self) -> Call:
        return next(call for call in self._gate.calls if call.id == self._called.selected_key)

    def _say(self, text: str) -> None:
        self._check_in.answer.say(text)

    def _say_refused(self, refusal: Refusal) -> None:
        self._check_in.answer.say(str(refusal), "bad")

    def _book(self, shown: Sequence[Call]) -> None:
        calls = [call for call in shown if call.id not in self._leaving_ids]
        call_ids = {call.id for call in calls}
        if not calls:
            return
        self._leaving_ids |= call_ids

        def booked(booking_ids: list[int]) -> None:
            self._say(f"Left and booked: {calls_text(calls)}.")
            with suppress(Refusal):  # The ledger has just gone away, which the next look reports.
                self._session.after_booking(booking_ids)

        def refused(refusal: Refusal) -> None:
            self._leaving_ids -= call_ids
            self._say_refused(refusal)

        self._work.order(lambda desk: calling.book_left(desk, call_ids), booked, refused)

    def _withdraw(self) -> None:
        call = self._call()
        plates = ", ".join(trip.truck for trip in call.departure.trips)
        explanation = (
            f"The call has been shown to {plates}. Tell each driver that it no longer holds. "
            "They wait again, and may be called anew from the next minute."
        )
        with self._check_in.line.catching_scans():
            question = f"Withdraw the call of {call_name(call)}?"
            if not confirm(self._page, question, explanation, "Withdraw"):
                return
        now_min = self._work.now_min
        self._work.order(
            lambda desk: calling.withdraw(desk, call.id, now_min),
            lambda _: self._say(f"Withdrawn. Waiting again: {plates}."),
            self._say_refused,
        )

    def _print_slips(self) -> None:
        calls = self._gate.calls if self._called.selected_key is None else [self._call()]
        if standing := self._work.standing:
            with self._check_in.line.catching_scans():
                print_call_slips(self._page, calls, standing)

    def _send_now(self, check_in: CheckIn) -> None:
        now_min = self._work.now_min
        self._work.order(
            lambda desk: calling.send_now(desk, check_in.id, now_min),
            lambda _: self._say(f"{check_in.row.truck} is called to drive on alone."),
            self._say_refused,
        )

    def _undo(self, check_in: CheckIn) -> None:
        self._work.order(
            lambda desk: checking_in.undo_check_in(desk, check_in.id),
            lambda _: self._say(f"{check_in.row.truck} is no longer checked in."),
            self._say_refused,
        )

"""The gate's work, one job after another and off the GUI thread."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from core.errors import Gone, Refusal
from core.gate.state import Call
from core.times import minute_of
from core.watch import Watch
from operator_app.desk.desk import Desk, now
from operator_app.desk.gate.calling import call_due
from operator_app.desk.gate.looking import GateStanding, look
from operator_app.desk.gate.sample_ferry import SampleFerry
from operator_app.gui.session import Session
from operator_app.gui.tasks import Runner

Result = TypeVar("Result")
TICK_MS = 250
TICKS_BEFORE_RETRY = 8


@dataclass
class _Order:
    """Something that the clerk has asked for, on the ledger that was open then."""

    desk: Desk
    work: Callable[[Desk], Any]
    on_done: Callable[[Any], object]
    on_refusal: Callable[[Refusal], object]
    # Set for a check-in, which is held while the ledger is away.
    plate: str
    is_done: bool = False
    # Passes the outcome on. It stays None after an unexpected error, which the runner reports.
    report: Callable[[], object] | None = None

    def carry_out(self) -> None:
        """Raises `Gone` for a check-in that is to be held, and keeps any other outcome."""
        self.is_done = True
        try:
            self.report = partial(self.on_done, self.work(self.desk))
        except Refusal as refusal:
            if self.plate and isinstance(refusal, Gone):
                self.is_done = False
                raise
            self.report = partial(self.on_refusal, refusal)


class GateWork(QObject):
    """Carries out the clerk's orders in turn, then makes the calls that are due and looks again.

    Orders go first, so a truck that was scanned before a minute ended counts in its calls.
    """

    # `standing` is new. It is None from a change of ledger until that has been read.
    looked = Signal()
    called = Signal(object)
    # Why no calls can be made, or nothing once they can.
    troubled = Signal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._desk = session.desk
        self._runner = Runner(self)
        self._orders: deque[_Order] = deque()
        self._after_look: list[Callable[[], object]] = []
        self.standing: GateStanding | None = None
        self._ferry: SampleFerry | None = None
        # The minute and the ledger's time of change when the last look began.
        self._looked_at: tuple[int, int | None] | None = None
        self._ticks_to_wait = 0
        self._is_away = False
        self._timer = QTimer(self, interval=TICK_MS)
        self._timer.timeout.connect(self._tick)
        self._timer.start()
        session.ledger_changed.connect(self.refresh)
        session.changed.connect(self.refresh)

    @property
    def ferry(self) -> SampleFerry | None:
        """The sample ferry, while its ledger is the open one."""
        return self._ferry if self._ferry and self._ferry.desk is self._session.desk else None

    @property
    def now_min(self) -> int:
        """The clock rounded down, by which calls are made."""
        return int(self._now().timestamp() // 60)

    @property
    def check_in_min(self) -> int:
        """The clock rounded up, as every ready time is."""
        return minute_of(self._now())

    @property
    def held_plates(self) -> list[str]:
        return [order.plate for order in self._orders if order.plate and not order.is_done]

    def use_ferry(self, ferry: SampleFerry) -> None:
        self._ferry = ferry

    def order(
        self,
        work: Callable[[Desk], Result],
        on_done: Callable[[Result], object],
        on_refusal: Callable[[Refusal], object],
        plate: str = "",
    ) -> None:
        """Queues `work`. With a `plate` it is a check-in, and outlasts a ledger that is away."""
        if self._is_away and not plate:
            on_refusal(Gone(self._desk.path))
            return
        self._orders.append(_Order(self._session.desk, work, on_done, on_refusal, plate))
        self.refresh()

    def after_orders(self, act: Callable[[], object]) -> None:
        """Calls `act` once the view shows the outcome of all that has been ordered."""
        if (self._orders or self._runner.busy) and not self._is_away:
            self._after_look.append(act)
        else:
            act()

    def refresh(self) -> None:
        if self._desk is not self._session.desk:
            self._desk = self._session.desk
            self._is_away = False
            self._after_look.clear()
            self.standing = None
            self.looked.emit()
        self._looked_at = None
        self._ticks_to_wait = 0
        self._go_on()

    def stop(self) -> None:
        """Stops calling, and stores what is still queued. `held_plates` has what could not be."""
        self._timer.stop()
        self._runner.close()
        for order in self._orders:
            if not order.is_done:
                with suppress(Gone):
                    order.carry_out()
            if order.report:
                order.report()
        self._orders = deque(order for order in self._orders if not order.is_done)

    def resume(self) -> None:
        self._timer.start()
        self.refresh()

    def _now(self) -> datetime:
        return self.ferry.now() if self.ferry else now()

    def _tick(self) -> None:
        if self._ticks_to_wait:
            self._ticks_to_wait -= 1
        else:
            self._go_on()

    def _go_on(self) -> None:
        if self._runner.busy or not self._timer.isActive():
            return
        if self._orders and self._orders[0].is_done:
            # It ended in an unexpected error, which has been reported.
            self._orders.popleft()
        if self._orders:
            order = self._orders[0]
            self._runner.start("", lambda _: order.carry_out(), self._order_done, self._hold)
        elif self._looked_at != (self.now_min, self._desk.stored_at):
            self._call_and_look()

    def _order_done(self, _: None) -> None:
        order = self._orders.popleft()
        self._is_away = False
        self.refresh()
        if order.report and order.desk is self._desk:
            order.report()

    def _hold(self, gone: Refusal) -> None:
        order = self._orders[0]
        if order.desk is self._desk:
            self._wait_out(gone)
            return
        self._orders.popleft()
        self.refresh()
        order.on_refusal(Refusal(f"{order.plate} was not checked in. {gone}"))

    def _call_and_look(self) -> None:
        desk, ferry, now_min = self._desk, self.ferry, self.now_min
        self._looked_at = now_min, desk.stored_at

        def work(watch: Watch) -> tuple[list[Call], GateStanding]:
            if ferry:
                ferry.unload(now_min)
            return call_due(desk, now_min, watch), look(desk, now_min)

        def show(result: tuple[list[Call], GateStanding]) -> None:
            if desk is self._desk:
                self._show(*result)
            self._go_on()

        def refused(refusal: Refusal) -> None:
            if desk is self._desk:
                self._wait_out(refusal)

        self._runner.start("", work, show, refused)

    def _show(self, calls: list[Call], standing: GateStanding) -> None:
        self.standing = standing
        self._is_away = False
        self.troubled.emit("")
        self.looked.emit()
        if calls:
            self.called.emit(calls)
        if not self._orders:
            acts, self._after_look = self._after_look, []
            for act in acts:
                # Later, since it may open a dialog, and the calls must go on meanwhile.
                QTimer.singleShot(0, self, act)

    def _wait_out(self, refusal: Refusal) -> None:
        self._looked_at = None
        self._ticks_to_wait = TICKS_BEFORE_RETRY
        self._after_look.clear()
        self._is_away = isinstance(refusal, Gone)
        if not self._is_away:
            self.troubled.emit(f"No calls can be made. {refusal}")
            return
        text = "No calls are made while the ledger is away. You can go on checking in."
        if self.held_plates:
            text += f" Held until it is back: {', '.join(self.held_plates)}."
        self.troubled.emit(text)
        self._session.look_for_ledger()

"""Noticing trucks at the gate before the Gate view has been built."""

from PySide6.QtCore import QObject, QTimer, Signal

from operator_app.desk.desk import Desk
from operator_app.gui.session import Session
from operator_app.gui.tasks import Runner

LOOK_MS = 500


class Lookout(QObject):
    """Emits `found` if trucks are at the gate, after a restart or through another window."""

    found = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._runner = Runner(self)
        self._looked_at: tuple[Desk, int | None] | None = None
        self.timer = QTimer(self, interval=LOOK_MS)
        self.timer.timeout.connect(self._look)
        self.timer.start()

    def _look(self) -> None:
        desk = self._session.desk
        stored_at = desk.stored_at
        if stored_at is None or self._runner.busy or self._looked_at == (desk, stored_at):
            return
        self._looked_at = desk, stored_at
        # A faulty ledger is reported by whatever the operator does next.
        self._runner.start("", lambda _: _has_trucks(desk), self._report, lambda _: None)

    def _report(self, has_trucks: bool) -> None:
        if has_trucks:
            self.found.emit()


def _has_trucks(desk: Desk) -> bool:
    from operator_app.desk.gate.looking import has_trucks

    return has_trucks(desk)

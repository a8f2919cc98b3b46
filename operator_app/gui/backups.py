"""Backing up and restoring from the window."""

from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from core.errors import Cancelled
from operator_app.desk import backups
from operator_app.desk.desk import Desk, today
from operator_app.gui.dialogs import confirm, file_to_open, file_to_save, wait_for
from operator_app.gui.parts.widgets import Banner, tell
from operator_app.gui.session import Session
from operator_app.gui.tasks import Runner
from operator_app.reports import restore_report

LEDGER_KINDS = "Ledgers (*.sqlite)"
FIRST_LOOK_MS = 5_000
LOOK_AGAIN_MS = 15 * 60_000
LOOK_FOR_LEDGER_MS = 2_000


class DailyBackup(Banner):
    """Makes today's copy in the background, and is seen only if that fails."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(closable=True)
        self._desk = desk
        self.runner = Runner(self)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self.look)
        self._timer.start(FIRST_LOOK_MS)

    def use_desk(self, desk: Desk) -> None:
        self.runner.cancel()
        self._desk = desk
        self.say("")
        self._timer.start(FIRST_LOOK_MS)

    def look(self) -> None:
        """Starts today's backup, unless one is running or has been made."""
        self._timer.start(LOOK_AGAIN_MS)
        if not self.runner.busy:
            self.runner.start(
                "Backing up…",
                lambda watch: backups.back_up_daily(self._desk, watch),
                self.say,
                lambda refusal: self.say(str(refusal)),
            )


class LedgerAway(Banner):
    """A banner that shows while the ledger is out of reach, and keeps looking for it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._timer = QTimer(self, interval=LOOK_FOR_LEDGER_MS)
        self._timer.timeout.connect(session.look_for_ledger)
        session.ledger_away.connect(self._follow)

    def _follow(self, reason: str) -> None:
        if reason:
            self.say(
                f"{reason} Keep this window open: your work is stored once the ledger is back."
            )
            self._timer.start()
        else:
            self.say("")
            self._timer.stop()


def back_up(parent: QWidget, desk: Desk) -> None:
    path = file_to_save(parent, "Back up the ledger", f"Ledger {today(desk.terms())}", [".sqlite"])
    seal = wait_for(parent, "Backing up…", lambda watch: backups.back_up(desk, path, watch))
    tell(parent, f"Backed up to {path}.", f"Seal: {seal}")


def restore(parent: QWidget, ledger: Path) -> None:
    """Asks for a backup, shows what would be lost, and replaces the ledger if that is confirmed."""
    source = file_to_open(parent, "Restore a backup", LEDGER_KINDS, backups.folder_of(ledger))
    loss = wait_for(parent, "Comparing…", lambda _: backups.loss_from_restoring(source, ledger))
    explanation = "\n".join(restore_report.loss_lines(loss))
    explanation += "\n\nThe backup is verified first. The present ledger is kept with the backups."
    # The kept ledger can be restored in turn, but what was sent cannot be recalled.
    harmless = not (loss and (loss.closings or loss.bank_files))
    question = f"Replace the ledger with {source.name}?"
    if not confirm(parent, question, explanation, "Restore", harmless=harmless):
        raise Cancelled
    audit, kept = wait_for(
        parent, "Restoring…", lambda watch: backups.restore(source, ledger, watch, loss)
    )
    details = f"Seal: {audit.seal}"
    if kept:
        details += f"\nThe replaced ledger is {kept}."
    tell(parent, f"Restored {source.name}.", details)

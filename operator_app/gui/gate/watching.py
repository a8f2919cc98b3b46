"""The strip that watches a gate system's file, and says how that goes."""

from contextlib import suppress

from PySide6.QtCore import QCoreApplication, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.errors import Refusal
from operator_app.desk.desk import now
from operator_app.desk.gate.watched_file import (
    FileState,
    FileWatcher,
    set_watched_path,
    watched_path,
)
from operator_app.gui.dialogs import file_to_open
from operator_app.gui.parts.widgets import Label, button, row, tell
from operator_app.gui.session import Session
from operator_app.gui.tasks import Runner

POLL_MS = 1000
SHOWN_LINES = 12
KINDS = "Rosters (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods)"
NOT_WATCHING = FileState("Trucks and check-ins can come from a file that a gate system rewrites.")


class WatchedFile(QWidget):
    # The ledger was written to while the file was read, so the lists or the gate may differ.
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._watcher: FileWatcher | None = None
        # The desk and its `stored_at` when the watched path was last read.
        self._path_read_for: tuple[object, ...] = ()
        self.state = NOT_WATCHING
        self.runner = Runner(self)
        self.button = button("", self._choose_or_stop)
        self.label = Label()
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.details_button = button("Details…", self._tell_details)
        self.setLayout(row(self.button, self.label, self.details_button, grow=self.label))
        self.timer = QTimer(self, interval=POLL_MS)
        self.timer.timeout.connect(self.poll)
        self.timer.start()
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self.runner.close)
        session.ledger_changed.connect(self._follow_ledger)
        self._show(NOT_WATCHING)
        self._follow_ledger()

    def poll(self) -> None:
        """Looks at the file on another thread, unless the last look is still going on."""
        self._follow_ledger()
        watcher = self._watcher
        if watcher is None or self.runner.busy:
            return
        stored_at, moment = watcher.desk.stored_at, now()

        def finish(state: FileState) -> None:
            self._show(state)
            if watcher.desk.stored_at != stored_at:
                self._session.look_for_outside_changes()
                self.changed.emit()

        def warn(refusal: Refusal) -> None:
            finish(FileState("", (f"{watcher.path.name} was not taken in. {refusal}",)))

        self.runner.start("Reading…", lambda watch: watcher.poll(moment, watch), finish, warn)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show(self.state)

    def _choose_or_stop(self) -> None:
        path = None if self._watcher else file_to_open(self, "Watch a file", KINDS)
        self.runner.close()
        set_watched_path(self._session.desk, path)
        self._path_read_for = ()
        self.poll()

    def _follow_ledger(self) -> None:
        """Watches the file that the ledger names, which another window may have changed."""
        desk, watcher = self._session.desk, self._watcher
        read_for = desk, desk.stored_at
        if read_for == self._path_read_for:
            return
        with suppress(Refusal):  # The window says so when the ledger is away.
            path = watched_path(desk)
            self._path_read_for = read_for
            if watcher is None or (watcher.desk, watcher.path) != (desk, path):
                self.runner.cancel()
                self._watcher = FileWatcher(desk, path) if path else None
                self._show(FileState(f"Watching {path.name}.") if path else NOT_WATCHING)

    def _show(self, state: FileState) -> None:
        self.state = state
        warnings = state.warnings
        self.button.setText("Stop watching" if self._watcher else "Watch a file…")
        self.details_button.setVisible(bool(warnings))
        if layout := self.layout():
            layout.activate()
        text = warnings[-1].replace("\n", " ") if warnings else state.text
        if len(warnings) > 1:
            text = f"{len(warnings)} check-ins need a look. {text}"
        line = self.label.fontMetrics().elidedText(
            text, Qt.TextElideMode.ElideRight, self.label.width()
        )
        self.label.say(line, "bad" if warnings else "faint")
        self.label.setAccessibleName(text)

    def _tell_details(self) -> None:
        lines = "\n".join(reversed(self.state.warnings)).splitlines()
        shown = lines[:SHOWN_LINES]
        if len(lines) > SHOWN_LINES:
            shown.append(f"And {len(lines) - SHOWN_LINES} more.")
        tell(self.window(), "\n".join(shown), self.state.text, warning=True)

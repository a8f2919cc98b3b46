"""File › New ledger, Open ledger and Recent ledgers, and the set-up that a new ledger gets."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings
from PySide6.QtWidgets import QMenu, QWidget

from core.errors import Refusal
from operator_app.desk import ledger_files
from operator_app.desk.desk import Desk, ledger_key
from operator_app.gui.backups import LEDGER_KINDS, DailyBackup
from operator_app.gui.dialogs import file_to_create, file_to_open, wait_for
from operator_app.gui.parts.actions import action
from operator_app.gui.sample import Practice
from operator_app.gui.session import Session
from operator_app.gui.setup.form import SetupForm
from operator_app.gui.setup.known_ledgers import KnownLedgers


class Ledgers(QObject):
    """Switches between ledgers, and keeps the window's title and the recent list up to date."""

    def __init__(
        self,
        window: QWidget,
        session: Session,
        practice: Practice,
        backup: DailyBackup,
        settings: QSettings,
    ) -> None:
        super().__init__(window)
        self._window = window
        self._session = session
        self._practice = practice
        self._backup = backup
        self._known = KnownLedgers(settings)
        self._listed: list[Path] | None = None
        self.new = action(window, "New ledger…", self._start_new_ledger)
        self.open = action(window, "Open ledger…", self._open_another_ledger)
        self.recent = QMenu("Recent ledgers", window)
        self.set_up = action(window, "Set up the terminal…", lambda: self._ask_terms("Cancel"))
        session.changed.connect(self.follow)
        self.follow()

    def offer_setup(self) -> None:
        """Shows the set-up if there is no ledger yet, unless it was skipped before."""
        desk = self._session.desk
        if desk.has_ledger or self._known.was_skipped(desk.path):
            return
        if not self._ask_terms("Skip"):
            self._known.note_skipped(desk.path)

    def follow(self) -> None:
        """Updates the window's title and the recent ledgers for the ledger that is open."""
        desk = self._practice.real_desk
        name = self._session.standing.terms.terminal_name
        parts = ["The sample"] if self._practice.is_on else [name, desk.path.name]
        title = " – ".join(filter(None, [*parts, "Platoon Desk"]))
        # Qt takes a single [*] as the placeholder for its "modified" mark.
        self._window.setWindowTitle(title.replace("[*]", "[*][*]"))
        self.set_up.setEnabled(not self._practice.is_on)
        if desk.database.known:
            self._known.note_open(desk.path)
        self._fill_recent_menu(
            [path for path in self._known.recent if ledger_key(path) != ledger_key(desk.path)]
        )

    def _fill_recent_menu(self, paths: list[Path]) -> None:
        if paths == self._listed:
            return
        self._listed = paths
        # Not `clear`, which would delete the entry that is being carried out.
        for entry in self.recent.actions():
            self.recent.removeAction(entry)
        for path in paths:
            reopen = partial(self._switch, ledger_files.open_ledger, path)
            self.recent.addAction(action(self._window, str(path).replace("&", "&&"), reopen))
        self.recent.setEnabled(bool(paths))

    def _ask_terms(self, way_out: str) -> bool:
        return SetupForm(self._window, self._session, way_out).ask()

    def _start_new_ledger(self) -> None:
        self._switch(
            ledger_files.start_ledger, file_to_create(self._window, "New ledger", ".sqlite")
        )
        self._ask_terms("Skip")

    def _open_another_ledger(self) -> None:
        path = choose_ledger(self._window, self._practice.real_desk.path)
        self._switch(ledger_files.open_ledger, path)

    def _switch(self, desk_at: Callable[[Path], Desk], path: Path) -> None:
        """Changes to the ledger that `desk_at` opens or starts. Refuses while work is unsaved."""
        session = self._session
        session.look_for_ledger()
        if session.has_unsaved_work:
            raise Refusal(
                f"Your latest work is not stored, because the ledger {session.desk.path} is out of "
                "reach. Connect its drive or restore a backup before you change ledgers."
            )
        desk = wait_for(self._window, "Opening…", lambda _: desk_at(path), cancellable=False)
        self._practice.leave_for(desk)
        self._backup.use_desk(desk)
        # Takes down the banner of a ledger that was away.
        session.look_for_ledger()
        self._known.note_chosen(path)
        self.follow()
        session.reported.emit(f"Opened the ledger {path}.")


def choose_ledger(parent: QWidget, beside: Path) -> Path:
    return file_to_open(parent, "Open a ledger", LEDGER_KINDS, beside.parent)

"""Trying the sample, in a ledger of its own that is thrown away."""

from pathlib import Path
from tempfile import TemporaryDirectory

from operator_app.desk.desk import Desk
from operator_app.desk.rosters import practice_desk
from operator_app.gui.parts.widgets import Banner, button
from operator_app.gui.session import Session


class Practice(Banner):
    """Switches the window to the sample's temporary ledger and back, with a banner meanwhile."""

    def __init__(self, session: Session) -> None:
        self.leave_button = button("Leave the sample", self.end)
        super().__init__(self.leave_button)
        self.label.setWordWrap(False)
        self.setMaximumHeight(self.leave_button.sizeHint().height() + 2)
        self._session = session
        self.real_desk = session.desk
        self._folders: list[TemporaryDirectory[str]] = []

    @property
    def is_on(self) -> bool:
        return self._session.desk is not self.real_desk

    def begin(self) -> None:
        self.begin_on(practice_desk(self.new_folder()))
        self._session.plan()

    def new_folder(self) -> Path:
        """Returns a folder for a sample's ledger. It is removed when the window closes."""
        self._folders.append(TemporaryDirectory(prefix="platoon-desk-", ignore_cleanup_errors=True))
        return Path(self._folders[-1].name)

    def begin_on(self, desk: Desk) -> None:
        self._session.use_desk(desk)
        self.say(
            "You are trying the sample. Nothing that you do here is kept, or reaches your ledger."
        )

    def end(self) -> None:
        if self.is_on:
            self._session.use_desk(self.real_desk)
            self.say("")

    def leave_for(self, desk: Desk) -> None:
        """Opens `desk` as the real ledger, and leaves the sample if it is on."""
        self._session.use_desk(desk)
        self.real_desk = desk
        self.say("")

    def throw_away(self) -> None:
        for folder in self._folders:
            folder.cleanup()

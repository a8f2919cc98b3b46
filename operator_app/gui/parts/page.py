"""A view that loads its content when it is seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from core.errors import Refusal
from operator_app.gui.parts.widgets import Banner
from operator_app.gui.session import Session
from operator_app.gui.tasks import ProgressStrip, Runner


class LazyPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.runner = Runner(self)
        self.progress = ProgressStrip(self.runner)
        self.notice = Banner()
        self._stale = True

    def load(self) -> None:
        """Starts the runner on whatever the view shows. A subclass overrides it."""

    def reload(self) -> None:
        """Loads now if the view is visible, and otherwise when it is next shown."""
        self._stale = not self.isVisible()
        if self._stale:
            self.runner.cancel()
        else:
            self.notice.say("")
            self.load()

    def refuse(self, refusal: Refusal) -> None:
        self.notice.say(str(refusal))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self.reload()

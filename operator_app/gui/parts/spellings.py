"""Asking whether a name is another spelling of a known one."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.errors import Cancelled
from core.spellings.doubts import Answers, Doubt
from operator_app.gui.parts.widgets import Banner, button, message_box


def _question(doubt: Doubt) -> str:
    return f"Is “{doubt.name}” the same {doubt.noun} as “{doubt.match}”?{doubt.hint}"


def ask_about(parent: QWidget, doubt: Doubt) -> Answers:
    """Asks whether two names mean the same, and returns the answer. Raises Cancelled."""
    box = message_box(parent, _question(doubt), "Your answer is remembered.")
    box.setIcon(box.Icon.Question)
    same = box.addButton(f"Same {doubt.noun}", box.ButtonRole.YesRole)
    other = box.addButton(f"Another {doubt.noun}", box.ButtonRole.NoRole)
    box.addButton(box.StandardButton.Cancel)
    box.setDefaultButton(same)
    box.exec()
    if box.clickedButton() not in (same, other):
        raise Cancelled
    return doubt.answered(same=box.clickedButton() is same)


class DoubtsBanner(Banner):
    """Asks about one name at a time, and emits `answered` with each answer."""

    answered = Signal(object)

    def __init__(self) -> None:
        self.same_button = button("", lambda: self._answer(same=True))
        self.other_button = button("", lambda: self._answer(same=False))
        super().__init__(self.same_button, self.other_button)
        self.doubts: Sequence[Doubt] = ()

    def ask(self, doubts: Sequence[Doubt]) -> None:
        self.doubts = doubts
        if not doubts:
            self.say("")
            return
        self.same_button.setText(f"Same {doubts[0].noun}")
        self.other_button.setText(f"Another {doubts[0].noun}")
        question = _question(doubts[0])
        if len(doubts) > 1:
            question += f" (1 of {len(doubts):,})"
        self.say(question)

    def _answer(self, *, same: bool) -> None:
        doubt, *others = self.doubts
        self.ask(others)
        self.answered.emit(doubt.answered(same=same))

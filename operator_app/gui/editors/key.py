"""Showing the fingerprint of the terminal's key, and replacing the key."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QWidget

from operator_app.desk import keys
from operator_app.desk.desk import Desk
from operator_app.gui.dialogs import Form, confirm
from operator_app.gui.parts.widgets import STRETCH, Label, attempt, button, row


class KeyForm(Form):
    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent, "Signing key", "Close")
        self._desk = desk
        self.cancel_button.hide()
        self.fingerprint = QLineEdit()
        self.state = Label(wrap=True)
        self.fingerprint.setReadOnly(True)
        self.fingerprint.setAccessibleName("Fingerprint")
        self.fingerprint.setPlaceholderText("None yet")
        self.state.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.replace_button = button("Replace key…", lambda: attempt(self, self._replace))
        self.replace_button.setAutoDefault(False)
        intro = (
            "The terminal signs closed statements with this key. Give each company its "
            "fingerprint once, in the contract or by telephone, to check them against."
        )
        self.arrange(
            Label(intro, wrap=True),
            row(Label("Fingerprint"), self.fingerprint, self.replace_button, grow=self.fingerprint),
            self.state,
            STRETCH,
        )
        self.setMinimumWidth(620)
        self._show_key("")

    def _show_key(self, news: str) -> None:
        fingerprint = keys.fingerprint(self._desk)
        fault = keys.key_fault(self._desk)
        self.fingerprint.setText(fingerprint or "")
        self.replace_button.setEnabled(bool(fingerprint or fault))
        if fault:
            self.state.say(fault, "bad")
        elif fingerprint:
            self.state.say(
                f"The key is in {keys.key_path(self._desk)}. No backup holds it, so keep a copy "
                f"where only you can read it.{news}",
                "faint",
            )
        else:
            self.state.say("Closing the first period makes the key.", "faint")

    def _replace(self) -> None:
        explanation = (
            "Do this only if the key is lost, or somebody else has it. Every company will need "
            "the new fingerprint. Statements signed before stay valid."
        )
        is_lost = bool(keys.key_fault(self._desk))
        if confirm(self, "Replace the terminal's key?", explanation, "Replace", harmless=is_lost):
            kept = keys.replace_key(self._desk)
            self._show_key(f" The replaced file is kept as {kept.name}." if kept else "")

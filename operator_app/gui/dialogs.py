"""Questions, messages and waiting. Each shows its text as plain text."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QStandardPaths, Qt, QTimer
from PySide6.QtGui import QDropEvent, QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QLineEdit, QWidget

from core.errors import Cancelled, Refusal
from core.watch import Watch
from operator_app.gui.parts.widgets import Label, Part, column, message_box
from operator_app.gui.tasks import ProgressStrip, Runner

Result = TypeVar("Result")
QUIET_MS = 300
FILE_KINDS = {
    ".pdf": "PDF",
    ".xlsx": "Excel workbook",
    ".csv": "CSV",
    ".json": "JSON",
    ".xml": "Bank file",
    ".png": "Picture",
    ".sqlite": "Ledger",
}
# Its one item is the folder that the next file dialog starts in.
_folders = [QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)]


def confirm(
    parent: QWidget,
    question: str,
    explanation: str,
    verb: str,
    *,
    way_out: str = "Cancel",
    harmless: bool = False,
) -> bool:
    """Asks a question, and returns whether the button named `verb` was pressed.

    Enter presses the button named `way_out`, unless the action is `harmless`.
    """
    box = message_box(parent, question, explanation)
    box.setIcon(box.Icon.Question)
    yes = box.addButton(verb, box.ButtonRole.AcceptRole)
    no = box.addButton(box.StandardButton.Cancel)
    no.setText(way_out)
    box.setDefaultButton(yes if harmless else no)
    box.exec()
    return box.clickedButton() is yes


class Form(QDialog):
    """A dialog that calls `commit` when it is accepted. If that refuses, the dialog stays open and
    shows why.

    A subclass that overrides `has_changes` asks before unsaved changes are discarded.
    """

    def __init__(self, parent: QWidget, title: str, verb: str = "Save") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.fault = Label(wrap=True)
        self.fault.hide()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.cancel_button = self.buttons.button(QDialogButtonBox.StandardButton.Cancel)
        self.ok_button = self.buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.set_enter_accepts(True)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def set_enter_accepts(self, accepts: bool) -> None:
        """Sets whether Enter accepts the form. If not, Enter presses no button, not even Cancel."""
        self._enter_accepts = accepts
        self.cancel_button.setAutoDefault(accepts)
        self.ok_button.setAutoDefault(accepts)
        self.ok_button.setDefault(accepts)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        # A button box that is shown with no default makes its accepting button the default.
        if not self._enter_accepts:
            self.ok_button.setDefault(False)

    def arrange(self, *parts: Part, grow: Part = None) -> None:
        """Lays the parts out from top to bottom, above the fault line and the buttons."""
        self.setLayout(column(*parts, self.fault, self.buttons, grow=grow, margin=12))

    def commit(self) -> None:
        """Does the form's work, in a subclass. Raises Refusal if the entered values are wrong."""

    def accept(self) -> None:
        try:
            self.commit()
        except Refusal as refusal:
            self.fault.say(str(refusal), "bad")
            self.fault.show()
        except Cancelled:
            pass
        else:
            super().accept()

    def has_changes(self) -> bool:
        """Returns whether leaving now would lose something that the operator has entered."""
        return False

    def reject(self) -> None:
        """Closes the form, but asks first if it has changes.

        Esc, Cancel and the close button all call this.
        """
        if not self.has_changes() or confirm(
            self,
            "Discard your changes?",
            "They have not been saved.",
            "Discard",
            way_out="Keep editing",
        ):
            super().reject()

    def ask(self) -> bool:
        """Shows the form until it is closed, and returns whether it was accepted."""
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted


class TextForm(Form):
    """Asks for one line of text, and passes it to `use`."""

    def __init__(
        self, parent: QWidget, title: str, prompt: str, verb: str, use: Callable[[str], object]
    ) -> None:
        super().__init__(parent, title, verb)
        self._use = use
        self.line = QLineEdit()
        self.line.setAccessibleName(prompt)
        self.arrange(Label(prompt, wrap=True), self.line)
        self.setMinimumWidth(520)

    def commit(self) -> None:
        self._use(self.line.text())


class _Waiting(QDialog):
    def reject(self) -> None:
        """Ignores Esc, since the dialog must stay until the work ends."""


def wait_for(
    parent: QWidget, title: str, work: Callable[[Watch], Result], *, cancellable: bool = True
) -> Result:
    """Runs `work` off the GUI thread while the window takes no input, and returns its result.

    Raises whatever the work raises, and Cancelled if the operator cancels it.
    """
    dialog = _Waiting(
        parent,
        Qt.WindowType.Dialog | Qt.WindowType.CustomizeWindowHint | Qt.WindowType.WindowTitleHint,
    )
    dialog.setWindowTitle("Platoon Desk")
    runner = Runner(dialog)
    results = []
    faults: list[BaseException] = []
    strip = ProgressStrip(runner)
    strip.cancel_button.setVisible(cancellable)
    dialog.setLayout(column(strip, margin=16))
    quiet_wait = QEventLoop()
    runner.ended.connect(quiet_wait.quit)
    runner.ended.connect(dialog.accept)

    def record_outcome(watch: Watch) -> None:
        try:
            results.append(work(watch))
        except Exception as fault:
            faults.append(fault)

    runner.start(title, record_outcome, lambda _: None, faults.append)
    # Most work ends at once, and a dialog would only flash.
    QTimer.singleShot(QUIET_MS, quiet_wait, quiet_wait.quit)
    quiet_wait.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if runner.busy:
        dialog.exec()
    runner.close()
    dialog.deleteLater()
    if results:
        return results[0]
    if faults:
        raise faults[0]
    raise Cancelled


def file_to_open(parent: QWidget, title: str, kinds: str, folder: Path | None = None) -> Path:
    """Asks for an existing file. Raises Cancelled if none is chosen."""
    start = str(folder or _folders[-1])
    name, _ = QFileDialog.getOpenFileName(parent, title, start, f"{kinds};;All files (*)")
    return _chosen(name)


def files_to_open(parent: QWidget, title: str, kinds: str) -> list[Path]:
    """Asks for one or more existing files. Raises Cancelled if none is chosen."""
    names, _ = QFileDialog.getOpenFileNames(parent, title, _folders[-1], f"{kinds};;All files (*)")
    if not names:
        raise Cancelled
    return [_chosen(name) for name in names]


def dropped_files(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]


def file_to_save(parent: QWidget, title: str, stem: str, suffixes: Sequence[str]) -> Path:
    """Asks where to save, and returns a path that ends in one of `suffixes`. Raises Cancelled."""
    suffix_of = {f"{FILE_KINDS[suffix]} (*{suffix})": suffix for suffix in suffixes}
    suggestion = str(Path(_folders[-1], stem))
    name, kind = QFileDialog.getSaveFileName(parent, title, suggestion, ";;".join(suffix_of))
    path = _chosen(name)
    if path.suffix.lower() in suffix_of.values():
        return path
    path = path.with_name(path.name + suffix_of.get(kind, suffixes[0]))
    # The dialog asked about the name without its suffix.
    # In a denied folder this is False, and the write then names the fault.
    exists = os.path.exists(path)  # noqa: PTH110
    if exists and not confirm(parent, f"Replace {path.name}?", "It exists already.", "Replace"):
        raise Cancelled
    return path


def file_to_create(parent: QWidget, title: str, suffix: str) -> Path:
    """Asks for a new file's path, which gets `suffix` if it lacks it. Raises Cancelled.

    The dialog never offers to replace a file, so the caller must refuse one that exists.
    """
    kind = f"{FILE_KINDS[suffix]} (*{suffix})"
    quietly = QFileDialog.Option.DontConfirmOverwrite
    path = _chosen(QFileDialog.getSaveFileName(parent, title, _folders[-1], kind, "", quietly)[0])
    return path if path.suffix.lower() == suffix else path.with_name(path.name + suffix)


def folder_to_fill(parent: QWidget, title: str) -> Path:
    """Asks for a folder to write files in. Raises Cancelled if none is chosen."""
    return _chosen(QFileDialog.getExistingDirectory(parent, title, _folders[-1]))


def _chosen(name: str) -> Path:
    """Returns a file dialog's answer as a path, and has the next dialog start in its folder."""
    if not name:
        raise Cancelled
    _folders[:] = [str(Path(name).parent)]
    return Path(name)

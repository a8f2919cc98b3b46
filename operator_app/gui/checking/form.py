"""File › Check statements."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDialogButtonBox, QLineEdit, QPlainTextEdit, QWidget

from core.errors import Refusal
from core.statements.findings import Findings
from operator_app.desk.checking import check_statements
from operator_app.gui.dialogs import Form, dropped_files, files_to_open
from operator_app.gui.parts.tables import TableView
from operator_app.gui.parts.widgets import Label, button, fit_to_screen, row
from operator_app.gui.tasks import ProgressStrip, Runner
from operator_app.reports import check_report
from operator_app.reports.plan_report import counted

_INTRO = (
    "Drop the signed .json files that came with your statements here, or choose them. Several are "
    "also checked against each other. Nothing is stored, and nothing leaves this computer."
)


class CheckForm(Form):
    """Checks signed statements as soon as they are added. It uses no ledger."""

    def __init__(self, parent: QWidget, paths: Sequence[Path] = ()) -> None:
        super().__init__(parent, "Check statements", "Check")
        self.setAcceptDrops(True)
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).setText("Close")
        self._paths: list[Path] = []
        self._runner = Runner(self)
        self.count = Label()
        self.headline = Label(wrap=True)
        self.fingerprint = QLineEdit(placeholderText="Optional: as the terminal gave it to you")
        self.fingerprint.setAccessibleName("The terminal's fingerprint")
        self.statements = TableView("Statements")
        self.statements.setMaximumHeight(170)
        self.findings = QPlainTextEdit(readOnly=True)
        self.findings.setAccessibleName("Findings")
        self.findings.setAcceptDrops(False)
        self.fingerprint.setAcceptDrops(False)
        choose = button("Add files…", self._choose)
        clear = button("Clear", self._clear)
        self.arrange(
            Label(_INTRO, wrap=True),
            row(choose, clear, self.count, ProgressStrip(self._runner), grow=self.count),
            row(Label("The terminal's fingerprint"), self.fingerprint, grow=self.fingerprint),
            self.headline,
            self.statements,
            self.findings,
            grow=self.findings,
        )
        fit_to_screen(self, 940, 580)
        # A verdict must not stand beside a fingerprint that it was not reached with.
        self.fingerprint.textChanged.connect(self._forget_verdict)
        self.finished.connect(self._runner.close)
        self.add(paths)

    def add(self, paths: Sequence[Path]) -> None:
        self._paths = list(dict.fromkeys([*self._paths, *paths]))
        self.count.say(counted(len(self._paths), "file") if self._paths else "No files yet.")
        self.ok_button.setEnabled(bool(self._paths))
        self.accept()

    def accept(self) -> None:
        """Starts checking the files. Unlike other forms, this one stays open."""
        self._forget_verdict()
        paths = self._paths
        key = self.fingerprint.text().strip() or None
        if paths:
            self._runner.start(
                "Checking…",
                lambda watch: check_statements(paths, key, watch),
                self._show,
                self._refuse,
            )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_files(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.add(dropped_files(event))

    def _choose(self) -> None:
        self.add(files_to_open(self, "Check statements", "Signed statements (*.json)"))

    def _clear(self) -> None:
        self._paths = []
        self.add([])

    def _forget_verdict(self) -> None:
        self._runner.cancel()
        self.headline.say("Not checked yet." if self._paths else "", "faint")
        self.statements.hide()
        self.findings.clear()

    def _refuse(self, refusal: Refusal) -> None:
        self.headline.say(str(refusal), "bad")

    def _show(self, findings: Findings) -> None:
        verdict = check_report.headline(findings)
        if findings.problems:
            self.headline.say(verdict, "bad")
        else:
            self.headline.say(verdict, "heading" if findings.notes else "good")
        self.statements.rows.show_table(check_report.statements_table(findings))
        self.statements.setVisible(bool(findings.documents))
        texts = (
            *findings.problems,
            check_report.key_text(findings),
            *check_report.note_texts(findings),
        )
        self.findings.setPlainText("\n\n".join(filter(None, texts)))

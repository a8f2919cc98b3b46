"""Exporting statements."""

import os
from collections.abc import Sequence

from PySide6.QtWidgets import QFormLayout, QPlainTextEdit, QWidget

from core.errors import Cancelled, Refusal
from core.netting import Settlement
from operator_app.desk import accounts, details, keys
from operator_app.files.writing import exports
from operator_app.files.writing.statement_files import StatementFiles, files_for
from operator_app.gui.dialogs import FILE_KINDS, Form, confirm, folder_to_fill, wait_for
from operator_app.gui.parts.widgets import Label, attempt, choice_box, fill_choices, tell
from operator_app.gui.session import Session
from operator_app.reports.plan_report import counted


class StatementsForm(Form):
    def __init__(
        self, parent: QWidget, session: Session, settlement: Settlement, selected: Sequence[str]
    ) -> None:
        super().__init__(parent, "Export statements", "Choose a folder…")
        self._session, self._settlement = session, settlement
        self.company, self.format = choice_box("Company", 26), choice_box("Format", 26)
        everyone = (f"All: {counted(len(settlement.balances), 'company', 'companies')}", None)
        names = [everyone, *((name, name) for name in settlement.balances)]
        fill_choices(self.company, names, selected[0] if len(selected) == 1 else None)
        formats = [(FILE_KINDS[each], each) for each in exports.STATEMENT_FORMATS]
        kinds = "PDF, workbook and signed file" if settlement.closed else "PDF and workbook"
        fill_choices(self.format, [(f"A folder each: {kinds}", None), *formats])
        form = QFormLayout()
        form.addRow("Company", self.company)
        form.addRow("Format", self.format)
        state = (
            "is closed. Send each company its own files, and no other's."
            if settlement.closed
            else "is open, so its statements are drafts, with no number and no signed file."
        )
        self.notes = QPlainTextEdit(readOnly=True)
        self.notes.setAccessibleName("Notes")
        self.arrange(
            Label(f"{settlement.period} {state}", wrap=True), form, self.notes, grow=self.notes
        )
        self.setMinimumWidth(680)
        self._name_gaps(parent)
        self.company.currentIndexChanged.connect(
            lambda: attempt(self, lambda: self._name_gaps(self))
        )

    def commit(self) -> None:
        desk, settlement = self._session.desk, self._settlement
        company, suffix = self.company.currentData(), self.format.currentData()
        folder = folder_to_fill(self, "Where to put the statements")
        made = wait_for(
            self, "Reading…", lambda w: accounts.statements(desk, settlement.period, company, w)
        )
        if not made:
            raise Refusal(f"No company has a balance for {settlement.period}.")
        private_key, unsigned = None, ""
        if made[0].issue and not suffix:
            try:
                private_key = keys.private_key(desk)
            except Refusal as refusal:
                unsigned = f"No signed files were written. {refusal}"
        suffixes = [suffix] if suffix else [".pdf", ".xlsx", *([".json"] if private_key else [])]
        files = files_for(folder, made, suffixes, settlement.balances)
        if (taken := sum(map(os.path.exists, files.statements))) and not confirm(
            self,
            f"Replace {counted(taken, 'file')}?",
            "The folder has these statements already.",
            "Replace",
        ):
            raise Cancelled
        self._write(files, private_key)
        saved = f"Saved {counted(len(made), 'statement')} in {folder}."
        self._session.reported.emit(saved)
        if warning := f"{unsigned}\n\n{files.size_warning()}".strip():
            tell(self, saved, warning, warning=True)

    def _name_gaps(self, waiting: QWidget) -> None:
        desk, settlement, company = self._session.desk, self._settlement, self.company.currentData()
        gaps = wait_for(
            waiting, "Reading…", lambda _: details.missing_details(desk, settlement.period, company)
        )
        if gaps:
            # The last one is the advice, which a long list would push out of sight.
            opening = f"Some details are missing, and the statements will say so. {gaps.pop()}"
            gaps.insert(0, opening)
        if settlement.closed and (fault := keys.key_fault(desk)):
            gaps.insert(0, f"Only the papers can be written, and no signed files. {fault}\n")
        self._note("\n".join(gaps))

    def _write(self, files: StatementFiles, private_key: bytes | None) -> None:
        fingerprint = keys.fingerprint(self._session.desk)
        try:
            wait_for(self, "Writing…", lambda watch: files.write(private_key, fingerprint, watch))
        except (Refusal, Cancelled):
            self._note(files.progress_text())
            raise

    def _note(self, text: str) -> None:
        self.notes.setPlainText(text)
        self.notes.setVisible(bool(text))

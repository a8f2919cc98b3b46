"""Exporting statements."""

import os
from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QFormLayout, QPlainTextEdit, QWidget

from core.errors import Cancelled, Refusal
from core.netting import Settlement
from operator_app.desk import details, keys, statement_folders
from operator_app.desk.statement_folders import Export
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
        self._session = session
        self._settlement = settlement
        self.company = choice_box("Company", 26)
        self.format = choice_box("Format", 26)
        everyone = (f"All: {counted(len(settlement.companies), 'company', 'companies')}", None)
        names = [everyone, *((name, name) for name in settlement.companies)]
        fill_choices(self.company, names, selected[0] if len(selected) == 1 else None)
        formats = [(FILE_KINDS[suffix], suffix) for suffix in exports.STATEMENT_FORMATS]
        is_final = settlement.closed and not settlement.billed_in
        kinds = "PDF, workbook and signed file" if is_final else "PDF and workbook"
        fill_choices(self.format, [(f"A folder each: {kinds}", None), *formats])
        self.drafts = QCheckBox("Add an e-mail draft to each folder, with its files attached")
        recipients = statement_folders.recipients(session.desk, settlement.companies)
        self.drafts.setChecked(is_final and any(each.email for each in recipients.values()))
        self.format.currentIndexChanged.connect(
            lambda: self.drafts.setEnabled(self.format.currentData() is None)
        )
        form = QFormLayout()
        form.addRow("Company", self.company)
        form.addRow("Format", self.format)
        form.addRow("", self.drafts)
        if is_final:
            state = "is closed. Send each company its own files, and no other's."
        elif settlement.billed_in:
            state = (
                "is not one closed period, so its statements are overviews, not to be paid from."
            )
        else:
            state = "is open, so its statements are drafts, with no number and no signed file."
        self.notes = QPlainTextEdit(readOnly=True)
        self.notes.setAccessibleName("Notes")
        self.arrange(
            Label(f"{settlement.period} {state}", wrap=True), form, self.notes, grow=self.notes
        )
        self.setMinimumWidth(680)
        self._show_missing_details(parent)
        self.company.currentIndexChanged.connect(
            lambda: attempt(self, lambda: self._show_missing_details(self))
        )

    def commit(self) -> None:
        desk = self._session.desk
        settlement = self._settlement
        company = self.company.currentData()
        suffix = self.format.currentData()
        folder = folder_to_fill(self, "Where to put the statements")
        drafts = self.drafts.isChecked() and suffix is None
        export = wait_for(
            self,
            "Reading…",
            lambda watch: statement_folders.prepare(
                desk, settlement.period, watch, company, suffix
            ),
        )
        files = files_for(
            folder,
            export.statements,
            export.suffixes,
            export.companies,
            export.recipients,
            drafts=drafts,
        )
        existing_count = len(list(filter(os.path.exists, files.statements)))
        if existing_count and not confirm(
            self,
            f"Replace {counted(existing_count, 'file')}?",
            "The folder has these statements already.",
            "Replace",
        ):
            raise Cancelled
        self._write(files, export)
        saved = f"Saved {counted(len(export.statements), 'statement')} in {folder}."
        self._session.reported.emit(saved)
        warning = f"{export.key_fault}\n\n{files.size_warning()}".strip()
        if warning:
            tell(self, saved, warning, warning=True)

    def _show_missing_details(self, parent: QWidget) -> None:
        """Lists the details that the statements will lack, and any fault of the signing key.

        `parent` is the widget that a progress dialog opens over.
        """
        desk = self._session.desk
        settlement = self._settlement
        company = self.company.currentData()
        gaps = wait_for(
            parent, "Reading…", lambda _: details.missing_details(desk, settlement.period, company)
        )
        if gaps:
            # The last one is the advice, which a long list would push out of sight.
            opening = f"Some details are missing, and the statements will say so. {gaps.pop()}"
            gaps.insert(0, opening)
        fault = keys.key_fault(desk) if settlement.closed else None
        if fault:
            gaps.insert(0, f"Only the papers can be written, and no signed files. {fault}\n")
        self._show_notes("\n".join(gaps))

    def _write(self, files: StatementFiles, export: Export) -> None:
        try:
            wait_for(
                self,
                "Writing…",
                lambda watch: files.write(
                    export.private_key, export.fingerprint, watch, export.spread
                ),
            )
        except (Refusal, Cancelled):
            self._show_notes(files.progress_text())
            raise

    def _show_notes(self, text: str) -> None:
        self.notes.setPlainText(text)
        self.notes.setVisible(bool(text))

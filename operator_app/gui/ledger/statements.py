"""Exporting statements."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFormLayout, QWidget

from core.errors import Cancelled
from core.netting import Settlement
from core.watch import Watch
from operator_app.desk import accounts
from operator_app.files.writing import exports
from operator_app.gui.dialogs import FILE_KINDS, Form, confirm, folder_to_fill, wait_for
from operator_app.gui.parts.widgets import Label, choice_box, fill_choices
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
        fill_choices(self.format, [(FILE_KINDS[each], each) for each in exports.STATEMENT_FORMATS])
        form = QFormLayout()
        form.addRow("Company", self.company)
        form.addRow("Format", self.format)
        self.arrange(Label(f"Each company gets a file of its own for {settlement.period}."), form)

    def commit(self) -> None:
        desk, period, company = (
            self._session.desk,
            self._settlement.period,
            self.company.currentData(),
        )
        folder = folder_to_fill(self, "Where to put the statements")
        made = wait_for(self, "Reading…", lambda w: accounts.statements(desk, period, company, w))
        names = exports.statement_names(
            dict.fromkeys([*self._settlement.balances, *(each.company for each in made)]),
            str(period),
            self.format.currentData(),
        )
        paths = [Path(folder, names[each.company]) for each in made]
        if (taken := sum(path.exists() for path in paths)) and not confirm(
            self,
            f"Replace {counted(taken, 'file')}?",
            "The folder has these statements already.",
            "Replace",
        ):
            raise Cancelled

        def write(watch: Watch) -> None:
            for path, (statement, stage) in zip(paths, watch.in_steps(made), strict=True):
                exports.write_statement(path, statement, stage)

        wait_for(self, "Writing…", write)
        self._session.reported.emit(f"Saved {counted(len(made), 'statement')} in {folder}.")

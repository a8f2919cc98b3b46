"""Printing and exporting the day."""

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialogButtonBox, QRadioButton, QWidget

from core.errors import Cancelled
from core.plans import seats_of
from operator_app.files.writing import exports
from operator_app.files.writing.atomic import write_atomically
from operator_app.files.writing.board import board_paper
from operator_app.files.writing.page_layout import PageLayout
from operator_app.files.writing.slips import slips_paper
from operator_app.gui.dialogs import Form, file_to_save, wait_for
from operator_app.gui.parts.widgets import button
from operator_app.gui.session import Session
from operator_app.reports.plan_report import counted


class PrintForm(Form):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Print", "Print…")
        self._session, self._plan = session, session.standing.plan
        self._selected = session.selection & session.standing.place_of.keys()
        drivers = counted(sum(1 for _ in seats_of(self._plan.departures)), "driver")
        self.board = QRadioButton("The departure board")
        self.all_slips = QRadioButton(f"A slip for each of the {drivers}")
        self.some_slips = QRadioButton(
            f"Only for the selected: {counted(len(self._selected), 'slip')}"
        )
        self.board.setChecked(True)
        self.pdf_button = button("Save as PDF…", self._save)
        self.buttons.addButton(self.pdf_button, QDialogButtonBox.ButtonRole.ActionRole)
        self.arrange(self.board, self.all_slips, self.some_slips)
        self.some_slips.setVisible(bool(self._selected))

    def commit(self) -> None:
        paper, printer = self._paper(), QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setFullPage(True)
        printer.setDocName(paper.title)
        paper.set_up(printer)
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, len(paper.pages))
        if not dialog.exec():
            raise Cancelled
        last = min(printer.toPage() or len(paper.pages), len(paper.pages))
        numbers = range(printer.fromPage() or 1, last + 1)
        wait_for(self, "Printing…", lambda watch: paper.print_on(printer, numbers, watch))

    def _paper(self) -> PageLayout:
        board, trip_ids = (
            self.board.isChecked(),
            self._selected if self.some_slips.isChecked() else (),
        )
        plan, standing = self._plan, self._session.standing
        terminal = standing.terms, standing.register.companies
        return wait_for(
            self,
            "Laying out…",
            lambda w: board_paper(plan, w) if board else slips_paper(plan, trip_ids, w, *terminal),
        )

    def _save(self) -> None:
        what = "Departures" if self.board.isChecked() else "Slips"
        stem = f"{what} {self._session.standing.day.date}"
        path, paper = file_to_save(self, "Save as PDF", stem, [".pdf"]), self._paper()
        wait_for(self, "Writing…", lambda watch: write_atomically(path, paper.pdf_bytes(watch)))
        self._session.reported.emit(f"Saved {path}.")
        self.done(self.DialogCode.Accepted)


def print_plan(parent: QWidget, session: Session) -> None:
    PrintForm(parent, session).ask()


def export_plan(parent: QWidget, session: Session) -> None:
    plan, day = session.standing.plan, session.standing.day
    path = file_to_save(parent, "Export the plan", f"Plan {day.date}", exports.PLAN_FORMATS)
    wait_for(parent, "Writing…", lambda w: exports.write_plan(path, plan, day.roster.rows, w))
    session.reported.emit(f"Saved {path}.")


def export_roster(parent: QWidget, session: Session) -> None:
    day, zone = session.standing.day, session.standing.terms.timezone
    path = file_to_save(parent, "Export the roster", f"Roster {day.date}", exports.ROSTER_FORMATS)
    wait_for(parent, "Writing…", lambda w: exports.write_roster(path, day.roster.rows, zone, w))
    session.reported.emit(f"Saved {path}.")


def save_template(parent: QWidget) -> None:
    path = file_to_save(parent, "Save a blank roster", "Roster", exports.ROSTER_FORMATS)
    exports.write_roster(path, [], "UTC")

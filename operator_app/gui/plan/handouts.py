"""Printing and exporting the day."""

from collections.abc import Collection

from PySide6.QtWidgets import QDialogButtonBox, QRadioButton, QWidget

from core.issued.instructions import instructions_in
from core.issued.telling import to_tell
from core.plans import Plan
from core.watch import Watch
from operator_app.desk import days
from operator_app.files.writing import exports
from operator_app.files.writing.atomic import write_atomically
from operator_app.files.writing.board import board_paper
from operator_app.files.writing.page_layout import PageLayout
from operator_app.files.writing.slips import slips_paper
from operator_app.gui.dialogs import Form, file_to_save, wait_for
from operator_app.gui.parts.widgets import button
from operator_app.gui.plan.printing import send_to_printer
from operator_app.gui.session import Session
from operator_app.reports.plan_report import counted


class PrintForm(Form):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Print", "Print…")
        standing = session.standing
        self._session, self._plan = session, standing.plan
        every = set(standing.seating_of)
        selected = every & session.selection
        changed = {each.trip_id for each in to_tell(standing) if each.after}
        without = days.without_slip(standing)
        self.board = QRadioButton("The departure board")
        self.all_slips = QRadioButton(f"A slip for each of the {counted(len(every), 'driver')}")
        self.changed_slips = QRadioButton(f"Only the {counted(len(changed), 'changed slip')}")
        self.missing_slips = QRadioButton(
            f"{'Those, and slips' if changed else 'Only'} for the "
            f"{counted(len(without), 'driver')} with none yet"
        )
        self.some_slips = QRadioButton(f"Only for the selected: {counted(len(selected), 'slip')}")
        self._trips_of = {
            self.all_slips: every,
            self.changed_slips: changed,
            self.missing_slips: (changed | without) if without else set(),
            self.some_slips: selected,
        }
        self.pdf_button = button("Save as PDF…", self._save)
        self.buttons.addButton(self.pdf_button, QDialogButtonBox.ButtonRole.ActionRole)
        self.arrange(self.board, *self._trips_of)
        for choice, trip_ids in self._trips_of.items():
            choice.setVisible(bool(trip_ids))
        if without:
            self.missing_slips.setChecked(True)
        elif changed:
            self.changed_slips.setChecked(True)
        else:
            self.board.setChecked(True)

    @property
    def _trip_ids(self) -> Collection[int]:
        """Returns the trips whose slips are chosen, or none if the board is chosen."""
        return next((ids for choice, ids in self._trips_of.items() if choice.isChecked()), ())

    def commit(self) -> None:
        if self._trip_ids:
            print_slips(self, self._session, self._plan, self._trip_ids)
        else:
            send_to_printer(self, _paper(self, self._session, self._plan, ()), whole=False)
            self._session.note_given({})

    def _save(self) -> None:
        session, trip_ids = self._session, self._trip_ids
        stem = f"{'Slips' if trip_ids else 'Departures'} {session.standing.day.date}"
        path = file_to_save(self, "Save as PDF", stem, [".pdf"])
        paper = _paper(self, session, self._plan, trip_ids)
        wait_for(self, "Writing…", lambda watch: write_atomically(path, paper.pdf_bytes(watch)))
        session.note_given(instructions_in(self._plan.departures, trip_ids))
        session.reported.emit(f"Saved {path}.")
        self.done(self.DialogCode.Accepted)


def print_slips(parent: QWidget, session: Session, plan: Plan, trip_ids: Collection[int]) -> None:
    # With a range of pages, the desk could not tell whose slips came out.
    send_to_printer(parent, _paper(parent, session, plan, trip_ids), whole=True)
    session.note_given(instructions_in(plan.departures, trip_ids))


def _paper(parent: QWidget, session: Session, plan: Plan, trip_ids: Collection[int]) -> PageLayout:
    """Lays out these trips' slips, or the board if no trips are given."""
    standing = session.standing

    def lay_out(watch: Watch) -> PageLayout:
        if trip_ids:
            return slips_paper(plan, trip_ids, watch, standing.terms, standing.register.companies)
        return board_paper(plan, watch, standing.terms.slip_language)

    return wait_for(parent, "Laying out…", lay_out)


def print_plan(parent: QWidget, session: Session) -> None:
    PrintForm(parent, session).ask()


def export_plan(parent: QWidget, session: Session) -> None:
    plan, day = session.standing.plan, session.standing.day
    path = file_to_save(parent, "Export the plan", f"Plan {day.date}", exports.PLAN_FORMATS)
    wait_for(parent, "Writing…", lambda w: exports.write_plan(path, plan, day.roster.rows, w))
    session.note_given({})
    session.reported.emit(f"Saved {path}.")


def export_roster(parent: QWidget, session: Session) -> None:
    day, zone = session.standing.day, session.standing.terms.timezone
    path = file_to_save(parent, "Export the roster", f"Roster {day.date}", exports.ROSTER_FORMATS)
    wait_for(parent, "Writing…", lambda w: exports.write_roster(path, day.roster.rows, zone, w))
    session.reported.emit(f"Saved {path}.")


def save_template(parent: QWidget) -> None:
    path = file_to_save(parent, "Save a blank roster", "Roster", exports.ROSTER_FORMATS)
    exports.write_roster(path, [], "UTC")

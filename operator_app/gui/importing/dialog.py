"""Importing a list, with a live preview."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from html import escape
from textwrap import shorten

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.errors import Refusal
from core.standing import Standing
from core.watch import Watch
from operator_app.desk import importing
from operator_app.desk.importing import DayChoice, Preview
from operator_app.files.reading.cells import Sheet, Source
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.roster import load_sheet
from operator_app.gui.dialogs import Form
from operator_app.gui.importing.answers import Answers
from operator_app.gui.parts.grid import GridView
from operator_app.gui.parts.spellings import DoubtsBanner
from operator_app.gui.parts.widgets import (
    STRETCH,
    Banner,
    Label,
    choice_box,
    column,
    fill_choices,
    fit_to_screen,
    row,
    scrolled,
)
from operator_app.gui.session import Session
from operator_app.gui.tasks import ProgressStrip, Runner
from operator_app.reports.import_report import (
    FIRST_FIELD_COLUMN,
    PreviewTable,
    counts_text,
    preview_table,
)
from operator_app.reports.plan_report import counted, day_text
from operator_app.reports.table import Table

SHOWN_NOTES = 5
NOTE_CHARACTERS = 260


@dataclass(frozen=True)
class _Parsed:
    options: ImportOptions
    preview: Preview
    shown: PreviewTable


class ImportDialog(Form):
    def __init__(self, parent: QWidget, session: Session, source: Source) -> None:
        super().__init__(parent, f"Import {source.name}", "Import")
        self._session = session
        self._source = source
        self._options = ImportOptions(session.standing.day.date)
        self._sheet: Sheet | None = None
        self._parsed: _Parsed | None = None
        self._is_changed = False
        self.runner = Runner(self)
        self.answers = Answers(self._options)
        self.days = choice_box("Day to import", 46)
        self.grid = GridView("Preview", lambda _, at: at >= FIRST_FIELD_COLUMN, self._mend)
        self.problem = Banner()
        self.counts = Label(wrap=True)
        self.notes = Label(wrap=True)
        self.doubts = DoubtsBanner()
        preview = column(
            row(Label("Day"), self.days, STRETCH, ProgressStrip(self.runner)),
            self.problem,
            self.doubts,
            self.grid,
            self.counts,
            self.notes,
            grow=self.grid,
        )
        choices = scrolled(self.answers)
        choices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        choices.setFixedWidth(self.answers.sizeHint().width() + 16)
        both = row(choices, preview, grow=preview)
        self.arrange(both, grow=both)
        fit_to_screen(self, 1220, 640)
        self.answers.changed.connect(self._change)
        self.days.currentIndexChanged.connect(lambda: self._read(self._options))
        self.doubts.answered.connect(self._respell)
        self.grid.picked.connect(self._show_problem)
        self.finished.connect(self.runner.close)
        self.answers.show_answers(self._options, None, [])
        self._read(self._options)

    def commit(self) -> None:
        if self._parsed is None or self.runner.busy:
            raise Refusal("The list is still being read.")
        session = self._session
        preview = self._parsed.preview
        if preview.doubts:
            raise Refusal("First answer the question above, about names that look alike.")
        if preview.early_ids:
            self._open_unchanged(preview.next_day)
        self._open_unchanged(preview.standing)
        importing.remember_answers(session.desk, preview.reading.sheet, self._options)
        session.edit("import", preview.merge.roster)
        if preview.early_ids:
            # They leave their old day last, so that a failure cannot lose them.
            session.go_to(preview.next_day.day.date)
            session.edit("move to the day before", session.roster.without(preview.early_ids))
            session.go_to(preview.chosen.day)
        session.reported.emit(f"Imported: {self.counts.text()}")

    def _open_unchanged(self, previewed: Standing) -> None:
        """Opens that day, and refuses if it is no longer as the preview saw it."""
        session = self._session
        if previewed.day.date != session.standing.day.date:
            session.go_to(previewed.day.date)
        if session.catch_up() or session.roster != previewed.day.roster:
            self._read(self._options)
            raise Refusal("Another window has changed this day. Check the preview again.")

    def has_changes(self) -> bool:
        editor = self.grid.editor
        return self._is_changed or (editor is not None and editor.isModified())

    def _change(self, options: ImportOptions) -> None:
        """Reads the list again after the operator has chosen, answered or mended something."""
        self._is_changed = True
        self._read(options)

    def _respell(self, answers: Mapping[str, str]) -> None:
        """Takes the operator's answers about names that look alike."""
        self.fault.hide()
        self._change(replace(self._options, spellings={**self._options.spellings, **answers}))

    def _mend(self, number: int, column: int, text: str) -> None:
        """Takes the text that was typed over a cell of the preview."""
        if self._parsed:
            cell = number, self._parsed.shown.fields[column - FIRST_FIELD_COLUMN]
            self._change(replace(self._options, mended={**self._options.mended, cell: text}))

    def _read(self, options: ImportOptions) -> None:
        """Starts reading the list with these options.

        The file is loaded again only if the sheet or the encoding has changed.
        """
        if (options.sheet, options.encoding) != (self._options.sheet, self._options.encoding):
            self._sheet = None
        self._options = options
        desk = self._session.desk
        standing = self._session.standing
        source = self._source
        loaded_sheet = self._sheet
        chosen_day = self.days.currentData() if self.days.count() > 1 else None

        def work(watch: Watch) -> _Parsed:
            sheet = loaded_sheet or load_sheet(source, options, watch.stage(0, 0.3))
            used_options = (
                options if loaded_sheet else importing.with_remembered_answers(desk, sheet, options)
            )
            preview = importing.preview(
                desk, standing, sheet, used_options, chosen_day, watch.stage(0.3, 0.8)
            )
            zone = standing.terms.timezone
            day = preview.chosen.day
            shown = preview_table(preview.reading, preview.merge, used_options.mended, zone, day)
            return _Parsed(used_options, preview, shown)

        self.ok_button.setEnabled(False)
        self.runner.start("Reading…", work, self._show, self._refuse)

    def _show(self, parsed: _Parsed) -> None:
        preview = parsed.preview
        shown = parsed.shown
        reading = preview.reading
        self._parsed = parsed
        self._options = parsed.options
        self._sheet = reading.sheet
        self.answers.show_answers(parsed.options, reading, reading.questions)
        days = [(_day_text(choice, trucks), choice) for choice, trucks in preview.choices.items()]
        fill_choices(self.days, days, preview.chosen)
        self.doubts.ask(preview.doubts)
        self.grid.cells.faults = shown.faults
        outcomes = preview.merge.outcomes
        imported_rows = {number for number, outcome in outcomes.items() if outcome != "booked"}
        self.grid.cells.faint_keys = {row.id for row in reading.rows} - imported_rows
        self.grid.rows.show_table(shown.table, shown.row_numbers)
        self.counts.say("" if reading.questions else counts_text(reading, preview.merge), "heading")
        more = len(reading.notes) - SHOWN_NOTES
        notes = [
            shorten(note, NOTE_CHARACTERS, placeholder=" …") for note in reading.notes[:SHOWN_NOTES]
        ]
        if more > 0:
            notes.append(f"And {counted(more, 'more note')}.")
        self.notes.say("\n".join(notes), "faint")
        self.notes.setToolTip(
            "".join(f"<p>{escape(note[:2000])}</p>" for note in reading.notes[:30])
        )
        bad_rows = len({problem.row for problem in reading.problems})
        skipping = f", skipping {counted(bad_rows, 'bad row')}" if bad_rows else ""
        self.ok_button.setText(f"Import{skipping}")
        self.ok_button.setEnabled(bool(preview.merge.outcomes or preview.merge.withdrawn))
        self._show_problem()

    def _show_problem(self) -> None:
        """Shows the first open question, or else a problem, preferring one of the selected rows."""
        if self._parsed is None:
            return
        reading = self._parsed.preview.reading
        selected = set(self.grid.selected_keys())
        problems = [
            problem for problem in reading.problems if problem.row in selected
        ] or reading.problems
        if reading.questions:
            self.problem.say(f"{reading.questions[0].cause} Choose on the left.")
        elif problems:
            self.problem.say(f"{reading.describe(problems[0])} Double-click a cell to mend it.")
        else:
            self.problem.say("" if reading.unfiltered else "The list has headers, but no trucks.")

    def _refuse(self, refusal: Refusal) -> None:
        self._parsed = None
        self.doubts.ask(())
        questions = [refusal] if isinstance(refusal, Question) else []
        self.answers.show_answers(self._options, None, questions)
        self.grid.rows.show_table(Table("", [], []))
        self.counts.say("")
        self.notes.say("")
        cause = f"{questions[0].cause} Choose on the left." if questions else refusal
        self.problem.say(f"Cannot read {self._source.name}. {cause}")


def _day_text(choice: DayChoice, trucks: int) -> str:
    night = " and past midnight" if choice.together else ""
    return f"{day_text(choice.day)}{night}: {counted(trucks, 'truck')}"

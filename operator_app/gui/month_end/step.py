"""What the panels of all steps share."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from operator_app.desk.month_end.state import MonthEnd
from operator_app.gui.parts.whole_names import WholeNamesView
from operator_app.gui.parts.widgets import STRETCH, Label, Part, column, row
from operator_app.gui.session import Session
from operator_app.reports.table import Heading, Table


class StepPanel(QWidget):
    """One step: what it is for, the buttons that mend it, and a table of what it concerns."""

    title = ""
    # Set before the panel can be used.
    month: MonthEnd

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.explanation = Label(wrap=True)
        self.explanation.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.table = WholeNamesView(self.title)
        self.table.setSelectionMode(self.table.SelectionMode.SingleSelection)

    def arrange(self, *buttons: Part, body: QWidget | None = None) -> None:
        """Lays the panel out, with `body` in the table's place if it is given."""
        body = body or self.table
        policy = body.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        body.setSizePolicy(policy)
        heading = Label(self.title, "title")
        self.setLayout(column(heading, self.explanation, row(*buttons, STRETCH), body, grow=body))

    def show_month(self, month: MonthEnd) -> None:
        self.month = month
        self.refresh()

    def refresh(self) -> None:
        """Shows `self.month`. A subclass overrides it."""

    def show_table(self, table: Table, *, select_first: bool = False) -> None:
        """Shows the table, or nothing if it has no rows. Its keys are the rows' indexes."""
        self.table.rows.show_table(table)
        self.table.setVisible(bool(table.rows))
        if select_first and table.rows and not self.table.selected_keys():
            self.table.selectRow(0)

    def show_lines(self, title: str, lines: list[str]) -> None:
        self.show_table(Table(title, [Heading(title, key="note")], [(line,) for line in lines]))

    def announce(self, report: str) -> None:
        """Has the views read the ledger again, and shows the report in the status bar."""
        self.session.after_ledger_change()
        self.session.reported.emit(report)

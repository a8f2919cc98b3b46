"""The day's trucks, as a table to edit."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from core.errors import Cancelled
from core.roster import ROW_FIELDS, Row
from core.standing import Standing
from core.times import local_time
from core.truck_entry import named_rows, names_for
from operator_app.desk.typed_names import with_known_names
from operator_app.files.reading.options import TITLES
from operator_app.gui.parts.actions import ActionButton
from operator_app.gui.parts.grid import GridView
from operator_app.gui.parts.spellings import ask_about
from operator_app.gui.parts.widgets import Label, column, filter_box, row
from operator_app.gui.plan.actions import DayActions
from operator_app.gui.plan.entry import Entry
from operator_app.gui.session import Session
from operator_app.reports.roster_table import BASIC_FIELDS, cell_of, kind_of, optional_fields_in_use
from operator_app.reports.table import Heading, Table

STATUS = "status"


class RosterPanel(QWidget):
    def __init__(self, session: Session, actions: DayActions) -> None:
        super().__init__()
        self._session = session
        self._fields: list[str] = []
        self._asked_for: set[str] = set()
        self.table = GridView("Trucks", self._is_editable, self._store, self._suggestions)
        self.filter = filter_box("Find a truck, company or place", self.table.rows.set_filter)
        self.entry, self.fault = Entry(session), Label(wrap=True)
        self.columns = QMenu("Roster columns", self)
        for field in ROW_FIELDS[len(BASIC_FIELDS) :]:
            shown = self.columns.addAction(TITLES[field])
            shown.setCheckable(True)
            shown.setData(field)
            shown.triggered.connect(lambda on, field=field: self._show_column(field, on))
        more = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        more.setText("Columns ")
        more.setMenu(self.columns)
        self.setLayout(
            column(
                row(Label("Trucks", "heading"), self.filter, more),
                self.table,
                self.fault,
                self.entry,
                row(*map(ActionButton, actions.on_selection)),
                grow=self.table,
            )
        )
        self.table.addActions(
            [*actions.on_selection, actions.pin, actions.make_platoon, actions.book]
        )
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.table.refused.connect(self._say)

    def refresh(self) -> None:
        standing = self._session.standing
        rows, zone = named_rows(standing), standing.terms.timezone
        # The status says who is alone.
        in_use = [field for field in optional_fields_in_use(rows) if field != "alone"]
        optional = [f for f in ROW_FIELDS if f in in_use or f in self._asked_for]
        statuses = [_status(standing, row) for row in rows]
        fields = list(BASIC_FIELDS)
        if any(statuses):
            fields.append(STATUS)
        fields += optional
        self._fields = fields
        self.table.columns_in_view = len(fields) - len(optional)
        for each in self.columns.actions():
            each.setChecked(each.data() in optional)
            each.setEnabled(each.data() not in in_use)
        model = self.table.cells
        model.faint_keys = {row.id for row in rows if row.no_show} | standing.booking_of.keys()
        model.faults = {
            (p.row, fields.index(p.field) if p.field in fields else 0): f"{p.value} {p.fault}."
            for p in standing.problems
        }
        headings = [
            Heading("Status") if f == STATUS else Heading(TITLES[f], kind_of(f), key=f)
            for f in fields
        ]
        cells = [
            [status if field == STATUS else cell_of(row, field, zone) for field in fields]
            for row, status in zip(rows, statuses, strict=True)
        ]
        model.show_table(
            Table("", headings, cells, day=standing.day.date), [row.id for row in rows]
        )
        self._say(next(iter(model.faults.values()), ""))

    def _say(self, fault: str) -> None:
        self.fault.say(fault, "bad")
        self.fault.setVisible(bool(fault))

    def _show_column(self, field: str, shown: bool) -> None:
        self._asked_for = self._asked_for | {field} if shown else self._asked_for - {field}
        self.refresh()
        if shown:
            self.table.show_column(self._fields.index(field))

    def _is_editable(self, row_id: int, column: int) -> bool:
        return self._fields[column] != STATUS and row_id not in self._session.standing.booking_of

    def _suggestions(self, column: int) -> list[str]:
        return names_for(self._session.standing, self._fields[column])

    def _store(self, row_id: int, column: int, text: str) -> None:
        session, field = self._session, self._fields[column]
        # A time without a date stays on the truck's own day, which may be the next.
        ready_min = next(row.ready_min for row in session.roster.rows if row.id == row_id)
        listed = local_time(ready_min, session.standing.terms.timezone)
        # A check-in is read near the listed time.
        texts = {"ready": listed.isoformat(), field: text}
        try:
            typed = {field: session.read_typed(texts, listed.date())[field]}
            values = with_known_names(
                session.desk, session.standing, typed, partial(ask_about, self)
            )
        except Cancelled:
            return
        self._say("")
        session.edit(
            f"change of {TITLES[field].lower()}", session.roster.with_values(row_id, values)
        )


def _status(standing: Standing, row: Row) -> str:
    if row.id in standing.booking_of:
        return "booked"
    if row.id in standing.at_gate:
        return "at the gate"
    if row.no_show:
        return "no-show"
    if row.id in standing.pinned_ids:
        return "pinned"
    if row.id in standing.kept_ids:
        return "kept"
    return "alone" if (standing.waiting.get(row.id) or row).alone else ""

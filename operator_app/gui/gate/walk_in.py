"""The line for a truck that no list has."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from core.day import Roster
from core.errors import Cancelled, Refusal
from core.names import truck_key
from core.roster import Row
from core.standing import Standing
from core.truck_entry import names_for
from operator_app.desk.gate.scanning import OpenPlate, readable_plate
from operator_app.desk.typed_names import with_known_names
from operator_app.files.reading.options import TITLES
from operator_app.files.reading.typed import BadValue
from operator_app.gui.gate.plate_line import ENTER_KEYS, PlateLine
from operator_app.gui.gate.work import GateWork
from operator_app.gui.parts.grid import completer
from operator_app.gui.parts.spellings import ask_about
from operator_app.gui.parts.widgets import Label, button, row
from operator_app.gui.session import Session

# A name can end like a shorter plate by chance.
SHORTEST_STRAY_PLATE = 5


class WalkInLine(QWidget):
    # The row to check in.
    filled_in = Signal(object)
    dropped = Signal()
    refused = Signal(object)

    def __init__(self, session: Session, work: GateWork, plate_line: PlateLine) -> None:
        super().__init__()
        self._session = session
        self._work = work
        self._plate_line = plate_line
        self.lines = {field: QLineEdit() for field in ("truck", "company", "destination")}
        layout = row()
        for field, line in self.lines.items():
            line.setAccessibleName(f"Walk-in: {TITLES[field]}")
            line.installEventFilter(self)
            layout.addWidget(Label(TITLES[field]))
            layout.addWidget(line, 1 if field == "truck" else 2)
        self.lines["destination"].setPlaceholderText("optional")
        layout.addWidget(button("Check in (Enter)", self._check_in))
        self.setLayout(layout)

    def fill(self, plate: OpenPlate) -> None:
        self.lines["truck"].setText(plate.plate.upper())
        self.lines["company"].setText(plate.company)
        self.lines["destination"].setText(plate.destination)
        standing = self._with_gate_names()
        for field in ("company", "destination"):
            line = self.lines[field]
            line.setCompleter(completer(names_for(standing, field), line))

    def begin(self) -> None:
        """Puts the cursor in the first line that is empty."""
        empty = (line for line in self.lines.values() if not line.text())
        next(empty, self.lines["destination"]).setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Takes Enter, which a line that has just completed a name would swallow, and Esc."""
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        if event.key() == Qt.Key.Key_Escape:
            self.dropped.emit()
        elif event.key() not in ENTER_KEYS:
            return False
        elif not (isinstance(watched, QLineEdit) and self._pass_on_scan(watched)):
            self._check_in()
        return True

    def _pass_on_scan(self, line: QLineEdit) -> bool:
        """Checks in a listed plate that a scanner has typed at the end of this line, if any."""
        plates = {truck_key(each.truck) for each in self._gate_rows()}
        text = line.text()
        for start in range(len(text)):
            key = truck_key(text[start:])
            if len(key) >= SHORTEST_STRAY_PLATE and key in plates:
                if line is self.lines["truck"] and not start:
                    # The clerk means this truck, which is back for a trip that is not listed.
                    return False
                line.setText(text[:start])
                self._plate_line.entered.emit(text[start:].strip())
                return True
        return False

    def _check_in(self) -> None:
        texts = {field: line.text() for field, line in self.lines.items()}
        try:
            readable_plate(texts["truck"])
            typed = self._session.read_typed(texts)
            with self._plate_line.catching_scans():
                values = with_known_names(
                    self._session.desk, self._with_gate_names(), typed, partial(ask_about, self)
                )
        except Cancelled:
            return
        except Refusal as refusal:
            self.refused.emit(refusal)
            self.lines[refusal.field if isinstance(refusal, BadValue) else "truck"].setFocus()
            return
        self.filled_in.emit(Row(0, "", "", 0).with_values(values))

    def _gate_rows(self) -> list[Row]:
        if not self._work.standing:
            return []
        snapshot = self._work.standing.snapshot
        return [each.row for each in snapshot.listed] + [
            each.row for each in snapshot.gate.check_ins
        ]

    def _with_gate_names(self) -> Standing:
        """Returns the standing with the gate's trucks, since the Plan view may show another day."""
        standing = self._session.standing
        return replace(standing, day=replace(standing.day, roster=Roster(tuple(self._gate_rows()))))

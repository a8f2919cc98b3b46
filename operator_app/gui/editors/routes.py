"""The distance to each destination."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.errors import Refusal
from core.names import name_key, tidy
from core.terms import amend
from operator_app.gui.editors.listing import ListForm
from operator_app.gui.formats import typed_number, typed_text
from operator_app.gui.session import Session
from operator_app.gui.widgets import STRETCH, Label, button, row


class RoutesForm(ListForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Routes", ["Destination", "Distance km"])
        self._session = session
        terms = session.standing.terms
        listed = {name_key(row.destination): [row.destination] for row in session.roster.rows[::-1]}
        listed |= {name_key(name): [name, typed_text(km)] for name, km in terms.routes.items()}
        for key in sorted(filter(None, listed)):
            self.append(listed[key])
        note = (
            "A distance in the roster comes first. A destination with neither takes the default of "
            f"{typed_text(terms.distance_km)} km."
        )
        remove = button("Remove", lambda: self.table.removeRow(self.table.currentRow()))
        tools = row(button("Add route", self.begin_row), remove, STRETCH)
        self.arrange(Label(note, "faint", wrap=True), self.table, tools, grow=self.table)
        self.resize(460, 440)

    def commit(self) -> None:
        routes = {}
        for name, km in self.texts():
            if km.strip():
                if not tidy(name) or name in routes:
                    raise Refusal(f"The route of {km} km needs a destination of its own.")
                routes[name] = typed_number(km, name)
        session = self._session
        session.desk.save_terms(
            amend(replace(session.standing.terms, routes={}), {"routes": routes})
        )
        session.after_ledger_change()

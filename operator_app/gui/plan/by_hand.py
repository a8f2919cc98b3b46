"""Making a platoon of the selected trucks, with its cost to each shown first."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from core.by_hand import made_by_hand
from core.models import MODELS
from core.money import plain
from core.times import clock_text
from core.trips import Trip
from operator_app.gui.dialogs import Form
from operator_app.gui.parts.tables import TableView
from operator_app.gui.parts.widgets import (
    STRETCH,
    Label,
    choice_box,
    fill_choices,
    fit_to_screen,
    panel,
    row,
)
from operator_app.gui.session import Session
from operator_app.reports.by_hand_report import cost_table
from operator_app.reports.plan_report import counted


class ByHandForm(Form):
    """Shows what the platoon would cost. Raises a Refusal if the trucks cannot leave together."""

    def __init__(self, parent: QWidget, session: Session, trips: Sequence[Trip]) -> None:
        self._session, self._trips, standing = session, trips, session.standing
        self._model = MODELS[standing.choices.model]
        self._platoon = made_by_hand(trips, self._model.name, standing.terms)
        super().__init__(parent, "Make a platoon", "Make platoon")
        self.summary, self.table = Label(wrap=True), TableView("Cost to each truck")
        self.steps = choice_box("The leader's price", 34)
        steps = standing.terms.price_steps
        fill_choices(self.steps, [(f"{plain(100 * s)}% of the standard saving", s) for s in steps])
        self.steps.currentIndexChanged.connect(self._price)
        price = panel(row(Label("The leader's price"), self.steps, STRETCH))
        note = "It is pinned, and the other waiting trucks are planned again around it."
        self.arrange(self.summary, price, self.table, Label(note, "faint"), grow=self.table)
        price.setVisible(self._model.uses_prices)
        fit_to_screen(self, 1000, 340)
        self._price()

    def commit(self) -> None:
        session = self._session
        session.edit(
            "making a platoon", session.roster.pinned([self._platoon], session.standing.terms)
        )
        session.plan()

    def _price(self) -> None:
        standing, terms = self._session.standing, self._session.standing.terms
        platoon = made_by_hand(self._trips, self._model.name, terms, self.steps.currentData())
        self._platoon = platoon
        text = (
            f"{counted(len(platoon.seats), 'truck')} leave together at "
            f"{clock_text(platoon.time_min, terms.timezone, standing.day.date)}, priced by "
            f"{self._model.title} in {terms.currency}."
        )
        if losers := [seat.trip.truck for seat in platoon.seats if seat.net < 0]:
            text += f" Worse off than alone: {', '.join(losers)}."
        self.summary.say(text, "bad" if losers else "heading")
        self.table.rows.show_table(cost_table(platoon, standing.seating_of))

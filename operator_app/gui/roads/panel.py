"""The roads in the Plan view: the selected platoon's legs, and the advice to set roads up."""

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction, QShowEvent

from core.times import clock_text
from operator_app.desk.advice import roads_advice
from operator_app.gui.parts.actions import ActionButton
from operator_app.gui.parts.widgets import Banner, button
from operator_app.gui.roads.picture import RoadPicture
from operator_app.gui.roads.stops import departure_stops, tree_stops
from operator_app.gui.session import Session
from operator_app.reports.plan_report import labelled

_DISMISSED = "roads advice dismissed"


class SelectedRoads(RoadPicture):
    """Draws the legs of the first departure that has a selected truck, or else every road."""

    def __init__(self, session: Session) -> None:
        super().__init__("Legs of the selected platoon", 0.18)
        self._session = session
        session.changed.connect(self._refresh)
        session.selection_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        standing = self._session.standing
        selection = self._session.selection
        terms = standing.terms
        for departure, label in labelled(standing.departures):
            if any(seat.trip.id in selection for seat in departure.seats):
                time = clock_text(departure.time_min, terms.timezone, standing.day.date)
                note = f"{label or departure.leader.truck} leaves at {time}"
                self.show_stops(departure_stops(departure, note))
                break
        else:
            note = "Select a planned truck to see its platoon's legs."
            self.show_stops(tree_stops(terms.routes, terms.via, note))
        self.scroll_to(0)


class RoadsAdvice(Banner):
    """Advises the operator to set roads up. Once dismissed, it is never shown again."""

    def __init__(self, session: Session, edit_roads: QAction, settings: QSettings) -> None:
        super().__init__(
            ActionButton(edit_roads, text="Set up roads…"),
            button("Don't show again", self._dismiss),
        )
        self._session = session
        self._settings = settings

    def refresh(self) -> None:
        standing = self._session.standing
        dismissed = self._settings.contains(_DISMISSED)
        self.say("" if dismissed else roads_advice(standing.waiting.values(), standing.terms))

    def _dismiss(self) -> None:
        self._settings.setValue(_DISMISSED, True)
        self.refresh()

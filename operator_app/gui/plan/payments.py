"""The payments, by truck and by company."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from core.models import MODELS
from core.plans import Departure, seats_of
from operator_app.gui.parts.tables import TableView
from operator_app.reports.plan_report import companies_table, trucks_table
from operator_app.reports.table import Table


class _ChangesTable(TableView):
    def _share_width(self) -> None:
        """Keeps every cell whole and scrolls instead, since a cell ends with the new value."""
        super()._share_width()
        for column, width_px in enumerate(self._widths_px):
            self.setColumnWidth(column, max(width_px, self.columnWidth(column)))


class Payments(QTabWidget):
    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__(documentMode=True)
        self._departures: Sequence[Departure] = ()
        self.by_truck = TableView("Payments by truck")
        # The timeline tells these too.
        self.by_truck.spare_keys = "role", "wait_min"
        self.by_company = TableView("Payments by company")
        self.addTab(self.by_truck, "Payments by truck")
        self.addTab(self.by_company, "By company")
        self.changes = _ChangesTable("Changes for the drivers")
        self.setTabVisible(self.addTab(self.changes, "Changes"), False)
        self.changes.picked.connect(self.picked)
        self.by_truck.picked.connect(self.picked)
        self.by_company.picked.connect(self._pick_companies)

    def show_departures(
        self, departures: Sequence[Departure], timezone: str, day: date | None
    ) -> None:
        self._departures = departures
        # The timeline above already shows where each truck goes, with whom, and when it was ready.
        left_out = ["destination", "leads_from", "shared_km", "ready", "listed"]
        if departures and all(MODELS[each.model].uses_scores for each in departures):
            left_out.append("payment")
        trucks = trucks_table(departures, timezone).without_keys(left_out)
        trip_ids = [seat.trip.id for seat in seats_of(departures)]
        self.by_truck.rows.show_table(replace(trucks, day=day), trip_ids)
        companies = companies_table(departures)
        self.by_company.rows.show_table(companies, [row[0] for row in companies.rows])

    def show_changes(self, table: Table | None, trip_ids: Sequence[int] = ()) -> None:
        tab = self.indexOf(self.changes)
        if table is None and self.currentIndex() == tab:
            self.setCurrentIndex(0)
        self.setTabVisible(tab, table is not None)
        self.changes.rows.show_table(table or Table("", [], []), trip_ids)
        self.setTabText(tab, f"Changes ({len(trip_ids):,})")

    def select_trips(self, trip_ids: Collection[int]) -> None:
        self.by_truck.select_keys(trip_ids)
        self.changes.select_keys(trip_ids)

    def _pick_companies(self, companies: Collection[str]) -> None:
        trips = (seat.trip for seat in seats_of(self._departures))
        self.picked.emit(frozenset(trip.id for trip in trips if trip.company in companies))

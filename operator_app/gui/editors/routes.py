"""The Roads editor: each place's distance and the place before it, beside their picture."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from core.errors import Refusal
from core.names import name_key
from core.standing import Standing
from core.terms import Terms, amend, checked_number
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.places import ListedPlace, first_faults, read_roads
from operator_app.files.reading.roster import open_source
from operator_app.files.terms_file import lay_over
from operator_app.gui.dialogs import Form, file_to_open, wait_for
from operator_app.gui.editors.table_questions import read_asking
from operator_app.gui.formats import typed_number, typed_text
from operator_app.gui.parts.actions import action
from operator_app.gui.parts.widgets import (
    STRETCH,
    Label,
    attempt,
    button,
    column,
    finish_cell_edit,
    fit_to_screen,
    row,
    splitter,
)
from operator_app.gui.roads.picture import RoadPicture
from operator_app.gui.roads.place_table import KM, PLACE, PlaceTable
from operator_app.gui.roads.stops import Stop, tree_stops
from operator_app.gui.session import Session
from operator_app.reports.plan_report import counted

TABLE_KINDS = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods)"
_ROAD_KINDS = "Tables and terms (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.toml)"
_NOTE = (
    "Trucks platoon as far as their roads run together. Give each place or junction its km from "
    "the terminal, and as its via the place before it; without one it has a road of its own. "
    "Enter goes on to the next cell."
)


class RoutesForm(Form):
    """Edits the ledger's roads and stores them.

    Given `draft` and `keep`, it edits the draft's roads instead, and passes the resulting terms to
    `keep`.
    """

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        draft: Terms | None = None,
        keep: Callable[[Terms], None] | None = None,
    ) -> None:
        super().__init__(parent, "Roads", "Done" if keep else "Save")
        self._session = session
        self._draft = draft
        self._keep = keep or self._store
        standing = replace(session.standing, terms=draft or session.standing.terms)
        self.table = PlaceTable()
        self.picture = RoadPicture("Picture of the roads", 0.6)
        self.status = Label(wrap=True)
        self._stops: list[Stop] = []
        self.table.update_places(_known_places(standing))
        self._at_first = self.table.texts()
        self._redraw = QTimer(self, singleShot=True, interval=0)
        self._redraw.timeout.connect(self._show_roads)
        self.table.edited.connect(self._redraw.start)
        self.table.currentCellChanged.connect(self._mark_current)
        self.table.paste_asked.connect(lambda: attempt(self, self.paste))
        self.table.finished.connect(self.ok_button.setFocus)
        self.picture.picked.connect(self._go_to)
        self.addAction(action(self, "Save", self.accept, QKeySequence.StandardKey.Save))
        panes = splitter("roads", Qt.Orientation.Horizontal, (self.table, 480), (self.picture, 640))
        tools = row(
            button("Add place", self.table.begin_row),
            button("Remove", self.table.remove_selected),
            button("Import…", self.import_file),
            button("Paste", self.paste),
            STRETCH,
            self.buttons,
        )
        note = Label(_NOTE, "faint", wrap=True)
        self.setLayout(column(note, panes, self.status, self.fault, tools, grow=panes, margin=12))
        fit_to_screen(self, 1150, 800)
        self._show_roads()
        first_new = len(standing.terms.routes)
        self.table.setCurrentCell(first_new, KM if self._at_first[first_new][PLACE] else PLACE)
        self.table.setFocus()

    def import_file(self) -> None:
        path = file_to_open(self, "Import places", _ROAD_KINDS)
        if path.suffix.lower() == ".toml":
            self._import_terms(path)
        else:
            self._import_places(open_source(path))

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        self._import_places(Source("the pasted rows", text.encode(errors="replace")))

    def commit(self) -> None:
        finish_cell_edit(self.table)
        self._redraw.stop()
        self._show_roads()
        self.status.hide()
        self._keep(self._checked_terms(*self._entered()))

    def _store(self, terms: Terms) -> None:
        self._session.desk.save_terms(terms)
        self._session.after_ledger_change()

    def has_changes(self) -> bool:
        finish_cell_edit(self.table)
        return self.table.texts() != self._at_first

    def _import_places(self, source: Source) -> None:
        """Reads places from a file or pasted text, and updates the table with them."""
        routes, _, _ = self._entered()

        def read(options: ImportOptions) -> tuple[list[ListedPlace], list[str], list[str]]:
            return wait_for(self, "Reading…", lambda w: read_roads(source, options, w, routes))

        try:
            options = ImportOptions(self._session.standing.day.date)
            places, faults, notes = read_asking(self, options, read)
        except Refusal as refusal:
            faults = [str(refusal)]
        if faults:
            raise Refusal(f"Cannot read {source.name}.\n{first_faults(faults)}")
        self._take(places, source.name, notes)

    def _import_terms(self, path: Path) -> None:
        """Lays a terms file's roads over those in the table. Its other terms are not taken."""
        before = self._checked_terms(*self._entered())
        overlay = lay_over(path, before)
        after = overlay.terms
        places = [
            ListedPlace(name, km, after.via.get(name, ""))
            for name, km in after.routes.items()
            if name not in overlay.kept_places or after.via.get(name) != before.via.get(name)
        ]
        if not places:
            raise Refusal(f"{path.name} adds no roads. List the places under [routes].")
        notes = ["Only its roads were taken."]
        if removed := {*map(name_key, before.routes)} - {*map(name_key, after.routes)}:
            names = ", ".join(name for name in before.routes if name_key(name) in removed)
            notes.append(f"An import removes no place, so these stay: {names}.")
        self._take(places, path.name, notes)

    def _take(self, places: list[ListedPlace], origin: str, notes: list[str]) -> None:
        self.table.update_places(places)
        self._redraw.stop()
        self._show_roads(f"Read {counted(len(places), 'place')} from {origin}.", *notes)

    def _entered(self) -> tuple[dict[str, Decimal], dict[str, str], list[str]]:
        """Returns the routes and vias that can be read, and the faults of the other rows."""
        routes = {}
        via = {}
        faults = []
        spelling: dict[str, str] = {}
        for number, (name, km, before) in enumerate(self.table.texts(), 1):
            if not name:
                if km or before:
                    faults.append(f"Row {number} has no place. Name it, or remove it.")
            elif name_key(name) in spelling:
                faults.append(f"{name} is listed twice. Keep one row for each place.")
            else:
                spelling[name_key(name)] = name
                try:
                    if km or before:
                        routes[name] = _distance_km(name, km)
                        via[name] = before
                except Refusal as fault:
                    faults.append(str(fault))
        # A via takes the spelling that its place has in its own row.
        via = {name: spelling.get(name_key(each), each) for name, each in via.items() if each}
        return routes, via, faults

    def _checked_terms(
        self, routes: dict[str, Decimal], via: dict[str, str], faults: list[str]
    ) -> Terms:
        """Returns the terms with these roads.

        Refuses if there are `faults`, or the roads are unsound.
        """
        blank = replace(self._draft or self._session.standing.terms, routes={}, via={})
        try:
            terms = amend(blank, {"routes": routes, "via": via})
        except Refusal as refusal:
            faults = [*faults, *str(refusal).splitlines()]
        if faults:
            raise Refusal(first_faults(faults))
        return terms

    def _show_roads(self, *news: str) -> None:
        """Redraws the picture.

        The status line shows `news` and the first fault, or else a summary.
        """
        routes, via, faults = self._entered()
        self._stops = tree_stops(routes, via)
        self._mark_current()
        self.fault.hide()
        self.status.show()
        try:
            terms = self._checked_terms(routes, via, faults)
        except Refusal as refusal:
            # One line, so that the table does not jump while it is typed in.
            first, *others = str(refusal).splitlines()
            if others:
                first += " And more."
            self.status.say(" ".join([*news, first]), "bad")
        else:
            summary = (
                f"{counted(len(routes), 'place')}, {len(via):,} with a via. A distance in the "
                "roster comes first. A destination with neither takes the default of "
                f"{typed_text(terms.distance_km)} km."
            )
            self.status.say(" ".join(news) or summary, "faint")

    def _mark_current(self) -> None:
        """Marks the whole road from the terminal to the place under the cursor."""
        stops = list(self._stops)
        current = self.table.currentRow()
        name = self.table.text(current, PLACE) if current >= 0 else ""
        # Stop 0 is the terminal, which also stands for no place here.
        named = (i for i, stop in enumerate(stops) if i > 0 and stop.name == name)
        current_stop = next(named, 0)
        index = current_stop
        while index > 0:
            stops[index] = replace(stops[index], marked=True)
            index = stops[index].before or 0
        self.picture.show_stops(stops)
        if current_stop > 0:
            self.picture.scroll_to(current_stop)

    def _go_to(self, name: str) -> None:
        if (place_row := self.table.rows_by_key().get(name_key(name))) is not None:
            self.table.setCurrentCell(place_row, PLACE)
            self.table.setFocus()


def import_roads(
    parent: QWidget,
    session: Session,
    draft: Terms | None = None,
    keep: Callable[[Terms], None] | None = None,
) -> None:
    """Asks for a file of places, and opens the Roads editor with them added."""
    form = RoutesForm(parent, session, draft, keep)
    if attempt(parent, form.import_file):
        form.ask()
    else:
        form.deleteLater()


def _known_places(standing: Standing) -> list[ListedPlace]:
    """Returns the stored places in the picture's order, then the day's other destinations."""
    terms = standing.terms
    stored = {
        name_key(stop.name): ListedPlace(stop.name, stop.km, terms.via.get(stop.name, ""))
        for stop in tree_stops(terms.routes, terms.via)[1:]
    }
    others: dict[str, ListedPlace] = {}
    for truck in standing.day.roster.rows:
        key = name_key(truck.destination)
        if key and key not in stored:
            first = others.get(key, ListedPlace(truck.destination, None, None))
            others[key] = first._replace(km=first.km or truck.distance_km)
    nearest_first = sorted(others.values(), key=lambda place: (place.km or 0, name_key(place.name)))
    return [*stored.values(), *nearest_first]


def _distance_km(name: str, text: str) -> Decimal:
    if not text:
        raise Refusal(f"{name} has a via, but no distance. Give its km from the terminal.")
    km = typed_number(text, name)
    try:
        return Decimal(checked_number("distance_km", km))
    except Refusal as fault:
        raise Refusal(f"{name}: {text} {fault}.") from None

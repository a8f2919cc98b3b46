"""A day's unbooked work: its roster, pins and plan, and the edits that an operator makes."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from core.issued.instructions import Instructions
from core.issued.numbers import Numbers
from core.names import name_key
from core.plans import Departure, Plan
from core.roster import Row
from core.terms import Terms


@dataclass(frozen=True, slots=True)
class Pin:
    """A platoon to be kept as it is, with the terms that its amounts came from."""

    departure: Departure
    terms: Terms

    @property
    def trip_ids(self) -> frozenset[int]:
        return frozenset(trip.id for trip in self.departure.trips)


@dataclass(frozen=True, slots=True)
class Roster:
    """All that undo and redo move between."""

    rows: tuple[Row, ...] = ()
    pins: tuple[Pin, ...] = ()

    def with_rows(self, rows: Iterable[Row]) -> "Roster":
        """A change to a member unpins its platoon, unless only its names change."""
        new = {row.id: row for row in rows}
        changed = {row.id for row in self.rows if _differs(row, new.get(row.id))}
        return Roster(tuple(new.values()), self.unpinned(changed).pins)

    def changed(self, ids: Collection[int], change: Callable[[Row], Row]) -> "Roster":
        return self.with_rows(change(row) if row.id in ids else row for row in self.rows)

    def with_values(self, row_id: int, values: Mapping[str, Any]) -> "Roster":
        """One row's cells, changed. Where a destination has one distance, it keeps just one."""
        old = next(row for row in self.rows if row.id == row_id)
        if name_key(values.get("destination", old.destination)) != name_key(old.destination):
            moved = {"distance_km": None, **values}
            return self.changed({row_id}, lambda row: row.with_values(moved))._with_distances_of(
                self
            )
        changed = self.changed({row_id}, lambda row: row.with_values(values))
        km, key = values.get("distance_km"), name_key(old.destination)
        given = {row.distance_km for row in self.rows if name_key(row.destination) == key}
        if not km or len(given - {None}) > 1:
            return changed
        return changed.with_distances({old.destination: km})

    def with_distances(self, distances_km: Mapping[str, Decimal]) -> "Roster":
        """Every row that gives another distance to one of these destinations follows suit."""
        by_key = {name_key(destination): km for destination, km in distances_km.items()}
        return self.with_rows(
            row
            if row.distance_km in (None, km := by_key.get(name_key(row.destination))) or not km
            else replace(row, distance_km=km)
            for row in self.rows
        )

    def without(self, ids: Collection[int]) -> "Roster":
        return self.with_rows(row for row in self.rows if row.id not in ids)._with_distances_of(
            self
        )

    def _with_distances_of(self, earlier: "Roster") -> "Roster":
        """A route keeps its distance when the only row that gave it has gone."""
        lost = {
            name_key(row.destination): row.distance_km for row in earlier.rows if row.distance_km
        }
        for row in self.rows:
            if row.distance_km:
                lost.pop(name_key(row.destination), None)
        rows = (
            replace(row, distance_km=km) if (km := lost.get(name_key(row.destination))) else row
            for row in self.rows
        )
        return replace(self, rows=tuple(rows))

    def pinned(self, platoons: Iterable[Departure], terms: Terms) -> "Roster":
        pins = [Pin(replace(platoon, fixed=True), terms) for platoon in platoons]
        kept = self.unpinned({trip_id for pin in pins for trip_id in pin.trip_ids}).pins
        return replace(self, pins=(*kept, *pins))

    def unpinned(self, ids: Collection[int]) -> "Roster":
        return replace(self, pins=tuple(pin for pin in self.pins if pin.trip_ids.isdisjoint(ids)))


@dataclass(frozen=True, slots=True)
class Day:
    date: date
    roster: Roster = Roster()
    plan: Plan | None = None
    # Ties together the bookings of this plan, when it is booked a departure at a time.
    plan_token: str = ""
    # Counts the saves, so that one window cannot overwrite another's work.
    revision: int = 0
    # These two are outside the roster, so that undo and redo leave them alone.
    numbers: Numbers = field(default_factory=Numbers)
    # What each driver last had on a slip or was told, by row id.
    told: Mapping[int, Instructions] = field(default_factory=dict)

    def having_given(self, told: Mapping[int, Instructions]) -> "Day":
        """After its numbers went out, with these instructions. A trip with no row is left out."""
        rows = {trip_id: each for trip_id, each in told.items() if trip_id > 0}
        numbers = replace(self.numbers, handed_out=True)
        return replace(self, numbers=numbers, told={**self.told, **rows})


def _differs(old: Row, new: Row | None) -> bool:
    return new != old and (
        new is None
        or replace(new, truck=old.truck, company=old.company, sailing=old.sailing) != old
    )

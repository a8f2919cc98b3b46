"""A day's unbooked work: its roster, pins and plan, and the edits that an operator makes."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from core.issued.instructions import Instructions
from core.names import name_key
from core.plans import Departure, Plan
from core.platoon_numbers import Numbers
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
    """A day's trucks and pinned platoons. Undo and redo swap one roster for another."""

    rows: tuple[Row, ...] = ()
    pins: tuple[Pin, ...] = ()

    def with_rows(self, rows: Iterable[Row]) -> "Roster":
        """Returns a roster of these rows. Changing a member's trip unpins its platoon."""
        new = {row.id: row for row in rows}
        changed = {row.id for row in self.rows if _changes_trip(row, new.get(row.id))}
        return Roster(tuple(new.values()), self.unpinned(changed).pins)

    def changed(self, ids: Collection[int], change: Callable[[Row], Row]) -> "Roster":
        return self.with_rows(change(row) if row.id in ids else row for row in self.rows)

    def with_values(self, row_id: int, values: Mapping[str, Any]) -> "Roster":
        """Returns the roster with some cells of one row changed.

        If all rows to a destination agreed on its distance, a new distance goes to all of them.
        """
        old = next(row for row in self.rows if row.id == row_id)
        destination = name_key(old.destination)
        if name_key(values.get("destination", old.destination)) != destination:
            # The old distance belongs to the old destination.
            new_values = {"distance_km": None, **values}
            rerouted = self.changed({row_id}, lambda row: row.with_values(new_values))
            return rerouted._with_distances_of(self)
        changed = self.changed({row_id}, lambda row: row.with_values(values))
        new_km = values.get("distance_km")
        old_kms = {row.distance_km for row in self.rows if name_key(row.destination) == destination}
        if not new_km or len(old_kms - {None}) > 1:
            return changed
        return changed.with_distances({old.destination: new_km})

    def with_distances(self, distances_km: Mapping[str, Decimal]) -> "Roster":
        """Returns the roster with these distances, by destination. Empty cells stay empty."""
        km_to = {name_key(destination): km for destination, km in distances_km.items()}
        rows = []
        for row in self.rows:
            km = km_to.get(name_key(row.destination))
            if km and row.distance_km not in (None, km):
                rows.append(replace(row, distance_km=km))
            else:
                rows.append(row)
        return self.with_rows(rows)

    def without(self, ids: Collection[int]) -> "Roster":
        remaining = self.with_rows(row for row in self.rows if row.id not in ids)
        return remaining._with_distances_of(self)

    def _with_distances_of(self, earlier: "Roster") -> "Roster":
        """Returns the roster with each distance put back that only a row of `earlier` gave."""
        lost = {
            name_key(row.destination): row.distance_km for row in earlier.rows if row.distance_km
        }
        for row in self.rows:
            if row.distance_km:
                lost.pop(name_key(row.destination), None)
        rows = []
        for row in self.rows:
            km = lost.get(name_key(row.destination))
            rows.append(replace(row, distance_km=km) if km else row)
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
    # The rest is outside the roster, so that undo and redo leave them alone.
    numbers: Numbers = field(default_factory=Numbers)
    # What each driver last had on a slip or was told, by row id.
    told: Mapping[int, Instructions] = field(default_factory=dict)
    # Platoons on slips that the plan could not keep. See `core.issued.keeping`.
    set_aside: tuple[Departure, ...] = ()

    def having_given(self, told: Mapping[int, Instructions]) -> "Day":
        """Returns the day with its numbers marked as handed out, and these drivers as told."""
        # A booked trip that has no row in the roster has a negative id.
        rows = {trip_id: each for trip_id, each in told.items() if trip_id > 0}
        numbers = replace(self.numbers, handed_out=True)
        return replace(self, numbers=numbers, told={**self.told, **rows})


def _changes_trip(old: Row, new: Row | None) -> bool:
    """Returns whether the row is gone, or differs in more than its names and its check-in."""
    if new is None:
        return True
    if new == old:
        return False
    with_old_names = replace(new, truck=old.truck, company=old.company, sailing=old.sailing)
    return replace(with_old_names, checked_in_min=old.checked_in_min) != old

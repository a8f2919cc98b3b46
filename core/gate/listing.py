"""The listed trips as the gate sees them: expected, here, called or left."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from core.bookings import BookedTrip
from core.gate.state import Gate
from core.names import name_key, plate_look, truck_key
from core.roster import Company, Row
from core.terms import Terms

State = Literal["expected", "here", "called", "left"]


@dataclass(frozen=True, slots=True)
class Listed:
    """A row of a day's list. `booked` is set once it has left."""

    day: date
    row: Row
    state: State
    booked: BookedTrip | None = None

    def is_overdue(self, now_min: int, terms: Terms) -> bool:
        return self.state == "expected" and now_min > self.row.ready_min + terms.arrives_late_min


def limit_min(row: Row, companies: Mapping[str, Company], terms: Terms) -> int:
    """Returns the row's longest wait: its own, else its company's, else that of the terms."""
    if row.own.max_wait_min is not None:
        return row.own.max_wait_min
    company = companies.get(name_key(row.company))
    if company and company.defaults.max_wait_min is not None:
        return company.defaults.max_wait_min
    return terms.max_wait_min


def listed_trips(
    rows_by_day: Mapping[date, Sequence[Row]],
    gate: Gate,
    booked: Iterable[BookedTrip],
    companies: Mapping[str, Company],
    terms: Terms,
) -> list[Listed]:
    """Returns every row but the no-shows, in order of listed time."""
    state_of: dict[tuple[date | None, int, str], State] = {}
    waiting_ids = {check_in.id for check_in in gate.waiting}
    for check_in in gate.check_ins:
        state: State = "here" if check_in.id in waiting_ids else "called"
        state_of[check_in.day, check_in.row.id, truck_key(check_in.row.truck)] = state
    booked_by_truck = defaultdict(list)
    for trip in booked:
        booked_by_truck[trip.truck_key].append(trip)

    def listed(day: date, row: Row) -> Listed:
        key = truck_key(row.truck)
        if (day, row.id, key) in state_of:
            return Listed(day, row, state_of[day, row.id, key])
        for trip in booked_by_truck.get(key, ()):
            until_min = row.ready_min + limit_min(row, companies, terms)
            if trip.was_listed_within(row.ready_min, until_min):
                return Listed(day, row, "left", trip)
        return Listed(day, row, "expected")

    trips = [
        listed(day, row) for day, rows in rows_by_day.items() for row in rows if not row.no_show
    ]
    return sorted(trips, key=lambda trip: (trip.row.ready_min, trip.row.truck))


def with_plate(listed: Iterable[Listed], part_of_plate: str, now_min: int) -> list[Listed]:
    """Returns one trip for each truck whose plate has this in it, whole plates first.

    Of a truck's trips it is the one at the gate, or else the one listed nearest to now. A Cyrillic
    or Greek letter matches the Latin one that it looks like.
    """
    key, wanted = truck_key(part_of_plate), plate_look(part_of_plate)

    def likelihood(trip: Listed) -> tuple[bool, bool, bool, int]:
        plate = trip.row.truck
        is_elsewhere = trip.state in ("expected", "left")
        minute = trip.booked.left_min if trip.booked else trip.row.ready_min
        return (
            truck_key(plate) != key,
            plate_look(plate) != wanted,
            is_elsewhere,
            abs(minute - now_min),
        )

    matches = [trip for trip in listed if wanted and wanted in plate_look(trip.row.truck)]
    best: dict[str, Listed] = {}
    for trip in sorted(matches, key=likelihood):
        best.setdefault(truck_key(trip.row.truck), trip)
    return list(best.values())

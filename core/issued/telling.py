"""Which drivers must be told of a change, and which truck is asking at the hatch."""

from dataclasses import dataclass
from typing import Literal

from core.gate.state import CheckIn
from core.issued.instructions import Difference, instructions_in
from core.names import truck_key
from core.standing import Standing

State = Literal["planned", "left", "no-show", "unplanned", "out of date", "at the gate"]


@dataclass(frozen=True, slots=True)
class Caller:
    """A trip that a driver at the hatch may be asking about."""

    trip_id: int
    truck: str
    company: str
    ready_min: int
    state: State
    # Set while the truck is at the gate.
    check_in: CheckIn | None = None


def to_tell(standing: Standing) -> list[Difference]:
    """Returns the drivers whose instructions differ from what they were last told, soonest first.

    No-shows and removed trucks are left out. So are those that the gate calls or has called.
    """
    told = standing.day.told
    rows = (row for row in standing.day.roster.rows if row.id in told and not row.no_show)
    called = (each for each, booking in standing.booking_of.items() if booking.departure.called)
    left_to_gate = {*standing.at_gate, *called}
    trucks = {row.id: row.truck for row in rows if row.id not in left_to_gate}
    due = instructions_in(standing.departures, trucks)
    return [
        Difference(trip_id, trucks[trip_id], told[trip_id], due.get(trip_id))
        for trip_id in dict.fromkeys([*due, *trucks])
        if told[trip_id] != due.get(trip_id)
    ]


def callers(standing: Standing, part_of_plate: str) -> list[Caller]:
    """Returns the trips whose plate has this text: exact matches first, then those yet to leave."""
    wanted = truck_key(part_of_plate)
    if not wanted:
        return []
    everyone = [
        Caller(row.id, row.truck, row.company, row.ready_min, _state(standing, row.id, row.no_show))
        for row in standing.day.roster.rows
        if row.id not in standing.at_gate
    ]
    # A walk-in at the gate has no row, and gets the id 0.
    row_id_of = {check_in.id: row_id for row_id, check_in in standing.at_gate.items()}
    for each in standing.gate.check_ins:
        row, row_id = each.row, row_id_of.get(each.id, 0)
        everyone.append(Caller(row_id, row.truck, row.company, each.minute, "at the gate", each))
    # A trip that was booked by a command has no row, and so a negative id.
    everyone += [
        Caller(trip.id, trip.truck, trip.company, trip.ready_min, "left")
        for booking in standing.booked
        for trip in booking.departure.trips
        if trip.id < 0
    ]
    return sorted(
        (each for each in everyone if wanted in truck_key(each.truck)),
        key=lambda c: (truck_key(c.truck) != wanted, c.state == "left", c.truck, c.ready_min),
    )


def _state(standing: Standing, row_id: int, no_show: bool) -> State:
    if no_show:
        return "no-show"
    if row_id in standing.booking_of:
        return "left"
    if row_id not in standing.seating_of:
        return "unplanned"
    return "out of date" if standing.why_out_of_date else "planned"

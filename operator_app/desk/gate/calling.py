"""The use cases of calling departures, and of booking those that have left."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import db
from core.gate.departures import called_alone
from core.gate.rule import calls_at
from core.gate.snapshot import Snapshot
from core.gate.state import Call, Gate
from core.models import MODELS
from core.names import truck_key
from core.plans import Departure, Plan, Verdict
from core.platoon_numbers import numbers_by_day
from core.terms import Terms
from core.times import local_date
from core.watch import UNWATCHED, Watch
from db.gate.state import load_gate, note_called_number, save_gate
from operator_app.desk.desk import Desk, author
from operator_app.desk.gate.reading import read_snapshot

if TYPE_CHECKING:
    from sqlalchemy import Connection


def call_due(desk: Desk, now_min: int, watch: Watch = UNWATCHED) -> list[Call]:
    """Makes the calls of each minute up to `now_min`, the clock rounded down, and returns them.

    Minutes that passed while no window was open are made up for in their order. The rule runs
    outside the ledger's lock, and runs again if another window has changed the gate meanwhile.
    """
    made: list[Call] = []
    while desk.has_ledger:
        watch.report(0)
        terms = desk.terms()
        with desk.database.reading() as connection:
            minute = load_gate(connection).next_decision_min
            if minute is None or minute > now_min:
                break
            snapshot = read_snapshot(connection, terms, minute, only_near=True)
        here, expected = snapshot.trips_at(minute)
        departures = calls_at(minute, here, expected, terms, snapshot.model, snapshot.seed)
        with desk.database.writing() as connection:
            if load_gate(connection) == snapshot.gate:
                gate = replace(snapshot.gate, decided_min=minute)
                made += _store_calls(connection, gate, departures, snapshot)
    return made


def send_now(desk: Desk, check_in_id: int, now_min: int) -> Call:
    """Calls a waiting truck to drive on alone."""
    terms = desk.terms()
    with desk.database.writing() as connection:
        snapshot = read_snapshot(connection, terms, now_min)
        minute = max(now_min, snapshot.gate.waiting_with_id(check_in_id).minute)
        here, _ = snapshot.trips_at(minute)
        trip = next(trip for trip in here if trip.id == check_in_id)
        departure = called_alone(trip, minute, MODELS[snapshot.model])
        (call,) = _store_calls(connection, snapshot.gate, [departure], snapshot)
    return call


def withdraw(desk: Desk, call_id: int, now_min: int) -> None:
    """Takes a call back. Its trucks wait again, and may be called anew from the next minute."""
    lanes = desk.terms().lanes
    with desk.database.writing() as connection:
        gate = load_gate(connection)
        if not gate.waiting:
            # The minutes since the last decision must not be made up for: nobody waited then.
            gate = replace(gate, decided_min=max(gate.decided_min, now_min))
        save_gate(connection, gate.with_call_withdrawn(call_id).with_lanes(lanes))


def book_left(desk: Desk, call_ids: Collection[int]) -> list[int]:
    """Books these calls at the minutes when they were made, all or none. Returns the ids."""
    lanes, booking_ids = desk.terms().lanes, []
    with desk.database.writing() as connection:
        gate = load_gate(connection)
        calls = gate.calls_with_ids(call_ids)
        save_gate(connection, gate.without_calls(call_ids).with_lanes(lanes))
        for call in calls:
            departure = _as_listed_now(connection, call)
            verdict = Verdict(is_checked=False)
            plan = Plan(departure.model, "best", call.seed, call.terms, (departure,), verdict)
            booking_ids += db.booking.book(
                connection, plan, [departure], _token(call), author(), call.scores_entry_id
            )
    return booking_ids


def _store_calls(
    connection: "Connection", gate: Gate, departures: Sequence[Departure], snapshot: Snapshot
) -> list[Call]:
    terms, earlier = snapshot.terms, len(gate.calls)
    numbered = _numbered(connection, departures, terms)
    gate = gate.with_calls(numbered, terms, snapshot.seed, snapshot.last_entry_id)
    gate = gate.with_lanes(terms.lanes)
    save_gate(connection, gate)
    return list(gate.calls[earlier:])


def _numbered(
    connection: "Connection", departures: Sequence[Departure], terms: Terms
) -> Sequence[Departure]:
    """Gives the platoons of one minute their day's next numbers, and notes those as used."""
    if not any(departure.is_platoon for departure in departures):
        return departures
    day = local_date(departures[0].time_min, terms.timezone)
    last = db.numbering.last_numbers(connection, [day], terms.timezone)
    numbers = numbers_by_day(departures, last, terms.timezone)
    note_called_number(connection, day, max(numbers))
    return [replace(each, number=number) for each, number in zip(departures, numbers, strict=True)]


def _as_listed_now(connection: "Connection", call: Call) -> Departure:
    """Returns the departure with the listed times that its rows have now.

    A list that came after a check-in may have moved its row, which would then be expected again.
    """
    days = {check_in.day for check_in in call.check_ins if check_in.day}
    listed_min = {
        (day, row.id, truck_key(row.truck)): row.ready_min
        for day in days
        for row in db.unbooked.load_rows(connection, day)
        if row.id in {check_in.row.id for check_in in call.check_ins}
    }
    seats = []
    for seat, check_in in zip(call.departure.seats, call.check_ins, strict=True):
        minute = seat.trip.listed_min
        if check_in.day:
            row = check_in.row
            minute = listed_min.get((check_in.day, row.id, truck_key(row.truck)), minute)
        seats.append(replace(seat, trip=replace(seat.trip, listed_min=minute)))
    return replace(call.departure, seats=tuple(seats))


def _token(call: Call) -> str:
    """The calls of one day, terms and seed share one plan in the ledger."""
    day = local_date(call.departure.time_min, call.terms.timezone)
    shared = db.rows.to_json([day, call.terms, call.seed])
    return f"gate {hashlib.sha256(shared.encode()).hexdigest()[:32]}"

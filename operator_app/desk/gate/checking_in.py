"""The use cases of checking a truck in, and of undoing that."""

from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

import db
from core.errors import Refusal
from core.gate.listing import Listed, limit_min
from core.gate.state import CheckIn, Gate
from core.names import truck_key
from core.roads.routing import routes_of
from core.roster import Register, Row, resolve
from core.terms import Terms
from core.times import clock_text, local_date
from db.gate.state import load_gate, save_gate
from operator_app.desk.desk import Desk

if TYPE_CHECKING:
    from sqlalchemy import Connection


def check_in(desk: Desk, listed: Listed, minute: int) -> CheckIn:
    """Checks in a listed truck. `minute` is the clock, rounded up as every ready time is."""
    terms = desk.terms()
    with desk.database.writing() as connection:
        rows = db.unbooked.load_rows(connection, listed.day)
        for row in rows:
            if (row.id, row.truck) == (listed.row.id, listed.row.truck):
                return _store(connection, row, listed.day, minute, terms)
    raise Refusal(
        f"{listed.row.truck} has just been taken off the list. Type its plate again, and check it "
        "in as a walk-in."
    )


def walk_in(desk: Desk, row: Row, minute: int) -> CheckIn:
    """Checks in a truck that no list has. The row's id and ready time are not used."""
    if not truck_key(row.truck) or not row.company:
        raise Refusal("A walk-in needs a plate and a company. Fill in both.")
    terms = desk.terms()
    with desk.database.writing() as connection:
        return _store(connection, replace(row, id=0), None, minute, terms)


def undo_check_in(desk: Desk, check_in_id: int) -> None:
    """A listed truck is then expected again. One that has been called is refused."""
    with desk.database.writing() as connection:
        save_gate(connection, load_gate(connection).without_check_in(check_in_id))


def _store(
    connection: "Connection", row: Row, day: date | None, minute: int, terms: Terms
) -> CheckIn:
    gate = _ready_for(load_gate(connection), minute, terms)
    minute = max(minute, gate.decided_min + 1)
    _refuse_if_at_gate(gate, row.truck, minute, terms)
    if day is None:
        row = replace(row, ready_min=minute)
    others = db.unbooked.load_rows(connection, day or local_date(minute, terms.timezone))
    register = Register(db.companies.known_companies(connection))
    row = _settled(row, others, register, terms)
    gate = gate.with_check_in(row, day, minute)
    _refuse_if_left(connection, gate.waiting[-1], terms)
    save_gate(connection, gate)
    return gate.waiting[-1]


def _ready_for(gate: Gate, minute: int, terms: Terms) -> Gate:
    """Deals with a clock that has been set back. With nobody waiting, that does no harm."""
    if gate.decided_min <= minute + 1:
        return gate
    if gate.waiting:
        raise Refusal(
            f"The gate has called up to {clock_text(gate.decided_min, terms.timezone)}, which is "
            "in the future by this computer's clock. Set the clock right, or send off the waiting "
            "trucks first."
        )
    return replace(gate, decided_min=minute - 1)


def _refuse_if_at_gate(gate: Gate, truck: str, minute: int, terms: Terms) -> None:
    today = local_date(minute, terms.timezone)
    if call := gate.call_of(truck):
        called_at = clock_text(call.departure.time_min, terms.timezone, today)
        raise Refusal(
            f"{truck} was called at {called_at}, so it is not checked in again. If it is back for "
            "another trip, first book that call as left."
        )
    for check_in in gate.waiting:
        if truck_key(check_in.row.truck) == truck_key(truck):
            came_at = clock_text(check_in.minute, terms.timezone, today)
            raise Refusal(f"{truck} is checked in already, since {came_at}. Nothing was changed.")


def _settled(row: Row, others: tuple[Row, ...], register: Register, terms: Terms) -> Row:
    """Returns the row with its destination, distance and limit filled in, or refuses a fault."""
    given = row.destination, row.distance_km
    routes, _ = routes_of(
        [*((each.destination, each.distance_km) for each in others), given], terms
    )
    row = replace(
        row,
        destination=routes[given].destination,
        distance_km=routes[given].distance_km,
        own=replace(row.own, max_wait_min=limit_min(row, register.companies, terms)),
    )
    for problem in resolve([row], terms, register, seed=0).problems:
        raise Refusal(f"{row.truck} cannot be checked in: {problem.value} {problem.fault}.")
    return row


def _refuse_if_left(connection: "Connection", check_in: CheckIn, terms: Terms) -> None:
    """Refuses now what could not be booked after its call."""
    row, limit_min = check_in.row, check_in.until_min - check_in.minute
    minutes = row.ready_min, check_in.minute
    keys = [truck_key(row.truck)]
    for booked in db.repeats.booked_trips(connection, keys, min(minutes), max(minutes) + limit_min):
        waited_then = booked.waited_within(check_in.minute, check_in.until_min)
        if waited_then or booked.was_listed_within(row.ready_min, row.ready_min + limit_min):
            today = local_date(check_in.minute, terms.timezone)
            raise Refusal(
                f"{row.truck} left at {clock_text(booked.left_min, terms.timezone, today)}, in "
                f"booking {booked.booking_id}. If it did not, correct or reverse that booking."
            )

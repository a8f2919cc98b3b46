"""Correcting a booking: reversing it, and booking it as it really left."""

from collections.abc import Collection
from dataclasses import replace

from sqlalchemy import Connection

from core.bookings import Booking, faults_of
from core.by_hand import corrected
from core.errors import Refusal
from core.names import truck_key
from core.plans import Departure, Plan, Verdict
from db import history
from db.booking import booking_parts, next_booking_id, reverse
from db.chain import Author, appending
from db.companies import company_names
from db.numbering import numbered_after_booked
from db.tables import Correction


def correct(
    connection: Connection, booking_id: int, without: Collection[str], reason: str, author: Author
) -> list[int]:
    """Reverses a booking, books it `without` these trucks, and returns the new bookings' ids.

    The new bookings keep the plan and the scores of the old one.
    """
    booking = _standing_booking(connection, booking_id)
    departures = corrected(booking.departure, _left_behind(booking, without))
    if not reason:
        raise Refusal("A correction needs a reason. Write what happened.")
    plan = booking.plan
    if faults := [fault for each in departures for fault in faults_of(each, plan.terms, plan.seed)]:
        raise Refusal(f"Booking {booking_id} cannot be corrected: {faults[0]}. Verify the ledger.")
    departures = [_with_number(connection, booking, each) for each in departures]
    counts_on = reverse(connection, booking_id, reason, author)
    names, first_id = company_names(connection), next_booking_id(connection)
    account_names = names.account_names()
    name_of = {
        trip.id: account_names[company_id]
        for trip, company_id in zip(booking.departure.trips, booking.company_ids, strict=True)
    }
    with appending(connection, author) as chain:
        for new_id, each in enumerate(departures, first_id):
            seats = (
                replace(seat, trip=replace(seat.trip, company=name_of[seat.trip.id]))
                for seat in each.seats
            )
            renamed = replace(each, seats=tuple(seats))
            parts = booking_parts(new_id, plan.id, renamed, names, booking.day, counts_on)
            chain.append("booking", parts | {Correction: [{"replaced_booking_id": booking_id}]})
    return list(range(first_id, first_id + len(departures)))


def _standing_booking(connection: Connection, booking_id: int) -> Booking:
    """Returns the booking, or refuses if there is none or it is reversed."""
    matches = history.bookings(connection, history.with_ids([booking_id]))
    if not matches:
        raise Refusal(f"There is no booking {booking_id}. The history lists their numbers.")
    if reversal := matches[0].reversal:
        remedy = "Its trips can be booked again."
        if reversal.replaced_by:
            remedy = f"Booking {reversal.replaced_by[0]} took its place, so work on that one."
        raise Refusal(f"Booking {booking_id} is reversed already ({reversal.reason}). {remedy}")
    return matches[0]


def _left_behind(booking: Booking, trucks: Collection[str]) -> set[int]:
    """Returns the ids of these trucks' trips. At least one must be named, and one must remain."""
    trips = booking.departure.trips
    id_of = {truck_key(trip.truck): trip.id for trip in trips}
    its_trucks = f"Its trucks are {', '.join(trip.truck for trip in trips)}."
    if strangers := [truck for truck in trucks if truck_key(truck) not in id_of]:
        raise Refusal(f'Booking {booking.id} has no truck "{strangers[0]}". {its_trucks}')
    ids = {id_of[truck_key(truck)] for truck in trucks}
    if not ids:
        raise Refusal(f"Say which trucks booking {booking.id} left without.")
    if len(ids) == len(trips):
        raise Refusal(f"No truck of booking {booking.id} would remain. Reverse it instead.")
    return ids


def _with_number(connection: Connection, booking: Booking, departure: Departure) -> Departure:
    """Returns the departure with a number. A platoon of format 1 had none, and gets the next."""
    if departure.number or not departure.is_platoon:
        return departure
    plan = Plan(
        departure.model, "best", booking.plan.seed, booking.plan.terms, (departure,), Verdict()
    )
    return numbered_after_booked(connection, plan).departures[0]

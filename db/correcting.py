"""Correcting a booking: reversing it, and booking it as it really left."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from decimal import Decimal

from sqlalchemy import Connection

from core.bookings import Booking, faults_of
from core.errors import Refusal
from core.names import truck_key
from core.plans import Departure, Plan, Verdict
from core.roads.breaking_up import as_driven
from db import history
from db.booking import booking_parts, next_booking_id, reverse
from db.chain import Author, appending
from db.columns import Correction
from db.companies import company_names
from db.numbering import numbered_after_booked


def correct(
    connection: Connection,
    booking_id: int,
    without: Collection[str],
    reason: str,
    author: Author,
    parted: Sequence[tuple[str, Decimal]] = (),
) -> list[int]:
    """Reverses a booking, books it `without` these trucks, and returns the new bookings' ids.

    `parted` has each truck that left the platoon on the road, with the km. The new bookings keep
    the plan and the scores of the old one.
    """
    booking = _standing_booking(connection, booking_id)
    if not without and not parted:
        raise Refusal(
            f"Say which trucks booking {booking.id} left without, or which parted on the road."
        )
    left_behind, parted_km = _left_behind(booking, without), _parted_km(booking, parted)
    departures = as_driven(booking.departure, left_behind, parted_km, booking.plan.terms)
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


def _trip_id(booking: Booking, truck: str) -> int:
    trips = booking.departure.trips
    for trip in trips:
        if truck_key(trip.truck) == truck_key(truck):
            return trip.id
    its_trucks = ", ".join(trip.truck for trip in trips)
    raise Refusal(f'Booking {booking.id} has no truck "{truck}". Its trucks are {its_trucks}.')


def _left_behind(booking: Booking, trucks: Collection[str]) -> set[int]:
    """Returns the ids of these trucks' trips. At least one truck must remain."""
    ids = {_trip_id(booking, truck) for truck in trucks}
    if len(ids) == len(booking.departure.trips):
        raise Refusal(f"No truck of booking {booking.id} would remain. Reverse it instead.")
    return ids


def _parted_km(booking: Booking, parted: Sequence[tuple[str, Decimal]]) -> dict[int, Decimal]:
    """Returns the km at which each of these trucks parted, by trip id."""
    if parted and not booking.departure.is_platoon:
        raise Refusal(f"Booking {booking.id} is of a truck alone, so nobody parted from it.")
    km_of: dict[int, Decimal] = {}
    for truck, km in parted:
        if km_of.setdefault(_trip_id(booking, truck), km) != km:
            raise Refusal(f"{truck} is said to part at two places. Give it one km.")
    return km_of


def _with_number(connection: Connection, booking: Booking, departure: Departure) -> Departure:
    """Returns the departure with a number. A platoon of format 1 had none, and gets the next."""
    if departure.number or not departure.is_platoon:
        return departure
    plan = Plan(
        departure.model, "best", booking.plan.seed, booking.plan.terms, (departure,), Verdict()
    )
    return numbered_after_booked(connection, plan).departures[0]

"""A departure as rows of the ledger, and back."""

import json
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

import msgspec
from sqlalchemy import Select, func, select

from core.bookings import BookedPlan
from core.models import MODELS
from core.money import plain
from core.names import truck_key
from core.plans import Departure, Role, Seat
from core.roads.legs import legs_of
from core.terms import Terms
from core.trips import Route, Trip
from db.chain import Values


def to_json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def listed(values: Iterable[str | int]) -> Select[Any]:
    """For IN, which has a limit on bound values but none on the length of one."""
    return select(func.json_each(json.dumps(list(values))).table_valued("value").c.value)


def booking_row(departure: Departure, day: date, counts_on: date) -> Values:
    route = departure.route
    return {
        "model": departure.model,
        "destination": route.destination,
        "distance_km": plain(route.distance_km),
        "standard_leader_saving": route.leader_saving,
        "standard_follower_saving": route.follower_saving,
        "time_min": departure.time_min,
        "day": day.isoformat(),
        "counts_on": counts_on.isoformat(),
        "price": departure.price,
    }


def seat_row(seat: Seat, company_id: int, company: str) -> Values:
    trip = seat.trip
    return {
        "truck_key": truck_key(trip.truck),
        "truck": trip.truck,
        "company_id": company_id,
        "company": company,
        "first_ready_min": trip.first_ready_min,
        "ready_min": trip.ready_min,
        "latest_min": trip.latest_min,
        "free_wait_min": trip.free_wait_min,
        "wait_cost_millionths_per_min": trip.wait_cost_millionths_per_min,
        "leader_saving": trip.leader_saving,
        "follower_saving": trip.follower_saving,
        "score_value": plain(trip.score_value),
        "score": trip.score,
        "ticket": trip.ticket,
        "saving": seat.saving,
        "wait_cost": seat.wait_cost,
        "payment": seat.payment,
        "score_change": seat.score_change,
    }


def posting_row(seat: Values, counts_on: date, sign: int = 1) -> Values:
    return {
        "counts_on": counts_on.isoformat(),
        "company_id": seat["company_id"],
        "truck_key": seat["truck_key"],
        "money": sign * seat["payment"],
        "points": sign * seat["score_change"],
    }


def booked_plan(row: Any) -> BookedPlan:
    terms = msgspec.json.decode(row.terms, type=Terms)
    return BookedPlan(row.entry_id, row.method, row.seed, terms, bool(row.equilibrium))


def departure_of(booking: Any, seats: Sequence[Any]) -> Departure:
    """With the stored amounts. Each trip's id is its position."""
    route = Route(
        booking.destination,
        Decimal(booking.distance_km),
        booking.standard_leader_saving,
        booking.standard_follower_saving,
    )
    trips = [
        Trip(
            id=row.position,
            truck=row.truck,
            company=row.company,
            route=route,
            ready_min=row.ready_min,
            max_wait_min=row.latest_min - row.ready_min,
            free_wait_min=row.free_wait_min,
            wait_cost_millionths_per_min=row.wait_cost_millionths_per_min,
            leader_saving=row.leader_saving,
            follower_saving=row.follower_saving,
            score_value=Decimal(row.score_value),
            score=row.score,
            ticket=row.ticket,
            waited_min=row.ready_min - row.first_ready_min,
        )
        for row in seats
    ]
    legs = legs_of(trips, only_with_first=booking.price is not None)
    worths = MODELS[booking.model].utilities(trips, legs, [row.payment for row in seats])
    built = []
    for row, trip, worth in zip(seats, trips, worths, strict=True):
        role: Role = "alone" if len(seats) == 1 else "follower" if row.position else "leader"
        amounts = row.saving, row.wait_cost, row.payment, row.score_change
        built.append(Seat(trip, role, *amounts, float(worth - row.wait_cost)))
    return Departure(booking.model, booking.time_min, tuple(built), booking.price)

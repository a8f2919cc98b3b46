"""A departure as rows of the ledger."""

import json
from collections import defaultdict, namedtuple
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import cache
from typing import Any, TypeVar

import msgspec
from sqlalchemy import Connection, Select, func, select

from core.money import plain
from core.names import truck_key
from core.plans import Departure, Seat
from db.chain import Values
from db.columns import Part

Key = TypeVar("Key")
# How many bookings or trucks one query of a long read covers.
KEYS_A_STEP = 500


def to_json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def listed(values: Iterable[str | int]) -> Select[Any]:
    """Returns the values as a subquery for IN, bound as one JSON text.

    SQLite limits the number of bound values, and this way any number counts as one.
    """
    return select(func.json_each(json.dumps(list(values))).table_valued("value").c.value)


def named_rows(connection: Connection, query: Select[*tuple[Any, ...]]) -> list[Any]:
    """Returns the query's rows as named tuples, whose fields are quicker to read than a `Row`'s."""
    result = connection.execute(query)
    return list(map(_row_type(tuple(result.keys()))._make, result.all()))


@cache
def _row_type(fields: tuple[str, ...]) -> Any:
    return namedtuple("NamedRow", fields)


def in_steps(keys: Sequence[Key]) -> Iterator[Sequence[Key]]:
    return (keys[first : first + KEYS_A_STEP] for first in range(0, len(keys), KEYS_A_STEP))


def is_marked(connection: Connection, mark: type[Part], entry_id: int) -> bool:
    """Returns whether the entry has a row in this table."""
    return connection.scalar(select(mark.entry_id).where(mark.entry_id == entry_id)) is not None


def own_values(rows: Iterable[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """Returns stored rows without their first two columns, `entry_id` and `position`."""
    return [row[2:] for row in rows]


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


def route_rows(departure: Departure) -> list[Values]:
    positions = defaultdict(list)
    for position, trip in enumerate(departure.trips):
        positions[trip.route.destination, trip.route.distance_km].append(str(position))
    return [
        {"destination": destination, "distance_km": plain(km), "seats": " ".join(seats)}
        for (destination, km), seats in positions.items()
    ]


def listed_time_rows(departure: Departure) -> list[Values]:
    return [
        {"seat": position, "truck_key": truck_key(trip.truck), "listed_min": trip.listed_min}
        for position, trip in enumerate(departure.trips)
        if trip.listed_min is not None
    ]


def cut_trip_rows(departure: Departure) -> list[Values]:
    return [
        {"seat": position, "whole_km": plain(trip.route.whole_km)}
        for position, trip in enumerate(departure.trips)
        if trip.route.is_cut
    ]


def leg_rows(departure: Departure) -> list[Values]:
    position_of = {seat.trip.id: str(position) for position, seat in enumerate(departure.seats)}
    return [
        {
            "from_km": plain(leg.start.km),
            "to_km": plain(leg.end.km),
            "seats": " ".join(position_of[trip.id] for trip in leg.trips),
        }
        for leg in departure.legs
    ]


def posting_row(seat: Values, counts_on: date, sign: int = 1) -> Values:
    return {
        "counts_on": counts_on.isoformat(),
        "company_id": seat["company_id"],
        "truck_key": seat["truck_key"],
        "money": sign * seat["payment"],
        "points": sign * seat["score_change"],
    }

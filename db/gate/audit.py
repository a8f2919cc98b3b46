"""What the audit checks in a booking that the gate called, beyond the rules for any booking."""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import Connection

from core.plans import Departure
from db.departures import Parts
from db.rows import listed_time_rows, own_values

GATE_TABLES = {"calls", "listed_times"}


def call_faults(departure: Departure, parts: Parts) -> Iterator[str]:
    calls, (booking,) = parts.get("calls", ()), parts["bookings"]
    if len(calls) != 1 or not 0 <= calls[0].scores_entry_id < booking.entry_id:
        yield "it should have one call, which reads the scores at an earlier entry"
    due = [tuple(row.values()) for row in listed_time_rows(departure)]
    if own_values(parts.get("listed_times", ())) != due:
        yield "its listed times do not match its trucks"
    if departure.made == "by hand" or any(trip.waited_min for trip in departure.trips):
        yield "its trucks' waits do not run from their check-ins"


def points_since_call(connection: Connection, call: Any, truck_key: str) -> int:
    """Returns what other entries added to a truck's score between its call and its booking."""
    if not call.scores_entry_id:
        return 0
    # The plus keeps SQLite off the index of points, which is yet to be checked.
    query = (
        "SELECT coalesce(sum(points), 0) FROM postings "
        "WHERE entry_id > ? AND entry_id < ? AND +truck_key = ?"
    )
    span = call.scores_entry_id, call.entry_id
    return int(connection.exec_driver_sql(query, (*span, truck_key)).scalar_one())

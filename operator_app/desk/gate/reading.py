"""Reading from the ledger all that the gate goes by."""

from dataclasses import replace
from typing import TYPE_CHECKING

import db
from core.gate.listing import limit_min, listed_trips
from core.gate.snapshot import Snapshot, counted_at
from core.models import DEFAULT_MODEL
from core.names import truck_key
from core.periods import ONE_DAY
from core.roster import Register
from core.standing import Choices
from core.terms import Terms
from core.times import local_date
from db.gate.state import load_gate

if TYPE_CHECKING:
    from sqlalchemy import Connection


def read_snapshot(
    connection: "Connection", terms: Terms, minute: int, *, only_near: bool = False
) -> Snapshot:
    """Returns the gate as it stands, with the lists and the scores that this minute needs.

    With `only_near`, it lists just the trucks that matter to the minute's calls, which is quicker.
    """
    gate = load_gate(connection)
    choices = db.unbooked.load_setting(connection, "choices", Choices) or Choices(DEFAULT_MODEL)
    companies = db.companies.known_companies(connection)
    today = local_date(minute, terms.timezone)
    days = today - ONE_DAY, today, today + ONE_DAY
    rows_by_day = {day: db.unbooked.load_rows(connection, day) for day in days}
    distance_rows = {
        (row.destination, row.distance_km): row
        for of_day in rows_by_day.values()
        for row in of_day
        if row.distance_km
    }
    if only_near:
        counted = counted_at(gate, minute, terms)
        for day, of_day in rows_by_day.items():
            rows_by_day[day] = tuple(row for row in of_day if row.ready_min in counted)
    rows = [row for of_day in rows_by_day.values() for row in of_day]
    booked = db.repeats.booked_trips(
        connection,
        {truck_key(row.truck) for row in rows},
        min((row.ready_min for row in rows), default=minute),
        max((row.ready_min + limit_min(row, companies, terms) for row in rows), default=minute),
    )
    listed = listed_trips(rows_by_day, gate, booked, companies, terms)
    last_entry_id, _ = db.chain.head(connection)
    snapshot = Snapshot(
        gate,
        terms,
        choices.model,
        choices.seed,
        listed,
        Register(),
        last_entry_id,
        list(distance_rows.values()),
    )
    needed = [*(each.row for each in gate.waiting), *snapshot.rows_to_come(minute)]
    trucks = db.scores.known_trucks(connection, (truck_key(row.truck) for row in needed))
    return replace(snapshot, register=Register(companies, trucks))

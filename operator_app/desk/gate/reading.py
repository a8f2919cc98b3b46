"""Reading from the ledger all that the gate goes by."""

from dataclasses import replace
from typing import TYPE_CHECKING

import db
from core.gate.listing import limit_min, listed_trips
from core.gate.snapshot import Snapshot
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


def read_snapshot(connection: "Connection", terms: Terms, minute: int) -> Snapshot:
    """Returns the gate as it stands, with the lists and the scores that this minute needs."""
    gate = load_gate(connection)
    choices = db.unbooked.load_setting(connection, "choices", Choices) or Choices(DEFAULT_MODEL)
    companies = db.companies.known_companies(connection)
    today = local_date(minute, terms.timezone)
    days = today - ONE_DAY, today, today + ONE_DAY
    rows_by_day = {day: db.unbooked.load_rows(connection, day) for day in days}
    rows = [row for of_day in rows_by_day.values() for row in of_day]
    booked = db.repeats.booked_trips(
        connection,
        {truck_key(row.truck) for row in rows},
        min((row.ready_min for row in rows), default=minute),
        max((row.ready_min + limit_min(row, companies, terms) for row in rows), default=minute),
    )
    listed = listed_trips(rows_by_day, gate, booked, companies, terms)
    last_entry_id, _ = db.chain.head(connection)
    snapshot = Snapshot(gate, terms, choices.model, choices.seed, listed, Register(), last_entry_id)
    needed = [*(each.row for each in gate.waiting), *snapshot.rows_to_come(minute)]
    trucks = db.scores.known_trucks(connection, (truck_key(row.truck) for row in needed))
    return replace(snapshot, register=Register(companies, trucks))

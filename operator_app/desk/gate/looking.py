"""The use case of looking at the gate: all that the Gate view and the drivers' screen show."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.gate.reasons import Partners, partners_to_come
from core.gate.snapshot import Snapshot
from core.gate.spread import Spread, spread_to_offer
from db.gate.lateness import recent_lateness_min
from db.gate.state import load_gate
from operator_app.desk.desk import Desk
from operator_app.desk.gate.reading import read_snapshot


@dataclass(frozen=True)
class GateStanding:
    now_min: int
    snapshot: Snapshot
    # Whom each waiting truck waits for, by its check-in's id.
    partners: Mapping[int, Partners]
    # What the check-ins so far suggest as new terms, if anything.
    spread: Spread | None


def has_trucks(desk: Desk) -> bool:
    """Returns whether any truck is at the gate, waiting or called."""
    with desk.database.reading() as connection:
        return bool(load_gate(connection).check_ins)


def look(desk: Desk, now_min: int) -> GateStanding:
    """Changes nothing. `now_min` is the clock rounded down."""
    terms = desk.terms()
    with desk.database.reading() as connection:
        snapshot = read_snapshot(connection, terms, now_min)
        spread = spread_to_offer(recent_lateness_min(connection), terms)
    last_came_min = max((each.minute for each in snapshot.gate.waiting), default=now_min)
    here, expected = snapshot.trips_at(max(now_min, last_came_min))
    return GateStanding(now_min, snapshot, partners_to_come(here, expected, terms), spread)

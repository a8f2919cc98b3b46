"""The use case of a typed or scanned plate: it is checked in, unless the clerk must be asked."""

from dataclasses import dataclass

from core.errors import Refusal
from core.gate.listing import Listed, with_plate
from core.gate.state import CheckIn
from core.names import tidy, truck_key
from core.roster import Row
from core.times import minute_of
from operator_app.desk.desk import Desk, now
from operator_app.desk.gate.checking_in import check_in, walk_in
from operator_app.desk.gate.reading import read_snapshot

LONGEST_PLATE = 30
# A truck that left longer ago than this is back for another trip, and not scanned twice.
BACK_AFTER_MIN = 60
# A trip that is listed further than this from now may well be another trip of the same truck.
OTHER_TRIP_MIN = 12 * 60
# What scanners and cameras send for a plate, or a character, that they could not read.
_NOT_READ = "NOREAD", "?", "\N{REPLACEMENT CHARACTER}"


@dataclass(frozen=True)
class OpenPlate:
    """A plate that is not checked in yet. With no `matches` it is a walk-in, else a choice."""

    plate: str
    matches: tuple[Listed, ...] = ()
    company: str = ""
    destination: str = ""


def readable_plate(typed: str) -> str:
    """Returns the text tidied, or refuses what cannot be a plate or a part of one."""
    plate = tidy(typed)
    key = truck_key(plate)
    is_garbled = any(mark in key for mark in _NOT_READ) or not any(map(str.isalnum, key))
    if is_garbled or len(plate) > LONGEST_PLATE:
        shown = plate if len(plate) <= LONGEST_PLATE else f"{plate[:LONGEST_PLATE]}…"
        raise Refusal(
            f"“{shown}” cannot be read as a plate, so nobody was checked in. Scan it again, or "
            "type it."
        )
    return plate


def scan(desk: Desk, typed: str, minute: int) -> CheckIn | OpenPlate:
    """Checks in the one truck that the text can mean. `minute` is when it came, rounded up."""
    plate, terms = readable_plate(typed), desk.terms()
    key = truck_key(plate)
    with desk.database.reading() as connection:
        snapshot = read_snapshot(connection, terms, minute)
    # The scan may have been held while the ledger was away, and another window has called since.
    minute = max(minute, min(snapshot.gate.decided_min, minute_of(now())))
    for at_gate in snapshot.gate.check_ins:
        if truck_key(at_gate.row.truck) == key:
            # This is refused, with the time at which it came or was called.
            return walk_in(desk, at_gate.row, minute)
    matches = with_plate(snapshot.listed, plate, minute)
    if matches and truck_key(matches[0].row.truck) == key:
        matches = matches[:1]
    if len(matches) == 1:
        (only,) = matches
        if is_back(only, minute):
            return OpenPlate(only.row.truck, company=only.row.company)
        if abs(only.row.ready_min - minute) <= OTHER_TRIP_MIN:
            return check_in(desk, only, minute)
    matches.sort(key=lambda each: (each.state != "expected", truck_key(each.row.truck)))
    known = desk.register([Row(0, plate, "", 0)]).trucks.get(key)
    return OpenPlate(plate, tuple(matches), known.company if known else "")


def is_back(listed: Listed, minute: int) -> bool:
    """Returns whether the truck left so long ago that it has come for a new trip."""
    return listed.booked is not None and minute - listed.booked.left_min > BACK_AFTER_MIN

"""The use case of watching a file that a gate system rewrites, for its trucks and check-ins."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import db
from core.errors import Refusal
from core.gate.listing import Listed, limit_min
from core.gate.snapshot import Snapshot
from core.gate.state import Gate
from core.names import truck_key
from core.times import MINUTES_PER_DAY, clock_text, local_date, minute_of
from core.watch import UNWATCHED, Watch
from db.gate.state import load_gate
from operator_app.desk.desk import Desk
from operator_app.desk.gate import checking_in
from operator_app.desk.gate.file_lists import changes_from
from operator_app.desk.gate.reading import read_snapshot
from operator_app.files.reading.cells import Source
from operator_app.files.reading.roster import open_source
from operator_app.reports.plan_report import counted

if TYPE_CHECKING:
    from sqlalchemy import Connection

PATH_SETTING, TAKEN_SETTING = "watched file", "watched file taken"
# A check-in that has dropped out of the file is remembered this long, in case it comes back.
REMEMBERED_MIN = 2 * MINUTES_PER_DAY


@dataclass(frozen=True)
class _Arrival:
    """A check-in as the file gives it."""

    minute: int
    truck: str
    listed_min: int

    @property
    def key(self) -> tuple[int, str]:
        return self.minute, truck_key(self.truck)


@dataclass(frozen=True)
class _Taken:
    """What the ledger has of the file. It is stored as JSON, and shared by all windows."""

    digest: str = ""
    read_min: int = 0
    trucks: int = 0
    has_check_ins: bool = False
    pending: tuple[_Arrival, ...] = ()
    # The keys of the arrivals that the gate has had. One that the operator undoes stays undone.
    done: tuple[tuple[int, str], ...] = ()


@dataclass(frozen=True)
class FileState:
    text: str
    # What the operator must see to. Each stands for as long as it is true.
    warnings: tuple[str, ...] = ()


def watched_path(desk: Desk) -> Path | None:
    name = desk.recall(PATH_SETTING, str)
    return Path(name) if name else None


def set_watched_path(desk: Desk, path: Path | None) -> None:
    """Has every window on this ledger watch that file, or none."""
    with desk.database.writing() as connection:
        db.unbooked.save_setting(connection, PATH_SETTING, str(path.absolute()) if path else "")
        taken = _Taken(done=_load_taken(connection).done)
        db.unbooked.save_setting(connection, TAKEN_SETTING, taken)


class FileWatcher:
    """Takes a file in once it is the same at two polls in a row."""

    def __init__(self, desk: Desk, path: Path) -> None:
        self.desk, self.path = desk, path
        self._stamp: tuple[int, int] | None = None
        self._state = FileState("")
        self._refusal = ""
        # The file's stamp, the ledger's and the minute, for which those two hold.
        self._state_for: tuple[object, ...] = ()

    def poll(self, moment: datetime, watch: Watch = UNWATCHED) -> FileState:
        """Returns how the watching goes. Refuses a file that cannot be taken in as it is."""
        before, self._stamp = self._stamp, self._stamp_now()
        changing = FileState(
            f"{self.path.name} may still be changing. It is read once it stays the same.",
            self._state.warnings,
        )
        if self._stamp != before:
            return changing
        state_for = self._stamp, self.desk.stored_at, minute_of(moment)
        if state_for != self._state_for:
            source = open_source(self.path)
            if self._stamp_now() != before:
                return changing
            try:
                self._state, self._refusal = take_in(self.desk, source, moment, watch), ""
            except Refusal as refusal:
                self._refusal = str(refusal)
            self._state_for = state_for
        if self._refusal:
            raise Refusal(self._refusal)
        return self._state

    def _stamp_now(self) -> tuple[int, int]:
        try:
            status = self.path.stat()
        except OSError as fault:
            raise Refusal(
                "It is missing or out of reach. Check the gate system and its drive, or watch "
                f"another file.\n{self.path}: {fault.strerror}."
            ) from None
        return status.st_mtime_ns, status.st_size


def take_in(desk: Desk, source: Source, moment: datetime, watch: Watch = UNWATCHED) -> FileState:
    """Updates the lists from a file, all or none, and makes the check-ins that are due.

    Content that was taken in already leaves the lists alone, and so the operator's edits too.
    """
    now_min = minute_of(moment)
    digest = hashlib.sha256(source.data).hexdigest()
    taken = desk.recall(TAKEN_SETTING, _Taken) or _Taken()
    if taken.digest != digest:
        taken = _update_lists(desk, source, digest, now_min, watch)
    warnings = _check_in_all(desk, taken.pending, now_min, watch) if taken.pending else []
    zone = desk.terms().timezone
    read_at = clock_text(taken.read_min, zone, local_date(now_min, zone))
    text = f"Watching {source.name}: {counted(taken.trucks, 'truck')}, as of {read_at}."
    if not taken.has_check_ins:
        text += " It has no column checked_in, so check the trucks in here."
    return FileState(text, tuple(warnings))


def _load_taken(connection: "Connection") -> _Taken:
    return db.unbooked.load_setting(connection, TAKEN_SETTING, _Taken) or _Taken()


def _update_lists(desk: Desk, source: Source, digest: str, now_min: int, watch: Watch) -> _Taken:
    changes = changes_from(desk, source, now_min, watch)
    arrivals = [
        _Arrival(row.checked_in_min, row.truck, row.ready_min)
        for row in changes.unbooked
        if row.checked_in_min is not None
    ]
    in_file = {arrival.key for arrival in arrivals}
    with desk.database.writing() as connection:
        earlier = _load_taken(connection)
        if earlier.digest == digest:  # Another window was quicker.
            return earlier
        for stored, changed in changes.days:
            db.unbooked.save_day(connection, stored, changed)
        done = {key for key in earlier.done if key in in_file or key[0] > now_min - REMEMBERED_MIN}
        taken = _Taken(
            digest,
            read_min=now_min,
            trucks=len(changes.reading.rows),
            has_check_ins="checked_in" in changes.reading.columns,
            pending=tuple(arrival for arrival in arrivals if arrival.key not in done),
            done=tuple(sorted(done)),
        )
        db.unbooked.save_setting(connection, TAKEN_SETTING, taken)
    return taken


def _check_in_all(
    desk: Desk, arrivals: Collection[_Arrival], now_min: int, watch: Watch
) -> list[str]:
    """Returns why some could not be checked in. Those stay pending, and are tried again."""
    terms = desk.terms()
    with desk.database.reading() as connection:
        snapshot = read_snapshot(connection, terms, now_min)
    listed = {(truck_key(each.row.truck), each.row.ready_min): each for each in snapshot.listed}
    done, warnings = set(), []
    for arrival in watch.through(sorted(arrivals, key=lambda arrival: arrival.key)):
        trip = listed.get((truck_key(arrival.truck), arrival.listed_min))
        trip = trip or _moved_trip(arrival, snapshot)
        try:
            _check_in(desk, arrival, trip, snapshot, now_min)
        except Refusal as refusal:
            warnings.append(str(refusal))
        else:
            done.add(arrival.key)
    if done:
        with desk.database.writing() as connection:
            taken = _load_taken(connection)
            pending = tuple(arrival for arrival in taken.pending if arrival.key not in done)
            taken = replace(taken, pending=pending, done=tuple(sorted(done.union(taken.done))))
            db.unbooked.save_setting(connection, TAKEN_SETTING, taken)
    return warnings


def _moved_trip(arrival: _Arrival, snapshot: Snapshot) -> Listed | None:
    """Returns the arrival's trip if the operator has changed its listed time since."""
    for trip in snapshot.listed:
        if (trip.row.checked_in_min, truck_key(trip.row.truck)) == arrival.key:
            return trip
    return None


def _is_at_gate(arrival: _Arrival, gate: Gate) -> bool:
    return any(
        truck_key(each.row.truck) == truck_key(arrival.truck) and arrival.minute <= each.until_min
        for each in gate.check_ins
    )


def _check_in(
    desk: Desk, arrival: _Arrival, trip: Listed | None, snapshot: Snapshot, now_min: int
) -> None:
    """Checks the truck in, unless it has been already. `now_min` is the clock rounded up."""
    terms = snapshot.terms
    if (trip and trip.state in ("here", "left")) or _is_at_gate(arrival, snapshot.gate):
        return
    came_at = clock_text(arrival.minute, terms.timezone, local_date(now_min, terms.timezone))
    opening = f"{arrival.truck} checked in at {came_at} by the file"
    if arrival.minute > now_min:
        raise Refusal(
            f"{opening}, which is in the future. It stays expected until then. Compare the two "
            "clocks, and type its plate if it is here."
        )
    if trip is None:
        raise Refusal(
            f"{opening}, but is a no-show or on no list near today. If it is here, check it in as "
            "a walk-in."
        )
    if arrival.minute + limit_min(trip.row, snapshot.register.companies, terms) < now_min - 1:
        raise Refusal(
            f"{opening}, so its wait has run out. It stays expected: type its plate if it is still "
            "here."
        )
    # A minute that is long decided would be taken for a clock that has been set back.
    first_open_min = min(snapshot.gate.decided_min + 1, now_min)
    try:
        checking_in.check_in(desk, trip, max(arrival.minute, first_open_min))
    except Refusal:
        with desk.database.reading() as connection:
            # Another window may have checked it in meanwhile.
            if not _is_at_gate(arrival, load_gate(connection)):
                raise

"""The audit's walk along the chain: each entry's hash, and then its rules."""

from collections import defaultdict, namedtuple
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import Any

from sqlalchemy import Connection, select

from core.watch import Watch
from db.audit_rules import AuditRules
from db.chain import EMPTY_SEAL, has_hash, seal_at
from db.columns import ALL_PARTS, Base, Entry
from db.departures import Parts

_TABLES: tuple[type[Base], ...] = (Entry, *ALL_PARTS)
# These are several times faster than SQLAlchemy's rows, to make and to read.
_RECORDS: dict[Any, Any] = {
    table: namedtuple(table.__name__, table.table().columns.keys()) for table in _TABLES
}


class Walk:
    """Checks entries in order. `checked` is the id of the last one that was sound.

    A copy of it can go on in another process.
    """

    def __init__(self, wanted_seal: str | None) -> None:
        self.checked = 0
        self.seal_found = wanted_seal in (None, EMPTY_SEAL)
        self._wanted_seal = wanted_seal
        self._seal = EMPTY_SEAL
        self._rules = AuditRules()

    def check_batch(self, connection: Connection, end: int | None, watch: Watch) -> list[str]:
        """Checks the entries up to `end`, and returns the problems of the first wrong one.

        With no `end` it reads all that is left, and the first batch has no lower limit. So rows
        with an id outside the chain are found too.
        """
        after = f"{{key}} > {self.checked}" if self.checked else "true"
        until = "true" if end is None else f"{{key}} <= {end}"
        entries, parts = _read(connection, f"{after} AND {until}")
        entry_ids = entries.keys() | parts.keys()
        if end is not None:
            entry_ids.add(end)  # Otherwise a gap at the end of the batch would go unseen.
        for entry_id in sorted(entry_ids):
            watch.expired()
            if entry_id > self.checked + 1:
                return [
                    f"Entry {self.checked + 1} is missing, though there are rows of entry "
                    f"{entry_id}."
                ]
            if entry_id not in entries or entry_id <= self.checked:
                return [f"Entry {entry_id} has rows, but is missing from the chain."]
            if faults := self._faults(connection, entries[entry_id], parts[entry_id]):
                return [
                    f"{_title(entries[entry_id], parts[entry_id])}: {fault}." for fault in faults
                ]
            self.checked = entry_id
        return []

    def skip_to(self, connection: Connection, end: int) -> None:
        """Moves on to entry `end` as if all up to it were sound. Another walk must check them."""
        others = select(Entry.id).where(
            Entry.id > self.checked, Entry.id <= end, Entry.kind.not_in(["booking", "reversal"])
        )
        ids = ",".join(map(str, connection.scalars(others)))
        entries, parts = _read(connection, f"{{key}} IN ({ids})")
        for entry in entries.values():
            self._rules.faults(connection, entry.kind, parts[entry.id])
        self._rules.skip_bookings(connection, self.checked + 1, end)
        self.checked, self._seal = end, seal_at(connection, end)

    def _faults(self, connection: Connection, entry: Any, parts: Parts) -> list[str]:
        if not has_hash(entry.hash, self._seal, entry[:-1], parts):
            return ["its rows do not match its hash, so one was changed, removed or added"]
        self._seal = entry.hash
        self.seal_found |= self._seal == self._wanted_seal
        return self._rules.faults(connection, entry.kind, parts)


def _read(connection: Connection, condition: str) -> tuple[dict[int, Any], dict[int, Any]]:
    """Returns the entries that meet the SQL `condition`, and their parts, both by entry id.

    In the condition, `{key}` stands for the column that holds that id.
    """

    def rows(table: type[Base], key: str, order: str) -> Any:
        record = _RECORDS[table]
        cursor = connection.connection.cursor()
        cursor.execute(
            f"SELECT {', '.join(record._fields)} FROM {table.table_name} "
            f"WHERE {condition.format(key=key)} ORDER BY {order}"
        )
        return map(partial(tuple.__new__, record), cursor.fetchall())

    entries = {row.id: row for row in rows(Entry, "id", "id")}
    parts: dict[int, dict[str, list[Any]]] = defaultdict(dict)
    for part in ALL_PARTS:
        name = part.table_name
        for entry_id, entry_rows in groupby(
            rows(part, "entry_id", "entry_id, position"), itemgetter(0)
        ):
            parts[entry_id].setdefault(name, []).extend(entry_rows)
    return entries, parts


def _title(entry: Any, parts: Parts) -> str:
    what = f"booking {parts['bookings'][0].id}" if "bookings" in parts else entry.kind
    return f"Entry {entry.id} ({what})"

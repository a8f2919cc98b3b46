"""The hash chain: how an entry is sealed, and how entries are appended."""

import hashlib
import itertools
import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import msgspec
from sqlalchemy import Connection, Table, insert, select

from db.columns import ALL_PARTS, Entry, Part

EMPTY_SEAL = "0" * 64
_OWN_COLUMNS = {part.table(): part.table().columns.keys()[2:] for part in ALL_PARTS}
_encode = json.JSONEncoder(
    separators=(",", ":"), sort_keys=True, default=repr, check_circular=False
).encode
_encode_quickly = msgspec.json.Encoder(order="sorted").encode
_STORED_TYPES = frozenset({int, str, type(None)})
_UNESCAPED = re.compile("[^\0-~]+")

Values = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Author:
    """Who writes, and when."""

    name: str
    moment: datetime


def entry_hash(
    previous: str, header: Sequence[Any], parts: Mapping[str, Sequence[Sequence[Any]]]
) -> str:
    """Returns the hash of an entry that follows the one with the hash `previous`.

    `header` is the entry's id, kind, time and author. `parts` are its rows, by table.
    """
    return hashlib.sha256(_encode([previous, *header, parts]).encode()).hexdigest()


def has_hash(
    expected: str,
    previous: str,
    header: Sequence[Any],
    parts: Mapping[str, Sequence[Sequence[Any]]],
) -> bool:
    """Returns whether `entry_hash` gives `expected`.

    It first tries a faster encoder, and calls `entry_hash` only if that gives no match.
    """
    values = itertools.chain(header, *itertools.chain(*parts.values()))
    # msgspec writes these types as the standard library does, but for leaving letters unescaped.
    if _STORED_TYPES.issuperset(map(type, values)):
        text = _encode_quickly([previous, *header, parts])
        if not text.isascii() or b"\x7f" in text:
            text = _UNESCAPED.sub(lambda found: _encode(found[0])[1:-1], text.decode()).encode()
        if hashlib.sha256(text).hexdigest() == expected:
            return True
    return entry_hash(previous, header, parts) == expected


def head(connection: Connection) -> tuple[int, str]:
    """Returns the last entry's id and its hash, which is the seal."""
    last = connection.execute(
        select(Entry.id, Entry.hash).order_by(Entry.id.desc()).limit(1)
    ).first()
    return (last.id, last.hash) if last else (0, EMPTY_SEAL)


def seal_at(connection: Connection, entry_id: int) -> str:
    return connection.scalar(select(Entry.hash).where(Entry.id == entry_id)) or EMPTY_SEAL


class Chain:
    """Collects new entries in `pending`, each hashed onto the one before. See `appending`."""

    def __init__(self, connection: Connection, author: Author) -> None:
        self._last_id, self._seal = head(connection)
        self._stamp = author.moment.astimezone(UTC).isoformat(timespec="seconds"), author.name
        # Each row has its table's columns, in order.
        self.pending: dict[Table, list[tuple[Any, ...]]] = defaultdict(list)

    def append(self, kind: str, parts: Mapping[type[Part], Sequence[Values]]) -> int:
        """Adds an entry with these rows, and returns its id."""
        self._last_id += 1
        hashed = {}
        for part, rows in parts.items():
            if not rows:
                continue
            table = part.table()
            own_columns = _OWN_COLUMNS[table]
            full_rows = [
                (self._last_id, position, *map(row.__getitem__, own_columns))
                for position, row in enumerate(rows)
            ]
            self.pending[table] += full_rows
            hashed[table.name] = full_rows
        header = (self._last_id, kind, *self._stamp)
        self._seal = entry_hash(self._seal, header, hashed)
        self.pending[Entry.table()].append((*header, self._seal))
        return self._last_id


@contextmanager
def appending(connection: Connection, author: Author) -> Iterator[Chain]:
    """Yields a chain to append to, and inserts its entries at the end, a table at a time."""
    chain = Chain(connection, author)
    yield chain
    for table in (Entry.table(), *(part.table() for part in ALL_PARTS)):
        if rows := chain.pending.get(table):
            # SQLAlchemy would take longer to bind each row than SQLite takes to store it.
            connection.exec_driver_sql(str(insert(table).compile(connection)), rows)

"""The ledger and the saved work, in SQLite.

SQLAlchemy takes a quarter of a second to import. So the desk writes `import db`, and a module such
as `db.history` is loaded when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from db import (
        audit,
        backups,
        booking,
        chain,
        companies,
        correcting,
        database,
        faults,
        history,
        issuing,
        keys,
        numbering,
        open_work,
        repeats,
        rows,
        schema,
        scores,
        settling,
        statements,
        unbooked,
    )

    __all__ = [
        "audit",
        "backups",
        "booking",
        "chain",
        "companies",
        "correcting",
        "database",
        "faults",
        "history",
        "issuing",
        "keys",
        "numbering",
        "open_work",
        "repeats",
        "rows",
        "schema",
        "scores",
        "settling",
        "statements",
        "unbooked",
    ]
else:

    def __getattr__(name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return import_module(f"db.{name}")

"""What migrations build tables from. Released formats depend on what these make."""

from alembic import op
from sqlalchemy import Column, ForeignKey, Integer, Text


def integers(*names: str) -> list[Column[int]]:
    return [Column(name, Integer, nullable=False) for name in names]


def texts(*names: str) -> list[Column[str]]:
    return [Column(name, Text, nullable=False) for name in names]


def entry(name: str, *, primary_key: bool = False) -> Column[int]:
    """Returns a column that refers to an entry of the chain."""
    return Column(name, Integer, ForeignKey("entries.id"), nullable=False, primary_key=primary_key)


def forbid_changes(table: str) -> None:
    for action in ("update", "delete"):
        op.execute(
            f"CREATE TRIGGER {table}_no_{action} BEFORE {action.upper()} ON {table} "
            "BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END"
        )


def part(table: str, *columns: Column[int] | Column[str]) -> None:
    """Creates an append-only table whose rows belong to entries of the chain."""
    key = entry("entry_id", primary_key=True), Column("position", Integer, primary_key=True)
    op.create_table(table, *key, *columns, sqlite_strict=True, sqlite_with_rowid=False)
    forbid_changes(table)


def keyed(table: str, key: str, *columns: Column[int] | Column[str]) -> None:
    """Creates a table with a text key, whose rows may change."""
    op.create_table(table, Column(key, Text, primary_key=True), *columns, sqlite_strict=True)

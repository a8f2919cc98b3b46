"""The first format."""

from alembic import op
from sqlalchemy import Column, ForeignKey, Integer, Text, text

revision = "1"
down_revision = None


def _integers(*names: str) -> list[Column[int]]:
    return [Column(name, Integer, nullable=False) for name in names]


def _texts(*names: str) -> list[Column[str]]:
    return [Column(name, Text, nullable=False) for name in names]


def _entry(name: str, *, primary_key: bool = False) -> Column[int]:
    return Column(name, Integer, ForeignKey("entries.id"), nullable=False, primary_key=primary_key)


def _forbid_changes(table: str) -> None:
    for action in ("update", "delete"):
        op.execute(
            f"CREATE TRIGGER {table}_no_{action} BEFORE {action.upper()} ON {table} "
            "BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END"
        )


def _part(table: str, *columns: Column[int] | Column[str]) -> None:
    key = _entry("entry_id", primary_key=True), Column("position", Integer, primary_key=True)
    op.create_table(table, *key, *columns, sqlite_strict=True, sqlite_with_rowid=False)
    _forbid_changes(table)


def _keyed(table: str, key: str, *columns: Column[int] | Column[str]) -> None:
    op.create_table(table, Column(key, Text, primary_key=True), *columns, sqlite_strict=True)


def upgrade() -> None:
    op.create_table(
        "entries",
        Column("id", Integer, primary_key=True, autoincrement=False),
        *_texts("kind", "recorded_at", "recorded_by", "hash"),
        sqlite_strict=True,
    )
    _forbid_changes("entries")
    _part("company_names", *_integers("company_id"), *_texts("name"))
    _part("trucks", *_texts("truck_key", "name"), *_integers("opening_score"))
    _part(
        "plans",
        *_texts("token", "method"),
        *_integers("seed"),
        *_texts("terms"),
        *_integers("equilibrium"),
    )
    _part(
        "bookings",
        *_integers("id"),
        _entry("plan_entry_id"),
        *_texts("model", "destination", "distance_km"),
        *_integers("standard_leader_saving", "standard_follower_saving", "time_min"),
        *_texts("day", "counts_on"),
        Column("price", Integer),
    )
    _part(
        "seats",
        *_texts("truck_key", "truck"),
        *_integers("company_id"),
        *_texts("company"),
        *_integers("first_ready_min", "ready_min", "latest_min", "free_wait_min"),
        *_integers("wait_cost_millionths_per_min", "leader_saving", "follower_saving"),
        *_texts("score_value"),
        *_integers("score"),
        *_texts("ticket"),
        *_integers("saving", "wait_cost", "payment", "score_change"),
    )
    _part(
        "postings",
        *_texts("counts_on"),
        *_integers("company_id"),
        *_texts("truck_key"),
        *_integers("money", "points"),
    )
    _part("reversals", _entry("booking_entry_id"), *_texts("reason", "counts_on"))
    _part("closings", *_texts("first_day", "last_day"))
    _keyed("settings", "key", *_texts("value"))
    _keyed("companies", "key", *_texts("name", "defaults", "colour"))
    _keyed("days", "day", *_integers("revision"), *_texts("plan_token", "roster", "plan"))

    op.create_index("trucks_by_key", "trucks", ["truck_key"], unique=True)
    op.create_index("plans_by_token", "plans", ["token"], unique=True)
    op.create_index("bookings_by_id", "bookings", ["id"], unique=True)
    op.create_index("bookings_by_plan", "bookings", ["plan_entry_id"])
    op.create_index("bookings_by_day", "bookings", ["day"])
    op.create_index("bookings_by_counting_day", "bookings", ["counts_on"])
    op.create_index("seats_by_truck", "seats", ["truck_key", "latest_min", "first_ready_min"])
    op.create_index("postings_by_day", "postings", ["counts_on", "company_id", "money"])
    op.create_index(
        "points_by_truck",
        "postings",
        ["truck_key", "counts_on", "points"],
        sqlite_where=text("points != 0"),
    )
    op.create_index("reversals_by_booking", "reversals", ["booking_entry_id"], unique=True)

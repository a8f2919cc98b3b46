"""The first format."""

from alembic import op
from sqlalchemy import Column, Integer, text

from db.migrations.building import entry, forbid_changes, integers, keyed, part, texts

revision = "1"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "entries",
        Column("id", Integer, primary_key=True, autoincrement=False),
        *texts("kind", "recorded_at", "recorded_by", "hash"),
        sqlite_strict=True,
    )
    forbid_changes("entries")
    part("company_names", *integers("company_id"), *texts("name"))
    part("trucks", *texts("truck_key", "name"), *integers("opening_score"))
    part(
        "plans",
        *texts("token", "method"),
        *integers("seed"),
        *texts("terms"),
        *integers("equilibrium"),
    )
    part(
        "bookings",
        *integers("id"),
        entry("plan_entry_id"),
        *texts("model", "destination", "distance_km"),
        *integers("standard_leader_saving", "standard_follower_saving", "time_min"),
        *texts("day", "counts_on"),
        Column("price", Integer),
    )
    part(
        "seats",
        *texts("truck_key", "truck"),
        *integers("company_id"),
        *texts("company"),
        *integers("first_ready_min", "ready_min", "latest_min", "free_wait_min"),
        *integers("wait_cost_millionths_per_min", "leader_saving", "follower_saving"),
        *texts("score_value"),
        *integers("score"),
        *texts("ticket"),
        *integers("saving", "wait_cost", "payment", "score_change"),
    )
    part(
        "postings",
        *texts("counts_on"),
        *integers("company_id"),
        *texts("truck_key"),
        *integers("money", "points"),
    )
    part("reversals", entry("booking_entry_id"), *texts("reason", "counts_on"))
    part("closings", *texts("first_day", "last_day"))
    keyed("settings", "key", *texts("value"))
    keyed("companies", "key", *texts("name", "defaults", "colour"))
    keyed("days", "day", *integers("revision"), *texts("plan_token", "roster", "plan"))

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

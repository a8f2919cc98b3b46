"""Closings after a restore, gate calls and cut trips. Tables are only added, so seals hold."""

from alembic import op

from db.migrations.building import integers, part, texts

revision = "3"
down_revision = "2"


def upgrade() -> None:
    part("repeated_closings")
    part("replaced_statements", *texts("company", "number"))
    part("calls", *integers("scores_entry_id"))
    part("listed_times", *integers("seat"), *texts("truck_key"), *integers("listed_min"))
    op.create_index("listed_times_by_truck", "listed_times", ["truck_key", "listed_min"])
    part("cut_trips", *integers("seat"), *texts("whole_km"))

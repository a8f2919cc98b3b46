"""Closings after a restore. Tables are only added, so seals hold."""

from db.migrations.building import part, texts

revision = "3"
down_revision = "2"


def upgrade() -> None:
    part("repeated_closings")
    part("replaced_statements", *texts("company", "number"))

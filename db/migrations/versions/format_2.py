"""Routes, legs and platoon numbers. Only tables are added, so every hash stays as it was."""

from db.migrations.building import integers, part, texts

revision = "2"
down_revision = "1"


def upgrade() -> None:
    part("routes", *texts("destination", "distance_km", "seats"))
    part("legs", *texts("from_km", "to_km", "seats"))
    part("platoons", *integers("number"))

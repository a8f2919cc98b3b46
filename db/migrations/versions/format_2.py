"""Roads, platoon numbers, corrections and mergers. Only tables are added, so no hash changes."""

from alembic import op

from db.migrations.building import integers, part, texts

revision = "2"
down_revision = "1"


def upgrade() -> None:
    part("routes", *texts("destination", "distance_km", "seats"))
    part("legs", *texts("from_km", "to_km", "seats"))
    part("platoons", *integers("number"))
    part("hand_made")
    part("corrections", *integers("replaced_booking_id"))
    part("mergers", *integers("company_id", "into_company_id"))

    op.create_index("corrections_by_booking", "corrections", ["replaced_booking_id"])

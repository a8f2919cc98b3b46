"""Roads, numbers, corrections, mergers, details and keys. Tables are only added, so seals hold."""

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
    terminal = "terminal_name", "terminal_address", "terminal_vat"
    part("issues", *texts("issued_on", "due_on", *terminal))
    details = "address", "vat", "iban", "bic", "email"
    part("issued_details", *integers("company_id"), *texts(*details))
    part("public_keys", *texts("public_key"))

    op.create_index("corrections_by_booking", "corrections", ["replaced_booking_id"])

"""Repeated closings, gate calls, cut trips and payments. Tables are only added, so seals hold."""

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
    part("through_terminal", *texts("iban", "bic"), *integers("min_transfer"))
    part("running_accounts", *integers("company_id", "brought_forward", "balance", "transfer"))
    part(
        "payments",
        *integers("id"),
        *texts("kind", "reference"),
        *integers("amount"),
        *texts("day", "note", "bank_ids"),
    )
    part("payment_reversals", *integers("payment_id"), *texts("day", "reason", "bank_ids"))
    part("reissues", *integers("closing_entry_id", "company_id"))

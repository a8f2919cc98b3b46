"""What a restore would take out of the ledger, in words and as JSON."""

from core.money import money
from core.restoring.loss import Loss
from operator_app.reports.plan_report import counted


def loss_lines(loss: Loss | None) -> list[str]:
    """Returns what a restore would remove. `loss` is None if there is no ledger to compare with."""
    if loss is None:
        return [
            "There is no ledger here that can be read, so what the backup lacks is unknown. If you "
            "close a period that has ended already, its statements get new numbers and references."
        ]
    bank_files = [
        f"The bank file {order.message_id}, for {money(sum(order.amounts.values()))}, would be "
        "forgotten. If the bank has had it, record its payouts before you write another."
        for order in loss.bank_files
    ]
    if not loss.entries:
        return ["The backup has every booking and closing of the present ledger.", *bank_files]
    lines = [f"The closing of {period} would go, and its days reopen." for period in loss.closings]
    if ids := loss.booking_ids:
        numbers = f"number {ids[0]}" if len(ids) == 1 else f"numbers {ids[0]} to {ids[-1]}"
        lines.append(f"{counted(len(ids), 'booking')} of {loss.booked_days} would go: {numbers}.")
    if loss.reversals:
        lines.append(f"{counted(loss.reversals, 'reversal')} would go.")
    if loss.payments:
        lines.append(
            f"Recorded payments and write-offs that would go: {loss.payments:,}. Record them "
            "again before you pay anybody."
        )
    lines.append(f"Entries of all kinds that would go: {loss.entries:,}.")
    if loss.closings:
        lines.append(
            "Closing those days again gives new statement numbers and references, and names the "
            "statements that they replace. Tell the companies not to pay from the old ones."
        )
    return lines + bank_files


def loss_json(loss: Loss | None) -> dict[str, object] | None:
    if loss is None:
        return None
    return {
        "closings": [{"from": str(each.first), "to": str(each.last)} for each in loss.closings],
        "booking_ids": list(loss.booking_ids),
        "reversals": loss.reversals,
        "payments": loss.payments,
        "bank_files": [order.message_id for order in loss.bank_files],
        "entries": loss.entries,
    }

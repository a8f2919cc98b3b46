"""Recording payments and write-offs, and reversing them."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import Connection, func, select

from core.errors import Refusal
from core.payments.records import Payment, Undoing
from db.chain import Author, appending
from db.columns import PaymentReversal, StoredPayment
from db.rows import to_json


def record(connection: Connection, payments: Sequence[Payment], author: Author) -> list[Payment]:
    """Appends the payments, which the caller has checked. Returns them with their new ids."""
    last_id = connection.scalar(select(func.max(StoredPayment.id))) or 0
    numbered = [replace(each, id=number) for number, each in enumerate(payments, last_id + 1)]
    with appending(connection, author) as chain:
        for payment in numbered:
            row = {
                "id": payment.id,
                "kind": payment.kind,
                "reference": payment.reference,
                "amount": payment.amount,
                "day": payment.day.isoformat(),
                "note": payment.note,
                "bank_ids": to_json(payment.bank_ids),
            }
            chain.append("payment", {StoredPayment: [row]})
    return numbered


def reverse(connection: Connection, payment_id: int, undoing: Undoing, author: Author) -> None:
    kind = connection.scalar(select(StoredPayment.kind).where(StoredPayment.id == payment_id))
    if kind is None:
        raise Refusal(f"There is no payment {payment_id}. The list of payments has their numbers.")
    earlier = select(PaymentReversal.reason).where(PaymentReversal.payment_id == payment_id)
    if (reason := connection.scalar(earlier)) is not None:
        raise Refusal(f"{kind.capitalize()} {payment_id} is reversed already ({reason}).")
    if not undoing.reason:
        raise Refusal("A reversal needs a reason. Write what went wrong.")
    row = {
        "payment_id": payment_id,
        "day": undoing.day.isoformat(),
        "reason": undoing.reason,
        "bank_ids": to_json(undoing.bank_ids),
    }
    with appending(connection, author) as chain:
        chain.append("payment reversal", {PaymentReversal: [row]})

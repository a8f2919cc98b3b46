"""The use cases of what is owed, and of recording and reversing payments and write-offs."""

from datetime import date

from sqlalchemy import Connection

from core.errors import Refusal
from core.money import money
from core.names import tidy
from core.payments.owed import Owed
from core.payments.records import IssuedTransfer, Kind, Payment, Undoing
from core.terms import Terms
from db.chain import head
from db.payments import recording
from db.payments.owed import read_owed
from operator_app.desk.desk import Desk, author, today

# In hundredths. Far above any real payment, and low enough that sums stay exact.
LARGEST_AMOUNT = 10**14


def owed(desk: Desk) -> Owed:
    terms = desk.terms()
    with desk.database.reading_in_steps() as (connection, last_id):
        return read_owed(connection, terms, last_id)


def owed_now(connection: Connection, terms: Terms) -> Owed:
    """Returns the same under the write lock, so that no other program records it meanwhile."""
    return read_owed(connection, terms, head(connection)[0])


def pay(desk: Desk, reference: str, amount: int | None = None, day: date | None = None) -> Payment:
    """Records a payment, in hundredths. By default it is all that is open, and is made today."""
    desk.require_ledger()
    terms = desk.terms()
    day = day or today(terms)
    if day > today(terms):
        raise Refusal(f"{day} is in the future. Record a payment once it has been made.")
    if amount is not None and not 0 < amount <= LARGEST_AMOUNT:
        raise Refusal(
            f"A payment of {money(amount)} cannot be recorded. Write an amount above zero; to take "
            "a payment back, reverse it."
        )
    with desk.database.writing() as connection:
        standing = owed_now(connection, terms)
        transfer = standing.transfer_called(reference)
        if transfer.is_too_early(day, today(terms)):
            raise Refusal(
                f"{day} is before {transfer.period}, which {transfer.reference} is for. Give the "
                "day on which it was paid."
            )
        if amount is None:
            amount = _all_that_is_open(standing, transfer, "payment")
        elif not transfer.is_through_terminal and amount > standing.open_on(transfer):
            raise Refusal(
                f"Only {money(standing.open_on(transfer))} is open on {transfer.reference}. "
                "Between two companies there is no account for the rest, so record at most that."
            )
        payment = Payment(0, "payment", transfer.reference, amount, day)
        return recording.record(connection, [payment], author())[0]


def write_off(desk: Desk, reference: str, reason: str) -> Payment:
    """Gives up all that is open."""
    desk.require_ledger()
    terms, reason = desk.terms(), tidy(reason)
    if not reason:
        raise Refusal("A write-off needs a reason. Write why it will not be paid.")
    with desk.database.writing() as connection:
        standing = owed_now(connection, terms)
        transfer = standing.transfer_called(reference)
        amount = _all_that_is_open(standing, transfer, "write-off")
        payment = Payment(0, "write-off", transfer.reference, amount, today(terms), reason)
        return recording.record(connection, [payment], author())[0]


def reverse_payment(desk: Desk, payment_id: int, reason: str) -> None:
    """Reverses a payment or a write-off, so that its amount is open again."""
    desk.require_ledger()
    undoing = Undoing(today(desk.terms()), tidy(reason))
    with desk.database.writing() as connection:
        recording.reverse(connection, payment_id, undoing, author())


def _all_that_is_open(standing: Owed, transfer: IssuedTransfer, kind: Kind) -> int:
    amount = standing.open_on(transfer)
    if amount > 0:
        return amount
    remedy = "If an earlier payment or write-off was wrong, reverse that first."
    if kind == "payment" and transfer.is_through_terminal:
        remedy = "If it has been paid once more, give the amount."
    raise Refusal(f"Nothing is open on {transfer.reference}, so nothing was recorded. {remedy}")

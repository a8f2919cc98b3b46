"""Comparing a ledger with its backup. Either may be of any format."""

from bisect import bisect_left
from datetime import date

from sqlalchemy import Connection, func, select

from core.periods import Period
from core.restoring.loss import Loss
from db.chain import head, seal_at
from db.closings import closed_periods
from db.columns import Entry, StoredBooking, StoredReversal
from db.payments.orders import load_orders


def last_common_entry(ledger: Connection, backup: Connection) -> int:
    """Returns the id of the last entry that both chains have, or 0 if there is none.

    Once their hashes differ they never agree again, so a binary search finds it.
    """
    entry_ids = range(1, min(head(ledger)[0], head(backup)[0]) + 1)
    return bisect_left(
        entry_ids, True, key=lambda entry_id: seal_at(ledger, entry_id) != seal_at(backup, entry_id)
    )


def loss_of(ledger: Connection, backup: Connection) -> Loss:
    """Returns what the ledger has and the backup lacks."""
    common_id = last_common_entry(ledger, backup)
    last_id, seal = head(ledger)
    closings = sorted(
        period for period, entry_id in closed_periods(ledger).items() if entry_id > common_id
    )
    booking_id, day = StoredBooking.id, StoredBooking.day
    first_id, final_id, first_day, final_day = ledger.execute(
        select(func.min(booking_id), func.max(booking_id), func.min(day), func.max(day)).where(
            StoredBooking.entry_id > common_id
        )
    ).one()
    booking_ids, days = range(0), None
    if first_id is not None:
        booking_ids = range(first_id, final_id + 1)
        days = Period(date.fromisoformat(first_day), date.fromisoformat(final_day))
    reversals = ledger.execute(
        select(func.count()).where(StoredReversal.entry_id > common_id)
    ).scalar_one()
    payments = ledger.execute(
        select(func.count()).where(Entry.id > common_id, Entry.kind.startswith("payment"))
    ).scalar_one()
    remembered = {order.message_id for order in load_orders(backup)}
    bank_files = tuple(each for each in load_orders(ledger) if each.message_id not in remembered)
    entries = last_id - common_id
    return Loss(seal, tuple(closings), booking_ids, days, reversals, entries, payments, bank_files)

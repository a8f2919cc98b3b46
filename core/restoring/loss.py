"""The entries that a ledger has and its backup lacks."""

from dataclasses import dataclass

from core.payments.orders import Order
from core.periods import Period


@dataclass(frozen=True, slots=True)
class Loss:
    """What would go if a backup were restored over the ledger with this `seal`."""

    seal: str
    closings: tuple[Period, ...] = ()
    booking_ids: range = range(0)
    # From the first day on which one of those bookings left to the last.
    booked_days: Period | None = None
    reversals: int = 0
    # Entries of every kind, those above included.
    entries: int = 0
    # Payments and write-offs, and their reversals.
    payments: int = 0
    # These are no entries.
    bank_files: tuple[Order, ...] = ()

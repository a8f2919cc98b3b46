"""Reading all that the month's end shows."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date

import db
from core.errors import Refusal
from core.netting import Settlement
from core.payments.owed import OpenTransfer, Owed
from core.payments.records import TERMINAL_ID
from core.periods import ONE_DAY, Period, month_of
from core.spellings.doubts import Doubt, doubts
from core.watch import Watch
from db.payments.last_reissue import last_reissue
from operator_app.desk import accounts, closing, details, keys, spellings
from operator_app.desk.desk import Desk, today
from operator_app.desk.month_end import notes
from operator_app.desk.month_end.notes import Note
from operator_app.desk.payments import recording, reissuing


@dataclass(frozen=True, slots=True)
class KeyState:
    fingerprint: str | None
    # Why nothing can be signed, or "".
    fault: str
    is_copied: bool


@dataclass(frozen=True, slots=True)
class MonthEnd:
    today: date
    settlement: Settlement
    readiness: closing.Readiness
    duplicates: list[Doubt]
    last_entry_id: int
    audit: Note | None
    key: KeyState
    # A backup that holds the closing, and a writing of the statements as they are now issued.
    backup: Note | None
    statements: Note | None
    # The companies whose statements show details that have changed since.
    outdated: list[str]
    owed: Owed

    @property
    def period(self) -> Period:
        return self.settlement.period

    @property
    def is_one_closing(self) -> bool:
        return self.settlement.closed and not self.settlement.billed_in

    @property
    def payouts(self) -> list[OpenTransfer]:
        """What the terminal has left to pay under this period's transfers."""
        return [
            item
            for item in self.owed.items
            if item.transfer.payer_id == TERMINAL_ID and item.transfer.period == self.period
        ]

    def is_ordered(self, payout: OpenTransfer) -> bool:
        """Returns whether the payout has been in a bank file."""
        reference = payout.transfer.reference
        return any(each.reference == reference for each in self.readiness.ordered_but_unpaid)

    @property
    def overdue(self) -> list[OpenTransfer]:
        """Those of every period, oldest first."""
        return [item for item in self.owed.items if item.is_overdue(self.today)]


def month_at_hand(desk: Desk, open_day: date) -> Period:
    """Returns the day's month or, while that runs, the month before if it has any accounts."""
    month = month_of(open_day)
    if month.last >= today(desk.terms()):
        before = month_of(month.first - ONE_DAY)
        with suppress(Refusal):  # It is partly closed, so this terminal does not close by months.
            if accounts.settle(desk, before).companies:
                return before
    return month


def read_month_end(desk: Desk, period: Period, watch: Watch) -> MonthEnd:
    """Refuses a period that is partly closed."""
    settlement = accounts.settle(desk, period)
    readiness = closing.readiness(desk, period, watch.stage(0.1, 0.8))
    with desk.database.reading_in_steps() as (connection, last_id):
        closing_id, _ = db.settling.last_entry_for(connection, period, last_id)
        reissue = last_reissue(connection, closing_id, last_id)
    backup = statements = None
    outdated = []
    if settlement.closed:
        backup = _since(notes.recall(desk, period, "backup"), closing_id)
    if settlement.closed and not settlement.billed_in:
        issue_id = reissue.entry_id if reissue else closing_id
        statements = _since(notes.recall(desk, period, "statements"), issue_id)
        outdated = reissuing.outdated_statements(desk, period)
    watch.report(0.9)
    return MonthEnd(
        today=today(desk.terms()),
        settlement=settlement,
        readiness=readiness,
        duplicates=likely_duplicates(desk),
        last_entry_id=last_id,
        audit=notes.recall(desk, period, "verify"),
        key=_key_state(desk),
        backup=backup,
        statements=statements,
        outdated=outdated,
        owed=recording.owed(desk),
    )


def likely_duplicates(desk: Desk) -> list[Doubt]:
    """Returns the companies that look like another, unless the operator has told them apart.

    Of two that are alike, one with an IBAN is proposed as the one to keep.
    """
    companies = sorted(details.companies(desk), key=lambda company: not company.details.iban)
    return doubts("company", [each.name for each in companies], [], spellings.answers(desk))


def _key_state(desk: Desk) -> KeyState:
    fingerprint = keys.fingerprint(desk)
    is_copied = fingerprint is not None and fingerprint == notes.copied_fingerprint(desk)
    return KeyState(fingerprint, keys.key_fault(desk), is_copied)


def _since(note: Note | None, entry_id: int) -> Note | None:
    return note if note and note.entry_id >= entry_id else None

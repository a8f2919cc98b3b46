"""The use case of recording the payments in a bank's file."""

from dataclasses import dataclass

from core.payments.matching import BankLine, Unmatched, match
from core.payments.records import Payment
from core.watch import Watch
from db.payments import recording
from operator_app.desk.desk import Desk, author, today
from operator_app.desk.payments.recording import owed_now
from operator_app.files.bank.opening import read_bank_file
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.reports.payments.owed_report import overpaid_warnings


@dataclass(frozen=True)
class Imported:
    recorded: list[Payment]
    # The payments that the bank has taken back.
    reversed: list[Payment]
    known: list[BankLine]
    unmatched: list[Unmatched]
    warnings: list[str]


def import_payments(
    desk: Desk, source: Source, watch: Watch, options: ImportOptions | None = None
) -> Imported:
    """Stores all that is new in the file, or nothing if it is refused or cancelled."""
    desk.require_ledger()
    terms = desk.terms()
    day = today(terms)
    lines = read_bank_file(source, options or ImportOptions(day), terms, watch)
    watch.report(0.7)
    with desk.database.writing() as connection:
        matched = match(lines, owed_now(connection, terms), day)
        watch.expired()
        if matched.recorded:
            recording.record(connection, matched.recorded, author())
        for payment in matched.reversed:
            assert payment.undoing is not None
            recording.reverse(connection, payment.id, payment.undoing, author())
        warnings = overpaid_warnings(owed_now(connection, terms), matched.recorded)
    return Imported(matched.recorded, matched.reversed, matched.known, matched.unmatched, warnings)

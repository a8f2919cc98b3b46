"""The bank's files: `bank-file`, and what `paid --import` does.

The use cases are imported late, since they load SQLAlchemy.
"""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from core.money import money
from core.periods import Period
from operator_app.cli import options
from operator_app.cli.storing import having_stored
from operator_app.cli.terminal import print_table, progress, warn
from operator_app.desk.desk import Desk
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import open_source
from operator_app.reports.payments import bank_report, owed_report
from operator_app.reports.plan_json import json_text


def bank_file(
    context: typer.Context,
    first: Annotated[date, options.FROM],
    last: Annotated[date, options.TO],
    out: Annotated[Path, typer.Option(metavar="FILE", help="An .xml file.")],
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Write a closed period's open payouts as a pain.001 file for the bank."""
    from operator_app.desk.payments.bank_out import write_bank_file

    desk = Desk(options.ledger(context, db))
    written = write_bank_file(desk, Period(first, last), out)
    total = money(written.total)
    with having_stored(f"Wrote {out}.", desk):
        warn(written.warnings)
        warn(
            f"Left out {each.company}, {money(each.amount)} {written.currency}. {each.reason}"
            for each in written.left_out
        )
        if as_json:
            content = {
                "file": str(out),
                "message_id": written.message_id,
                "repeat": written.is_repeat,
                "currency": written.currency,
                "total": str(total),
                "payouts": [bank_report.payout_json(each) for each in written.payouts],
                "left_out": [
                    {"company": e.company, "amount": str(money(e.amount)), "reason": e.reason}
                    for e in written.left_out
                ],
                "warnings": written.warnings,
            }
            print(json_text(content))
        else:
            print_table(bank_report.payouts_table(written.payouts, written.currency))
            print(f"\nWrote {out}, which pays {total} {written.currency}.")
            print("Once the bank has paid, record that with `paid --import`.")


def import_file(desk: Desk, path: Path, reading: ImportOptions, *, as_json: bool) -> None:
    from operator_app.desk.payments import bank_in, recording

    with progress("Reading") as watch:
        imported = bank_in.import_payments(desk, open_source(path), watch, reading)
    summary = (
        f"Recorded: {len(imported.recorded)}. Reversed: {len(imported.reversed)}. Known already: "
        f"{len(imported.known)}. Not recorded: {len(imported.unmatched)}."
    )
    with having_stored(summary, desk):
        warn(imported.warnings)
        standing = recording.owed(desk)
        if as_json:
            content = {
                "recorded": [owed_report.payment_json(standing, p) for p in imported.recorded],
                "reversed": [owed_report.payment_json(standing, p) for p in imported.reversed],
                "known": [bank_report.line_json(line) for line in imported.known],
                "unmatched": [
                    bank_report.line_json(each.line) | {"reason": each.reason}
                    for each in imported.unmatched
                ],
                "warnings": imported.warnings,
            }
            print(json_text(content))
            return
        print(summary)
        if ids := {payment.id for payment in imported.recorded + imported.reversed}:
            changed = [payment for payment in standing.payments if payment.id in ids]
            print_table(owed_report.payments_table(replace(standing, payments=changed)))
        if imported.unmatched:
            print_table(bank_report.unmatched_table(imported.unmatched))

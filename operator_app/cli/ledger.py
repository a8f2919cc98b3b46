"""The commands that read, settle and look after the ledger."""

from contextlib import nullcontext
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from core.bookings import Audit
from core.errors import Refusal
from core.languages import DEFAULT_LANGUAGE, LANGUAGES
from core.money import money
from core.periods import Period
from operator_app.cli import options
from operator_app.cli.storing import having_stored
from operator_app.cli.terminal import can_ask, print_table, progress, warn
from operator_app.desk import accounts, backups, details, keys, statement_folders
from operator_app.desk.desk import Desk, today
from operator_app.files.writing import exports
from operator_app.files.writing.atomic import format_of, write_atomically
from operator_app.files.writing.signed_statement import issue_of, signed_statement_bytes
from operator_app.reports import ledger_report, restore_report
from operator_app.reports.plan_json import json_text

File = Annotated[Path, typer.Argument(metavar="FILE")]


def desk_to_read(context: typer.Context, db: Path | None) -> Desk:
    """Returns the desk for a command that stores nothing, and warns if it has no ledger."""
    desk = Desk(options.ledger(context, db))
    if not desk.has_ledger:
        warn([f"There is no ledger at {desk.path} yet."])
    return desk


def scores(context: typer.Context, db: options.Db = None, as_json: options.AsJson = False) -> None:
    """Show every truck's score."""
    trucks = accounts.truck_scores(desk_to_read(context, db))
    if as_json:
        print(json_text(ledger_report.scores_json(trucks)))
    else:
        print_table(ledger_report.scores_table(trucks))


def history(
    context: typer.Context,
    first: Annotated[date | None, options.FROM] = None,
    last: Annotated[date | None, options.TO] = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """List the bookings, by the day on which they left."""
    period = Period(first or date.min, last or date.max)
    bookings = accounts.bookings(desk_to_read(context, db), period)
    if as_json:
        print(json_text(ledger_report.history_json(bookings)))
    else:
        print_table(ledger_report.bookings_table(bookings))


def settle(
    context: typer.Context,
    first: Annotated[date, options.FROM],
    last: Annotated[date, options.TO],
    close: Annotated[bool, typer.Option("--close", help="Freeze the period for good.")] = False,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Show the companies' balances for a period, and who pays whom."""
    desk = Desk(options.ledger(context, db)) if close else desk_to_read(context, db)
    if close and not accounts.is_closed(desk, last):
        from operator_app.desk.payments.bank_out import closing_warnings  # It loads SQLAlchemy.

        warn(details.missing_details(desk, Period(first, last)))
        if unrecorded := closing_warnings(desk):
            warn(unrecorded)
            if can_ask():
                typer.confirm("Close it all the same?", abort=True, err=True)
    if close and last >= today(desk.terms()):
        warn([f"{last} has not ended. Once closed, later bookings up to it count as corrections."])
        if can_ask():
            typer.confirm("Close it for good?", abort=True, err=True)
    settlement = accounts.settle(desk, Period(first, last), close=close)
    closed = f"{settlement.period} is closed, with the seal {settlement.seal}."
    with having_stored(closed, desk) if close else nullcontext():
        if as_json:
            print(json_text(ledger_report.settlement_json(settlement)))
        else:
            print(ledger_report.period_text(settlement), "A positive balance is received.")
            print_table(ledger_report.balances_table(settlement))
            print_table(ledger_report.transfers_table(settlement.transfers, settlement.currency))
            print(f"\nSeal: {settlement.seal}")


def statement(
    context: typer.Context,
    company: Annotated[str, typer.Argument(metavar="COMPANY")],
    first: Annotated[date, options.FROM],
    last: Annotated[date, options.TO],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="A .pdf, .xlsx, .csv or signed .json file.")
    ],
    db: options.Db = None,
    as_json: options.AsJson = False,
    language: Annotated[
        str | None,
        typer.Option(
            metavar="CODE",
            help=f"A PDF's language: {', '.join(LANGUAGES)}. Default: the company's, else "
            "the terminal's.",
        ),
    ] = None,
) -> None:
    """Write one company's trips, payments, scores and transfers for a period."""
    suffix = format_of(out, (*exports.STATEMENT_FORMATS, ".json"))
    if language is not None and language not in LANGUAGES:
        raise Refusal(f'--language cannot be "{language}". Choose one of {", ".join(LANGUAGES)}.')
    if language not in (None, DEFAULT_LANGUAGE) and suffix != ".pdf":
        warn([f"Only a PDF follows --language. A {suffix} file is always in English."])
    desk = Desk(options.ledger(context, db))
    with progress("Writing") as watch:
        (written,) = accounts.statements(desk, Period(first, last), company, watch.stage(0, 0.2))
        if suffix == ".json":
            issue_of(written)  # A draft is refused before any key is written.
            write_atomically(out, signed_statement_bytes(written, keys.private_key(desk)))
        else:
            recipient = statement_folders.recipients(desk, [written.company])[written.company]
            exports.write_statement(
                out,
                written,
                watch.stage(0.2, 1),
                keys.fingerprint(desk),
                language or recipient.language,
            )
    warn(details.missing_details(desk, written.settlement.period, written.company))
    total, seal = money(written.total), written.settlement.seal
    if as_json:
        result = {"file": str(out), "company": written.company, "payment": str(total), "seal": seal}
        print(json_text(result | {"fingerprint": keys.fingerprint(desk)}))
    else:
        currency = written.settlement.currency
        print(f"Wrote {out}. {written.company} has a balance of {total} {currency}.")


def verify(
    context: typer.Context,
    seal: Annotated[
        str | None, typer.Option(metavar="HASH", help="A seal that must still be in the chain.")
    ] = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Audit the ledger."""
    try:
        with progress("Verifying") as watch:
            audit = accounts.verify(Desk(options.ledger(context, db)), seal, watch)
    except Refusal as refusal:
        if not as_json:
            raise
        warn([str(refusal)])
        audit = Audit(0, "", [str(refusal)])
    content = {"ok": not audit.problems, "seal": audit.seal or None, "problems": audit.problems}
    print(json_text(content) if as_json else ledger_report.audit_text(audit))
    raise typer.Exit(1 if audit.problems else 0)


def backup(
    context: typer.Context, file: File, db: options.Db = None, as_json: options.AsJson = False
) -> None:
    """Copy the ledger safely, even while it is in use."""
    with progress("Backing up") as watch:
        seal = backups.back_up(Desk(options.ledger(context, db)), file, watch)
    text = f"Backed up to {file}."
    with having_stored(text):
        print(json_text({"file": str(file), "seal": seal}) if as_json else f"{text}\nSeal: {seal}")


def restore(
    context: typer.Context, file: File, db: options.Db = None, as_json: options.AsJson = False
) -> None:
    """Verify a backup and make it the ledger, keeping the file that it replaces."""
    ledger = options.ledger(context, db)
    agreed = None
    loss = backups.loss_from_restoring(file, ledger)
    warn(restore_report.loss_lines(loss))
    if loss and (loss.entries or loss.bank_files) and can_ask():
        typer.confirm("Restore it all the same?", abort=True, err=True)
        agreed = loss
    with progress("Restoring") as watch:
        audit, kept = backups.restore(file, ledger, watch, agreed)
    text = f"Restored {file}.\nSeal: {audit.seal}"
    if kept:
        text += f"\nThe replaced ledger is kept as {kept}."
    with having_stored(text):
        if loss and kept:
            # Another program may have stored more since the warning.
            foreseen = loss
            loss = backups.loss_from_restoring(ledger, kept)
            if loss and loss.entries > foreseen.entries:
                warn([f"Entries that were stored during the restore are only in {kept}."])
        lost = restore_report.loss_json(loss)
        content = {"seal": audit.seal, "kept": str(kept) if kept else None, "lost": lost}
        print(json_text(content) if as_json else text)

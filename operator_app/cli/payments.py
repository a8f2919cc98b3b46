"""The commands of getting paid: what is owed, payments, write-offs and reissues.

Each imports its use case late, since that loads SQLAlchemy.
"""

import re
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from core.money import money, to_hundredths
from core.payments.records import Payment
from core.periods import Period
from operator_app.cli import bank, options
from operator_app.cli.amending import LARGEST_ID, Reason
from operator_app.cli.ledger import desk_to_read
from operator_app.cli.storing import having_stored
from operator_app.cli.terminal import print_table
from operator_app.desk.desk import Desk, today
from operator_app.files.reading.options import ImportOptions
from operator_app.reports.payments import owed_report
from operator_app.reports.plan_json import json_text

Reference = Annotated[str, typer.Argument(metavar="REFERENCE", help="As `owed` lists it.")]


def parse_amount(text: str) -> int:
    """Returns hundredths. "1,250" is refused, since it could be either of two amounts."""
    if not re.fullmatch(r"-?[0-9]{1,12}([.,][0-9]{1,2})?", text.strip()):
        raise typer.BadParameter(f"{text!r} is not an amount. Write it like 1250.50.")
    return to_hundredths(Decimal(text.strip().replace(",", ".")))


def owed(context: typer.Context, db: options.Db = None, as_json: options.AsJson = False) -> None:
    """List the open transfers, and the amounts that are carried."""
    from operator_app.desk.payments import recording

    desk = desk_to_read(context, db)
    standing, day = recording.owed(desk), today(desk.terms())
    if as_json:
        print(json_text(owed_report.owed_json(standing, day)))
        return
    print_table(owed_report.items_table(standing, day))
    if standing.carried:
        print_table(owed_report.carried_table(standing))
    if position := owed_report.terminal_text(standing):
        print(f"\n{position}")


def paid(
    context: typer.Context,
    reference: Annotated[
        str | None, typer.Argument(metavar="[REFERENCE]", help="As `owed` lists it.")
    ] = None,
    amount: Annotated[
        int | None,
        typer.Option(parser=parse_amount, metavar="X", help="Default: all that is open."),
    ] = None,
    day: Annotated[
        date | None,
        typer.Option(
            "--on", parser=options.parse_day, metavar="YYYY-MM-DD", help="Default: today."
        ),
    ] = None,
    file: Annotated[
        Path | None,
        typer.Option("--import", metavar="FILE", help="A bank's camt.053, camt.054 or table."),
    ] = None,
    sheet: options.SheetName = None,
    encoding: options.Encoding = None,
    date_order: options.Order = None,
    decimal: options.DecimalOption = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Record that a transfer has been paid, or all the payments in a bank's file."""
    from operator_app.desk.payments import recording

    if file is None:
        if reference is None:
            raise typer.BadParameter("Give a REFERENCE, or --import FILE.")
        if sheet or encoding or date_order or decimal:
            raise typer.BadParameter("The options for reading a file go only with --import.")
        desk = Desk(options.ledger(context, db))
        _print_recorded(desk, recording.pay(desk, reference, amount, day), as_json=as_json)
        return
    if reference is not None or amount is not None or day is not None:
        raise typer.BadParameter(
            "--import takes no REFERENCE, --amount or --on. The file has them."
        )
    desk = Desk(options.ledger(context, db))
    reading = ImportOptions(
        today(desk.terms()), sheet=sheet, encoding=encoding, date_order=date_order, decimal=decimal
    )
    bank.import_file(desk, file, reading, as_json=as_json)


def write_off(
    context: typer.Context,
    reference: Reference,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Kept in the ledger.")],
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Give up what is open on a transfer."""
    from operator_app.desk.payments import recording

    desk = Desk(options.ledger(context, db))
    _print_recorded(desk, recording.write_off(desk, reference, reason), as_json=as_json)


def _print_recorded(desk: Desk, payment: Payment, *, as_json: bool) -> None:
    from operator_app.desk.payments import recording

    with having_stored(f"Recorded {payment.kind} {payment.id}.", desk):
        standing = recording.owed(desk)
        if as_json:
            left = money(standing.open_on(standing.transfers[payment.reference]))
            print(json_text(owed_report.payment_json(standing, payment) | {"open": str(left)}))
        else:
            print(owed_report.recorded_text(standing, payment))


def payments(
    context: typer.Context, db: options.Db = None, as_json: options.AsJson = False
) -> None:
    """List the recorded payments and write-offs."""
    from operator_app.desk.payments import recording

    standing = recording.owed(desk_to_read(context, db))
    if as_json:
        listed = [owed_report.payment_json(standing, each) for each in standing.payments]
        print(json_text({"payments": listed}))
    else:
        print_table(owed_report.payments_table(standing))


def reverse_payment(
    context: typer.Context,
    payment_id: Annotated[
        int, typer.Argument(metavar="ID", min=0, max=LARGEST_ID, help="As `payments` lists it.")
    ],
    reason: Reason,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Reverse a payment or a write-off that was recorded wrongly."""
    from operator_app.desk.payments import recording

    desk = Desk(options.ledger(context, db))
    recording.reverse_payment(desk, payment_id, reason)
    text = f"Number {payment_id} is reversed, and its amount is open again."
    with having_stored(text, desk):
        print(json_text({"reversed": payment_id}) if as_json else text)


def reissue(
    context: typer.Context,
    first: Annotated[date, options.FROM],
    last: Annotated[date, options.TO],
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Reissue those statements of a closed period whose details have been mended since."""
    from operator_app.desk.payments import reissuing

    desk = Desk(options.ledger(context, db))
    companies = reissuing.reissue(desk, Period(first, last))
    text = f"Reissued the statements of {', '.join(companies)}. Write and send them again."
    with having_stored(text, desk):
        print(json_text({"reissued": companies}) if as_json else text)

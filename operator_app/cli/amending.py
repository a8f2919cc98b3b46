"""The commands that put the ledger right: reverse, correct and merge."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated

import typer

from core.truck_entry import names_for
from operator_app.cli import options
from operator_app.cli.storing import having_stored
from operator_app.cli.terminal import print_table
from operator_app.desk import accounts, days
from operator_app.desk.desk import Desk
from operator_app.reports import ledger_report
from operator_app.reports.plan_json import json_text

LARGEST_ID = 2**62
Reason = Annotated[
    str, typer.Option(metavar="TEXT", help="Kept in the ledger, and shown on statements.")
]


def reverse(
    context: typer.Context,
    reason: Reason,
    booking_ids: Annotated[
        list[int] | None,
        typer.Argument(metavar="ID...", min=0, max=LARGEST_ID, help="As history shows them."),
    ] = None,
    day: Annotated[
        date | None,
        typer.Option(
            parser=options.parse_day,
            metavar="YYYY-MM-DD",
            help="Every booking that left on this day and is not reversed yet.",
        ),
    ] = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Cancel bookings with opposite entries: all of them, or none."""
    which = booking_ids or day
    if not which or (booking_ids and day):
        raise typer.BadParameter("give either the bookings' numbers or --day.")
    desk = Desk(options.ledger(context, db))
    counts_on = accounts.reverse_all(desk, which, reason)
    text = ledger_report.reversed_text(counts_on)
    ids = list(counts_on)
    content = {"reversed": ids[0], "counts_on": str(counts_on[ids[0]]), "reversed_ids": ids}
    with having_stored(text, desk):
        print(json_text(content) if as_json else text)


def correct(
    context: typer.Context,
    booking_id: Annotated[
        int, typer.Argument(metavar="ID", min=0, max=LARGEST_ID, help="As history shows it.")
    ],
    reason: Reason,
    without: Annotated[
        list[str] | None,
        typer.Option(metavar="TRUCK", help="A truck that was left behind. Repeatable."),
    ] = None,
    parted: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TRUCK=KM",
            help="A truck that left the platoon so many km from the terminal. Repeatable.",
        ),
    ] = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Reverse a platoon's booking, and book it as it really drove."""
    if not without and not parted:
        raise typer.BadParameter("give --without TRUCK, --parted TRUCK=KM, or both.")
    partings = [_parting(text) for text in parted or ()]
    desk = Desk(options.ledger(context, db))
    replacements = accounts.correct(desk, booking_id, without or (), reason, partings)
    text = ledger_report.corrected_text(replacements)
    ids = [booking.id for booking in replacements]
    content = {
        "booking_ids": ids,
        "reversed": booking_id,
        "counts_on": str(replacements[0].counts_on),
    }
    with having_stored(text, desk):
        print(json_text(content) if as_json else text)
        if not as_json:
            print_table(ledger_report.bookings_table(replacements))


def _parting(text: str) -> tuple[str, Decimal]:
    """Reads a text such as "ABC 123=87,5". It takes two decimals, as three could be thousands."""
    match = re.fullmatch(r"(.*\S)\s*=\s*(-?[0-9]+(?:[.,][0-9]{1,2})?)\s*(?:km)?\s*", text)
    if match is None:
        raise typer.BadParameter(
            f'"{text}" is not a truck and a km with at most two decimals. Write it like '
            '"ABC 123=87.5".',
            param_hint="--parted",
        )
    return match[1].strip(), Decimal(match[2].replace(",", "."))


def merge(
    context: typer.Context,
    company: Annotated[str, typer.Argument(metavar="COMPANY", help="The account that ends.")],
    into: Annotated[str, typer.Argument(metavar="INTO", help="The account that goes on.")],
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Join two companies' accounts for good. Closed periods stay as they were."""
    desk = Desk(options.ledger(context, db))
    old, new = accounts.merge(desk, company, into, names_for(days.open_last_day(desk), "company"))
    text = ledger_report.merged_text(old, new)
    with having_stored(text, desk):
        print(json_text({"merged": old, "into": new}) if as_json else text)

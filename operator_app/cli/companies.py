"""The command that lists the companies, and stores their details."""

from dataclasses import asdict, astuple
from pathlib import Path
from typing import Annotated

import typer

from core.statements.details import DETAIL_TITLES
from operator_app.cli import options
from operator_app.cli.ledger import desk_to_read
from operator_app.cli.storing import having_stored
from operator_app.cli.terminal import print_table, progress, warn
from operator_app.desk import details
from operator_app.desk.desk import Desk, today
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import open_source
from operator_app.reports.plan_json import json_text
from operator_app.reports.table import Heading, Table


def companies(
    context: typer.Context,
    file: Annotated[
        Path | None,
        typer.Option(
            "--import", metavar="FILE", help="A table of company, address, vat, iban, bic, email."
        ),
    ] = None,
    same: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=KNOWN", help="Another spelling of a company. Repeatable."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet.")] = None,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="Such as cp1250.")] = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
    columns: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="FIELD=HEADER", help="Which column holds a field."),
    ] = None,
) -> None:
    """List the companies with their details, or store the details of a table."""
    if file is None:
        _show(desk_to_read(context, db), {}, as_json=as_json)
        return
    desk = Desk(options.ledger(context, db))
    spellings = options.chosen_spellings(same)
    answers = {key: name for key, name in spellings.items() if key.startswith("company ")}
    chosen = options.chosen_columns(columns, ("company", *DETAIL_TITLES))
    reading = ImportOptions(today(desk.terms()), chosen, sheet, encoding, spellings=answers)
    with progress("Reading") as watch:
        imported = details.read_import(desk, open_source(file), reading, watch)
    added = details.store_import(desk, imported)
    with having_stored(f"Stored the details of {file}.", desk):
        _show(desk, {"imported": list(imported.details), "added": added}, as_json=as_json)
        warn([*imported.notes, *(f"{name} is a new company." for name in added)])


def _show(desk: Desk, changes: dict[str, list[str]], *, as_json: bool) -> None:
    listed = details.companies(desk)
    if as_json:
        rows = [{"company": each.name, **asdict(each.details)} for each in listed]
        print(json_text({"companies": rows, **changes}))
    else:
        headings = [Heading(title) for title in ("Company", *DETAIL_TITLES.values())]
        print_table(Table("Companies", headings, [(c.name, *astuple(c.details)) for c in listed]))

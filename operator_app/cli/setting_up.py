"""The commands that help a terminal to get started."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from core.errors import Refusal
from operator_app.cli import options
from operator_app.desk.desk import default_terms, named_ledger
from operator_app.desk.rosters import sample_rows
from operator_app.files.writing import exports


def template(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An .xlsx or .csv file.")],
    sample: Annotated[
        bool, typer.Option("--sample", help="Fill it with the sample's trucks.")
    ] = False,
) -> None:
    """Write a blank roster with the usual columns."""
    if os.path.lexists(file):
        raise Refusal(f"{file} exists already. Choose another name.")
    terms = default_terms()
    exports.write_roster(file, sample_rows(terms) if sample else [], terms.timezone)
    print(f"Wrote {file}. Only truck, company and ready must be filled in.")


def launcher(
    context: typer.Context,
    folder: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: where this system keeps them.")
    ] = None,
    db: options.Db = None,
) -> None:
    """Create a desktop launcher that opens the window."""
    from operator_app.files.writing.launcher import write_launcher

    ledger = options.ledger(context, db).absolute()
    arguments = ["--db", str(ledger)] if named_ledger(db or context.obj) else []
    path = write_launcher(sys.platform, Path(sys.executable), arguments, folder)
    until = "" if arguments else ", unless another was chosen in the window"
    print(f"Wrote {path}. It opens the ledger {ledger}{until}.")

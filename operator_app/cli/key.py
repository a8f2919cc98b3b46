"""The command that shows and replaces the terminal's key."""

from contextlib import nullcontext
from typing import Annotated

import typer

from core.errors import Refusal
from operator_app.cli import options
from operator_app.cli.ledger import desk_to_read, having_stored
from operator_app.desk import keys
from operator_app.desk.desk import Desk
from operator_app.reports.plan_json import json_text


def key(
    context: typer.Context,
    new: Annotated[bool, typer.Option("--new", help="Replace a lost or exposed key.")] = False,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Show the fingerprint of the key that signs the terminal's statements."""
    desk = Desk(options.ledger(context, db)) if new else desk_to_read(context, db)
    kept = keys.replace_key(desk) if new else None
    with having_stored("The terminal has a new key.", desk) if new else nullcontext():
        fingerprint, path = keys.fingerprint(desk), keys.key_path(desk)
        if fault := keys.key_fault(desk):
            raise Refusal(fault + f"\nIts fingerprint is {fingerprint}." * bool(fingerprint))
        if as_json:
            file = fingerprint and str(path)
            print(json_text({"fingerprint": fingerprint, "file": file, "kept": kept and str(kept)}))
        elif fingerprint:
            print(
                f"Fingerprint: {fingerprint}\nKey file: {path}"
                + f"\nThe replaced key file is kept as {kept}." * bool(kept)
                + "\nGive every company this fingerprint. Earlier statements stay valid." * new
            )
        else:
            print("There is no key yet. Closing a period makes it.")

"""The command that shows and replaces the terminal's key."""

from pathlib import Path
from typing import Annotated

import typer

from core.errors import Refusal
from operator_app.cli import options
from operator_app.cli.ledger import desk_to_read
from operator_app.cli.storing import having_stored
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
    if not new:
        _show(desk_to_read(context, db), None, is_new=False, as_json=as_json)
        return
    desk = Desk(options.ledger(context, db))
    replaced_file = keys.replace_key(desk)
    with having_stored("The terminal has a new key.", desk):
        _show(desk, replaced_file, is_new=True, as_json=as_json)


def _show(desk: Desk, replaced_file: Path | None, *, is_new: bool, as_json: bool) -> None:
    fingerprint, path = keys.fingerprint(desk), keys.key_path(desk)
    if fault := keys.key_fault(desk):
        if fingerprint:
            fault += f"\nIts fingerprint is {fingerprint}."
        raise Refusal(fault)
    if as_json:
        file = str(path) if fingerprint else None
        kept = str(replaced_file) if replaced_file else None
        print(json_text({"fingerprint": fingerprint, "file": file, "kept": kept}))
    elif fingerprint:
        print(f"Fingerprint: {fingerprint}\nKey file: {path}")
        if replaced_file:
            print(f"The replaced key file is kept as {replaced_file}.")
        if is_new:
            print("Give every company this fingerprint. Earlier statements stay valid.")
    else:
        print("There is no key yet. Closing a period makes it.")

"""The command with which a company checks its statements."""

from pathlib import Path
from typing import Annotated

import typer

from operator_app.cli import options
from operator_app.cli.terminal import print_table, progress
from operator_app.reports import check_report
from operator_app.reports.plan_json import json_text


def check(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Signed statements, as JSON.")
    ],
    key: Annotated[
        str | None,
        typer.Option(metavar="FINGERPRINT", help="The terminal's, as it gave it to you."),
    ] = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Check signed statements, alone and against each other. It needs no ledger."""
    from operator_app.desk.checking import check_statements

    with progress("Checking") as watch:
        findings = check_statements(files, key, watch)
    if as_json:
        print(json_text(check_report.check_json(findings)))
    else:
        print(check_report.headline(findings), *findings.problems, sep="\n")
        if findings.documents:
            print_table(check_report.statements_table(findings))
        print("", *check_report.note_texts(findings), check_report.key_text(findings), sep="\n")
    raise typer.Exit(1 if findings.problems else 0)

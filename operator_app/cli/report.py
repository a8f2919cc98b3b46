"""The command that reports what the scheme gave."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from core.periods import Period
from operator_app.cli import options
from operator_app.cli.ledger import desk_to_read
from operator_app.cli.terminal import print_table
from operator_app.files.writing.atomic import format_of
from operator_app.files.writing.scheme.saving import REPORT_FORMATS, write_report
from operator_app.reports.plan_json import json_text
from operator_app.reports.scheme import outcome_report


def report(
    context: typer.Context,
    first: Annotated[date, options.FROM],
    last: Annotated[date, options.TO],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A .pdf, or an .xlsx that also has the journal."),
    ] = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Show what the scheme gave on these days: in all, by week and by company."""
    from operator_app.desk import scheme

    period = Period(first, last)
    if out:
        format_of(out, REPORT_FORMATS)
    outcome = scheme.outcome(desk_to_read(context, db), period, with_utility=as_json)
    if out:
        write_report(out, outcome)
    if as_json:
        print(json_text(outcome_report.outcome_json(outcome)))
        return
    print(outcome_report.title(outcome))
    print(outcome_report.headline(outcome), *outcome_report.sentences(outcome), sep="\n")
    if out:
        print(f"\nWrote {out}.")
    elif outcome.totals.trips:
        print_table(outcome_report.weeks_table(outcome))
        print_table(outcome_report.companies_table(outcome))

"""The command that plans one roster under every model."""

from functools import partial

import typer

from core import comparison
from core.planner import DEFAULT_TIME_LIMIT_S
from operator_app.cli import options
from operator_app.cli.planning import trucks_to_plan
from operator_app.cli.terminal import print_table, progress, warn
from operator_app.desk.desk import Desk
from operator_app.desk.stopwatch import limited
from operator_app.reports import comparison_report
from operator_app.reports.plan_json import json_text


def compare(
    context: typer.Context,
    roster: options.Roster,
    terms_file: options.TermsFile = None,
    seed: options.Seed = 0,
    time_limit_s: options.TimeLimit = DEFAULT_TIME_LIMIT_S,
    db: options.Db = None,
    as_json: options.AsJson = False,
    day: options.Day = None,
    columns: options.Columns = None,
    sheet: options.SheetName = None,
    encoding: options.Encoding = None,
    date_order: options.Order = None,
    decimal: options.DecimalOption = None,
    skip_bad_rows: options.SkipBadRows = False,
    same: options.Same = None,
    only: options.Only = None,
    first_day: options.FirstDay = None,
    last_day: options.LastDay = None,
) -> None:
    """Plan one roster under every model, and show what each company gets."""
    terms, loaded = trucks_to_plan(
        Desk(options.ledger(context, db)), options.roster_arguments(context)
    )
    with progress("Comparing") as watch:
        clock = partial(limited, time_limit_s=time_limit_s)
        compared = comparison.compare(loaded.trips, terms, seed, watch, clock)
    warn(comparison_report.notes(compared))
    if as_json:
        print(json_text(comparison_report.comparison_json(compared)))
        return
    print(f"Amounts are in {terms.currency}, without points. Fuel and CO₂ are estimated savings.")
    print_table(comparison_report.models_table(compared))
    print_table(comparison_report.companies_table(compared))
    print("\nBy itself: the most that the company nets by platooning only its own trucks.")

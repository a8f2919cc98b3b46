"""The commands that plan a roster."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from core.bookings import NumbersTaken
from core.errors import Refusal
from core.models import DEFAULT_MODEL, MODELS
from core.planner import DEFAULT_TIME_LIMIT_S, make_plan
from core.plans import Method, Plan, numbered_by_day
from core.terms import Terms
from core.watch import Watch
from operator_app.cli import options
from operator_app.cli.storing import having_stored
from operator_app.cli.terminal import print_table, progress, warn
from operator_app.desk import accounts, spellings
from operator_app.desk.advice import roads_advice
from operator_app.desk.desk import Desk, today
from operator_app.desk.rosters import Loaded, load_roster
from operator_app.desk.stopwatch import limited
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import open_source
from operator_app.files.terms_file import read_terms
from operator_app.files.writing.atomic import format_of, staged
from operator_app.reports import import_report, plan_report
from operator_app.reports.plan_json import json_text, plan_json

Writer = Callable[[Path, Plan, Watch], None]


def plan(
    context: typer.Context,
    roster: options.Roster,
    model: Annotated[
        options.ModelName, typer.Option(help="How the savings are shared.")
    ] = options.ModelName[DEFAULT_MODEL],
    method: Annotated[
        Method, typer.Option(help="Our search, or the paper's as published.")
    ] = "best",
    terms_file: options.TermsFile = None,
    seed: options.Seed = 0,
    time_limit_s: options.TimeLimit = DEFAULT_TIME_LIMIT_S,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the plan as .pdf, .xlsx, .csv or .json too."),
    ] = None,
    book: Annotated[
        bool, typer.Option("--book", help="Record every departure in the ledger.")
    ] = False,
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
    """Plan the departures of a roster."""
    refuse_unfit_output(out, roster)
    desk = Desk(options.ledger(context, db))
    terms, loaded = trucks_to_plan(desk, options.roster_arguments(context))
    with progress("Planning") as watch:
        made = make_plan(
            loaded.trips, terms, model, method, seed=seed, watch=limited(watch, time_limit_s)
        )
    warn(plan_report.warnings(made))

    def write(path: Path, numbered: Plan, watch: Watch) -> None:
        from operator_app.files.writing import exports  # It is slow to import.

        exports.write_plan(path, numbered, loaded.reading.rows, watch)

    with written_and_booked(desk, made, out, write, book=book, same=same) as (made, booking_ids):
        if as_json:
            print(json_text(plan_json(made) | {"booking_ids": booking_ids}))
        else:
            print_plan(made)


def refuse_unfit_output(out: Path | None, roster: Path) -> None:
    if out:
        from operator_app.files.writing import exports  # It is slow to import.

        format_of(out, exports.PLAN_FORMATS)
        with suppress(OSError):  # One of them does not exist.
            if out.samefile(roster):
                raise Refusal(f"{out} is the roster itself. Give the plan another name.")


@contextmanager
def written_and_booked(
    desk: Desk, plan: Plan, out: Path | None, write: Writer, *, book: bool, same: list[str] | None
) -> Iterator[tuple[Plan, list[int]]]:
    """Yields the numbered plan and its bookings' ids for printing, then says what was booked."""
    with ExitStack() as after_booking:
        plan, booking_ids = _write_and_book(desk, plan, out, write, after_booking, book=book)
        if booking_ids:
            spellings.remember(desk, options.chosen_spellings(same))
        yield plan, booking_ids
        if booking_ids:
            sys.stdout.flush()
            warn([_booked_text(desk, booking_ids)])


def _booked_text(desk: Desk, booking_ids: Sequence[int]) -> str:
    return f"Booked in {desk.path} as {plan_report.numbers_text(booking_ids)}."


def _write_and_book(
    desk: Desk,
    plan: Plan,
    out: Path | None,
    write: Writer,
    after_booking: ExitStack,
    *,
    book: bool,
) -> tuple[Plan, list[int]]:
    """Writes and books the plan as asked, and returns it numbered, with the bookings' ids.

    If another program takes the platoon numbers in between, it numbers and writes the plan again.
    Once booked, `after_booking` reports that whatever fails later.
    """
    while True:
        plan = accounts.numbered_for_booking(desk, plan) if book else numbered_by_day(plan, {})
        # The file is written before booking and renamed after it, so little can fail once booked.
        with suppress(NumbersTaken), staged(out) if out else nullcontext() as draft:
            if draft:
                with progress("Writing") as watch:
                    write(draft, plan, watch)
            booking_ids = accounts.book_plan(desk, plan) if book else []
            if booking_ids:
                after_booking.enter_context(having_stored(_booked_text(desk, booking_ids), desk))
            return plan, booking_ids


def trucks_to_plan(desk: Desk, given: options.RosterArguments) -> tuple[Terms, Loaded]:
    """Reads the terms and the roster that a command was given, and prints their warnings."""
    terms, reading = terms_and_options(desk, given)
    # A plan goes by the listed times alone.
    reading = replace(reading, columns={**reading.columns, "checked_in": ""})
    source, skip = open_source(Path(given["roster"])), given["skip_bad_rows"]
    loaded = load_roster(source, reading, terms, desk, given["seed"], skip_bad_rows=skip)
    warn_of_reading(loaded, terms)
    return terms, loaded


def terms_and_options(desk: Desk, given: options.RosterArguments) -> tuple[Terms, ImportOptions]:
    """Returns the terms that a command was given, and how it is to read its roster."""
    first, last = given["first_day"], given["last_day"]
    if first and last and last < first:
        raise typer.BadParameter(f"{last} is before --from {first}.", param_hint="--to")
    terms = desk.terms()
    if given["terms_file"]:
        terms = read_terms(Path(given["terms_file"]), terms, warn)
    return terms, ImportOptions(
        given["day"] or today(terms),
        options.chosen_columns(given["columns"]),
        sheet=given["sheet"],
        encoding=given["encoding"],
        date_order=given["date_order"],
        decimal=given["decimal"],
        day_chosen=given["day"] is not None,
        spellings=options.chosen_spellings(given["same"]),
        only=options.chosen_values(given["only"]),
        first_day=first,
        last_day=last,
    )


def warn_of_reading(loaded: Loaded, terms: Terms) -> None:
    warn([import_report.columns_text(loaded.reading), *loaded.reading.notes])
    if days := import_report.several_days_text(loaded.reading, terms.timezone):
        warn([f"{days} Use --from and --to for fewer."])
    if advice := roads_advice(loaded.trips, terms):
        warn([f"{advice} Use Edit > Roads in the window, or [routes] and [via] in --terms FILE."])


def print_plan(plan: Plan) -> None:
    day = plan_report.first_day(plan.departures, plan.terms.timezone)
    on_day = f", {day}" if day else ""
    print(
        f"{MODELS[plan.model].title}, {plan_report.method_text(plan)}{on_day}, "
        f"{plan.terms.timezone}. Amounts are in {plan.terms.currency}; savings are estimates."
    )
    print_table(plan_report.trucks_table(plan.departures, plan.terms.timezone))
    print_table(plan_report.companies_table(plan.departures))
    print(f"\n{plan_report.summary(plan.departures, plan.terms)}")
    print(f"{plan_report.verdict_text(plan)}. {plan_report.bound_text(plan)}".rstrip())

"""The command that runs the gate over a roster's check-ins."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import typer

from core.plans import Plan
from core.replays import Replay
from core.watch import Watch
from operator_app.cli import options, planning
from operator_app.cli.terminal import print_table, progress, warn
from operator_app.desk.desk import Desk
from operator_app.desk.gate.replaying import (
    HINDSIGHT_TIME_LIMIT_S,
    load_check_ins,
    refuse_if_trucks_still_wait,
    replay_roster,
)
from operator_app.files.reading.roster import open_source
from operator_app.files.writing import exports
from operator_app.reports import plan_report, replay_report
from operator_app.reports.plan_json import json_text


@options.same_as(planning.plan, time_limit_s=HINDSIGHT_TIME_LIMIT_S)
def replay(context: typer.Context, **given: Any) -> None:
    """Call platoons as the gate would have, from a roster's column checked_in.

    The time limit bounds only the plan made with hindsight, which is shown beside the calls.
    """
    planning.refuse_unfit_output(given["out"], given["roster"])
    desk = Desk(options.ledger(context, given["db"]))
    terms, import_options = planning.terms_and_options(desk, options.roster_arguments(context))
    loaded = load_check_ins(
        open_source(given["roster"]),
        import_options,
        terms,
        desk,
        given["seed"],
        skip_bad_rows=given["skip_bad_rows"],
        for_booking=given["book"],
    )
    planning.warn_of_reading(loaded, terms)
    if given["method"] != "best":
        warn(["The gate has only one method, so --method changes nothing."])
    with progress("Replaying") as watch:
        model, seed = given["model"].value, given["seed"]
        replayed = replay_roster(loaded, terms, model, seed, given["time_limit_s"], watch)
    if given["book"]:
        refuse_if_trucks_still_wait(replayed.plan)
    warn([*plan_report.warnings(replayed.plan), *replay_report.warnings(replayed)])

    def write(path: Path, numbered: Plan, watch: Watch) -> None:
        exports.write_replay(path, replace(replayed, plan=numbered), loaded.reading.rows, watch)

    with planning.written_and_booked(
        desk, replayed.plan, given["out"], write, book=given["book"], same=given["same"]
    ) as (numbered, booking_ids):
        replayed = replace(replayed, plan=numbered)
        if given["as_json"]:
            print(json_text(replay_report.replay_json(replayed) | {"booking_ids": booking_ids}))
        else:
            _print_replay(replayed)


def _print_replay(replayed: Replay) -> None:
    planning.print_plan(replayed.plan)
    print(replay_report.in_vain_text(replayed))
    print(replay_report.hindsight_text(replayed))
    if replayed.missing:
        print_table(replay_report.missing_table(replayed))

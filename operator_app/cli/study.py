"""The command that repeats the paper's experiment."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from core.plans import METHODS
from core.study import LONGEST_SPAN_MIN, MOST_RUNS, MOST_TRUCKS, Setup
from core.terms import Terms
from operator_app.cli import options
from operator_app.cli.terminal import print_table, progress, warn
from operator_app.files.terms_file import read_terms
from operator_app.files.writing import exports
from operator_app.files.writing.atomic import format_of
from operator_app.offscreen import start_qt
from operator_app.reports import study_report
from operator_app.reports.plan_json import json_text


def study(
    runs: Annotated[int, typer.Option(min=1, max=MOST_RUNS, help="Rosters of each size.")] = 50,
    max_trucks: Annotated[int, typer.Option(min=1, max=MOST_TRUCKS, help="The largest size.")] = 29,
    span_min: Annotated[
        int, typer.Option(min=0, max=LONGEST_SPAN_MIN, help="Trucks are ready within this time.")
    ] = 30,
    method: Annotated[
        Literal["best", "paper", "both"], typer.Option(help="Our search, or the paper's.")
    ] = "both",
    terms_file: options.TermsFile = None,
    seed: options.Seed = 0,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a .csv, .xlsx or .png file too.")
    ] = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Repeat the paper's experiment. It takes the paper's terms, never the ledger's."""
    from operator_app.desk.studies import run_study  # multiprocessing is slow to import.

    as_picture = out is not None and format_of(out, exports.STUDY_FORMATS) == ".png"
    if as_picture:
        start_qt()
    terms = read_terms(terms_file, Terms(), warn) if terms_file else Terms()
    setup = Setup(
        terms, runs, max_trucks, span_min, METHODS if method == "both" else (method,), seed
    )
    with progress("Studying") as watch:
        points = run_study(setup, watch)
    if out and as_picture:
        from operator_app.gui.study.plots import write_picture

        write_picture(out, setup, points)
    elif out:
        exports.write_tables(out, [study_report.study_table(points, for_programs=True)])
    if as_json:
        print(json_text(study_report.study_json(setup, points)))
    else:
        print(study_report.caption(setup))
        print_table(study_report.study_table(points))

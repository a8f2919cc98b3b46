"""`plan` under every model, beside the baselines."""

from dataclasses import replace
from decimal import Decimal
from itertools import product

from core.models import MODELS
from core.terms import OwnTerms
from tests.benchmarks.measuring import (
    day,
    ferry,
    once,
    print_header,
    print_row,
    saved,
    ten_days,
    timed,
)
from tests.fleets import random_rows

KINDS = list(product((False, True), (0, 3)))
TITLES = [
    f"{'Mixed' if mixed else 'Identical'}{', limit 3' * bool(limit)}" for mixed, limit in KINDS
]


def plan(folder, arguments, model, *more, measure=timed):
    return measure("plan", *arguments, "--model", model, "--json", "--db", folder / "none", *more)


def outcome(run, *, memory=False):
    if run.code:
        return f"refused in {run.seconds:.1f} s" if run.code == 1 else f"crashed with {run.code}"
    made = run.json
    parts = [f"{run.seconds:.2f} s", *[f"{run.peak_mb:.0f} MB"] * memory]
    net, bound = float(made["totals"]["net"]), made["upper_bound"]
    if bound is not None and net < bound:
        parts.append(f"gap {100 * (1 - net / bound):.2f}%")
    elif made["cut_short"]:
        parts.append("cut short")
    return ", ".join(parts)


def versus(ours, seconds, value, key):
    return f"{seconds:.2f} s, {100 * value / float(ours.json['totals'][key]):.1f}%"


def measure_plans(folder):
    for title, roster in (("A ferry", ferry), ("A day", day), ("Ten days", ten_days)):
        cells = {}
        for mixed, limit in KINDS:
            arguments = saved(folder, roster(mixed), limit)
            runs = {model: plan(folder, arguments, model) for model in MODELS}
            for model, run in runs.items():
                cells.setdefault(model, []).append(outcome(run, memory=roster is not ferry))
            if roster is ten_days:
                continue
            for model in ("even-out", "score", "cooperative"):
                base = plan(folder, arguments, model, "--method", "paper")
                text = versus(runs[model], base.seconds, base.json["totals"]["utility"], "utility")
                cells.setdefault(f"baseline: {model}, paper's method", []).append(text)
            base = timed(*arguments, module="tests.benchmarks.textbook")
            text = versus(runs["cooperative"], base.seconds, base.json["net"], "net")
            stopped = ", stopped" * (not base.json["finished"])
            cells.setdefault("baseline: textbook program", []).append(text + stopped)
        print_header(title, *TITLES)
        for name, row in cells.items():
            print_row(name, *row)


def same_minute(mixed):
    return random_rows(1, 3500, mixed=mixed, span_min=0)


def day_long_windows(mixed):
    """On one route. Identical trucks wait for free, so that every minute is within reach."""
    free = OwnTerms(wait_cost_per_min=Decimal(0))
    return [
        replace(row, own=replace(row.own if mixed else free, max_wait_min=1440))
        for row in random_rows(1, 3500, mixed=mixed, span_min=1439)
    ]


def measure_worst_cases(folder):
    for title, roster in (
        ("3,500 in one minute", same_minute),
        ("Day-long windows", day_long_windows),
    ):
        cells = {model: [] for model in MODELS}
        for mixed, limit in KINDS:
            arguments = saved(folder, roster(mixed), limit)
            for model, row in cells.items():
                row.append(outcome(plan(folder, arguments, model, measure=once), memory=True))
        print_header(title, *TITLES)
        for model, row in cells.items():
            print_row(model, *row)


def measure_files_and_study(folder):
    print_header("Command", "Time")
    rows = ten_days(mixed=True)
    for name in ("roster.csv", "roster.xlsx"):
        # One bad row at the end makes the command stop once it has read and checked them all.
        run = plan(folder, saved(folder, [*rows, rows[0]], name=name), "spontaneous")
        print_row(f"reading 35,000 rows, {name[7:].upper()}", f"{run.seconds:.2f} s")
    for method in ("paper", "both"):
        print_row(
            f"`study --method {method}`", f"{once('study', '--method', method).seconds:.1f} s"
        )

"""Prints the tables of docs/performance.md. Needs Linux or macOS, for its memory figures."""

import argparse
import platform
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from operator_app.desk.stopwatch import usable_cores
from tests.benchmarks import gate, ledger, month_end, plans, roads, statements, window

PARTS = {
    "plans": plans.measure_plans,
    "roads": roads.measure,
    "road-speed": roads.measure_speed,
    "gate-shares": gate.measure_shares,
    "gate": gate.measure_speed,
    "worst": plans.measure_worst_cases,
    "files": plans.measure_files_and_study,
    "statements": statements.measure,
    "month-end": month_end.measure,
    "window": window.measure,
    "ledger": ledger.measure,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python run.py benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; default: all")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the large ledger")
    parser.add_argument(
        "--beside",
        type=Path,
        action="append",
        default=[],
        metavar="CHECKOUT",
        help="a checkout of another commit, for road-speed to measure too",
    )
    chosen = parser.parse_args()
    PARTS["road-speed"] = partial(roads.measure_speed, checkouts=chosen.beside)
    if unknown := set(chosen.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    sys.stdout.reconfigure(line_buffering=True)
    print(f"{platform.platform()}, {usable_cores()} cores, Python {platform.python_version()}")
    with TemporaryDirectory() as scratch:
        folder = chosen.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        for part in chosen.parts or PARTS:
            PARTS[part](folder)

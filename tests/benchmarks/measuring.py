"""Seeded rosters, and whole commands timed from outside."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass, replace

from core.times import MINUTES_PER_DAY
from operator_app.files.writing.exports import write_roster
from tests.fleets import random_rows

ZONE = "Europe/Stockholm"
# A command quicker than this is run three times, and the middle time counts.
REPEATED_BELOW_S = 3
# A child's peak memory includes its parent's, so a small process stands between.
_STOPWATCH = """
import resource, subprocess, sys, time
began_s = time.perf_counter()
code = subprocess.call(sys.argv[1:], stderr=subprocess.DEVNULL)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - began_s, peak, code, file=sys.stderr)
"""


def ferry(mixed):
    return random_rows(1, 180, mixed=mixed, span_min=20)


def day(mixed, number=0):
    """From midnight to midnight, with the same 3,500 trucks every day."""
    shift_min = number * MINUTES_PER_DAY - 8 * 60
    return [
        replace(
            row,
            truck=f"TRK {row.id}",
            company=f"Company {row.id % 40}",
            ready_min=row.ready_min + shift_min,
            score=None,
        )
        for row in random_rows(
            number + 1, 3500, mixed=mixed, span_min=MINUTES_PER_DAY - 20, routes=5
        )
    ]


def ten_days(mixed):
    return [row for number in range(10) for row in day(mixed, number)]


def saved(folder, rows, limit=0, name="roster.csv"):
    """The arguments that plan these rows."""
    write_roster(folder / name, rows, ZONE)
    (folder / "terms.toml").write_text(f'timezone = "{ZONE}"\nmax_platoon = {limit}\n')
    return folder / name, "--terms", folder / "terms.toml"


@dataclass
class Timed:
    seconds: float
    peak_mb: float
    code: int
    out: str

    @property
    def json(self):
        return json.loads(self.out)


def once(*arguments, module="operator_app", checkout=None):
    """`checkout` is the folder of another commit, whose program is run in place of this one."""
    command = [sys.executable, "-m", module, *map(str, arguments)]
    # An installed program has its bytecode.
    env = {name: each for name, each in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    if checkout:
        env["PYTHONPATH"] = str(checkout.resolve())
    stopwatch = [sys.executable, "-c", _STOPWATCH, *command]
    ran = subprocess.run(stopwatch, capture_output=True, env=env, cwd=checkout)
    seconds, peak, code = ran.stderr.split()
    peak_mb = int(peak) / (1e6 if sys.platform == "darwin" else 1e3)
    return Timed(float(seconds), peak_mb, int(code), ran.stdout.decode())


def timed(*arguments, **options):
    runs = [once(*arguments, **options)]
    if runs[0].seconds < REPEATED_BELOW_S:
        runs += [once(*arguments, **options) for _ in range(2)]
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def print_header(*titles):
    print()
    print_row(*titles)
    print("|" + "---|" * len(titles))


def print_row(*cells):
    print(f"| {' | '.join(map(str, cells))} |")

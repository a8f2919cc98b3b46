"""`check` of a long statement."""

from dataclasses import replace

from core.planner import make_plan
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests.benchmarks.measuring import once, print_header, print_row, timed
from tests.fleets import trips_of
from tests.road_fleets import road_rows, south_sweden
from tests.signed_statements import MARCH

TRIPS = 10_000


def measure(folder):
    desk, terms = Desk(folder / "statement.sqlite"), south_sweden(max_platoon=3)
    rows = road_rows(1, 2 * TRIPS, terms, span_min=8 * 24 * 60)
    rows = [replace(row, company=f"Company {row.id % 2}") for row in rows]
    if not desk.has_ledger:
        accounts.book_plan(desk, make_plan(trips_of(rows, terms), terms, "even-out"))
        accounts.settle(desk, MARCH, close=True)
    out, period = folder / "statement.json", ("--from", MARCH.first, "--to", MARCH.last)
    writing = once("statement", "Company 0", *period, "--out", out, "--db", desk.path)
    checking = timed("check", out, "--json")
    print_header(
        f"A statement of {TRIPS:,} trips, {out.stat().st_size / 1e6:.0f} MB", "Time", "Memory"
    )
    for title, run in (("`statement`, signed", writing), ("`check`", checking)):
        print_row(
            title, f"{run.seconds:.2f} s" if not run.code else "failed", f"{run.peak_mb:.0f} MB"
        )

"""A ledger of a million trips.

`python -m tests.benchmarks.ledger daily LEDGER [CHECKOUT ITS_LEDGER]...` times only the everyday
commands, on copies of kept ledgers, with a column for each other checkout.
"""

import gc
import os
import shutil
import statistics
import sys
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from core.day import Roster
from operator_app.__main__ import OBJECTS_BETWEEN_COLLECTIONS
from operator_app.desk import accounts, days
from operator_app.desk.desk import Desk, today
from tests.benchmarks.measuring import ZONE, day, once, print_header, print_row, saved, timed
from tests.ledger_tools import planned

DAYS = 286
MONTH = "--from", "2026-07-01", "--to", "2026-07-31"
ROUNDS = 3


def build(path):
    """Half the days are booked under even out and half under score. The last is left open."""
    desk = Desk(path)
    desk.save_terms(replace(desk.terms(), timezone=ZONE, max_platoon=3))
    for number in range(DAYS):
        accounts.book_plan(
            desk, planned(desk, day(False, number), ("even-out", "score")[number % 2])
        )
        if number == DAYS // 10:
            shutil.copy(path, path.with_name("tenth.sqlite"))
    standing = days.open_day(desk, date(2026, 3, 2) + timedelta(DAYS - 1), desk.choices())
    days.save_roster(desk, standing, Roster(tuple(day(False, DAYS - 1))))


def measure(folder):
    kept, path = folder / "million.sqlite", folder / "large.sqlite"
    if not kept.exists():
        once("build", kept, module=__name__)
    shutil.copy(kept, path)
    shutil.rmtree(f"{path}-backups", ignore_errors=True)
    print_header(
        f"A ledger of {DAYS * 3500:,} trips, {path.stat().st_size / 1e6:.0f} MB", "Time", "Memory"
    )

    def report(title, run):
        print_row(
            title, f"{run.seconds:.2f} s" + " (failed)" * bool(run.code), f"{run.peak_mb:.0f} MB"
        )

    desk, last = Desk(path), date(2026, 3, 2) + timedelta(DAYS - 1)
    for title, shown in (("an empty day", last + timedelta(9)), ("a booked day of 3,500", last)):
        desk.remember("last day", (shown, today(desk.terms())))
        report(f"window ready, on {title}", timed("open", path, shown, module=__name__))
    for number, title in enumerate(["the day's first, with the daily backup", "a later one"], DAYS):
        arguments = saved(folder, day(False, number), 3)
        report(f"`plan --book` of a day: {title}", once("plan", *arguments, "--book", "--db", path))
    month = *MONTH, "--db", path
    report("`settle` a month", timed("settle", *month))
    report(
        "`statement` for a month, PDF",
        once("statement", "Company 1", *month, "--out", folder / "s.pdf"),
    )
    report("`verify`", once("verify", "--db", path))
    report("`verify` of its first tenth", once("verify", "--db", folder / "tenth.sqlite"))


def measure_daily(kept, *beside):
    """`beside` has each other checkout, followed by a ledger that it built."""
    checkouts = [None, *map(Path, beside[::2])]
    with TemporaryDirectory() as name:
        folder = Path(name)
        ledgers = [
            shutil.copy(each, folder / f"{number}.sqlite")
            for number, each in enumerate([kept, *beside[1::2]])
        ]

        def seconds_of(*arguments):
            """The checkouts take turns, so that the machine's load weighs on them alike."""
            runs = [
                once(*arguments, "--db", ledger, checkout=checkout)
                for checkout, ledger in zip(checkouts, ledgers, strict=True)
            ]
            if any(run.code for run in runs):
                sys.exit(f"`{arguments[0]}` failed. Give each checkout a ledger that it built.")
            return [run.seconds for run in runs]

        def book(number):
            return seconds_of("plan", *saved(folder, day(False, DAYS + number), 3), "--book")

        def report(title, rounds):
            medians = map(statistics.median, zip(*rounds, strict=True))
            print_row(title, *(f"{seconds:.2f} s" for seconds in medians))

        book(0)  # The day's first booking makes the daily backup too.
        print_header(f"A ledger of {DAYS * 3500:,} trips", "This checkout", *checkouts[1:])
        report("`plan --book` of a day: a later one", [book(1 + each) for each in range(ROUNDS)])
        report("`settle` a month", [seconds_of("settle", *MONTH) for _ in range(ROUNDS)])
        statement = "statement", "Company 1", *MONTH, "--out", folder / "s.pdf"
        report("`statement` for a month, PDF", [seconds_of(*statement) for _ in range(ROUNDS)])


def open_window(path, day):
    """Ends the moment that the day is on the screen."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    from operator_app.gui.starting import quick_start

    with quick_start():
        from PySide6.QtWidgets import QApplication

        from tests.benchmarks.window import opened

        app = QApplication([])
        window = opened(path)
    app.processEvents()
    while window.plan_page.is_refreshing:
        app.processEvents()
    os._exit(str(window.session.standing.day.date) != day)


if __name__ == "__main__":
    tasks = {"build": build, "daily": measure_daily, "open": open_window}
    tasks[sys.argv[1]](Path(sys.argv[2]), *sys.argv[3:])

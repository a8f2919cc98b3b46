"""Closing a large month through the terminal, and writing every company's folder."""

import gc
import os
import shutil
import time
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import pairwise

from core.errors import Cancelled
from core.languages import LANGUAGES
from core.periods import Period
from core.roster import Company
from core.statements.issuing import Details
from core.watch import Watch
from operator_app.__main__ import OBJECTS_BETWEEN_COLLECTIONS
from operator_app.desk import accounts, statement_folders
from operator_app.desk.desk import Desk
from operator_app.files.writing.statement_files import files_for
from tests.benchmarks.measuring import ZONE, day, print_header, print_row
from tests.ledger_tools import planned

COMPANIES = 300
TRIPS = 100_000
MARCH = Period(date(2026, 3, 1), date(2026, 3, 31))
IBAN = "SE4550000000058398257466"
CANCEL_AFTER_S = 3


def build(path, companies, trips):
    """Days of 3,500 trucks under Even out. The companies take the four languages in turn."""
    desk = Desk(path)
    terms = replace(
        desk.terms(),
        timezone=ZONE,
        max_platoon=3,
        settle_through_terminal=True,
        terminal_name="Port of Example",
        terminal_iban=IBAN,
        terminal_bic="ESSESESS",
    )
    desk.save_terms(terms)
    codes = list(LANGUAGES)
    desk.save_companies(
        [
            Company(
                f"Company {number}",
                language=codes[number % len(codes)],
                details=Details("Quay 1", "SE556036079301", IBAN, email=f"{number}@example.com"),
            )
            for number in range(companies)
        ],
        {},
    )
    booked = number = 0
    while booked < trips:
        rows = day(False, number)[: trips - booked]
        rows = [replace(row, company=f"Company {row.id % companies}") for row in rows]
        accounts.book_plan(desk, planned(desk, rows, "even-out"))
        booked += len(rows)
        number += 1


def seconds_to_cancel(write):
    """Presses Cancel while the folders are being written, and times the wait after that."""
    pressed_s = time.perf_counter() + CANCEL_AFTER_S
    try:
        write(Watch(cancelled=lambda: time.perf_counter() > pressed_s))
    except Cancelled:
        return f"{time.perf_counter() - pressed_s:.2f} s"
    return "finished first"


def measure(folder, companies=COMPANIES, trips=TRIPS):
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    kept, work = folder / f"month-{companies}-{trips}.sqlite", folder / "month-end"
    if not kept.exists():
        build(kept, companies, trips)
    shutil.rmtree(work, ignore_errors=True)
    (out := work / "statements").mkdir(parents=True)
    desk = Desk(shutil.copy(kept, work / "ledger.sqlite"))
    print_header(f"Month's end: {companies} companies, {trips:,} trips", "Time", "CPU time")

    def clocks():
        # The first four are the user and system times of this process and of its ended children.
        return time.perf_counter(), sum(os.times()[:4])

    def report(title, since):
        now = clocks()
        print_row(title, f"{now[0] - since[0]:.1f} s", f"{now[1] - since[1]:.1f} s")
        return now

    progress_s = []
    watch = Watch(on_progress=lambda _: progress_s.append(time.perf_counter()))
    began = clocks()
    accounts.settle(desk, MARCH, close=True)
    closed = report("closing", began)
    export = statement_folders.prepare(desk, MARCH, watch)
    files = files_for(
        out, export.statements, export.suffixes, export.companies, export.recipients, drafts=True
    )
    write = partial(files.write, export.private_key, export.fingerprint, spread=export.spread)
    read = report("reading the statements", closed)
    write(watch)
    report(f"writing {sum(1 for _ in out.glob('*/*')):,} files", read)
    report("in all", began)
    longest_s = max(later - earlier for earlier, later in pairwise(progress_s))
    print_row("longest wait for progress", f"{longest_s:.1f} s", "")
    print_row("from Cancel until it stops", seconds_to_cancel(write), "")

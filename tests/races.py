"""Races two programs on one ledger: `python -m tests.races ROUNDS`.

In each round both upgrade a format 1 ledger and book. Then one books while the other restores.
"""

import multiprocessing
import random
import shutil
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from core.errors import Refusal
from core.watch import Watch
from db import backups
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests.ledger_tools import fleet_rows, planned, problems

FORMAT_1 = Path(__file__).parent / "ledgers" / "format-1.db"
LONGEST_HEAD_START_S = 0.1


@dataclass
class Outcome:
    confirmed: int = 0
    refused: int = 0
    faults: list = field(default_factory=list)


def book(path, day_numbers, delay_s):
    """Returns the minute and the trucks of each confirmed booking, and how many were refused."""
    time.sleep(delay_s)
    confirmed, refused = [], 0
    for number in day_numbers:
        try:
            desk = Desk(path)
            plan = planned(desk, fleet_rows(number, trucks=2))
            accounts.book_plan(desk, plan)
            confirmed += map(identity, plan.departures)
        except Refusal:
            refused += 1
    return confirmed, refused


def restore(source, path, delay_s):
    time.sleep(delay_s)
    return backups.restore(source, path, Watch())[1]


def identity(departure):
    return departure.time_min, *(trip.truck for trip in departure.trips)


def race(folder, rounds):
    outcome, chance = Outcome(), random.Random(0)

    def delay_s():
        return chance.uniform(0, LONGEST_HEAD_START_S)

    def look_for(jobs, *paths):
        stored = {
            identity(each.departure)
            for path in paths
            for each in accounts.bookings(Desk(path), None)
        }
        for confirmed, refused in jobs:
            outcome.confirmed += len(confirmed)
            outcome.refused += refused
            outcome.faults += [
                f"{paths[0]} lost {each}" for each in confirmed if each not in stored
            ]
        outcome.faults += problems(paths[0])

    with multiprocessing.get_context("spawn").Pool(2) as pool:
        for number in range(rounds):
            path = shutil.copy(FORMAT_1, folder / f"{number}.sqlite")
            jobs = [pool.apply_async(book, (path, [day], delay_s())) for day in (40, 41)]
            look_for([job.get() for job in jobs], path)
            booking = pool.apply_async(book, (path, range(42, 50), delay_s()))
            kept = pool.apply_async(restore, (FORMAT_1, path, delay_s())).get()
            look_for([booking.get()], path, kept)
    return outcome


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        print(race(Path(scratch), int(sys.argv[1])))

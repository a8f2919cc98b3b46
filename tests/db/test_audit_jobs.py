"""An audit in jobs must find exactly what one walk along the chain finds."""

import pickle
import shutil
from datetime import date
from functools import partial
from itertools import chain
from pathlib import Path

import pytest

from core.watch import Watch
from db import audit
from db.database import Database
from db.faults import Damaged
from db.tables import ALL_PARTS
from operator_app.desk import accounts, days
from operator_app.desk.desk import Desk
from operator_app.desk.processes import results_of
from tests import ledger_tools
from tests.ledger_tools import behind_its_back, busy_ledger, fleet_rows, planned, rehash


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    desk = busy_ledger(tmp_path_factory.mktemp("jobs") / "ledger.sqlite")
    accounts.merge(desk, "Company 1", "Company 2")
    for number in (20, 21):
        ids = accounts.book_plan(desk, planned(desk, fleet_rows(number), "score"))
        platoon = next(
            each
            for each in accounts.bookings(desk, None)
            if each.id in ids and each.departure.is_platoon
        )
        accounts.correct(desk, platoon.id, [platoon.departure.leader.truck], "stayed behind")
    return desk.path


@pytest.fixture
def ledger(original, tmp_path, monkeypatch):
    monkeypatch.setattr(audit, "BATCH_ENTRIES", 4)
    monkeypatch.setattr(audit, "BATCHES_A_JOB", 2)
    monkeypatch.setattr(ledger_tools, "PARTS", ALL_PARTS)
    return shutil.copy(original, tmp_path / "copy.sqlite")


def one_by_one(jobs, _, long_job):
    yield from (pickle.loads(pickle.dumps(job))() for job in chain(jobs, [long_job]))


def audited(path, seal=None, spread=one_by_one):
    in_jobs = audit.verify(Database(path), seal, Watch(), spread)
    assert in_jobs == audit.verify(Database(path), seal, Watch())
    return in_jobs


def test_a_job_may_end_at_any_entry(ledger, monkeypatch):
    monkeypatch.setattr(audit, "BATCH_ENTRIES", 1)
    monkeypatch.setattr(audit, "BATCHES_A_JOB", 1)
    assert audited(ledger).problems == []


def test_an_earlier_seal_is_found_by_the_job_that_passes_it(ledger):
    with behind_its_back(ledger) as connection:
        (seal,) = connection.execute("SELECT hash FROM entries WHERE id = 16").fetchone()
    assert audited(ledger, seal, partial(results_of, cores=2)).problems == []
    assert "is not in the chain" in audited(ledger, "f" * 64).problems[0]


@pytest.mark.parametrize(
    "meddling",
    [
        "UPDATE entries SET hash = 'f' WHERE id = 16",
        "UPDATE entries SET recorded_by = 'f' WHERE id = 17",
        "DELETE FROM entries WHERE id BETWEEN 16 AND 17",
        "UPDATE entries SET id = 1 << 60 WHERE id = 30",
        "UPDATE postings SET truck_key = 'unknown', points = 1 << 62",
        "INSERT INTO hand_made VALUES (0, 0)",
        "INSERT INTO hand_made VALUES (9999, 0)",
    ],
)
def test_a_broken_chain_gets_the_same_message(ledger, meddling):
    with behind_its_back(ledger) as connection:
        assert connection.execute(meddling).rowcount
    assert audited(ledger).problems


@pytest.mark.parametrize(
    ("forgery", "finding"),
    [
        ("UPDATE seats SET score = score + 1 WHERE entry_id > 24", "the score of"),
        ("UPDATE bookings SET id = id + 1000 WHERE entry_id > 24", "should be booking"),
        ("UPDATE bookings SET counts_on = day", "should count on"),
        ("UPDATE seats SET company = 'Company 0' WHERE company LIKE '%Cargo'", "another truck or"),
        ("UPDATE corrections SET replaced_booking_id = 3", "does not follow the reversal"),
        ("UPDATE seats SET latest_min = latest_min + 3000", "a second time"),
    ],
)
def test_a_job_knows_what_came_before_it(ledger, forgery, finding):
    with behind_its_back(ledger) as connection:
        assert connection.execute(forgery).rowcount
        rehash(connection)
    assert finding in audited(ledger).problems[0]


def test_a_job_knows_that_format_1_is_past(ledger, monkeypatch):
    """Here only the bookings say so, since their plan is of format 1."""
    monkeypatch.setattr(audit, "BATCH_ENTRIES", 1)
    monkeypatch.setattr(audit, "BATCHES_A_JOB", 1)
    desk = Desk(shutil.copy(Path(__file__).parents[1] / "ledgers" / "format-1.db", ledger))
    standing = days.open_day(desk, date(2026, 3, 20), desk.choices())
    days.book(desk, standing, standing.unbooked)
    with behind_its_back(ledger) as connection:
        for table in ("routes", "legs", "platoons"):
            connection.execute(
                f"DELETE FROM {table} WHERE entry_id = (SELECT max(id) FROM entries)"
            )
        rehash(connection)
    assert "its routes are missing" in audited(ledger).problems[0]


def test_the_pages_are_checked_too(ledger):
    with behind_its_back(ledger) as connection:
        connection.execute("PRAGMA writable_schema = ON")
        connection.execute("UPDATE sqlite_master SET sql = replace(sql, 'points != 0', 'true')")
    assert "points_by_truck" in audited(ledger).problems[0]


def test_damage_met_in_another_process_names_the_ledger(ledger):
    with behind_its_back(ledger) as connection:
        connection.execute("DROP TABLE legs")
    with pytest.raises(Damaged, match=r"copy\.sqlite is damaged \(no such table: legs"):
        audit.verify(Database(ledger), None, Watch(), partial(results_of, cores=2))

"""Two programs on one ledger, while one of them upgrades or restores it."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from core.errors import Refusal
from core.watch import Watch
from db import backups, database
from db.database import Database
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests.ledger_tools import busy_ledger, fleet_rows, planned, problems
from tests.races import race

FIXTURES = Path(__file__).parents[1] / "ledgers"
TRY_TO_WRITE = (
    "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"
)


def another_program_can_write(path):
    command = [sys.executable, "-S", "-c", TRY_TO_WRITE, path]
    return subprocess.run(command, capture_output=True).returncode == 0


def test_looking_at_a_ledger_keeps_the_lock_that_this_program_holds(desk):
    desk.save_terms(desk.terms())
    assert another_program_can_write(desk.path)
    with desk.database.writing():
        with Database(desk.path).reading():
            pass
        assert not another_program_can_write(desk.path)


def test_an_upgrade_that_another_program_has_finished_is_not_repeated(desk, monkeypatch):
    shutil.copy(FIXTURES / "format-1.db", desk.path)
    transaction, booked = Database.transaction, []

    def overtaken(self, begin):
        if begin != "BEGIN" and self.path == desk.path and not booked:
            booked.append(None)
            other = Desk(desk.path)
            booked[:] = accounts.book_plan(other, planned(other, fleet_rows(40)))
        return transaction(self, begin)

    monkeypatch.setattr(Database, "transaction", overtaken)
    assert set(booked) <= {each.id for each in accounts.bookings(Desk(desk.path), None)}
    assert booked
    assert len(list(desk.path.parent.glob("*-backups/format-*"))) == 1


def test_no_booking_slips_in_between_the_kept_copy_and_the_restore(desk, tmp_path, monkeypatch):
    busy_ledger(desk.path)
    backups.back_up(desk.database, tmp_path / "copy", Watch())
    plan, confirmed, replace = planned(desk, fleet_rows(40)), [], Path.replace
    monkeypatch.setattr(database, "BUSY_TIMEOUT_S", 0.01)

    def book(_=None):
        try:
            confirmed.extend(accounts.book_plan(desk, plan))
        except Refusal as refusal:
            assert "locked" in str(refusal)

    class Overtaking(Watch):
        """Books whenever the restore begins a stage, once the old ledger has been kept."""

        def stage(self, start, end):
            if list(tmp_path.glob("*-backups/replaced-*")):
                book()
            return Watch()

    monkeypatch.setattr(Path, "replace", lambda *paths: (replace(*paths), book())[0])
    backups.restore(tmp_path / "copy", desk.path, Overtaking())
    assert confirmed == []
    book()
    assert confirmed
    assert problems(desk.path) == []


def test_a_ledger_that_is_half_written_is_still_recognised(desk):
    """While another program commits, the header can count pages that the file does not have."""
    desk.save_terms(desk.terms())
    with desk.path.open("r+b") as file:
        file.seek(28)
        file.write((10_000).to_bytes(4))
    Database(desk.path)._refuse_unless_ledger()
    with closing(sqlite3.connect(desk.path)) as plain, pytest.raises(sqlite3.DatabaseError):
        plain.execute("PRAGMA application_id")


def test_a_ledger_in_a_denied_folder_is_never_taken_for_an_empty_one(desk, monkeypatch):
    """From Python 3.14 on, `Path.exists` answers False where it may not look."""
    busy_ledger(desk.path)
    stat = Path.stat

    def denied(path, **options):
        if path == desk.path:
            raise PermissionError(13, "Permission denied", str(path))
        return stat(path, **options)

    monkeypatch.setattr(Path, "stat", denied)
    monkeypatch.setattr(Path, "exists", lambda path, **_: False)
    with pytest.raises(Refusal, match="Permission denied"):
        accounts.bookings(Desk(desk.path), None)


def test_raced_upgrades_and_restores_lose_no_confirmed_booking(tmp_path):
    outcome = race(tmp_path, rounds=3)
    assert outcome.confirmed >= 6
    assert outcome.faults == []

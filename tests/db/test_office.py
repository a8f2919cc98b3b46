"""Drives that go away, long reads beside bookings, and failures after storing."""

import errno
import sqlite3
import sys
from contextlib import closing
from itertools import count
from pathlib import Path

import pytest

from core.errors import Cancelled, Refusal
from core.periods import Period
from core.watch import Watch
from db import audit, backups, database
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests.ledger_tools import behind_its_back, busy_ledger, day, fleet_rows, planned, problems

OPEN = Period(day(3), day(400))


@pytest.fixture
def busy(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "BUSY_TIMEOUT_S", 0.01)
    return busy_ledger(tmp_path / "drive" / "ledger.sqlite")


@pytest.mark.parametrize("left", ["nothing", "folder", "empty file"])
def test_a_ledger_that_has_gone_is_refused_until_it_is_back(busy, tmp_path, left):
    plan, drive = planned(busy, fleet_rows(9)), busy.path.parent
    drive.rename(tmp_path / "away")
    if left != "nothing":
        drive.mkdir()
    if left == "empty file":
        busy.path.touch()
    before = {each: each.stat().st_size for each in tmp_path.rglob("*")}
    for use in (
        busy.terms,
        lambda: accounts.book_plan(busy, plan),
        lambda: accounts.verify(busy, None, Watch()),
        lambda: backups.back_up_daily(busy.database, day(0), Watch()),
    ):
        with pytest.raises(Refusal, match=r"ledger\.sqlite was there before"):
            use()
    assert {each: each.stat().st_size for each in tmp_path.rglob("*")} == before
    drive.mkdir(exist_ok=True)
    (tmp_path / "away" / busy.path.name).replace(busy.path)
    assert accounts.book_plan(busy, plan)[0] > 1


def test_a_commit_waits_for_the_journals_removal(busy):
    with busy.database.writing() as connection:
        assert connection.exec_driver_sql("PRAGMA synchronous").scalar() == 3


def booking_meanwhile(desk):
    numbers = count(10)

    def book(_):
        number = next(numbers)
        assert number < 100, "The read does not end."
        accounts.book_plan(desk, planned(desk, fleet_rows(number, trucks=2), "score"))

    return Watch(on_progress=book)


def test_statements_let_bookings_through_and_show_one_state(busy):
    before = accounts.statements(busy, OPEN, None, Watch())
    assert accounts.statements(busy, OPEN, None, booking_meanwhile(busy)) == before
    assert accounts.settle(busy, OPEN).seal != before[0].settlement.seal


def test_the_size_of_a_step_changes_no_figure(busy, monkeypatch):
    def read():
        return (
            accounts.statements(busy, OPEN, None, Watch()),
            accounts.bookings(busy, None),
            accounts.truck_scores(busy),
            accounts.score_history(busy, ["TRK 0", "TRK 1", "TRK 2"]),
        )

    whole = read()
    monkeypatch.setattr("db.rows.KEYS_A_STEP", 1)
    monkeypatch.setattr("db.settling.POSTINGS_A_STEP", 1)
    assert read() == whole


def test_backup_and_verify_end_though_every_step_meets_a_booking(busy, tmp_path, monkeypatch):
    monkeypatch.setattr("db.copying.PAGES_A_STEP", 2)
    monkeypatch.setattr("db.copying.ENTRIES_A_STEP", 9)
    seal = backups.back_up(busy.database, tmp_path / "copy", booking_meanwhile(busy))
    assert problems(tmp_path / "copy", seal) == problems(busy.path, seal) == []
    assert Desk(tmp_path / "copy").terms() == busy.terms()


@pytest.mark.parametrize("hides_rows", [False, True])
def test_verify_checks_indexes_beside_bookings(busy, monkeypatch, hides_rows):
    monkeypatch.setattr("db.copying.PAGES_A_STEP", 2)
    if hides_rows:
        with behind_its_back(busy.path) as connection:
            sql = "CREATE INDEX postings_by_day ON postings (counts_on, company_id, money)"
            connection.execute("DROP INDEX postings_by_day")
            connection.execute(f"{sql} WHERE company_id != 1")
            connection.execute("PRAGMA writable_schema = ON")
            connection.execute(
                "UPDATE sqlite_master SET sql = ? WHERE sql LIKE ?", [sql, f"{sql}%"]
            )
    found = accounts.verify(busy, None, booking_meanwhile(busy)).problems
    assert ["postings_by_day" in each for each in found] == [True] * hides_rows


def test_cancel_interrupts_the_audits_long_queries(busy, monkeypatch):
    monkeypatch.setattr(audit, "INSTRUCTIONS_A_LOOK", 10)
    checks, check = [], audit._broken_pages
    monkeypatch.setattr(audit, "_broken_pages", lambda on: checks.append(on) or check(on))
    with pytest.raises(Cancelled):
        accounts.verify(busy, None, Watch(cancelled=lambda: bool(checks)))


def test_a_refusal_that_is_still_held_does_not_lock_out_a_restore(busy, tmp_path):
    backups.back_up(busy.database, tmp_path / "copy", Watch())
    with closing(sqlite3.connect(busy.path)) as connection, connection:
        connection.executemany("INSERT INTO companies VALUES (?, 'A', '{', '')", "abc")
    with pytest.raises(Refusal, match="damaged") as held:
        busy.register()
    backups.restore(tmp_path / "copy", busy.path, Watch())
    assert held.value
    assert "a" not in busy.register().companies


def test_a_plan_that_cannot_be_put_in_place_names_its_bookings(run, rosters, desk, monkeypatch):
    def refuse(path, target, replace=Path.replace):
        if Path(target).name == "p.csv":
            raise PermissionError(errno.EACCES, "Permission denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", refuse)
    ran = run("plan", rosters / "three-trucks.csv", "--book", "--out", desk.path.parent / "p.csv")
    assert ran.code == 1
    assert f"Booked in {desk.path} as " in ran.err
    assert "Cannot write" in ran.err


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("plan price-war.csv --book", "Booked in"),
        ("reverse 1 --reason wrong", "Booking 1 is reversed"),
        ("settle --from 2026-01-01 --to 2026-01-31 --close", "is closed"),
        ("terms --set terms.toml", "Stored the terms"),
        ("backup other", "Backed up to other"),
        ("restore copy", "Restored copy"),
    ],
)
def test_a_command_that_cannot_print_says_what_it_stored(
    run, rosters, write, tmp_path, monkeypatch, command, said
):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.chdir(tmp_path)
    write("max_wait_min = 25", "terms.toml")
    write("truck,company,ready\nX1,Alfa,08:00\n", "price-war.csv")
    run("plan", rosters / "three-trucks.csv", "--book")
    run("backup", "copy")
    with monkeypatch.context() as patch:
        patch.setattr(sys.stdout, "write", full)
        ran = run(*command.split())
    assert ran.code == 1
    assert said in ran.err

"""The ledger as a file: its faults, its backups and its formats."""

import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from core.errors import Refusal
from core.standing import Choices
from core.watch import Watch
from db import backups, database, schema
from db.faults import backup_folder
from db.tables import Base
from operator_app.desk import days
from operator_app.desk.desk import Desk
from tests.ledger_tools import behind_its_back, busy_ledger, problems

FIXTURES = Path(__file__).parents[1] / "ledgers"
OPEN_DAYS = "--from", "2026-03-05", "--to", "2026-03-31"


@pytest.fixture
def ledger(desk):
    return busy_ledger(desk.path).path


def sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def overwrite(path, offset, data):
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(data)


def foreign(path):
    path.unlink()
    sql(path, "PRAGMA journal_mode = WAL; CREATE TABLE recipes (name)")


SPOILERS = {
    "noise": (lambda path: path.write_bytes(b"not a database" * 99), "damaged"),
    "cut off": (lambda path: path.write_bytes(path.read_bytes()[:30_000]), "damaged"),
    "bad page": (lambda path: overwrite(path, 4096 * 9, b"\xff" * 4096), "damaged"),
    "foreign": (foreign, "another program"),
    "newer": (
        lambda path: sql(path, "UPDATE alembic_version SET version_num = '99'"),
        "newer release",
    ),
    # File modes do not bind root, but SQLite honours this header byte for everybody.
    "read-only": (lambda path: overwrite(path, 18, b"\x03"), "read-only"),
}


def assert_refused_and_untouched(run, path, message, *arguments):
    before = path.read_bytes()
    ran = run(*arguments)
    assert ran.code == 1
    assert message in ran.err
    assert path.read_bytes() == before


@pytest.mark.parametrize("fault", SPOILERS)
def test_a_faulty_file_gets_a_message_and_stays_as_it_was(run, rosters, ledger, fault):
    spoil, message = SPOILERS[fault]
    spoil(ledger)
    assert_refused_and_untouched(run, ledger, message, "plan", rosters / "price-war.csv", "--book")


def test_a_locked_file_gets_a_message(run, rosters, ledger, monkeypatch):
    monkeypatch.setattr(database, "BUSY_TIMEOUT_S", 0.05)
    with closing(sqlite3.connect(ledger)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert_refused_and_untouched(
            run, ledger, "locked", "plan", rosters / "price-war.csv", "--book"
        )


def test_a_full_disk_gets_a_message(run, write, ledger, monkeypatch):
    def cramped(path, connect=database.connect):
        connection = connect(path)
        connection.execute("PRAGMA max_page_count = 1")
        return connection

    monkeypatch.setattr(database, "connect", cramped)
    roster = write("truck,company,ready\n" + "".join(f"T{n},Alfa,08:00\n" for n in range(300)))
    assert_refused_and_untouched(run, ledger, "disk is full", "plan", roster, "--book")


@pytest.mark.parametrize("disaster", ["more bookings", "noise", "bad page", "gone"])
def test_a_backup_restores_to_equal_balances_and_the_same_seal(
    run, rosters, ledger, tmp_path, disaster
):
    before = run("settle", *OPEN_DAYS, "--json").json
    assert run("backup", tmp_path / "copy", "--json").json["seal"] == before["seal"]
    if disaster == "more bookings":
        run("plan", rosters / "price-war.csv", "--book")
        later_seal = run("verify", "--json").json["seal"]
    else:
        (Path.unlink if disaster == "gone" else SPOILERS[disaster][0])(ledger)
    kept = run("restore", tmp_path / "copy", "--json").json["kept"]
    assert run("settle", *OPEN_DAYS, "--json").json == before
    assert (kept is None) == (disaster == "gone")
    if disaster == "more bookings":
        assert run("verify", "--db", kept, "--json").json["seal"] == later_seal != before["seal"]


def test_a_backup_that_fails_the_audit_is_not_restored(run, ledger, tmp_path):
    copy = shutil.copy(ledger, tmp_path / "copy")
    with behind_its_back(copy) as connection:
        connection.execute("UPDATE postings SET money = 0")
    assert_refused_and_untouched(run, ledger, "fails the audit", "restore", copy)


def test_a_backup_replaces_only_an_earlier_copy(run, ledger, write, tmp_path):
    assert run("backup", tmp_path / "copy").code == run("backup", tmp_path / "copy").code == 0
    letter = write("Dear auditor", "letter.txt")
    assert_refused_and_untouched(run, letter, "not an earlier copy", "backup", letter)
    assert_refused_and_untouched(run, ledger, "the ledger itself", "backup", ledger)


def test_daily_backups_are_thinned_out(desk):
    desk.save_terms(desk.terms())
    for number in range(70):
        backups.back_up_daily(desk.database, date(2026, 1, 1) + timedelta(number), Watch())
    kept = sorted(each.stem[11:] for each in backup_folder(desk.path).iterdir())
    week_and_month_ends = ["01-31", "02-15", "02-22", "02-28", "03-01"]
    assert kept == week_and_month_ends + [f"03-{day:02}" for day in range(5, 12)]


def test_a_failed_daily_backup_is_shown_but_the_booking_stands(run, rosters, desk):
    backup_folder(desk.path).write_text("in the way")
    ran = run("plan", rosters / "price-war.csv", "--book")
    assert ran.code == 0
    assert "Today's backup failed" in ran.err


def test_the_migrations_make_the_tables_that_the_code_describes(desk):
    with desk.database.writing() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []
        for table in Base.metadata.tables.values():
            columns = connection.exec_driver_sql(
                f"SELECT name FROM pragma_table_info('{table.name}')"
            )
            assert columns.scalars().all() == table.columns.keys()


def schema_of(path):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute("SELECT name, sql FROM sqlite_master ORDER BY name").fetchall()


def with_keys_of(stored, found):
    """`found` without the keys that were added since `stored` was written."""
    if isinstance(stored, dict):
        return {key: with_keys_of(value, found[key]) for key, value in stored.items()}
    if isinstance(stored, list):
        return [with_keys_of(*pair) for pair in zip(stored, found, strict=True)]
    return found


@pytest.mark.parametrize("released", schema.FORMATS)
def test_every_released_format_opens_whole(run, desk, tmp_path, released):
    shutil.copy(FIXTURES / f"format-{released}.db", desk.path)
    expected = json.loads((FIXTURES / f"format-{released}.json").read_text())
    for command, output in expected.items():
        assert with_keys_of(output, run(*command.split(), "--json").json) == output
    opened = Desk(desk.path)
    standing = days.open_day(opened, date(2026, 3, 20), Choices("even-out"))
    assert (len(standing.waiting), len(standing.pins), len(standing.booked)) == (8, 1, 1)
    assert standing.why_out_of_date == ""
    assert opened.terms().routes == {"Kiel": 410}
    assert opened.register().companies["company1"].defaults.max_wait_min == 15
    fresh = Desk(tmp_path / "fresh")
    fresh.save_terms(fresh.terms())
    assert schema_of(desk.path) == schema_of(fresh.path)


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Installs a migration with this SQL, as a later release would."""

    def install(statement):
        scripts = shutil.copytree(schema.SCRIPTS, tmp_path / "migrations")
        (scripts / "versions" / "format_next.py").write_text(
            f"from alembic import op\nrevision = 'next'\ndown_revision = {schema.FORMATS[-1]!r}\n"
            f"def upgrade():\n    op.execute({statement!r})\n"
        )
        monkeypatch.setattr(schema, "SCRIPTS", scripts)
        monkeypatch.setattr(schema, "FORMATS", (*schema.FORMATS, "next"))

    return install


def test_an_upgrade_keeps_a_backup_of_the_old_format(ledger, next_release):
    before = schema_of(ledger)
    next_release("CREATE TABLE notes (text TEXT) STRICT")
    assert problems(ledger) == []
    assert "notes" in dict(schema_of(ledger))
    assert [schema_of(each) for each in backup_folder(ledger).glob("format-*")] == [before]


def test_an_upgrade_that_would_fail_the_audit_changes_nothing(ledger, next_release):
    before = ledger.read_bytes()
    next_release("INSERT INTO closings VALUES (1, 0, '2020-01-01', '2020-01-02')")
    with pytest.raises(Refusal, match="fails the audit"):
        Desk(ledger)
    assert ledger.read_bytes() == before

"""The chain covers every table of format 3."""

import shutil
from pathlib import Path

import pytest

from db import audit
from db.tables import ALL_PARTS, FORMAT_3_PARTS
from tests import ledger_tools
from tests.db.test_audit_jobs import audited
from tests.ledger_tools import behind_its_back, problems

LEDGER = Path(__file__).parents[1] / "ledgers" / "format-3.db"


def first_row(table):
    return f"(entry_id, position) = (SELECT entry_id, position FROM {table} ORDER BY 1, 2 LIMIT 1)"


def change(part):
    table, column = part.__tablename__, list(part.table().columns)[-1]
    changed = f"{column.name} + 1" if column.type.python_type is int else f"{column.name} || '1'"
    return f"UPDATE {table} SET {column.name} = {changed} WHERE {first_row(table)}"


def remove(part):
    return f"DELETE FROM {part.__tablename__} WHERE {first_row(part.__tablename__)}"


def insert(part):
    table = part.__tablename__
    values = ", ".join(
        "position + 1000" if column.name == "position" else column.name
        for column in part.table().columns
    )
    return f"INSERT INTO {table} SELECT {values} FROM {table} WHERE {first_row(table)}"


@pytest.mark.parametrize("forge", [change, remove, insert])
@pytest.mark.parametrize("part", FORMAT_3_PARTS)
def test_a_forged_row_is_caught_at_its_entry(tmp_path, part, forge):
    path = shutil.copy(LEDGER, tmp_path / "ledger.sqlite")
    with behind_its_back(path) as connection:
        query = f"SELECT min(entry_id) FROM {part.__tablename__}"
        (entry_id,) = connection.execute(query).fetchone()
        assert connection.execute(forge(part)).rowcount == 1
    assert f"Entry {entry_id} " in problems(path)[0]


def test_an_audit_in_jobs_follows_the_payments_wherever_a_job_ends(tmp_path, monkeypatch):
    monkeypatch.setattr(audit, "BATCH_ENTRIES", 1)
    monkeypatch.setattr(audit, "BATCHES_A_JOB", 1)
    assert audited(shutil.copy(LEDGER, tmp_path / "ledger.sqlite")).problems == []


def test_a_reversal_without_a_reason_is_caught_under_fresh_hashes(tmp_path, monkeypatch):
    monkeypatch.setattr(ledger_tools, "PARTS", ALL_PARTS)
    path = shutil.copy(LEDGER, tmp_path / "ledger.sqlite")
    with behind_its_back(path) as connection:
        connection.execute("UPDATE payment_reversals SET reason = ''")
        ledger_tools.rehash(connection)
    assert "it gives no reason" in problems(path)[0]

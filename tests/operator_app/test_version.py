"""`--version` and About name the release, and the format that its ledgers really have."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from operator_app import VERSION
from operator_app.gui import menus


@pytest.fixture
def stored_format(desk):
    desk.save_terms(desk.terms())
    with closing(sqlite3.connect(desk.path)) as ledger:
        return ledger.execute("SELECT version_num FROM alembic_version").fetchone()[0]


def test_the_command_names_both_without_loading_sqlalchemy(stored_format):
    command = [sys.executable, "-X", "importtime", "-m", "operator_app", "--version"]
    ran = subprocess.run(command, capture_output=True, text=True, check=True)
    assert ran.stdout.splitlines() == [f"Platoon Desk {VERSION}", f"Ledger format {stored_format}"]
    assert "typer" in ran.stderr
    assert "sqlalchemy" not in ran.stderr


def test_about_names_both(stored_format, desk, monkeypatch):
    told = []
    monkeypatch.setattr(menus, "tell", lambda _, *texts: told.extend(texts))
    menus.tell_about(None, desk.path)
    title, text = told
    assert title == f"Platoon Desk {VERSION}"
    assert f"Ledger format {stored_format}\n" in text

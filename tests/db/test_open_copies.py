"""Backups that another program has open, which Windows neither replaces nor deletes."""

import os
from contextlib import contextmanager
from datetime import date

import pytest

from core.errors import Refusal
from core.watch import Watch
from db import backups
from db.faults import backup_folder
from tests.ledger_tools import busy_ledger, problems


@contextmanager
def held_open(path):
    """Other systems are made to refuse as Windows does."""

    def refusing(operation):
        def attempt(*names):
            if str(path) in map(str, names):
                raise PermissionError(13, "Access is denied", str(names[0]))
            operation(*names)

        return attempt

    with path.open("rb"), pytest.MonkeyPatch.context() as patch:
        if os.name != "nt":
            patch.setattr(os, "replace", refusing(os.replace))
            patch.setattr(os, "unlink", refusing(os.unlink))
        yield


def test_a_backup_over_an_open_copy_names_that_copy_and_leaves_it_whole(desk, tmp_path):
    database, copy = busy_ledger(desk.path).database, tmp_path / "copy.sqlite"
    seal = backups.back_up(database, copy, Watch())
    with held_open(copy), pytest.raises(Refusal) as refused:
        backups.back_up(database, copy, Watch())
    assert str(refused.value).startswith(f"Cannot write {copy}: ")
    assert "Close it in any other program" in str(refused.value)
    assert not problems(copy, seal)
    assert not list(tmp_path.glob("*.part"))


def test_an_old_copy_that_is_open_waits_and_todays_backup_succeeds(desk):
    database, folder = busy_ledger(desk.path).database, backup_folder(desk.path)
    folder.mkdir(exist_ok=True)
    copies = [folder / f"daily-2026-03-{day:02}.sqlite" for day in range(2, 15)]
    for copy in copies:
        copy.touch()
    with held_open(copies[0]):
        backups.back_up_daily(database, date(2026, 3, 15), Watch())
    assert not problems(folder / "daily-2026-03-15.sqlite")
    assert [copy.exists() for copy in copies[:3]] == [True, False, False]
    backups.back_up_daily(database, date(2026, 3, 16), Watch())
    assert not copies[0].exists()

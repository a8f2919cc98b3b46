"""A path that may not be looked at is never taken for one that is missing."""

import errno
import os
from pathlib import Path

import pytest

from core.errors import Refusal
from operator_app import bundled
from operator_app.desk import keys, ledger_files
from operator_app.files.key_file import new_key, read_key, write_key
from operator_app.files.writing.launcher import write_launcher


@pytest.fixture
def deny(monkeypatch):
    """Denies a look at a path, even to root. Path's tests hide that, as from Python 3.14."""
    denied = set()

    def guarded(look):
        def guarded_look(path, *arguments, **options):
            if str(path) in denied:
                raise PermissionError(errno.EACCES, "Permission denied", str(path))
            return look(path, *arguments, **options)

        return guarded_look

    def hiding(test):
        return lambda path, **options: str(path) not in denied and test(path, **options)

    for name in ("stat", "lstat"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))
    for name in ("exists", "is_file", "is_dir", "is_symlink"):
        monkeypatch.setattr(Path, name, hiding(getattr(Path, name)))
    return lambda path: denied.add(str(path))


def test_a_denied_folder_is_not_called_missing(run, tmp_path, deny):
    (folder := tmp_path / "office").mkdir()
    deny(folder)
    ran = run("template", folder / "roster.csv")
    assert ran.code == 1
    assert "Permission denied" in ran.err
    assert "no such folder" not in ran.err


@pytest.mark.parametrize("folder", ["missing", "file", "file/below"])
def test_a_folder_that_is_not_there_is_called_missing(run, tmp_path, write, folder):
    write("", "file")
    assert "no such folder" in run("template", tmp_path / folder / "roster.csv").err


def test_a_key_that_cannot_be_looked_at_is_not_replaced_by_a_first_key(desk, deny):
    desk.save_terms(desk.terms())
    write_key(keys.key_path(desk), key := new_key([]))
    deny(keys.key_path(desk))
    assert keys.private_key(desk) == key.private


def test_a_replaced_key_is_kept_even_if_it_cannot_be_looked_at(tmp_path, deny):
    path = tmp_path / "ledger.sqlite.key"
    write_key(path, old := new_key([]))
    deny(path)
    assert read_key(write_key(path, new_key([]))) == old


def test_no_ledger_is_started_among_the_backups_of_a_denied_one(tmp_path, write, deny):
    deny(write("a ledger", "port.sqlite"))
    (folder := tmp_path / "port.sqlite-backups").mkdir()
    with pytest.raises(Refusal, match="Permission denied"):
        ledger_files.start_ledger(folder / "new.sqlite")
    assert list(folder.iterdir()) == []


def test_a_denied_ledger_is_not_started_anew(desk, deny):
    desk.save_terms(desk.terms())
    deny(desk.path)
    with pytest.raises(Refusal, match="Permission denied"):
        ledger_files.start_ledger(desk.path)


def test_a_launcher_leaves_a_denied_application_alone(tmp_path, deny):
    contents = tmp_path / "Platoon Desk.app" / "Contents"
    (contents / "MacOS").mkdir(parents=True)
    deny(contents / "MacOS" / bundled.WINDOW)
    with pytest.raises(Refusal, match="Permission denied"):
        write_launcher("darwin", Path("python"), [], tmp_path)
    assert not (contents / "Info.plist").exists()

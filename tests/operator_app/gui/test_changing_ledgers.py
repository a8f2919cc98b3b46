import sqlite3
from contextlib import closing

import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMessageBox

from operator_app.desk.backups import folder_of
from operator_app.desk.desk import window_settings_path
from operator_app.desk.ledger_files import start_ledger
from operator_app.gui.app import open_window
from operator_app.gui.setup.form import SetupForm
from operator_app.gui.setup.known_ledgers import KnownLedgers

PAIR = "truck,company,ready\nA 1,Alfa,08:00\nB 2,Boreal,08:02\n"


def settings_of(operator):
    return QSettings(str(operator.folder / "window.ini"), QSettings.Format.IniFormat)


def start(operator, path):
    operator.file = path
    operator.expect(SetupForm, lambda form: form.reject())
    operator.menu("New ledger…")


def refusal_of(operator, entry, path=None):
    operator.file = path
    operator.menu(entry)
    return operator.messages.pop()


def test_the_window_changes_ledgers_in_place(operator, desk, tmp_path):
    window, other = operator.window, tmp_path / "R&D.sqlite"
    operator.import_text(PAIR)
    operator.menu("Try the sample")
    start(operator, tmp_path / "R&D")
    assert window.windowTitle() == "R&D.sqlite – Platoon Desk"
    assert not (window.practice.isVisible() or operator.session.roster.rows)
    assert KnownLedgers(settings_of(operator)).last_chosen == other
    assert str(other) in refusal_of(operator, "About Platoon Desk")
    window.backup.look()
    operator.settle()
    assert [each.name for each in folder_of(other).iterdir()] == ["daily-2026-03-02.sqlite"]
    backup = folder_of(other) / "daily-2026-03-02.sqlite"
    assert "holds the backups" in refusal_of(operator, "Open ledger…", backup)
    operator.menu(str(desk.path))
    assert len(operator.session.roster.rows) == 2
    other.unlink()
    assert "is missing" in refusal_of(operator, str(other).replace("&", "&&"))
    assert not other.exists()


def test_a_file_that_will_not_do_is_left_alone_and_the_ledger_stays(operator, desk, write):
    operator.import_text(PAIR)
    foreign = write("", "foreign.sqlite")
    with closing(sqlite3.connect(foreign)) as connection:
        connection.execute("CREATE TABLE other (a)")
    for path, reason in {
        foreign: "another program's",
        write("words", "text.sqlite"): "not a Platoon Desk ledger",
        write("", "empty.sqlite"): "missing or empty",
        write(desk.path.read_bytes()[:5000], "cut.sqlite"): "damaged",
    }.items():
        before = path.read_bytes()
        assert reason in refusal_of(operator, "Open ledger…", path)
        assert "exists already" in refusal_of(operator, "New ledger…", path)
        assert path.read_bytes() == before
    assert operator.session.desk.path == desk.path
    assert KnownLedgers(settings_of(operator)).last_chosen is None


@pytest.mark.parametrize("unsaved", [True, False])
def test_a_ledger_that_is_away_is_left_only_with_its_work_stored(operator, desk, tmp_path, unsaved):
    operator.import_text(PAIR)
    away, other = desk.path.rename(tmp_path / "away"), tmp_path / "other.sqlite"
    operator.session.look_for_ledger()
    if unsaved:
        operator.load(operator.session.roster.rows[:1])
        assert "not stored" in refusal_of(operator, "New ledger…", other)
        assert not other.exists()
        away.rename(desk.path)
    start(operator, other)
    assert not operator.window.ledger_away.isVisible()
    if unsaved:
        operator.menu(str(desk.path))
        assert len(operator.session.roster.rows) == 1


def test_another_ledger_can_be_opened_when_the_last_is_missing(operator, tmp_path):
    settings, gone = settings_of(operator), tmp_path / "gone.sqlite"
    KnownLedgers(settings).note_open(gone)
    operator.file = start_ledger(tmp_path / "other.sqlite").path
    operator.expect(QMessageBox, lambda box: operator.button("Open another ledger…", box).click())
    window = open_window(gone, settings)
    assert window.session.desk.path == KnownLedgers(settings).last_chosen == operator.file
    window.close()


def test_a_start_opens_the_last_chosen_ledger_unless_one_is_named(run, qapp, tmp_path, monkeypatch):
    opened = []
    for name, stand_in in {
        "operator_app.cli.main.why_no_display": lambda: "",
        "operator_app.cli.main.missing_libraries": lambda **_: [],
        "operator_app.gui.app.QApplication": lambda _: qapp,
        "operator_app.gui.app.open_window": lambda path, _: opened.append(path.name),
        "signal.signal": lambda *_: None,
        "sys.excepthook": None,
    }.items():
        monkeypatch.setattr(name, stand_in)
    settings = QSettings(str(window_settings_path()), QSettings.Format.IniFormat)
    KnownLedgers(settings).note_chosen(tmp_path / "last.sqlite")
    run()
    monkeypatch.delenv("PLATOON_DESK_DB")
    run("--db", tmp_path / "named.sqlite")
    run()
    assert opened == ["ledger.sqlite", "named.sqlite", "last.sqlite"]

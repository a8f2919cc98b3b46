"""The window while the ledger's drive is away."""

import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMessageBox

from core.day import Roster
from operator_app.desk import days
from operator_app.desk.desk import Desk, ledger_key, window_settings_path
from operator_app.gui.app import open_window
from tests.ledger_tools import day, fleet_rows

ROWS = tuple(fleet_rows(0))


@pytest.fixture
def away(operator, desk, tmp_path):
    operator.session.edit("adding", Roster(ROWS[:3]))
    operator.settle()
    return desk.path.rename(tmp_path / "away")


def test_work_is_kept_and_stored_when_the_ledger_is_back(operator, desk, away):
    session = operator.session
    session.edit("adding", Roster(ROWS))
    session.plan()
    operator.settle()
    assert str(desk.path) in operator.window.ledger_away.label.text()
    assert not desk.path.exists()
    operator.expect(QMessageBox, lambda box: box.reject())
    assert not operator.window.close()
    away.rename(desk.path)
    session.look_for_ledger()
    operator.settle()
    stored = days.open_day(desk, day(0), session.standing.choices)
    assert (stored.day.roster.rows, stored.why_out_of_date) == (ROWS, "")
    assert stored.day.plan_token == session.standing.day.plan_token != ""
    assert not operator.window.ledger_away.isVisible()


def test_undo_brings_back_work_that_met_another_version(operator, desk, away):
    session, other = operator.session, Desk(away)
    session.edit("adding", Roster(ROWS))
    days.save_roster(other, days.open_day(other, day(0), other.choices()), Roster(ROWS[:1]))
    away.rename(desk.path)
    session.look_for_ledger()
    assert session.roster.rows == ROWS[:1]
    session.undo()
    operator.settle()
    assert days.open_day(desk, day(0), desk.choices()).day.roster.rows == ROWS


@pytest.mark.parametrize("choice", ["Try again", "Start a new ledger…"])
def test_the_next_start_asks_for_the_ledger(operator, desk, away, tmp_path, choice):
    def answer(box):
        if choice == "Try again":
            away.rename(desk.path)
        operator.button(choice, box).click()

    operator.expect(QMessageBox, answer)
    if choice != "Try again":
        operator.expect(QMessageBox, lambda box: box.defaultButton().click())
    settings = QSettings(str(tmp_path / "window.ini"), QSettings.Format.IniFormat)
    window = open_window(desk.path, settings)
    assert len(window.session.roster.rows) == (3 if choice == "Try again" else 0)
    window.close()


def test_commands_refuse_a_missing_ledger_that_the_window_had_open(run, rosters, desk):
    settings = QSettings(str(window_settings_path()), QSettings.Format.IniFormat)
    settings.setValue(ledger_key(desk.path), True)
    settings.sync()
    assert "was there before" in run("plan", rosters / "three-trucks.csv", "--book").err
    assert not desk.path.exists()

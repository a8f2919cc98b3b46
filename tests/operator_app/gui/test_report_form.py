"""File › Report."""

from datetime import date

import pytest

from operator_app.gui.report import form as report_form
from operator_app.gui.report.form import ReportForm
from operator_app.gui.session import Session
from tests.payment_tools import MARCH_DAYS, close_march


@pytest.fixture
def form(qtbot, qapp, run, desk):
    close_march(lambda *arguments: run(*arguments, "--db", desk.path))
    shown = ReportForm(None, Session(desk, qapp), MARCH_DAYS)
    qtbot.addWidget(shown)
    qtbot.waitUntil(lambda: shown.outcome is not None)
    return shown


def test_it_shows_the_range_and_saves_it(form, tmp_path, monkeypatch):
    companies = form.tables["By company"].rows.table
    assert [row[0] for row in companies.rows] == ["Alfa", "Boreal", "Cirrus", "Delta"]
    monkeypatch.setattr(report_form, "file_to_save", lambda *_: tmp_path / "report.pdf")
    form.ok_button.click()
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


def test_no_figures_stand_beside_another_range(form, qtbot):
    form.first.day = date(2026, 4, 1)
    assert "Swap the dates" in form.headline.text()
    assert not form.ok_button.isEnabled()
    assert not form.tables["By company"].rows.table.rows
    form.last.day = date(2026, 4, 30)
    form.runner.cancel()
    assert form.outcome is None
    form.refresh()
    qtbot.waitUntil(lambda: form.outcome is not None)
    assert form.outcome.period.first == date(2026, 4, 1)

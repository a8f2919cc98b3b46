"""Writing every company's files in the window, and checking them there."""

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QMessageBox

from core.watch import Watch
from operator_app.desk import accounts, keys
from operator_app.desk.desk import Desk
from operator_app.files.writing.signed_statement import signed_statement_bytes
from operator_app.gui.checking.form import CheckForm
from operator_app.gui.ledger.statements import StatementsForm
from operator_app.gui.setup.form import SetupForm
from operator_app.reports.check_report import in_fours
from tests.operator_app.files.test_exports import pages_of
from tests.road_bookings import road_plan
from tests.signed_statements import KEY, MARCH

STEMS = [f"Statement {MARCH} Company {number}" for number in (1, 2)]


def booked(desk, *, close=True):
    accounts.book_plan(desk, road_plan(desk, 0, "even-out"))
    return accounts.settle(desk, MARCH, close=close)


def form_for(operator, settlement):
    operator.file = operator.folder / "out"
    operator.file.mkdir(exist_ok=True)
    return StatementsForm(operator.window, operator.session, settlement, [])


def files_in(folder):
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file())


def named(*suffixes):
    return [f"{stem}/{stem}{suffix}" for stem in STEMS for suffix in suffixes]


def drop(widget, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    pressed = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    widget.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *pressed))


def test_each_company_gets_a_folder_that_passes_the_check(operator, desk, run):
    form = form_for(operator, booked(desk))
    form.accept()
    assert files_in(operator.file) == named(".json", ".pdf", ".xlsx")
    fingerprint = keys.fingerprint(desk)
    assert run("check", *operator.file.rglob("*.json"), "--key", fingerprint).code == 0
    paper = next(operator.file.rglob("*.pdf"))
    assert in_fours(fingerprint) in pages_of(paper)[0]
    paper.write_text("kept")
    asked = []
    operator.expect(QMessageBox, lambda box: asked.append(box.text()))
    form.accept()
    assert asked[0].startswith("Replace 6 files?")
    assert paper.read_text() == "kept"


def test_missing_details_are_named_first_for_the_chosen_company(operator, desk):
    form = form_for(operator, booked(desk, close=False))
    assert "Company 2 has no address" in form.notes.toPlainText()
    form.company.setCurrentText("Company 1")
    assert "Company 1 has no address" in form.notes.toPlainText()
    assert "Company 2 has no address" not in form.notes.toPlainText()


def test_an_open_period_gives_drafts_and_no_signed_file(operator, desk):
    form_for(operator, booked(desk, close=False)).accept()
    assert files_in(operator.file) == named(".pdf", ".xlsx")


def test_without_the_key_the_papers_are_written_and_it_says_so(operator, desk):
    settlement = booked(desk)
    keys.private_key(desk)
    keys.key_path(desk).unlink()
    form_for(operator, settlement).accept()
    assert files_in(operator.file) == named(".pdf", ".xlsx")
    assert "No signed files were written" in operator.messages.pop()


def test_a_failure_midway_lists_what_was_written(operator, desk):
    form = form_for(operator, booked(desk))
    (operator.file / STEMS[1]).write_text("in the way")
    form.accept()
    assert "Cannot make the folder" in form.fault.text()
    heading, *listed = form.notes.toPlainText().replace("\\", "/").splitlines()
    assert "3 of 6 files" in heading
    assert sorted([*listed, STEMS[1]]) == sorted(files_in(operator.file))


@pytest.fixture
def signed(tmp_path):
    terminal = Desk(tmp_path / "terminal.sqlite")
    booked(terminal)
    (statement,) = accounts.statements(terminal, MARCH, "Company 1", Watch())
    (path := tmp_path / "march.json").write_bytes(signed_statement_bytes(statement, KEY))
    return path


def test_a_dropped_statement_is_checked_and_no_ledger_is_made(operator, desk, signed):
    seen = []

    def check(form):
        def look():
            operator.settle(form)
            seen.append(f"{form.headline.text()} {form.findings.toPlainText()}")

        look()
        for fingerprint in ("0" * 32, "12"):
            form.fingerprint.setText(fingerprint)
            assert form.headline.text() == "Not checked yet."
            form.ok_button.click()
            look()
        form.fingerprint.clear()
        (changed := signed.with_name("changed.json")).write_text(
            signed.read_text().replace("Company 2", "Company 3")
        )
        drop(form, changed)
        look()
        seen.append("done")

    operator.expect(CheckForm, check)
    drop(operator.window, signed)
    operator.qtbot.waitUntil(lambda: not operator._expected)
    operator.settle()
    passed, other_key, short_key, changed, _ = seen
    assert passed.startswith("The statement passes")
    assert "Anyone can sign" in passed
    assert other_key.startswith("The check failed")
    assert "32 digits" in short_key
    assert changed.startswith("The check failed, with 1 problem. changed.json: ")
    assert not desk.path.exists()


def test_the_first_start_leads_straight_to_checking(operator, desk):
    operator.expect(
        SetupForm, lambda f: operator.button("I only want to check a statement…", f).click()
    )
    operator.expect(CheckForm, lambda form: None)
    operator.window.ledgers.offer_setup()
    operator.qtbot.waitUntil(lambda: not operator._expected)
    operator.expect(CheckForm, lambda form: None)
    operator.menu("Check statements…")
    assert not desk.path.exists()

"""The changing day."""

import csv
import sys
import threading
from datetime import date, timedelta

import pypdf
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QMessageBox, QSplitter

from core.errors import Refusal
from core.models import MODELS
from operator_app.desk import days
from operator_app.gui.dialogs import TextForm
from operator_app.gui.ledger.statements import StatementsForm
from operator_app.gui.mishaps import Mishaps
from operator_app.gui.plan.actions import DelayForm
from operator_app.gui.plan.booking import BookingForm
from operator_app.gui.plan.handouts import PrintForm
from tests.window_tools import column_of

FERRIES = """Plate;Haulier;Departure
A;Alfa;8:00
B;Boreal;8:02
D;Alfa;9:00
E;Boreal;9:01
F;Cirrus;9:01
G;Alfa;10:00
H;Cirrus;10:00
"""


@pytest.fixture
def three(operator, rosters):
    operator.import_file(rosters / "three-trucks.csv")
    operator.plan()
    return operator


def test_a_whole_shift(operator, tmp_path):
    operator.import_text(FERRIES)
    operator.focus()
    operator.press("Add truck")
    operator.type("C\tcir\t804\n\x1b")
    assert column_of(operator.page.roster.table, "Company")[-1] == "Cirrus"

    operator.plan()
    assert operator.platoons == {"A B C": "08:04", "D E F": "09:01", "G H": "10:00"}
    operator.click_on_timeline("B")
    assert operator.read_payment("B") == "−35.00"
    assert "Pays −35.00 (105.00 − 0.00) ÷ 3 Net 50.00" in operator.details
    assert operator.page.roster.table.selected_keys() == [*operator.session.selection]
    assert operator.page.payments.by_truck.selected_keys() == [*operator.session.selection]

    operator.expect(BookingForm)
    operator.press("Book…")
    operator.select("D", "E", "F")
    operator.expect(DelayForm, lambda form: (form.minutes.setValue(59), form.ok_button.click()))
    operator.press("Delay…")
    operator.select("F")
    operator.press("No-show")
    operator.select("G")
    operator.press("Pin platoon")

    operator.plan("Score system")
    # Unpinned, G and H would now have joined D and E.
    assert operator.platoons == {"A B C": "08:04", "D E": "10:00", "G H": "10:00"}
    assert sorted(column_of(operator.page.payments.changes, "Truck")) == ["D", "E", "F"]
    assert "09:01 → 10:00" in column_of(operator.page.payments.changes, "Leaves")
    statuses = ["booked", "booked", "", "", "no-show", "pinned", "pinned", "booked"]
    assert column_of(operator.page.roster.table, "Status") == statuses
    operator.expect(BookingForm, lambda form: (form.everything.click(), form.ok_button.click()))
    operator.press("Book…")

    operator.restart()
    assert operator.page.headline.verdict.text() == "✓ Everything is booked."
    operator.menu("Scores")
    scores = column_of(operator.window.scores_page.by_truck, "Score")
    assert sorted(scores) == [*["0.000000"] * 5, "0.500000", "−0.500000"]
    operator.menu("Ledger")
    ledger = operator.window.ledger_page
    assert sorted(column_of(ledger.bookings, "Paid")) == ["0.00", "52.50", "70.00"]

    ledger.bookings.selectRow(column_of(ledger.bookings, "Paid").index("52.50"))
    operator.expect(
        TextForm, lambda form: (form.line.setText("never left"), form.ok_button.click())
    )
    operator.press("Reverse…")
    assert "reversed: never left" in column_of(ledger.bookings, "Status")
    assert column_of(ledger.settlement.balances, "Balance SEK") == ["+70.00", "−35.00", "−35.00"]

    operator.file = tmp_path
    operator.expect(StatementsForm, lambda f: (f.format.setCurrentText("CSV"), f.ok_button.click()))
    operator.press("Statements…")
    alfa, *others = sorted(tmp_path.glob("Statement*.csv"))
    lines = csv.DictReader(alfa.read_text("utf-8-sig").splitlines())
    assert next(line for line in lines if line["Booking"] == "Total")["Payment"] == "70.00"
    assert len(others) == 2

    operator.expect(TextForm)
    operator.press("Verify…")
    assert operator.messages.pop().startswith("The ledger is sound")


def test_an_edit_puts_the_plan_out_of_date_and_undo_brings_it_back(three):
    three.edit("B", "Ready", "8:03")
    assert three.page.headline.stale.isVisible()
    assert not three.page.book_button.isEnabled()
    standing = three.session.standing
    with pytest.raises(Refusal, match="out of date"):
        days.book(three.session.desk, standing, standing.unbooked)
    three.menu("Undo change of ready")
    assert three.page.book_button.isEnabled()
    three.menu("Redo change of ready")
    three.restart()
    assert column_of(three.page.roster.table, "Ready") == ["08:00", "08:03", "08:04"]
    assert not three.page.book_button.isEnabled()


def test_no_two_actions_share_a_shortcut(operator):
    actions = operator.window.findChildren(QAction)
    keys = [key.toString() for each in actions for key in each.shortcuts() if not key.isEmpty()]
    assert len(keys) == len(set(keys)) > 20


def test_a_shortcut_acts_on_a_cell_that_is_still_being_typed_in(three):
    three.edit("B", "Ready", "8:03", enter="")
    three.menu("Plan departures")
    assert column_of(three.page.payments.by_truck, "Wait min") == ["4", "1", "0"]


def test_undo_and_from_now_outlast_a_look_at_another_day(three):
    three.press("From now")
    three.select("A")
    three.press("Remove")
    three.press("›")
    three.press("‹")
    three.menu("Undo removal")
    assert len(three.session.roster.rows) == 3
    assert three.page.from_now.isChecked()


def test_a_time_after_midnight_is_edited_on_its_own_day(operator):
    operator.import_text("truck,company,ready\nA,X,23:58\nB,X,24:01\n")
    operator.edit("B", "Ready", "0:03")
    assert column_of(operator.page.roster.table, "Ready") == ["23:58", "2026-03-03 00:03"]


def test_platoons_that_stay_keep_their_numbers(operator):
    operator.import_text(FERRIES)
    operator.plan()
    operator.select("G")
    operator.expect(BookingForm)
    operator.press("Book…")
    operator.select("A")
    operator.press("No-show")
    operator.select("B")
    operator.press("Remove")
    operator.plan()
    operator.restart()
    assert column_of(operator.page.payments.by_truck, "Platoon") == [*["P2"] * 3, "P3", "P3"]
    operator.import_text("truck,company,ready\nY,X,7:00\nZ,X,7:00\n")
    operator.plan()
    assert column_of(operator.page.payments.by_truck, "Platoon")[::3] == ["P4", "P2", "P3"]


def test_a_bad_value_is_explained_and_stays_in_its_editor(three):
    three.edit("B", "Ready", "8:75")
    assert three.page.roster.fault.text().startswith('Ready "8:75" is not a time')
    assert three.page.roster.table.editor.text() == "8:75"
    three.type("\x1b")
    assert three.page.book_button.isEnabled()


def test_a_routes_distance_is_edited_for_all_its_trucks(three):
    three.edit("B", "Distance km", "400")
    assert column_of(three.page.roster.table, "Distance km") == ["400"] * 3


def test_twenty_trucks_need_no_mouse(operator):
    operator.focus()
    operator.menu("Add truck")
    operator.type("T0\tAlfa\t8:00\tKiel\n" + "".join(f"T{n}\n" for n in range(1, 20)) + "t-3\n")
    assert column_of(operator.page.roster.table, "Destination") == ["Kiel"] * 20
    assert "the two waits overlap" in operator.page.roster.entry.hint.text()


def test_a_truck_sent_alone_stays_out_of_platoons(three):
    three.select("C")
    three.press("Send alone")
    three.plan()
    assert three.platoons == {"A B": "08:02", "C": "08:04"}


def test_a_day_with_everything_pinned(three):
    three.select("A")
    three.press("Pin platoon")
    before = three.session.standing.departures[0].seats
    for model in MODELS.values():
        three.plan(model.title)
        assert [each.seats for each in three.session.standing.departures] == [before]
        assert three.page.book_button.isEnabled()
    three.edit("B", "Ready", "8:01")
    assert column_of(three.page.roster.table, "Ready")[1] == "08:01"
    assert not three.session.standing.pins


def test_from_now_minutes_already_waited_cost_nothing(three):
    three.clock += timedelta(minutes=25)
    three.press("From now")
    three.plan()
    assert three.platoons == {"A B C": "08:20"}
    assert column_of(three.page.payments.by_truck, "Net") == ["70.00"] * 3
    three.expect(BookingForm)
    three.press("Book…")
    assert len(three.session.standing.booking_of) == 3


def test_one_truck_and_then_an_empty_day(operator):
    operator.import_text("truck,company,ready\nA,Alfa,8:00\n")
    operator.plan()
    assert operator.read_payment("A") == "alone"
    operator.press("›")
    assert operator.page.welcome.title.text() == "No trucks yet for Tuesday 3 March 2026"
    assert not any(operator.button(text).isEnabled() for text in ("Book…", "Print…", "Export…"))
    operator.press("Today")
    assert operator.platoons == {"A": "08:00"}
    operator.select("A")
    operator.press("Remove")
    operator.plan()
    assert operator.page.welcome.isVisible()


@pytest.fixture
def solving(three, monkeypatch):
    """A solver that only Cancel can stop is at work."""
    began, threads = threading.Event(), []

    def endless(task, watch):
        threads.append(threading.current_thread())
        began.set()
        while True:
            watch.report(0.4)

    monkeypatch.setattr(MODELS["score"], "solve", endless)
    three.page.picker.setCurrentText("Score system")
    three.page.plan_button.click()
    three.qtbot.waitUntil(lambda: began.is_set() and three.window.progress.bar.value() > 0)
    return threads[0]


def test_cancel_stops_the_solver_and_keeps_the_old_plan(three, solving):
    three.press("Cancel")
    solving.join(30)
    assert not solving.is_alive()
    assert three.session.standing.plan.model == "even-out"
    assert not three.window.progress.isVisible()


def test_closing_in_mid_solve_leaves_no_thread_and_loses_nothing(three, solving):
    three.restart()
    assert not solving.is_alive()
    assert three.platoons == {"A B C": "08:04"}


def test_stale_scores_are_refused_with_an_offer_to_plan_again(three, run, write):
    three.plan("Score system")
    earlier = write("truck,company,ready\nC,Cirrus,2026-03-01 8:00\nZ,Alfa,2026-03-01 8:00\n")
    assert run("plan", earlier, "--model", "score", "--book").code == 0
    three.expect(BookingForm)
    three.expect(QMessageBox, lambda box: box.defaultButton().click())
    three.press("Book…")
    assert not three.session.standing.booked
    three.expect(BookingForm)
    three.press("Book…")
    assert three.session.standing.booked


def test_the_board_is_printed_and_the_slips_saved(three, tmp_path, monkeypatch):
    def to_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        return 1

    monkeypatch.setattr(QPrintDialog, "exec", to_file)
    three.expect(PrintForm)
    three.press("Print…")
    assert "Leads" in pypdf.PdfReader(tmp_path / "printed.pdf").pages[0].extract_text()
    three.file = tmp_path / "slips.pdf"
    three.expect(PrintForm, lambda form: (form.all_slips.click(), form.pdf_button.click()))
    three.press("Print…")
    assert pypdf.PdfReader(three.file).pages[0].extract_text().count("08:04") == 3


def test_the_theme_the_layout_and_the_day_are_remembered(three):
    three.menu("Dark")
    panes = three.window.findChild(QSplitter, "plan columns")
    panes.setSizes([500, 500, 340])
    sizes = panes.sizes()
    three.clock += timedelta(days=1)
    three.restart()
    assert three.window.findChild(QSplitter, "plan columns").sizes() == sizes
    assert three.window.palette().base().color().lightness() < 128
    assert three.page.day.day == date(2026, 3, 2)


def test_a_backup_is_made_and_restored_from_the_menu(three, tmp_path):
    three.file = tmp_path / "copy.sqlite"
    three.menu("Back up the ledger…")
    assert three.messages.pop().startswith("Backed up")
    three.expect(BookingForm)
    three.press("Book…")
    three.expect(QMessageBox, lambda box: box.defaultButton().click())
    three.menu("Restore a backup…")
    assert three.messages.pop().startswith("Restored")
    assert len(three.session.standing.waiting) == 3


def test_a_failed_daily_backup_is_shown(three, desk):
    desk.path.with_name(f"{desk.path.name}-backups").write_text("in the way")
    three.window.backup.look()
    three.settle()
    assert three.window.backup.label.text().startswith("Today's backup failed")


def test_an_unexpected_error_goes_to_the_log_and_a_dialog(three, tmp_path, monkeypatch):
    mishaps = Mishaps(tmp_path / "errors.log")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "excepthook", mishaps.report)
        QTimer.singleShot(0, lambda: 1 / 0)
        three.qtbot.waitUntil(lambda: bool(three.messages))
    assert str(tmp_path / "errors.log") in three.messages.pop()
    assert "ZeroDivisionError" in (tmp_path / "errors.log").read_text()
    assert three.platoons == {"A B C": "08:04"}

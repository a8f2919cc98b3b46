"""Slips that stay true, and a driver at the hatch."""

import pypdf
import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest

from core.watch import Watch
from operator_app.desk import accounts
from operator_app.gui.plan.booking import BookingForm
from operator_app.gui.plan.handouts import PrintForm
from operator_app.gui.plan.hatch import HatchForm
from tests.ledger_tools import fleet_rows, planned
from tests.window_tools import column_of

LIST = """truck,company,ready
AAA 111,Alfa,8:00
BBB 222,Boreal,8:00
CCC 333,Cirrus,8:00
DDD 441,Alfa,9:00
EEE 442,Boreal,9:00
"""


@pytest.fixture
def gate(operator, tmp_path):
    operator.import_text(LIST)
    operator.plan()
    operator.file = tmp_path / "slips.pdf"
    return operator


@pytest.fixture
def printed(gate):
    gate.expect(PrintForm, lambda form: (form.all_slips.click(), form.pdf_button.click()))
    gate.press("Print…")
    return gate


def move_second_platoon(operator, time):
    for truck in ("DDD 441", "EEE 442"):
        operator.edit(truck, "Ready", time)
    operator.plan()


def listed(operator, title="Truck"):
    table = operator.page.payments.changes
    return sorted(column_of(table, title)) if table.rows.order else []


def at_hatch(operator, typed, then=lambda form: None):
    seen = []

    def read(form):
        then(form)
        seen.extend(each.text() for each in (form.truck, form.headline, form.place))
        QTest.keyClick(form.line, Qt.Key.Key_Escape)
        assert not form.isVisible()

    operator.expect(HatchForm, read)
    QTest.keyClicks(operator.page.hatch, typed)
    QTest.keyClick(operator.page.hatch, Qt.Key.Key_Return)
    operator.settle()
    return seen


def test_changes_are_from_the_slip_until_a_new_one_is_printed(printed):
    move_second_platoon(printed, "9:30")
    move_second_platoon(printed, "9:45")
    printed.restart()
    assert listed(printed, "Platoon") == ["P2"] * 2
    assert listed(printed, "Leaves") == ["09:00 → 09:45"] * 2
    assert printed.page.changes.count.text() == "! 2 drivers must be told"

    def save(form):
        assert form.changed_slips.isChecked()
        assert form.changed_slips.text() == "Only the 2 changed slips"
        form.pdf_button.click()

    printed.expect(PrintForm, save)
    printed.press("Print…")
    text = pypdf.PdfReader(printed.file).pages[0].extract_text()
    assert (text.count("09:45"), text.count("AAA")) == (2, 0)
    assert listed(printed) == []


def test_a_no_shows_partners_must_be_told_until_it_is_undone(printed):
    printed.select("AAA 111")
    printed.press("No-show")
    printed.plan()
    assert listed(printed) == ["BBB 222", "CCC 333"]
    assert listed(printed, "Platoon") == ["P1", "P1"]
    printed.select("BBB 222")
    printed.press("Mark told")
    assert listed(printed) == ["CCC 333"]
    printed.menu("Undo no-show")
    printed.plan()
    assert listed(printed) == ["BBB 222"]


@pytest.mark.parametrize("answer", [0, 1])
def test_a_cancelled_or_failed_print_records_nothing(gate, monkeypatch, tmp_path, answer):
    def choose(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "no folder" / "slips.pdf"))
        return answer

    monkeypatch.setattr(QPrintDialog, "exec", choose)
    gate.expect(PrintForm, lambda form: (form.all_slips.click(), form.ok_button.click()))
    gate.press("Print…")
    day = gate.session.standing.day
    assert (day.told, day.numbers.handed_out) == ({}, False)
    move_second_platoon(gate, "9:30")
    assert listed(gate, "Platoon") == ["P2 → P3"] * 2


def test_an_adopted_plan_goes_on_after_a_command_that_the_window_has_not_seen(gate, desk):
    for truck in ("DDD 441", "EEE 442"):
        gate.edit(truck, "Ready", "9:30")
    standing = gate.session.standing
    plan = standing.plan_again(None, Watch())
    (booking_id,) = accounts.book_plan(desk, planned(desk, fleet_rows(0, span_min=0)))
    accounts.reverse(desk, booking_id, "never left")
    gate.session.adopt(standing, plan)
    assert [each.number for each in gate.session.standing.departures] == [1, 4]


def test_the_hatch_answers_or_says_why_not(gate):
    first, second, _ = (trip.truck for trip in gate.session.standing.departures[0].trips)
    answer = at_hatch(gate, f" {second[2]}-{second[4]}".lower())
    assert answer[1:] == ["Leave 08:00 · P1", f"Place 2 of 3, behind {first}"]
    assert gate.session.standing.day.numbers.handed_out

    def pick(form):
        QTest.keyClick(form.line, Qt.Key.Key_Down)
        QTest.keyClick(form.line, Qt.Key.Key_Return)

    assert at_hatch(gate, "44", pick)[:2] == ["EEE 442 · Boreal", "Leave 09:00 · P2"]
    assert at_hatch(gate, "zz")[1] == "No such truck"
    gate.select("AAA 111")
    gate.expect(BookingForm)
    gate.press("Book…")
    gate.select("DDD 441")
    gate.press("No-show")
    gate.import_text("truck,company,ready\nFFF 555,Alfa,10:00\n")
    assert [at_hatch(gate, typed)[1] for typed in ("aaa", "ddd", "eee", "fff")] == [
        "Has left 08:00 · P1",
        "Marked as a no-show",
        "The plan is out of date",
        "Not planned yet",
    ]
    gate.menu("Ledger")
    assert column_of(gate.window.ledger_page.bookings, "Platoon") == ["P1"]


def test_the_hatch_marks_a_driver_told_or_prints_the_slip(printed, monkeypatch, tmp_path):
    def to_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "one.pdf"))
        return 1

    monkeypatch.setattr(QPrintDialog, "exec", to_file)
    move_second_platoon(printed, "9:30")
    at_hatch(printed, "ddd", lambda form: form.told_button.click())
    assert listed(printed) == ["EEE 442"]
    at_hatch(printed, "eee", lambda form: form.print_button.click())
    assert listed(printed) == []
    assert pypdf.PdfReader(tmp_path / "one.pdf").pages[0].extract_text().count("09:30") == 1


def test_a_large_days_changes_are_all_listed(operator):
    pairs = [(f"A {n}", f"B {n}", f"{8 + n // 30}:{n % 30 * 2:02}", n) for n in range(260)]
    lines = (f"{truck},Alfa,{ready},Town {n},200" for *two, ready, n in pairs for truck in two)
    operator.import_text("truck,company,ready,destination,distance_km\n" + "\n".join(lines))
    operator.plan("Even out")
    # Every follower paid its leader, and now none does.
    operator.plan("Cooperative")
    listed = column_of(operator.page.payments.changes, "Truck")
    assert sorted(listed) == sorted(truck for *two, _, _ in pairs for truck in two)

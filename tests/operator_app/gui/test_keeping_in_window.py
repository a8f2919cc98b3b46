"""Printed platoons, and trucks of the gate, in the Plan view."""

from PySide6.QtWidgets import QMessageBox

from core.roster import Row
from operator_app.desk.gate.checking_in import walk_in
from operator_app.gui.plan.booking import BookingForm
from operator_app.gui.plan.handouts import PrintForm
from tests.fleets import EIGHT
from tests.gate_tools import book_all, check_in, work_the_gate
from tests.operator_app.gui.test_telling import at_hatch
from tests.window_tools import column_of

PAIR = [Row(1, "AAA 111", "Alfa", EIGHT), Row(2, "BBB 222", "Boreal", EIGHT)]
THIRD = Row(3, "CCC 333", "Cirrus", EIGHT)


def statuses(operator):
    return column_of(operator.page.roster.table, "Status")


def come_back_to_plan(operator):
    operator.menu("Ledger")
    operator.menu("Plan")


def test_a_walk_in_leaves_the_slips_true_until_the_operator_plans_afresh(operator, tmp_path):
    operator.load(PAIR)
    operator.plan()
    operator.file = tmp_path / "slips.pdf"
    operator.expect(PrintForm, lambda form: (form.all_slips.click(), form.pdf_button.click()))
    operator.press("Print…")
    operator.load([*PAIR, THIRD])
    operator.plan()
    operator.restart()
    page = operator.page
    assert statuses(operator) == ["kept", "kept", ""]
    assert page.headline.verdict.text().startswith("✓ Among the 1 free truck: ")
    assert page.afresh.label.text().endswith("would gain 105.00 SEK and void 2 slips.")

    operator.expect(QMessageBox, lambda box: box.defaultButton().click())
    operator.press("Plan all afresh…")
    assert set(operator.platoons) == {"AAA 111 BBB 222", "CCC 333"}
    operator.expect(QMessageBox, lambda box: operator.button("Plan afresh", box).click())
    operator.press("Plan all afresh…")
    assert list(operator.platoons) == ["AAA 111 BBB 222 CCC 333"]
    assert page.changes.count.text() == "! 2 drivers must be told"
    assert not page.afresh.isVisible()


def test_a_truck_at_the_gate_is_shown_so_and_the_others_can_be_booked(operator, desk):
    operator.load([*PAIR, THIRD])
    operator.plan()
    check_in(desk, "CCC 333", EIGHT)
    walk_in(desk, Row(0, "WWW 999", "Alfa", EIGHT), EIGHT)
    come_back_to_plan(operator)
    operator.plan()
    assert statuses(operator) == ["", "", "at the gate"]
    assert at_hatch(operator, "ccc")[1:] == ["At the gate", "Wait, until 08:10 at the latest"]
    assert at_hatch(operator, "www")[:2] == ["WWW 999 · Alfa", "At the gate"]
    operator.select("AAA 111")
    operator.expect(BookingForm)
    operator.press("Book…")
    assert statuses(operator) == ["booked", "booked", "at the gate"]
    assert operator.page.headline.verdict.text() == ""


def test_a_truck_that_waited_in_vain_shows_its_loss(operator, desk):
    operator.load([PAIR[0], Row(2, "BBB 222", "Boreal", EIGHT + 5)])
    (call,) = work_the_gate([desk], PAIR, {1: EIGHT + 2})
    come_back_to_plan(operator)
    assert at_hatch(operator, "aaa")[1].startswith("Called 08:")
    book_all(desk)
    come_back_to_plan(operator)
    operator.select("AAA 111")
    waited_min = call.departure.time_min - EIGHT - 2
    assert call.departure.net < 0
    assert f"Waits {waited_min} min" in operator.details
    assert f"Net −{-call.departure.net / 100:.2f}" in operator.details
    assert "Listed for 08:00, checked in at 08:02" in operator.details

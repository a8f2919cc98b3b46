"""Correcting, merging and reversing through the widgets."""

from PySide6.QtCore import Qt

from operator_app.desk import days
from operator_app.gui.dialogs import TextForm
from operator_app.gui.ledger.amending import CorrectForm, MergeForm
from tests.amending_tools import rows_of
from tests.ledger_tools import problems
from tests.window_tools import column_of


def book_all(operator):
    session = operator.session
    session.after_booking(days.book(session.desk, session.standing, session.standing.unbooked))
    operator.settle()


def test_merge_then_correct_then_reverse_everything(operator, desk):
    def merge(form):
        form.company.setCurrentText("Alfa Frkt")
        form.into.setCurrentText("Alfa")
        assert "Alfa Frkt will count on the account of Alfa" in form.outcome.text()
        form.ok_button.click()

    def leave_the_leader(form):
        form.trucks.item(0).setCheckState(Qt.CheckState.Checked)
        assert column_of(form.table, "Payment") == ["+52.50", "−52.50"]
        form.reason.setText("flat tyre")
        form.ok_button.click()

    operator.load(rows_of("ABC"))
    operator.plan()
    operator.select("A")
    operator.menu("Pin platoon")
    operator.menu("Ledger")
    operator.expect(MergeForm, merge)
    operator.press("Merge companies…")
    assert len(operator.session.standing.pins) == 1
    operator.menu("Plan")
    operator.plan()
    book_all(operator)

    operator.select("B")
    operator.expect(CorrectForm, leave_the_leader)
    operator.menu("Correct booking…")
    assert [trip.truck for trip in operator.session.standing.waiting.values()] == ["A"]
    assert "its booking was corrected" in operator.details
    operator.select("A")
    assert "corrected" not in operator.details
    operator.plan()
    assert set(operator.platoons) == {"A", "B C"}
    assert [each.number for each in operator.session.standing.departures if each.number] == [1]
    book_all(operator)

    operator.menu("Ledger")
    ledger = operator.window.ledger_page
    assert column_of(ledger.settlement.balances, "Company") == ["Alfa", "Beta"]
    assert "corrected, replaces booking 1" in column_of(ledger.bookings, "Status")
    ledger.bookings.selectAll()
    operator.expect(TextForm, lambda form: (form.line.setText("wrong"), form.ok_button.click()))
    operator.press("Reverse…")
    operator.settle()
    assert all("reversed" in each for each in column_of(ledger.bookings, "Status"))
    assert problems(desk.path) == []

"""What cannot be undone shows its consequences, and Enter never does it."""

from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QMessageBox, QPlainTextEdit

from core.periods import Period
from core.roster import Row
from operator_app.desk import accounts, keys
from operator_app.gui.dialogs import Form, confirm
from operator_app.gui.plan.booking import BookingForm
from operator_app.gui.plan.handouts import PrintForm
from tests.amending_tools import READY_MIN, book, rows_of
from tests.ledger_tools import planned
from tests.window_tools import column_of

DAY = date(2026, 3, 2)


def press_enter(dialog):
    for key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
        QTest.keyClick(dialog.focusWidget() or dialog, key)


def text_of(dialog):
    if isinstance(dialog, QMessageBox):
        return dialog.text()
    return dialog.findChild(QPlainTextEdit).toPlainText()


def test_enter_declines_a_question(operator):
    operator.expect(QMessageBox, press_enter)
    assert not confirm(operator.window, "Replace it?", "It exists already.", "Replace")


def test_enter_does_not_replace_the_key(operator, desk):
    def replace_key(form):
        operator.expect(QMessageBox, press_enter)
        form.replace_button.click()

    book(desk, "AB")
    keys.private_key(desk)
    before = keys.fingerprint(desk)
    operator.expect(Form, replace_key)
    operator.menu("Signing key…")
    assert keys.fingerprint(desk) == before


@pytest.mark.parametrize("button", ["Close period…", "Merge companies…", "Reverse…", "Correct…"])
def test_enter_adds_nothing_to_the_ledger(operator, desk, button):
    def fill_in(form):
        if button == "Merge companies…":
            form.company.setCurrentText("Alfa Frkt")
            form.into.setCurrentText("Alfa")
        elif button == "Reverse…":
            form.line.setText("never left")
        elif button == "Correct…":
            form.trucks.item(0).setCheckState(Qt.CheckState.Checked)
            form.reason.setText("flat tyre")
        press_enter(form)

    book(desk, "ABC")
    operator.session.after_ledger_change()
    seal = accounts.settle(desk, Period(DAY, DAY)).seal
    operator.menu("Ledger")
    operator.window.ledger_page.bookings.selectAll()
    operator.expect(QDialog, fill_in)
    operator.press(button)
    assert accounts.settle(desk, Period(DAY, DAY)).seal == seal


def test_closing_names_unbooked_days_and_every_payee_without_an_iban(operator, desk):
    rows = [
        Row(n, f"T {n}", f"Company {n:02}", READY_MIN + 30 * ((n - 1) // 2)) for n in range(1, 25)
    ]
    accounts.book_plan(desk, planned(desk, rows))
    payees = {each.payee for each in accounts.settle(desk, Period(DAY, DAY)).transfers}
    operator.session.go_to(date(2026, 3, 3))
    operator.load(rows_of("AB", day_number=1))
    operator.plan()
    operator.menu("Ledger")
    seen = []
    operator.expect(QDialog, lambda dialog: seen.append(text_of(dialog)))
    operator.press("Close period…")
    (text,) = seen
    assert "Tuesday 3 March 2026: 2 trucks planned" in text
    assert len(payees) == 12
    for payee in payees:
        assert 0 < text.find(f"{payee} is owed 52.50 SEK") < text.find("has no address")
    assert all(f"{row.company} has no address" in text for row in rows)


def test_merging_shows_both_accounts_and_their_sum(operator, desk):
    def look(form):
        form.company.setCurrentText("Alfa Frkt")
        form.into.setCurrentText("Alfa")
        assert column_of(form.accounts, "Company") == ["Alfa Frkt", "Alfa", "Once merged"]
        assert column_of(form.accounts, "Booked trips") == ["1", "2", "3"]
        assert column_of(form.accounts, "Waiting trucks") == ["1", "0", "1"]
        shown = [text.replace("−", "-") for text in column_of(form.accounts, "Balance SEK")]
        own = [balances["Alfa Frkt"], balances["Alfa"]]
        assert [int(text.replace(".", "")) for text in shown] == [*own, sum(own)]

    book(desk, "ABC")
    accounts.settle(desk, Period(DAY, DAY), close=True)
    book(desk, "ABC", day_number=1)
    book(desk, "AB", day_number=2)
    accounts.reverse(desk, book(desk, "AC", day_number=3)[0], "never left")
    balances = accounts.settle(desk, Period(date(2026, 3, 3), date(2026, 3, 31))).balances
    operator.load([replace(rows_of("C")[0], truck="NEW")])
    operator.menu("Ledger")
    operator.expect(Form, look)
    operator.press("Merge companies…")


def booking_caution(operator, then=lambda form: None):
    seen = []
    operator.expect(BookingForm, lambda form: (seen.append(form.caution.label.text()), then(form)))
    operator.press("Book…")
    return seen[0]


def test_booking_warns_of_the_chosen_drivers_who_have_not_been_told(operator, tmp_path):
    header = "truck,company,ready\n"
    operator.import_text(header + "A,Alfa,7:00\nB,Beta,7:00\nC,Alfa,7:30\nD,Beta,7:30\n")
    operator.plan()
    assert "No board or slip has been printed" in booking_caution(operator)
    operator.file = tmp_path / "slips.pdf"
    operator.expect(PrintForm, lambda form: (form.all_slips.click(), form.pdf_button.click()))
    operator.press("Print…")
    assert booking_caution(operator) == ""

    operator.import_text(header + "E,Delta,7:32\n")
    operator.plan()
    operator.expect(QMessageBox, lambda box: operator.button("Plan afresh", box).click())
    operator.press("Plan all afresh…")
    assert booking_caution(operator, press_enter).splitlines() == [
        "Not told of a change: 2 drivers (C, D).",
        "Given no slip: 1 driver (E).",
    ]
    assert not operator.session.standing.booked
    operator.select("A")
    assert booking_caution(operator, press_enter) == ""
    assert len(operator.session.standing.booked) == 1

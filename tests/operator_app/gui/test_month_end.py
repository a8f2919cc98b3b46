"""The month's end, worked through the window's own widgets."""

from dataclasses import replace
from datetime import date, datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from core.errors import Refusal
from core.gate.state import Call, Gate
from core.watch import Watch
from db.gate.state import save_gate
from operator_app.desk import backups, details, keys
from operator_app.desk.closing import readiness
from operator_app.desk.desk import Desk
from operator_app.desk.month_end import notes
from operator_app.desk.payments import recording
from operator_app.gui.editors.companies import CompaniesForm
from operator_app.gui.editors.terms import TermsForm
from operator_app.gui.ledger.amending import MergeForm, ReversalForm
from operator_app.gui.ledger.closing import ClosingForm
from operator_app.gui.ledger.statements import StatementsForm
from operator_app.gui.month_end.bank import OutcomeForm, QuestionForm
from operator_app.gui.month_end.payment_forms import PaidForm, WriteOffForm
from operator_app.gui.setup.form import SetupForm
from tests.payment_tools import APRIL_DAYS, EXAMPLE, MARCH_DAYS, book_two_months, close_march
from tests.window_tools import column_of

POLISH = [f"Przedsiębiorstwo Transportowe {name} Sp. z o.o." for name in ("Kowalski", "Nowak")]


def open_on(operator, day):
    """Starts the window on this day, and opens the month's end from the menu."""
    operator.clock = datetime.fromisoformat(f"{day} 09:00+02:00")
    operator.restart()
    operator.menu("Month's end")
    return operator.window.tabs.month_end


def state_of(page, key):
    return page.steps.lines[list(page.panels).index(key)].text()


def step(page, key):
    page.open_step(key)
    return page.panels[key]


def rows_of(table, *titles):
    return list(zip(*(column_of(table, title) for title in titles), strict=True))


def select(table, title, text):
    table.selectRow(column_of(table, title).index(text))


def press_in_box(text):
    return lambda box: next(each for each in box.buttons() if each.text() == text).click()


def typing(field, text):
    def answer(form):
        getattr(form, field).setText(text)
        form.ok_button.click()

    return answer


def book(run, write, *companies):
    lines = (f"T{n},{name},2026-03-02 08:00,Kiel" for n, name in enumerate(companies))
    roster = write("\n".join(["truck,company,ready,destination", *lines]))
    assert run("plan", roster, "--book").code == 0


@pytest.fixture
def march_closed(operator, run):
    operator.clock = datetime.fromisoformat("2026-04-01 09:00+02:00")
    close_march(run)
    page = open_on(operator, "2026-04-10")
    assert page.payments.month.period == MARCH_DAYS
    return page


def test_two_months_give_the_examples_table(operator, run, desk, tmp_path):
    book_two_months(run)
    page = open_on(operator, "2026-04-05")
    assert page.payments.month.period == MARCH_DAYS

    step(page, "verify")
    operator.press("Verify")
    assert state_of(page, "verify").startswith("Sound on 2026-04-05")
    closing = step(page, "close")
    operator.expect(ClosingForm)
    operator.press("Close period…")
    assert column_of(closing.table, "Transfer") == ["+262.50", "−262.50", "0.00", "0.00"]
    assert keys.fingerprint(desk) in page.key_news.label.text()

    assert state_of(page, "keep") == "Copy the key and back up the ledger"
    safe = operator.file = tmp_path / "safe"
    safe.mkdir()
    operator.press("Copy the key…")
    assert (safe / "ledger.sqlite.key").read_bytes() == keys.key_path(desk).read_bytes()
    operator.file = safe / "march.sqlite"
    operator.press("Back up the ledger…")
    assert operator.messages.pop().startswith("Backed up")
    assert state_of(page, "keep") == "The key is copied, and the ledger backed up"

    step(page, "statements")
    operator.file = safe
    operator.expect(StatementsForm)
    operator.press("Statements…")
    assert len(list(safe.rglob("*.json"))) == 4
    assert state_of(page, "statements") == "Written on 2026-04-05"

    step(page, "bank")
    assert state_of(page, "bank") == "1 payout to order"
    operator.file = safe / "payouts.xml"
    operator.expect(OutcomeForm)
    operator.press("Write the bank file…")
    assert b">262.50<" in operator.file.read_bytes()
    assert state_of(page, "bank") == "Every open payout has been in a file"

    payments = step(page, "payments")
    alfa = dict(rows_of(payments.table, "To", "Reference"))["Alfa"]
    operator.file = tmp_path / "bank.csv"
    operator.file.write_text(f"Date;Amount;Text\n2026-04-05;-262.50;{alfa}\n2026-04-05;9.00;Rent\n")
    unmatched = []
    operator.expect(OutcomeForm, lambda form: unmatched.extend(column_of(form.table, "Text")))
    operator.press("Import a bank file…")
    assert unmatched == ["Rent"]
    select(payments.table, "From", "Boreal")
    operator.expect(PaidForm, typing("amount", "200"))
    operator.press("Paid…")
    assert rows_of(payments.table, "From", "Open SEK") == [("Boreal", "62.50")]
    carried = rows_of(payments.carried, "Company", "Carried SEK")
    assert carried == [("Cirrus", "+26.25"), ("Delta", "−26.25")]

    operator.clock = datetime.fromisoformat("2026-05-07 09:00+02:00")
    operator.press("›")
    assert rows_of(page.panels["overdue"].table, "From", "Days late") == [("Boreal", "2")]
    step(page, "close")
    operator.expect(ClosingForm)
    operator.press("Close period…")
    assert rows_of(closing.table, "Company", "Balance SEK", "Brought forward", "Transfer") == [
        ("Alfa", "+52.50", "0.00", "+52.50"),
        ("Boreal", "−52.50", "−62.50", "−115.00"),
        ("Cirrus", "+26.25", "+26.25", "+52.50"),
        ("Delta", "−26.25", "−26.25", "−52.50"),
    ]
    assert not page.key_news.isVisible()
    assert state_of(page, "keep") == "Back up the ledger"
    assert run("verify").code == 0


def test_closing_warns_of_a_payout_that_is_ordered_but_not_recorded(
    operator, march_closed, tmp_path
):
    step(march_closed, "bank")
    operator.file = tmp_path / "payouts.xml"
    operator.expect(OutcomeForm)
    operator.press("Write the bank file…")
    operator.press("›")
    assert state_of(march_closed, "close") == "First record 1 ordered payout as paid"
    step(march_closed, "close")
    seen = []
    operator.expect(ClosingForm, lambda form: seen.append(form.undone.toPlainText()))
    operator.press("Close period…")
    assert "• Alfa: 262.50 SEK" in seen[0]


def test_a_bank_table_with_unclear_dates_is_asked_about(operator, march_closed, tmp_path):
    def day_first(form):
        form.answer.setCurrentText("Day first")
        form.ok_button.click()

    payments = step(march_closed, "payments")
    boreal = dict(rows_of(payments.table, "From", "Reference"))["Boreal"]
    operator.file = tmp_path / "bank.csv"
    operator.file.write_text(f"Date;Amount;Text\n03/04/2026;262.50;{boreal}\n")
    operator.expect(QuestionForm, day_first)
    operator.expect(OutcomeForm)
    operator.press("Import a bank file…")
    assert rows_of(payments.recorded, "Day", "From") == [("2026-04-03", "Boreal")]


def test_a_write_off_shows_its_loss_ignores_enter_and_can_be_reversed(operator, march_closed, desk):
    def give_up(form):
        assert "The terminal loses 262.50 SEK" in form.consequence.text()
        form.reason.setText("Bankrupt")
        QTest.keyClick(form.reason, Qt.Key.Key_Return)
        assert not recording.owed(desk).payments
        form.ok_button.click()

    payments = step(march_closed, "payments")
    select(payments.table, "From", "Boreal")
    operator.expect(WriteOffForm, give_up)
    operator.press("Write off…")
    assert recording.owed(desk).running.written_off == 26250
    payments.tabs.setCurrentWidget(payments.recorded)
    payments.recorded.selectRow(0)
    operator.expect(ReversalForm, typing("line", "It paid after all"))
    operator.press("Reverse…")
    assert "Boreal" in column_of(payments.table, "From")
    assert not payments.reverse_button.isEnabled()


def test_a_bad_amount_or_one_that_another_window_recorded_is_refused(operator, march_closed, desk):
    def answer(form):
        for text in ("lots", "0", "-5", "1.005"):
            typing("amount", text)(form)
            assert form.fault.text().startswith("Amount:")
        recording.pay(Desk(desk.path), payments.selected_transfer().transfer.reference)
        typing("amount", "262.50")(form)
        assert "changed meanwhile" in form.fault.text()

    payments = step(march_closed, "payments")
    select(payments.table, "From", "Boreal")
    operator.expect(PaidForm, answer)
    operator.press("Paid…")
    assert len(recording.owed(desk).payments) == 1
    assert column_of(payments.table, "To") == ["Alfa"]


def test_mended_details_are_reissued_and_must_be_written_again(
    operator, march_closed, desk, tmp_path
):
    def mend(form):
        form.details.fill_in(0, {"address": "Kajen 1", "vat": "SE123456789701"})
        form.ok_button.click()

    step(march_closed, "statements")
    operator.file = tmp_path
    operator.expect(StatementsForm)
    operator.press("Statements…")
    step(march_closed, "details")
    operator.expect(CompaniesForm, mend)
    operator.press("Companies' details…")
    assert column_of(step(march_closed, "statements").table, "To reissue") == ["Alfa"]
    operator.expect(QMessageBox, press_in_box("Reissue"))
    operator.press("Reissue…")
    assert state_of(march_closed, "statements") == "4 statements to write"
    assert not any("Alfa" in line for line in details.missing_details(desk, MARCH_DAYS))


def test_it_follows_a_restore_and_another_ledger(operator, run, desk, tmp_path):
    book_two_months(run)
    backups.back_up(desk, tmp_path / "before.sqlite", Watch())
    page = open_on(operator, "2026-04-05")
    step(page, "close")
    operator.expect(ClosingForm)
    operator.press("Close period…")
    operator.file = tmp_path / "before.sqlite"
    operator.expect(QMessageBox, press_in_box("Restore"))
    operator.menu("Restore a backup…")
    assert operator.messages.pop().startswith("Restored")
    assert state_of(page, "close").startswith("Open")
    assert column_of(page.payments.table, "From") == []
    operator.session.use_desk(Desk(tmp_path / "other.sqlite"))
    operator.settle()
    assert state_of(page, "close") == "Nothing is booked in these days"
    assert not (tmp_path / "other.sqlite").exists()


def test_duplicates_are_merged_or_told_apart(operator, run, write, desk):
    book(run, write, "Boreal Trans", "Cirrus Cargo")
    known = details.companies(desk)
    desk.save_companies([replace(each, name=f"{each.name} AB") for each in known], {})
    page = open_on(operator, "2026-03-31")
    pairs = step(page, "duplicates").table
    assert column_of(pairs, "Company") == ["Boreal Trans AB", "Cirrus Cargo AB"]
    operator.expect(MergeForm)
    operator.press("Merge…")
    operator.press("They are two companies")
    assert state_of(page, "duplicates") == "No names look alike"
    names = [each.name for each in details.companies(desk)]
    assert names == ["Boreal Trans", "Cirrus Cargo", "Cirrus Cargo AB"]


def test_an_unbooked_day_opens_in_the_plan_view(operator):
    operator.import_file(EXAMPLE / "march.csv")
    operator.menu("Ledger")
    operator.press("Month's end")
    page = operator.window.tabs.month_end
    assert state_of(page, "bookings").startswith("Not booked: trucks on")
    operator.press("Open the day")
    assert operator.window.tabs.currentWidget() is operator.page


def test_a_call_at_the_gate_counts_as_unbooked_in_its_own_month(operator, desk):
    operator.import_file(EXAMPLE / "march.csv")
    operator.plan()
    call = Call(1, operator.session.standing.departures[0], (), desk.terms(), 0, 0)
    with desk.database.writing() as connection:
        save_gate(connection, Gate(calls=(call,), last_id=1))
    assert readiness(desk, MARCH_DAYS, Watch()).unbooked_calls == {date(2026, 3, 2): 1}
    assert readiness(desk, APRIL_DAYS, Watch()).unbooked_calls == {}
    operator.menu("Month's end")
    assert state_of(operator.window.tabs.month_end, "bookings").endswith("1 call at the gate")
    with desk.database.writing() as connection:
        save_gate(connection, Gate())
    operator.menu("Plan")
    operator.menu("Month's end")
    assert "gate" not in state_of(operator.window.tabs.month_end, "bookings")


def test_a_copy_of_the_key_never_displaces_another_ledgers(run, desk, tmp_path):
    close_march(run)
    other = Desk(tmp_path / "other" / desk.path.name)
    other.save_terms(desk.terms())
    keys.replace_key(other)
    before = keys.key_path(other).read_bytes()
    with pytest.raises(Refusal, match="another ledger's key"):
        notes.copy_key(desk, other.path.parent)
    assert keys.key_path(other).read_bytes() == before


def test_the_gates_tab_can_appear_after_the_months_end(operator):
    tabs = operator.window.tabs
    operator.menu("Month's end")
    operator.menu("Gate")
    assert [tabs.tabText(index) for index in (5, 6)] == ["Gate", "Month's end"]
    operator.menu("Month's end")
    operator.restart()
    assert operator.window.tabs.currentWidget() is operator.window.ledger_page


def test_long_names_are_whole_in_the_settlement_panel(operator, run, write):
    assert run("terms", "--set", EXAMPLE / "terms.toml").code == 0
    book(run, write, *POLISH)
    operator.restart()
    operator.menu("Ledger")
    table = operator.window.ledger_page.settlement.balances
    assert column_of(table, "Company") == POLISH
    assert table.horizontalScrollBar().maximum() == 0
    for row in range(2):
        assert table.rowHeight(row) >= table.sizeHintForRow(row) >= 2 * table.fontMetrics().height()


def test_a_range_of_two_closings_is_explained_and_offers_no_statements(operator, march_closed, run):
    assert run("settle", "--from", "2026-04-01", "--to", "2026-04-03", "--close").code == 0
    operator.menu("Ledger")
    ledger = operator.window.ledger_page
    ledger.show_month(MARCH_DAYS.first)
    ledger.last.day = MARCH_DAYS.last.replace(month=4, day=3)
    operator.settle()
    assert "billed in 2026-03-01 to 2026-03-31" in ledger.settlement.state.text()
    assert not ledger.settlement.statements_button.isEnabled()
    operator.press("Month's end")
    assert state_of(march_closed, "statements") == "Choose the days of one closing"


def test_settling_through_the_terminal_is_off_until_it_is_chosen(operator, desk):
    def choose(form):
        form.through_terminal.click()
        form.lines["min_transfer"].setText("50")
        form.lines["terminal_iban"].setText("SE45 5000")
        form.ok_button.click()
        assert form.fault.text().startswith("The terminal's IBAN:")
        form.lines["terminal_iban"].setText("SE45 5000 0000 0583 9825 7466")
        form.ok_button.click()

    operator.expect(SetupForm)
    operator.window.ledgers.set_up.trigger()
    assert not desk.terms().settle_through_terminal
    operator.expect(TermsForm, choose)
    operator.menu("Terms…")
    terms = desk.terms()
    assert (terms.settle_through_terminal, terms.min_transfer) == (True, 50)
    assert terms.terminal_iban == "SE4550000000058398257466"
    operator.menu("Month's end")
    assert state_of(operator.window.tabs.month_end, "details") == "The terminal has no name, no BIC"

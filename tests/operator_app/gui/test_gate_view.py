"""The Gate view, worked through its real widgets."""

import threading
from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtWidgets import QMessageBox

from core.errors import Refusal
from core.gate.replay import replay
from core.roster import Row
from core.watch import Watch
from operator_app.desk import accounts, backups
from operator_app.desk.desk import Desk
from operator_app.desk.gate import calling, checking_in
from operator_app.desk.gate.looking import look
from operator_app.desk.gate.scanning import readable_plate
from operator_app.gui.editors.terms import TermsForm
from operator_app.gui.gate.slips import CallSlipsForm
from tests.fleets import EIGHT, terms_with
from tests.gate_days import Pattern, gate_day
from tests.gate_tools import book_all, check_in, gate_of, list_trucks
from tests.gate_window_tools import Clerk
from tests.ledger_tools import problems

TERMS = terms_with(arrives_early_min=0, arrives_late_min=2, lanes=("North",))
PLATES = "ABC 123", "ABD 124", "XYZ 789"
ROWS = [
    Row(number, plate, "Alfa Frakt", EIGHT, "Oslo", sailing="M/S Tern")
    for number, plate in enumerate(PLATES, 1)
]


@pytest.fixture(autouse=True)
def _quick_timers(monkeypatch):
    monkeypatch.setattr("operator_app.gui.gate.lookout.LOOK_MS", 50)
    monkeypatch.setattr("operator_app.gui.gate.watching.POLL_MS", 50)


def at_gate(operator, desk, terms=TERMS, rows=ROWS):
    list_trucks(desk, terms, rows)
    operator.session.use_desk(operator.session.desk)
    clerk = Clerk(operator)
    clerk.set_clock(EIGHT, -30)
    clerk.open_gate()
    return clerk


@pytest.fixture
def clerk(desk, request):
    # With a ledger in place, the window starts without planning the sample.
    desk.save_terms(TERMS)
    return at_gate(request.getfixturevalue("operator"), desk)


def pressing(text):
    return lambda box: next(each for each in box.buttons() if each.text() == text).click()


def facts(departure):
    seats = [(s.trip.truck, s.trip.ready_min, s.saving, s.payment) for s in departure.seats]
    return departure.time_min, seats


def test_a_ferry_with_a_kill_in_the_middle_is_called_as_replay_calls_it(operator, desk):
    day = gate_day(Pattern(24, 1, 0, 9), seed=3)
    clerk = at_gate(operator, desk, day.terms, day.rows)
    seen = {}
    for minute in range(EIGHT, EIGHT + 21):
        clerk.set_clock(minute, -20)
        clerk.scan(*(row.truck for row in day.rows if day.check_in_min[row.id] == minute))
        if minute == EIGHT + 4:
            before = clerk.gate
            assert before.waiting
            clerk.kill_and_start()
            # Nobody opens the Gate, and the Plan view is showing.
            clerk.until(lambda: operator.window.tabs.built_gate)
            clerk.until(lambda: clerk.page.work.standing)
            assert clerk.gate == before
            assert operator.page.isVisible()
        clerk.wait_for(minute)
        for call, text in zip(clerk.gate.calls, clerk.read("called"), strict=True):
            assert seen.setdefault(call.id, call.departure) == call.departure
            assert ", ".join(trip.truck for trip in call.departure.trips) in text
        clerk.open_gate()
        if minute % 3 == 0:
            clerk.key("F9")
    clerk.key("F9")
    replayed = [
        facts(each) for each in replay(day.listed, day.check_in_min, day.terms, "even-out", 0)
    ]
    assert [facts(each) for each in seen.values()] == replayed
    assert [facts(each.departure) for each in accounts.bookings(desk, None)] == replayed
    assert len(operator.session.standing.booking_of) == 24
    assert clerk.read("expected") == ["No sailing · 24 of 24\nAll have come."]
    assert problems(desk.path) == []


def test_the_lists_say_who_waits_why_and_who_is_overdue(clerk):
    clerk.scan("c12")
    assert "Checked in: ABC 123 · Alfa Frakt · Oslo" in clerk.page.check_in.answer.text()
    clerk.wait_for(EIGHT)
    assert clerk.read("waiting") == [
        "ABC 123 · Oslo · 0 min, until 08:10\n2 for Oslo are still to come."
    ]
    clerk.wait_for(EIGHT + 3)
    assert clerk.read("expected")[0] == "M/S Tern · 1 of 3\n2 overdue"
    assert len(clerk.read("expected")) == 3


def test_several_matches_are_never_guessed_and_hold_up_no_scan(clerk):
    clerk.scan("AB", "", "xyz-789")
    assert clerk.waiting == ["XYZ 789"]
    clerk.key("Return")
    assert clerk.waiting == ["XYZ 789"]
    for key in ("Down", "Down", "Return"):
        clerk.key(key)
    assert clerk.waiting == ["XYZ 789", "ABD 124"]
    assert not clerk.page.check_in.isVisible()


def test_scans_during_a_decision_keep_their_minute(clerk, monkeypatch):
    deciding, may_end, decide = threading.Event(), threading.Event(), calling.calls_at

    def slowly(*arguments):
        deciding.set()
        assert may_end.wait(30)
        return decide(*arguments)

    monkeypatch.setattr(calling, "calls_at", slowly)
    clerk.scan("ABC 123")
    clerk.set_clock(EIGHT, 1)
    clerk.until(deciding.is_set)
    clerk.burst("ABD 124", "XYZ 789")
    clerk.set_clock(EIGHT + 4)
    may_end.set()
    clerk.wait_for(EIGHT + 4)
    assert sorted(each.minute - EIGHT for each in clerk.gate.check_ins) == [0, 1, 1]


def test_a_walk_in_is_completed_and_a_scan_into_its_line_is_still_checked_in(clerk, operator):
    clerk.scan("new 001", "ABC 123")
    operator.type("\t")
    clerk.scan("XYZ 789")
    assert clerk.waiting == ["ABC 123", "XYZ 789"]
    operator.type("al\tos\n")
    row = clerk.gate.waiting[-1].row
    assert (row.truck, row.company, row.destination) == ("NEW 001", "Alfa Frakt", "Oslo")
    assert clerk.page.check_in.line.hasFocus()
    clerk.scan("new001")
    assert "checked in already" in clerk.page.check_in.refusals.label.text()


def test_a_walk_ins_company_that_looks_like_a_known_one_is_asked_about(clerk, operator):
    clerk.scan("NEW 001")
    operator.type("\t\n")
    assert "Company" in clerk.page.check_in.answer.text()
    operator.expect(QMessageBox, pressing("Same company"))
    operator.type("Alfa Frakt AB\n")
    assert clerk.gate.waiting[0].row.company == "Alfa Frakt"


@pytest.mark.parametrize("typed", ["A?C 1?3", "NoRead", "--", "7" * 80])
def test_what_a_scanner_could_not_read_is_no_plate(typed):
    with pytest.raises(Refusal, match="cannot be read as a plate"):
        readable_plate(typed)


def test_refusals_outlast_the_next_scan(clerk):
    clerk.scan("ABC 123", "ABC 123", "AB? 124", "XYZ 789")
    refusals = clerk.page.check_in.refusals
    assert clerk.waiting == ["ABC 123", "XYZ 789"]
    assert "ABC 123 is checked in already, since 08:00" in refusals.label.text()
    assert "“AB? 124” cannot be read as a plate" in refusals.label.text()
    clerk.key("Escape")
    assert not refusals.isVisible()


def test_undo_right_after_enter_undoes_that_truck_and_no_other(clerk):
    clerk.scan("ABC 123")
    clerk.burst("XYZ 789")
    clerk.key("F8")
    clerk.until(lambda: "XYZ 789 is no longer" in clerk.page.check_in.answer.text())
    clerk.key("F8")
    assert clerk.waiting == ["ABC 123"]


def test_send_now_withdraw_and_left_by_keyboard(clerk, operator, desk):
    clerk.scan("ABC 123")
    clerk.key("Shift+F7")
    assert clerk.read("called") == ["Alone · ABC 123\nCalled 08:00 · Oslo"]
    clerk.key("F6")

    def scan_then_withdraw(box):
        clerk.burst("XYZ 789", into=box.defaultButton())
        assert box.isVisible()
        pressing("Withdraw")(box)

    operator.expect(QMessageBox, scan_then_withdraw)
    clerk.key("Shift+F6")
    assert clerk.waiting == ["ABC 123", "XYZ 789"]
    operator.focus()
    clerk.key("F7")
    clerk.scan("ABD 124")
    clerk.wait_for(EIGHT)
    assert clerk.read("called")[0].startswith("Lane North · P1 · ")
    assert len(clerk.page.drivers_screen.called) == 3
    clerk.key("F6")
    clerk.key("Shift+F9")
    assert clerk.read("called") == []
    operator.menu("Ledger")
    assert operator.window.ledger_page.bookings.rows.order == [0]


def test_a_truck_that_is_back_for_another_trip_is_a_walk_in(clerk, operator):
    clerk.scan("ABC 123")
    clerk.key("Shift+F7")
    clerk.key("F9")
    clerk.scan("ABC 123")
    assert "left at 08:00" in clerk.page.check_in.refusals.label.text()
    clerk.wait_for(EIGHT + 300)
    clerk.scan("ABC 123")
    operator.type("\tOslo\n")
    assert [(each.day, each.row.company) for each in clerk.gate.waiting] == [(None, "Alfa Frakt")]


def test_a_check_in_by_another_window_is_called_though_the_gate_was_never_opened(operator, desk):
    list_trucks(desk, TERMS, ROWS)
    check_in(desk, "ABC 123", EIGHT)
    clerk = Clerk(operator)
    clerk.set_clock(EIGHT + 10)
    clerk.until(lambda: gate_of(desk).calls)
    clerk.until(lambda: clerk.read("called"))
    assert operator.page.isVisible()
    book_all(desk)
    clerk.until(lambda: not clerk.read("called"))


def test_scans_are_held_while_the_ledger_is_away(clerk, operator, desk):
    away = desk.path.rename(desk.path.with_name("away"))
    clerk.scan("ABC 123", "XYZ 789")
    clerk.until(lambda: "ABC 123, XYZ 789" in clerk.page.trouble.label.text())
    operator.expect(QMessageBox, pressing("Cancel"))
    assert not operator.window.close()
    operator.settle()
    clerk.set_clock(EIGHT + 2)
    away.rename(desk.path)
    operator.session.look_for_ledger()
    clerk.wait_for(EIGHT + 2)
    assert [each.minute for each in clerk.gate.check_ins] == [EIGHT, EIGHT]
    assert not clerk.page.trouble.isVisible()


def test_closing_stores_the_scans_that_are_under_way(clerk, operator, desk):
    clerk.burst(*PLATES)
    operator.restart()
    assert len(gate_of(desk).waiting) == 3
    assert clerk.page.isVisible()


def test_closing_asks_about_an_unknown_plate_that_is_under_way(clerk, operator):
    clerk.burst("NEW 001")
    operator.expect(QMessageBox, pressing("Cancel"))
    assert not operator.window.close()
    operator.press("Skip (Esc)")


def test_the_view_follows_a_restore_and_another_ledger(clerk, operator, desk, tmp_path):
    clerk.scan("ABC 123")
    operator.file = tmp_path / "copy.sqlite"
    backups.back_up(desk, operator.file, Watch())
    clerk.scan("XYZ 789")
    operator.expect(QMessageBox, pressing("Restore"))
    operator.expect(QMessageBox, lambda box: box.accept())
    operator.menu("Restore a backup…")
    assert clerk.waiting == ["ABC 123"]
    operator.file = tmp_path / "other.sqlite"
    Desk(operator.file).save_terms(TERMS)
    operator.menu("Open ledger…")
    assert clerk.waiting == []
    assert clerk.page.empty_offer.isVisible()


def test_a_watched_file_checks_a_truck_in(clerk, operator, write):
    operator.file = write("truck,company,ready,checked_in\nXYZ 789,Alfa Frakt,08:00,07:58\n")
    operator.press("Watch a file…")
    clerk.until(lambda: [each.row.truck for each in clerk.gate.check_ins] == ["XYZ 789"])


def test_slips_are_offered_for_the_calls(clerk, operator):
    clerk.scan("ABC 123")
    clerk.key("Shift+F7")
    operator.file = operator.folder / "slips.pdf"
    operator.expect(CallSlipsForm, lambda form: form.pdf_button.click())
    clerk.key("F12")
    assert operator.file.read_bytes().startswith(b"%PDF")


def test_the_picked_model_makes_the_next_call(clerk):
    clerk.page.picker.setFocus()
    clerk.key("Down")
    model = clerk.page.picker.currentData()
    clerk.scan(*PLATES)
    clerk.wait_for(EIGHT + 10)
    assert {call.departure.model for call in clerk.gate.calls} == {model} != {"even-out"}


def test_the_seen_spread_becomes_the_terms_only_when_accepted(operator, desk):
    rows = [Row(n, f"T{n}", "Alfa", EIGHT - 40, alone=True) for n in range(1, 51)]
    clerk = at_gate(operator, desk, rows=rows)
    for listed in look(desk, EIGHT).snapshot.listed:
        checking_in.check_in(desk, listed, EIGHT)
    clerk.wait_for(EIGHT)
    clerk.key("F9")
    assert "0 min early to 40 min late" in clerk.page.spread_offer.label.text()
    assert desk.terms().arrives_late_min == 2
    operator.press("Use as terms")
    assert desk.terms().arrives_late_min == 40
    assert not clerk.page.spread_offer.isVisible()


def test_the_sample_ferry_runs_by_itself_within_a_minute_and_stores_nothing(operator, desk):
    operator.press("Try the sample ferry")
    clerk = Clerk(operator)
    operator.clock += timedelta(seconds=60)
    clerk.until(lambda: clerk.read("expected") == ["M/S Tern · 60 of 60\nAll have come."])
    assert clerk.waiting == []
    assert clerk.read("called")[0].startswith(("Lane 1 · P1", "Alone"))
    operator.press("All left (F9)")
    assert len(operator.session.standing.booking_of) == 60
    operator.press("Leave the sample")
    assert clerk.page.clock.text() == "07:56"
    assert not desk.has_ledger


def test_no_sample_begins_while_real_trucks_wait(clerk, operator):
    clerk.scan("ABC 123")
    operator.menu("Try the sample ferry")
    assert "Trucks are waiting" in operator.messages.pop()
    assert not operator.window.practice.is_on


def test_the_gates_terms_are_edited_with_the_others(operator, desk):
    def fill_in(form):
        typed = {"arrives_early_min": "3", "arrives_late_min": "30", "speed_kmh": "75"}
        for key, text in (typed | {"lanes": "1, 2; Far side"}).items():
            form.lines[key].setText(text)
        form.ok_button.click()

    operator.expect(TermsForm, fill_in)
    operator.menu("Terms…")
    terms = desk.terms()
    assert (terms.arrives_early_min, terms.arrives_late_min, terms.speed_kmh) == (3, 30, 75)
    assert terms.lanes == ("1", "2", "Far side")
    desk.save_terms(replace(terms, lanes=("A, left",)))
    operator.restart()
    operator.expect(TermsForm)
    operator.menu("Terms…")
    assert desk.terms().lanes == ("A, left",)

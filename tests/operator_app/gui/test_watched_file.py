"""A gate system's file, taken in through the desk and through the strip."""

from dataclasses import replace
from datetime import date, datetime

import pytest

from core.errors import Refusal
from core.spellings.doubts import Doubt
from operator_app.desk import days, spellings
from operator_app.desk.desk import Desk
from operator_app.desk.gate import calling, checking_in, watched_file
from operator_app.desk.gate.looking import look
from operator_app.desk.gate.watched_file import FileWatcher, take_in
from operator_app.files.reading.cells import Source
from operator_app.gui.gate.watching import WatchedFile
from tests.fleets import EIGHT, terms_with
from tests.gate_tools import book_all, check_in, gate_of

HEADER = "truck,company,ready,checked_in\n"
A_CAME = "A 1,Nordfrakt,08:00,08:00\nB 2,Boreal,08:05,\n"
BOTH_CAME = "A 1,Nordfrakt,08:00,08:00\nB 2,Boreal,08:05,08:02\n"


@pytest.fixture(autouse=True)
def terms(desk):
    desk.save_terms(terms_with(max_wait_min=20))


def at(clock, day=2):
    return datetime.fromisoformat(f"2026-03-0{day} {clock}+01:00")


def take(desk, rows, clock, day=2):
    return take_in(desk, Source("gate.csv", (HEADER + rows).encode()), at(clock, day))


def came(desk):
    return {each.row.truck: each.minute - EIGHT for each in gate_of(desk).check_ins}


def listed(desk):
    return [(each.row.truck, each.state) for each in look(desk, EIGHT).snapshot.listed]


def test_the_same_file_again_writes_nothing_in_either_window(desk):
    state = take(desk, A_CAME, "08:00")
    assert listed(desk) == [("A 1", "here"), ("B 2", "expected")]
    stored = desk.path.read_bytes()
    assert take(Desk(desk.path), A_CAME, "08:01") == take(desk, A_CAME, "08:01") == state
    assert (desk.path.read_bytes(), state.warnings) == (stored, ())


def test_a_window_that_loses_the_race_does_not_complain(desk, monkeypatch):
    real = checking_in.check_in

    def second(*arguments):
        real(*arguments)
        real(*arguments)

    monkeypatch.setattr(watched_file.checking_in, "check_in", second)
    assert take(desk, A_CAME, "08:00").warnings == ()
    assert came(desk) == {"A 1": 0}


def test_trucks_that_have_left_or_were_undone_do_not_come_again(desk):
    take(desk, BOTH_CAME, "08:02")
    first, second = gate_of(desk).waiting
    calling.send_now(desk, first.id, EIGHT + 2)
    book_all(desk)
    checking_in.undo_check_in(desk, second.id)
    assert take(desk, BOTH_CAME + "C 3,Cirrus,08:09,\n", "08:03").warnings == ()
    assert listed(desk) == [("A 1", "left"), ("B 2", "expected"), ("C 3", "expected")]


def test_a_check_in_learnt_late_counts_from_the_first_open_minute(desk):
    take(desk, A_CAME, "08:00")
    calling.call_due(desk, EIGHT + 5)
    decided_min = gate_of(desk).decided_min
    assert take(desk, BOTH_CAME, "08:05:30").warnings == ()
    assert came(desk)["B 2"] == decided_min + 1 - EIGHT == 6


def test_a_future_check_in_waits_for_its_minute(desk):
    (warning,) = take(desk, BOTH_CAME, "08:00").warnings
    assert "B 2 checked in at 08:02 by the file, which is in the future" in warning
    assert came(desk) == {"A 1": 0}
    assert take(desk, BOTH_CAME, "08:02").warnings == ()
    assert came(desk) == {"A 1": 0, "B 2": 2}


def test_a_check_in_past_its_wait_stands_until_the_clerk_sees_to_it(desk):
    (warning,) = take(desk, BOTH_CAME, "08:22:30").warnings
    assert "A 1 checked in at 08:00 by the file, so its wait has run out" in warning
    assert listed(desk) == [("A 1", "expected"), ("B 2", "here")]
    assert take(desk, BOTH_CAME, "08:23").warnings == (warning,)
    check_in(desk, "A 1", EIGHT + 24)
    assert take(desk, BOTH_CAME, "08:24").warnings == ()


@pytest.mark.parametrize(
    ("row", "why"),
    [
        ("C 3,Cirrus,08:00,08:0", "cut off"),
        ("C 3,Cirrus,08:00,", "cut off"),
        ("C 3,Cirrus,08:00,25:61\n", "Row 4"),
        ("C 3,Cirrus,soon,\n", "Row 4"),
        ("C 3,Cirrus,03/04/2026 08:00,\n", "Import the file once|Row"),
        ("C 3,Nordfrackt,08:00,\n", 'same company as "Nordfrakt"'),
    ],
)
def test_a_doubtful_file_changes_nothing(desk, row, why):
    take(desk, A_CAME, "08:00")
    stored = desk.path.read_bytes()
    with pytest.raises(Refusal, match=why):
        take(desk, BOTH_CAME + row, "08:02")
    assert desk.path.read_bytes() == stored


def test_an_answered_spelling_lets_the_same_file_in(desk, tmp_path):
    path = tmp_path / "gate.csv"
    path.write_text(HEADER + A_CAME + "C 3,Nordfrackt,08:00,08:00\n")
    watcher = FileWatcher(desk, path)
    assert "still be changing" in watcher.poll(at("08:00")).text
    for _ in range(2):
        with pytest.raises(Refusal, match="same company"):
            watcher.poll(at("08:00"))
    spellings.remember(desk, Doubt("company", "Nordfrackt", "Nordfrakt").answered(same=True))
    watcher.poll(at("08:00"))
    assert [each.row.company for each in gate_of(desk).waiting] == ["Nordfrakt", "Nordfrakt"]


@pytest.mark.parametrize(("evening", "night"), [("", ""), ("2026-03-02 ", "2026-03-03 ")])
def test_midnight_lists_no_truck_twice(desk, evening, night):
    rows = f"A 1,Alfa,{evening}23:50,{{}}\nB 2,Boreal,{evening}23:55,{{}}\n"
    take(desk, rows.format("", ""), "23:40")
    take(desk, rows.format("", "") + f"C 3,Cirrus,{evening}23:58,\n", "00:01", day=3)
    state = take(desk, rows.format(f"{evening}23:59", f"{night}00:02"), "00:03", day=3)
    assert state.warnings == ()
    assert listed(desk) == [("A 1", "here"), ("B 2", "here"), ("C 3", "expected")]
    assert came(desk) == {"A 1": 16 * 60 - 1, "B 2": 16 * 60 + 2}


def test_times_without_a_date_on_both_sides_of_midnight(desk):
    rows = "A 1,Alfa,23:50,{}\nB 2,Boreal,00:10,{}\n"
    take(desk, rows.format("23:52", ""), "23:53")
    assert take(desk, rows.format("23:52", "00:03"), "00:04", day=3).warnings == ()
    trips = look(desk, EIGHT).snapshot.listed
    assert [each.row.ready_min - EIGHT for each in trips] == [950, 970]
    assert came(desk) == {"A 1": 952, "B 2": 963}


def test_a_whole_day_without_dates_is_today_s_even_in_the_small_hours(desk):
    take(desk, "A 1,Alfa,09:00,\nB 2,Boreal,23:00,\n", "00:30")
    trips = look(desk, EIGHT).snapshot.listed
    assert [each.row.ready_min - EIGHT for each in trips] == [60, 900]


def test_each_day_gets_its_trucks_and_one_delayed_past_midnight_stays(desk):
    rows = "A 1,Alfa,2026-03-0{},\nB 2,Boreal,2026-03-03 09:00,\n"
    take(desk, rows.format("2 23:50"), "23:00")
    take(desk, rows.format("3 00:20"), "23:10")
    trips = look(desk, EIGHT).snapshot.listed
    assert [(each.day.day, each.row.ready_min - EIGHT) for each in trips] == [(2, 980), (3, 1500)]


def test_a_truck_that_the_operator_has_delayed_is_still_checked_in(desk):
    take(desk, BOTH_CAME, "08:00")
    standing = days.open_day(desk, date(2026, 3, 2), desk.choices())
    roster = standing.day.roster
    delayed = [replace(row, ready_min=row.ready_min + 9) for row in roster.rows]
    days.save_roster(desk, standing, roster.with_rows(delayed))
    assert take(desk, BOTH_CAME, "08:02").warnings == ()
    assert [each.row.ready_min - EIGHT for each in gate_of(desk).waiting] == [0, 14]


def test_the_strip_watches_over_a_restart_until_it_is_stopped(operator, qtbot, desk, tmp_path):
    def open_strip():
        strip = WatchedFile(operator.session)
        qtbot.addWidget(strip)
        strip.timer.stop()
        return strip

    def poll(strip):
        strip.poll()
        qtbot.waitUntil(lambda: not strip.runner.busy)
        return strip.label.accessibleName()

    operator.clock, operator.file = at("08:02"), tmp_path / "gate.csv"
    operator.file.write_text(HEADER + A_CAME)
    strip = open_strip()
    strip.button.click()
    assert "still be changing" in poll(strip)
    assert came(desk) == {}
    with qtbot.waitSignal(strip.changed):
        assert poll(strip) == "Watching gate.csv: 2 trucks, as of 08:02."
    assert len(operator.session.roster.rows) == 2

    operator.restart()
    strip, other = open_strip(), open_strip()
    operator.file.unlink()
    assert "gate.csv was not taken in. It is missing" in poll(strip)
    operator.file.write_text(HEADER + BOTH_CAME)
    poll(strip)
    poll(strip)
    assert came(desk) == {"A 1": 0, "B 2": 2}
    strip.button.click()
    poll(other)
    assert strip.button.text() == other.button.text() == "Watch a file…"

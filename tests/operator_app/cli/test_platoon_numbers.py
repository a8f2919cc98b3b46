import json
from dataclasses import replace
from datetime import date

from core.day import Roster
from core.standing import Choices
from core.watch import Watch
from operator_app.desk import accounts, days
from operator_app.files.writing import exports
from tests.ledger_tools import fleet_rows, planned


def pairs(*times):
    """A roster with two trucks at each time, in March 2026."""
    rows = [f"{name}{time},Alfa,2026-03-{time}\n" for time in times for name in "AB"]
    return "truck,company,ready\n" + "".join(rows)


def numbers(departures):
    return [each["platoon"] for each in departures]


def test_each_local_day_counts_from_one(run, write):
    roster = write(pairs("02 08:00", "02 23:30", "03 00:30") + "C,Alfa,2026-03-02 12:00\n")
    assert numbers(run("plan", roster, "--json").json["departures"]) == [1, None, 2, 1]
    for plan in run("compare", roster, "--json").json["plans"]:
        assert numbers(plan["departures"]) == [1, None, 2, 1]


def test_booking_goes_on_after_the_days_numbers(run, write, desk, tmp_path):
    run("plan", write(pairs("02 08:00", "02 09:00")), "--book")
    run("reverse", 1, "--reason", "never left")
    out = tmp_path / "plan.json"
    ran = run("plan", write(pairs("02 07:00", "03 07:00")), "--book", "--json", "--out", out)
    assert numbers(ran.json["departures"]) == [3, 1]
    assert json.loads(out.read_text())["departures"] == ran.json["departures"]
    assert "P4" in run("plan", write(pairs("02 06:00")), "--book").out
    assert numbers(run("history", "--json").json["bookings"]) == [1, 2, 3, 1, 4]
    in_window = days.open_day(desk, date(2026, 3, 2), Choices("even-out")).departures
    assert [each.number for each in in_window] == [4, 3, 2]


def test_a_booking_that_comes_between_moves_the_numbers_on(run, write, desk, tmp_path, monkeypatch):
    rivals = [planned(desk, fleet_rows(0, span_min=0))]

    def write_slowly(*arguments, write_plan=exports.write_plan):
        write_plan(*arguments)
        if rivals:
            accounts.book_plan(desk, rivals.pop())

    monkeypatch.setattr(exports, "write_plan", write_slowly)
    out = tmp_path / "plan.json"
    ran = run("plan", write(pairs("02 12:00")), "--book", "--json", "--out", out)
    assert numbers(ran.json["departures"]) == numbers(json.loads(out.read_text())["departures"])
    assert numbers(ran.json["departures"]) == [2]
    assert numbers(run("history", "--json").json["bookings"]) == [1, 2]


def test_the_command_goes_on_after_the_windows_numbers(run, write, desk):
    standing = days.open_day(desk, date(2026, 3, 2), Choices("even-out"))
    early, late = fleet_rows(0, span_min=0)[:2], fleet_rows(0, span_min=0)[2:]
    late = [replace(row, ready_min=row.ready_min + 60) for row in late]
    standing = days.save_roster(desk, standing, Roster((*early, *late)))
    standing = days.keep_plan(desk, standing, standing.plan_again(None, Watch()))
    run("plan", write(pairs("02 12:00")), "--book")
    days.book(desk, standing, standing.unbooked[::-1])
    assert numbers(run("history", "--json").json["bookings"]) == [3, 2, 1]

"""The command `replay`."""

import json
import subprocess
import sys
from decimal import Decimal

import pytest
from python_calamine import CalamineWorkbook
from typer.main import get_command

from core.models import MODELS
from operator_app.cli.main import app

HEADER = "truck,company,ready,checked_in,destination,distance_km\n"
# A and B come together after midnight. C waits for the many to Oslo, who never come.
ROSTER = HEADER + (
    "A,Alfa,2020-03-02 23:55,00:07,Kiel,400\n"
    "B,Boreal,2020-03-02 23:55,00:06:30,Kiel,400\n"
    "C,Alfa,2020-03-02 12:00,12:00,Oslo,600\n"
    + "".join(f"N {number},Boreal,2020-03-02 12:00,-,Oslo,600\n" for number in range(8))
)


def trucks_of(result):
    return {truck["truck"]: truck for each in result["departures"] for truck in each["trucks"]}


def test_it_tells_who_came_who_waited_in_vain_and_what_hindsight_nets(run, write):
    result = run("replay", write(ROSTER), "--json").json
    trucks = trucks_of(result)
    assert trucks.keys() == {"A", "B", "C"}
    assert trucks["B"]["ready"].startswith("2020-03-03T00:07")
    assert trucks["B"]["listed"].startswith("2020-03-02T23:55")
    assert [each["truck"] for each in result["missing"]] == [f"N {n}" for n in range(8)]
    assert result["missing"][0]["listed"].startswith("2020-03-02T12:00")
    assert Decimal(trucks["C"]["net"]) == -Decimal(trucks["C"]["wait_cost"]) < 0
    assert result["waited_in_vain"] == {"trucks": 1, "wait_cost": trucks["C"]["wait_cost"]}
    assert result["equilibrium"] is False
    known = "truck,company,ready,distance_km\nA,Alfa,00:07,400\nB,Boreal,00:07,400\n"
    best = run("plan", write(known), "--model", "cooperative", "--json").json
    assert result["hindsight"]["net"] == best["totals"]["net"]
    assert result["hindsight"]["upper_bound"] == best["upper_bound"]


def test_the_text_shows_both_times_and_claims_no_equilibrium(run, write):
    out = run("replay", write(ROSTER)).out
    for words in ("Listed", "Checked in", "1 truck waited in vain", "hindsight", "Never came"):
        assert words in out
    assert "equilibrium" not in out.lower()


@pytest.mark.parametrize("model", MODELS)
def test_a_booked_replay_verifies_and_cannot_be_booked_again(run, write, model):
    roster = write(ROSTER)
    assert run("replay", roster, "--model", model, "--book", "--json").json["booking_ids"]
    assert run("verify").code == 0
    for command in ("replay", "plan"):
        again = run(command, roster, "--book")
        assert again.code == 1
        assert "is already in booking" in again.err
    bookings = run("history", "--json").json["bookings"]
    assert trucks_of({"departures": bookings}).keys() == {"A", "B", "C"}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_an_export_is_a_roster_with_both_times(run, write, tmp_path, suffix):
    out = tmp_path / f"replay.{suffix}"
    first = trucks_of(run("replay", write(ROSTER), "--json", "--out", out).json)
    again = trucks_of(run("replay", out, "--json").json)
    assert again.keys() == first.keys()
    for truck, seat in first.items():
        assert (again[truck]["listed"], again[truck]["ready"]) == (seat["listed"], seat["ready"])


def test_files_hold_what_only_a_replay_has(run, write, tmp_path):
    printed = run("replay", write(ROSTER), "--json", "--out", tmp_path / "day.json").json
    assert json.loads((tmp_path / "day.json").read_text()) | {"booking_ids": []} == printed
    run("replay", write(ROSTER), "--out", tmp_path / "day.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "day.xlsx")
    assert len(book.get_sheet_by_name("Never came").to_python()) == 1 + 8
    summary = str(book.get_sheet_by_name("Summary").to_python())
    assert "With hindsight" in summary
    assert "equilibrium" not in summary.lower()


def test_the_board_is_written(qapp, run, write, tmp_path):
    assert run("replay", write(ROSTER), "--out", tmp_path / "day.pdf").code == 0
    assert (tmp_path / "day.pdf").read_bytes().startswith(b"%PDF")


def test_bad_check_ins_come_at_once_and_can_be_skipped(run, write):
    roster = write(
        ROSTER + "c,Alfa,2020-03-02 14:00,12:03,Oslo,600\n"
        "D,Alfa,2020-03-02 14:00,soon,Oslo,600\n"
        "E,Alfa,2020-03-02 14:00,2120-03-02 14:00,Oslo,600\n"
    )
    refused = run("replay", roster, "--book")
    assert refused.code == 1
    assert 'Row 13, column checked_in: "12:03" checks C in twice' in refused.err
    assert "(see row 4)" in refused.err
    assert 'Row 14, column checked_in: "soon" is not a time' in refused.err
    assert 'Row 15, column checked_in: "2120-03-02 14:00" is in the future' in refused.err
    booked = run("replay", roster, "--book", "--skip-bad-rows", "--json").json
    assert trucks_of(booked).keys() == {"A", "B", "C"}
    assert len(booked["missing"]) == 8


def test_a_day_in_the_future_is_replayed_with_a_warning(run, write):
    ran = run("replay", write(ROSTER.replace("2020", "2120")), "--json")
    assert len(trucks_of(ran.json)) == 3
    assert "Check-ins in the future cannot be booked, in rows: 2, 3, 4." in ran.err


def test_a_roster_without_check_ins_is_refused_with_a_remedy_that_works(run, write):
    roster = write(ROSTER.replace("checked_in", "Barrier"))
    refused = run("replay", roster)
    assert refused.code == 1
    assert '--column "checked_in=HEADER"' in refused.err
    chosen = run("replay", roster, "--column", "checked_in=Barrier", "--json")
    assert len(trucks_of(chosen.json)) == 3


def test_a_day_on_which_nobody_came_books_nothing(run, write):
    ran = run("replay", write(HEADER + "A,Alfa,08:00,,Kiel,400\n"), "--book", "--json")
    assert (ran.json["departures"], ran.json["booking_ids"]) == ([], [])
    assert "No truck has a check-in" in ran.err


def test_plan_goes_by_the_listed_times_whatever_the_check_ins_are(run, write):
    unknown = run("plan", write(ROSTER.replace("checked_in", "Barrier")), "--json").json
    assert run("plan", write(ROSTER.replace("00:07", "soon")), "--json").json == unknown
    only_time = write("truck,company,Checked in\nA,Alfa,08:07\n")
    planned = run("plan", only_time, "--column", "ready=Checked in", "--json").json
    assert "T08:07" in trucks_of(planned)["A"]["ready"]


def test_it_takes_every_option_of_plan():
    commands = get_command(app).commands
    plan, replay = ([each.opts for each in commands[name].params] for name in ("plan", "replay"))
    assert replay == plan


def test_it_loads_no_qt(write):
    command = [sys.executable, "-X", "importtime", "-m", "operator_app", "replay", write(ROSTER)]
    assert (
        "PySide6" not in subprocess.run(command, capture_output=True, text=True, check=True).stderr
    )

import json
from dataclasses import replace

import pytest

from tests.ledger_tools import behind_its_back

MARCH = "--from", "2026-03-01", "--to", "2026-03-31"


def test_yesterdays_scores_pick_todays_leader(run, write):
    roster = write("truck,company,ready,score\nA,Alfa,08:00,0.5\nB,Boreal,08:00,0\n")
    leaders = []
    for day in ("2026-03-02", "2026-03-03"):
        plan = run("plan", roster, "--model", "score", "--date", day, "--book", "--json").json
        leaders.append(plan["departures"][0]["trucks"][0]["truck"])
    assert leaders == ["B", "A"]
    assert run("scores", "--json").json["scores"] == [
        {"truck": "A", "company": "Alfa", "score": "0.500000"},
        {"truck": "B", "company": "Boreal", "score": "0.000000"},
    ]


def test_a_month_is_booked_settled_closed_and_corrected(run, rosters):
    plan = run("plan", rosters / "three-trucks.csv", "--book", "--json").json
    (booking,) = run("history", *MARCH, "--json").json["bookings"]
    assert (booking["id"], booking["model"], booking["reversed"]) == (1, "even-out", False)
    assert booking["trucks"][0].items() >= plan["departures"][0]["trucks"][0].items()
    march = run("settle", *MARCH, "--close", "--json").json
    assert march["transfers"] == [
        {"from": "Boreal Trans", "to": "Alfa Frakt", "amount": "35.00"},
        {"from": "Cirrus Cargo", "to": "Alfa Frakt", "amount": "35.00"},
    ]
    assert "counts on 2026-04-01" in run("reverse", 1, "--reason", "never left").out
    assert run("settle", *MARCH, "--json").json == march
    april = run("settle", "--from", "2026-04-01", "--to", "2026-04-30", "--json").json
    assert april["balances"][0] == {"company": "Alfa Frakt", "payment": "-70.00"}
    assert "reversed as a correction on 2026-04-01: never left" in run("history").out
    assert run("verify", "--seal", march["seal"], "--json").json["ok"]


def test_plan_reads_the_stored_terms(run, rosters, desk):
    desk.save_terms(replace(desk.terms(), max_platoon=2))
    assert run("plan", rosters / "three-trucks.csv", "--json").json["totals"]["followers"] == 1


def test_a_failed_audit_exits_1(run, rosters, desk):
    run("plan", rosters / "three-trucks.csv", "--book")
    with behind_its_back(desk.path) as connection:
        connection.execute("UPDATE postings SET money = 0")
    ran = run("verify", "--json")
    assert ran.code == 1
    assert "booking 1" in json.loads(ran.out)["problems"][0]


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["scores"], 0),
        (["history"], 0),
        (["settle", *MARCH], 0),
        (["verify"], 1),
        (["backup", "x"], 1),
        (["reverse", 1, "--reason", "x"], 1),
    ],
)
def test_only_storing_creates_a_database(run, tmp_path, arguments, code):
    ran = run(*arguments)
    assert (ran.code, list(tmp_path.iterdir())) == (code, [])
    assert "no ledger" in ran.err


def test_db_may_stand_before_or_after_the_command(run, rosters, tmp_path):
    run("--db", tmp_path / "new" / "other", "plan", rosters / "three-trucks.csv", "--book")
    assert len(run("scores", "--db", tmp_path / "new" / "other", "--json").json["scores"]) == 3
    assert run("scores", "--json").json["scores"] == []

import subprocess
import sys

import pytest


def lineups(plan):
    return [
        (each["time"][11:16], "".join(t["truck"] for t in each["trucks"]))
        for each in plan["departures"]
    ]


def by_truck(plan, key):
    seats = sorted(
        (t for each in plan["departures"] for t in each["trucks"]), key=lambda t: t["truck"]
    )
    return [seat[key] for seat in seats]


@pytest.mark.parametrize(
    ("model", "departures", "utilities", "payments"),
    [
        ("even-out", [("08:04", "ABC")], [30, 50, 70], ["70.00", "-35.00", "-35.00"]),
        ("score", [("08:04", "CAB")], [56.25, 76.25, 17.5], ["0.00"] * 3),
        ("market", [("08:02", "BA"), ("08:04", "C")], [1, 84, 0], ["-84.00", "84.00", "0.00"]),
        ("cooperative", [("08:04", "ABC")], [-40, 85, 105], ["0.00"] * 3),
        ("spontaneous", [("08:00", "A"), ("08:02", "B"), ("08:04", "C")], [0, 0, 0], ["0.00"] * 3),
    ],
)
def test_the_worked_example(run, rosters, model, departures, utilities, payments):
    plan = run("plan", rosters / "three-trucks.csv", "--model", model, "--json").json
    assert lineups(plan) == departures
    assert by_truck(plan, "utility") == utilities
    assert by_truck(plan, "payment") == payments
    assert plan["equilibrium"] == (model != "spontaneous")
    assert plan["upper_bound"] == (150 if model == "cooperative" else None)


def test_json_has_the_documented_shape(run, rosters):
    plan = run("plan", rosters / "three-trucks.csv", "--json").json
    (departure,) = plan["departures"]
    assert (
        plan.items()
        >= {
            "format": 1,
            "model": "even-out",
            "method": "best",
            "currency": "SEK",
            "max_regret": 0.0,
        }.items()
    )
    assert (
        departure.items()
        >= {"destination": "Hamburg", "time": "2026-03-02T08:04:00+01:00", "price": None}.items()
    )
    leader = {
        "truck": "A", "company": "Alfa Frakt", "ready": "2026-03-02T08:00:00+01:00",
        "role": "leader", "wait_min": 4, "saving": "0.00", "wait_cost": "40.00",
        "payment": "70.00", "net": "30.00", "score_change": "0.000000", "utility": 30.0,
    }  # fmt: skip
    assert departure["trucks"][0].items() >= leader.items()
    assert plan["companies"][0] == {
        "company": "Alfa Frakt",
        "trucks": 1,
        "payment": "70.00",
        "net": "30.00",
    }
    assert plan["totals"] == {
        "trucks": 3, "platoons": 1, "followers": 2, "wait_min": 6, "net": "150.00",
        "utility": 150.0, "fuel_saved_l": 14.0, "co2_saved_kg": 37.52,
    }  # fmt: skip


def test_followers_lose_a_rounded_share_of_a_point(run, rosters):
    plan = run("plan", rosters / "three-trucks.csv", "--model", "score", "--json").json
    assert by_truck(plan, "score_change") == ["-0.333333", "-0.333333", "0.666666"]


def test_the_published_method_stops_at_the_poorer_equilibrium(run, rosters):
    plan = run("plan", rosters / "three-trucks.csv", "--method", "paper", "--json").json
    assert lineups(plan) == [("08:02", "AB"), ("08:04", "C")]
    assert plan["equilibrium"]


def test_a_game_without_equilibrium_says_so(run, rosters):
    arguments = "plan", rosters / "no-equilibrium.csv", "--model", "score"
    plan = run(*arguments, "--json").json
    assert not plan["equilibrium"]
    assert min(by_truck(plan, "utility")) >= 0
    assert f"Not an equilibrium: {plan['would_move'][0]}" in run(*arguments).out
    assert not run(*arguments, "--method", "paper", "--json").json["equilibrium"]


def test_a_price_war_ends(run, rosters):
    plan = run("plan", rosters / "price-war.csv", "--model", "market", "--json").json
    assert lineups(plan) == [("08:05", "DABC")]
    assert plan["departures"][0]["price"] == "63.00"


def test_waits_run_across_midnight_and_the_clock_change(run, rosters):
    plan = run("plan", rosters / "night-ferry.csv", "--json").json
    assert by_truck(plan, "wait_min") == [3, 0, 3, 0]
    assert [each["time"] for each in plan["departures"]] == [
        "2026-03-29T00:01:00+01:00",
        "2026-03-29T03:01:00+02:00",
    ]


def test_all_bad_rows_are_named_together(run, rosters, tmp_path):
    ran = run("plan", rosters / "bad-rows.csv")
    assert (ran.code, ran.out) == (1, "")
    places = [line.split(":")[0] for line in ran.err.splitlines()[1:-1]]
    assert places == [
        "Row 3, column company",
        "Row 4, column ready",
        "Row 5, column max_wait_min",
        "Row 6, column truck",
    ]
    assert "row 2" in ran.err
    assert not list(tmp_path.iterdir())


def test_cooperative_names_the_companies_left_below_zero(run, rosters):
    assert (
        "Alfa Frakt (-40.00)"
        in run("plan", rosters / "three-trucks.csv", "--model", "cooperative").err
    )


def test_terms_come_from_a_file(run, rosters, write):
    terms = write(
        'currency = "eur"\nfuel_price = 1.5\nwait_cost_per_min = 0.5\nmax_platoon = 2\n',
        "terms.toml",
    )
    plan = run("plan", rosters / "three-trucks.csv", "--terms", terms, "--json").json
    assert (plan["currency"], plan["totals"]["net"], plan["totals"]["followers"]) == (
        "EUR",
        "9.50",
        1,
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fuel_prize = 2", "Did you mean fuel_price?"),
        ("fuel_price = -1", "negative"),
        ("fuel_price = nan", "not a number"),
        ("fuel_price = true", "not a number"),
        ("fuel_price = 15,5", "not valid TOML"),
        ("max_wait_min = 1441", "24 hours"),
        ("max_platoon = 2.5", "whole number"),
        ('timezone = "Mars/Base"', "not a time zone"),
        ("leader_saving_percent = 11", "above follower_saving_percent"),
        ("price_steps = []", "a list"),
        ("[routes]\nKiel = 0", "Kiel"),
        ("[routes]\nKiel = 9\nfuel_price = 3", "above [routes]"),
    ],
)
def test_faulty_terms_are_refused(run, rosters, write, text, message):
    ran = run("plan", rosters / "three-trucks.csv", "--terms", write(text, "terms.toml"))
    assert ran.code == 1
    assert message in ran.err


@pytest.mark.parametrize(
    "wrong", ["--model=best", "--date=soon", "--time-limit=0", "--column=plate"]
)
def test_wrong_usage_exits_2(run, rosters, wrong):
    assert run("plan", rosters / "three-trucks.csv", wrong).code == 2


def test_a_missing_file_is_a_refusal(run, tmp_path):
    ran = run("plan", tmp_path / "none.csv")
    assert ran.code == 1
    assert "none.csv" in ran.err


def test_planning_loads_neither_qt_nor_highs(rosters):
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "operator_app",
        "plan",
        rosters / "three-trucks.csv",
    ]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "core.planner" in imports
    assert "PySide6" not in imports
    assert "highspy" not in imports

"""Shared roads through the real commands, against amounts worked out by hand."""

import pytest

from core.models import MODELS


def column(departure, key):
    return [truck[key] for truck in sorted(departure["trucks"], key=lambda each: each["truck"])]


@pytest.mark.parametrize(
    ("model", "middle", "order", "savings", "key", "settlement"),
    [
        ("even-out", '""', "ABC", "0.00 49.88 175.88", "payment", "33.26 46.37 -79.63"),
        ("even-out", 12, "ABC", "0.00 59.85 175.88", "payment", "36.57 39.73 -76.30"),
        ("score", '""', "CAB", "49.88 175.88 0.00", "score_change", "-0.103825 -0.229798 0.333623"),
    ],
)
def test_the_worked_example(run, rosters, write, model, middle, order, savings, key, settlement):
    run("terms", "--set", rosters / "fork.toml")
    terms = write(f"middle_saving_percent = {middle}", "middle.toml")
    arguments = "--model", model, "--terms", terms, "--book", "--json"
    (departure,) = run("plan", rosters / "fork.csv", *arguments).json["departures"]
    assert (departure["time"], departure["platoon"]) == ("2026-03-02T08:04:00+01:00", 1)
    assert [truck["truck"] for truck in departure["trucks"]] == list(order)
    assert column(departure, "saving") == savings.split()
    assert column(departure, key) == settlement.split()
    assert [tuple(leg.values()) for leg in departure["legs"]] == [
        (0, 95, None, "Helsingborg", list(order)),
        (95, 335, "Helsingborg", "Jönköping", list(order.replace("A", ""))),
    ]
    (booked,) = run("history", "--json").json["bookings"]
    for truck in booked["trucks"]:
        del truck["score"]
    assert {each: booked[each] for each in departure} == departure
    assert run("verify").code == 0


def test_a_truck_that_leads_after_the_fork_is_a_follower(run, rosters):
    plan = run("plan", rosters / "fork.csv", "--terms", rosters / "fork.toml", "--json").json
    (departure,) = plan["departures"]
    assert (plan["totals"]["net"], departure["destination"]) == ("195.76", "Göteborg")
    assert column(departure, "destination") == ["Göteborg", "Stockholm", "Jönköping"]
    assert column(departure, "distance_km") == [305, 660, 335]
    assert column(departure, "role") == ["leader", "follower", "follower"]
    assert column(departure, "led_km") == [95, 240, 0]
    assert column(departure, "followed_km") == [0, 95, 335]


def test_without_vias_all_three_drive_alone(run, rosters, write):
    routes = (rosters / "fork.toml").read_text(encoding="utf-8").partition("[via]")[0]
    plan = run("plan", rosters / "fork.csv", "--terms", write(routes, "t.toml"), "--json").json
    assert [(each["platoon"], each["legs"]) for each in plan["departures"]] == [(None, [])] * 3


@pytest.mark.parametrize("model", MODELS)
def test_a_solved_plan_is_booked_as_it_was_printed(run, rosters, write, model):
    run("terms", "--set", rosters / "fork.toml")
    run("terms", "--set", write("middle_saving_percent = 9\nmax_platoon = 4", "middle.toml"))
    going = ["Stockholm,", "Göteborg,290", "Jönköping,", "Stockholm,640.5", "Göteborg,305"]
    rows = [f"T{n},C{n % 3},2026-03-02 08:0{n // 4},{going[n % 5]}\n" for n in range(11)]
    roster = write("truck,company,ready,destination,distance_km\n" + "".join(rows))
    planned = run("plan", roster, "--model", model, "--book", "--json").json["departures"]
    assert any(len(set(column(each, "distance_km"))) > 1 for each in planned)
    for departure, booked in zip(planned, run("history", "--json").json["bookings"], strict=True):
        for truck in booked["trucks"]:
            del truck["score"]
        assert {each: booked[each] for each in departure} == departure
    assert run("verify").code == 0

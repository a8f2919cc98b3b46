"""Bookings on shared roads: what is read back, and what the audit catches."""

import shutil
from dataclasses import replace

import pytest

from core.models import MODELS
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests.ledger_tools import behind_its_back, problems, rehash
from tests.road_bookings import book_every_model, road_plan


def by_position(departure):
    positions = {trip.id: position for position, trip in enumerate(departure.trips)}
    return departure.with_trip_ids(lambda trip: positions[trip.id])


@pytest.mark.parametrize("model", MODELS)
def test_a_booking_reads_back_as_planned_whatever_the_roads_become(run, desk, model):
    plan = road_plan(desk, 0, model)
    accounts.book_plan(desk, plan)
    desk.save_terms(replace(plan.terms, via={}, middle_saving_percent=None))
    assert [each.departure for each in accounts.bookings(desk, None)] == [
        replace(by_position(each), number=int(each.is_platoon)) for each in plan.departures
    ]
    assert problems(desk.path) == []

    single, platoon = sorted(
        run("history", "--json").json["bookings"], key=lambda b: len(b["legs"])
    )
    assert (single["platoon"], single["legs"], platoon["platoon"]) == (None, [], 1)
    legs = {
        (leg["from_km"], leg["to_km"], leg["from"], leg["to"]): sorted(n[-1] for n in leg["trucks"])
        for leg in platoon["legs"]
    }
    with_seller = {
        (0, 95, None, "Helsingborg"): list("012345"),
        (95, 335, "Helsingborg", "Jönköping"): list("0123"),
        (335, 640.5, "Jönköping", None): list("012"),
        (640.5, 660, None, "Stockholm"): list("02"),
    }
    branch = {} if model == "market" else {(95, 290, "Helsingborg", None): list("45")}
    assert legs == with_seller | branch
    assert sum(truck["led_km"] for truck in platoon["trucks"]) == 660 + 195 * len(branch)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("roads") / "ledger.sqlite")
    book_every_model(desk, 0)
    return desk.path


DROP_ALL = (
    "DELETE FROM routes WHERE {0}; DELETE FROM legs WHERE {0}; DELETE FROM platoons WHERE {0}"
)


@pytest.mark.parametrize("model", ["even-out", "market"])
@pytest.mark.parametrize(
    ("forgery", "finding"),
    [
        ("UPDATE legs SET to_km = '96' WHERE position = 0 AND {}", "its legs"),
        ("UPDATE legs SET from_km = '1' WHERE position = 0 AND {}", "its legs"),
        ("UPDATE legs SET seats = '1 0 2 3 4 5' WHERE position = 0 AND {}", "its legs"),
        ("DELETE FROM legs WHERE position = 1 AND {}", "its legs"),
        ("INSERT INTO legs SELECT entry_id, 9, '660', '700', '0 1' FROM platoons WHERE {}", "legs"),
        ("UPDATE routes SET distance_km = '600' WHERE distance_km = '640.5' AND {}", "its legs"),
        ("UPDATE routes SET destination = 'Ystad' WHERE position = 1 AND {}", "first stretch"),
        ("UPDATE routes SET distance_km = '1' WHERE position = 0 AND {}", "its routes"),
        ("UPDATE routes SET seats = seats || ' 9' WHERE position = 1 AND {}", "its routes"),
        ("UPDATE routes SET seats = 'x' WHERE {}", "make no sense"),
        ("DELETE FROM routes WHERE position = 1 AND {}", "its routes"),
        ("UPDATE bookings SET standard_leader_saving = 1 WHERE {}", "standard savings"),
        ("UPDATE platoons SET number = 0 WHERE {}", "one number"),
        ("DELETE FROM platoons WHERE {}", "one number"),
        (DROP_ALL, "its routes are missing"),
        (
            "UPDATE plans SET terms = json_set(terms, '$.routes.Helsingborg', '100') "
            "WHERE entry_id = (SELECT plan_entry_id FROM bookings WHERE {})",
            "its legs",
        ),
    ],
)
def test_forged_roads_are_caught_under_fresh_hashes(original, tmp_path, model, forgery, finding):
    ledger = shutil.copy(original, tmp_path / "copy.sqlite")
    with behind_its_back(ledger) as connection:
        (entry_id,) = connection.execute(
            "SELECT entry_id FROM platoons JOIN bookings USING (entry_id) WHERE model = ?", [model]
        ).fetchone()
        connection.executescript(forgery.format(f"entry_id = {entry_id}"))
        rehash(connection)
    found = problems(ledger)
    assert found[0].startswith(f"Entry {entry_id} (booking ")
    assert finding in "".join(found)


def test_one_road_bookings_cannot_pass_as_format_1(run, rosters, desk):
    run("plan", rosters / "three-trucks.csv", "--book")
    with behind_its_back(desk.path) as connection:
        connection.executescript(DROP_ALL.format("true"))
        rehash(connection)
    assert "(booking 1): its routes are missing" in problems(desk.path)[0]

"""Correcting a platoon that broke up on the road. A standard follower saves 0.525 a km."""

import shutil
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from core.by_hand import made_by_hand
from core.errors import Refusal
from core.models import MODELS
from core.terms import OwnTerms
from db.tables import ALL_PARTS
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests import ledger_tools
from tests.amending_tools import book, book_as, rows_of
from tests.fleets import terms_with, trips_of
from tests.gate_tools import book_all, list_trucks, work_the_gate
from tests.ledger_tools import behind_its_back, problems, rehash

TERMS = terms_with()


def part(desk, booking_id, without=(), **km_of):
    parted = [(truck, Decimal(km)) for truck, km in km_of.items()]
    (booking,) = accounts.correct(desk, booking_id, without, "road works", parted)
    return booking


def payments(booking):
    return {seat.trip.truck: seat.payment for seat in booking.departure.seats}


def test_amounts_by_hand_when_corrected_twice(desk):
    book(desk, "ABC")
    # To km 80 each follower pays 42.00 / 3. Then B pays 63.00 / 2.
    assert payments(part(desk, 1, C="80")) == {"A": 5950, "B": -4550, "C": -1400}
    # To km 40 each pays 21.00 / 3. Then B leads C to km 80, for 21.00 / 2.
    again = part(desk, 2, A="40")
    assert payments(again) == {"A": 1400, "B": 350, "C": -1750}
    assert [trip.route.whole_km for trip in again.departure.trips] == [200, 200, 200]
    assert payments(part(desk, 3, ["B"], C="20")) == {"A": 525, "C": -525}
    assert problems(desk.database.path) == []


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("truck", "ABC")
def test_a_parting_is_priced_as_the_shorter_distance(desk, model, truck):
    def platoon(km):
        rows = [
            replace(row, distance_km=Decimal(km if row.truck == truck else 200))
            for row in rows_of("ABC")
        ]
        return made_by_hand(trips_of(rows, TERMS), model, TERMS, TERMS.price_steps[1])

    def amounts(departure):
        return [(s.trip.truck, s.saving, s.payment, s.score_change) for s in departure.seats]

    book_as(desk, platoon("200"))
    assert amounts(part(desk, 1, **{truck: "77.77"}).departure) == amounts(platoon("77.77"))
    assert problems(desk.database.path) == []


@pytest.mark.parametrize("truck", "ABC")
def test_rounding_does_not_change_who_led(desk, truck):
    thirsty = OwnTerms(consumption_l_per_100km=Decimal("41.3"))
    rows = [replace(row, own=thirsty) for row in rows_of("ABC")]
    book_as(desk, made_by_hand(trips_of(rows, TERMS), "stable", TERMS))
    for booking_id, km in enumerate(["177.7", "133.33", "91", "47.01", "3"], 1):
        assert part(desk, booking_id, **{truck: km}).departure.leader.truck == "A"
    assert problems(desk.database.path) == []


def test_a_seller_may_part_where_the_price_steps_give_one_price(desk):
    trips = trips_of(rows_of("AB"), TERMS)
    book_as(desk, made_by_hand(trips, "market", TERMS, max(TERMS.price_steps)))
    assert payments(part(desk, 1, A="0.02")) == {"A": 1, "B": -1}
    assert problems(desk.database.path) == []


def test_a_booking_of_format_1_can_be_parted_from(tmp_path):
    path = shutil.copy(Path(__file__).parents[1] / "ledgers" / "format-1.db", tmp_path / "old.db")
    desk = Desk(path)
    standing = [each for each in accounts.bookings(desk, None) if not each.reversal]
    platoons = [each for each in standing if each.departure.is_platoon]
    assert platoons
    for booking in platoons:
        last = booking.departure.trips[-1]
        new = part(desk, booking.id, **{last.truck: "10"}).departure
        assert new.legs[0].end.km == 10
    assert problems(path) == []


@pytest.mark.parametrize(
    ("without", "km_of", "message"),
    [
        ([], {"Z": "10"}, 'no truck "Z". Its trucks are A, B, C'),
        ([], {"A": "0"}, "above zero"),
        ([], {"A": "-5"}, "above zero"),
        ([], {"A": "200"}, "only until km 200"),
        ([], {"A": "1.234"}, "two decimals"),
        ([], {"A": "10", "a": "20"}, "two places"),
        (["A"], {"A": "10"}, "both be left behind and part"),
        (["A", "B"], {"C": "10"}, "drove alone from the start"),
        (["A"], {"B": "10", "C": "20"}, "C is alone from km 10"),
    ],
)
def test_an_impossible_parting_is_refused(desk, without, km_of, message):
    book(desk, "ABC")
    with pytest.raises(Refusal, match=message):
        part(desk, 1, without, **km_of)
    assert [each.reversal for each in accounts.bookings(desk, None)] == [None]


@pytest.mark.parametrize(
    ("forgery", "finding"),
    [
        ("UPDATE cut_trips SET whole_km = '300'", "not those of booking 1"),
        ("UPDATE cut_trips SET whole_km = '80'", "not on its way"),
        ("DELETE FROM cut_trips", "not those of booking 1"),
        ("UPDATE cut_trips SET seat = 1", "not those of booking 1"),
        ("UPDATE cut_trips SET seat = -1", "cut trips do not match"),
        ("UPDATE cut_trips SET seat = 9", "make no sense"),
        ("UPDATE routes SET distance_km = '90' WHERE distance_km = '80'", "legs do not follow"),
        (
            "UPDATE seats SET follower_saving = 5000, saving = 5000 WHERE follower_saving = 4200",
            "not those of booking 1",
        ),
    ],
)
def test_verify_finds_a_forged_parting_under_fresh_hashes(desk, monkeypatch, forgery, finding):
    book(desk, "ABC")
    part(desk, 1, C="80")
    monkeypatch.setattr(ledger_tools, "PARTS", ALL_PARTS)
    with behind_its_back(desk.database.path) as connection:
        assert connection.execute(forgery).rowcount == 1
        rehash(connection)
    assert finding in " ".join(problems(desk.database.path))


def test_the_command_takes_a_decimal_comma_and_history_tells_of_the_parting(desk, run):
    book(desk, "ABC")
    ledger = "--db", desk.database.path
    result = run("correct", 1, "--parted", "c=80,5", "--reason", "jam", "--json", *ledger)
    assert result.json["booking_ids"] == [2]
    bookings = run("history", "--json", *ledger).json["bookings"]
    (new,) = (each for each in bookings if each["id"] == 2)
    assert [(t["distance_km"], t["platoon_km"]) for t in new["trucks"]][2] == (200, 80.5)


@pytest.mark.parametrize("parted", [None, "C", "C=", "=5", "C=far", "C=1,200", "C=nan"])
def test_the_command_says_how_to_write_a_parting(desk, run, parted):
    book(desk, "ABC")
    options = ["--parted", parted] if parted else []
    result = run("correct", 1, *options, "--reason", "jam", "--db", desk.database.path)
    assert result.code == 2
    assert "--parted" in result.err


@pytest.mark.parametrize("model", MODELS)
def test_the_gate_calls_and_books_cut_trips(desk, model):
    rows = [replace(row, drive_left_min=75) for row in rows_of("AB")]
    list_trucks(desk, TERMS, rows, model)
    work_the_gate([desk], rows, {row.id: row.ready_min for row in rows})
    (booking_id,) = book_all(desk)
    (booking,) = accounts.bookings(desk, None)
    assert sum(seat.saving for seat in booking.departure.seats) == 5250
    parted = part(desk, booking_id, B="40").departure
    assert (parted.called, sum(seat.saving for seat in parted.seats)) == (True, 2100)
    assert problems(desk.database.path) == []

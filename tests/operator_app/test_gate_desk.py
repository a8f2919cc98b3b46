"""The live gate on a ledger, and how it meets the ledger's other features."""

import random
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from core.errors import Refusal
from core.gate.replay import replay
from core.gate.spread import Spread, spread_to_offer
from core.models import MODELS
from core.periods import Period
from core.planner import make_plan
from core.roster import Company, Row
from core.standing import Choices
from core.terms import OwnTerms
from core.watch import Watch
from db.tables import ALL_PARTS
from operator_app.desk import accounts, backups, days
from operator_app.desk.desk import Desk
from operator_app.desk.gate import calling, checking_in
from operator_app.desk.gate.looking import look
from tests import ledger_tools
from tests.fleets import EIGHT, terms_with, trips_of
from tests.gate_days import Pattern, gate_day
from tests.gate_tools import book_all, check_in, gate_of, list_trucks, work_the_gate
from tests.ledger_tools import EVER, behind_its_back, problems

DAY = date(2026, 3, 2)
TERMS = terms_with(arrives_early_min=0, arrives_late_min=1, lanes=("1",))
ROWS = [Row(n, name, f"{name} Frakt", EIGHT) for n, name in enumerate("AB", 1)]


def facts(departure):
    seats = [
        (s.trip.truck, s.trip.ready_min, s.trip.listed_min, s.saving, s.wait_cost, s.payment)
        for s in departure.seats
    ]
    return departure.time_min, departure.price, seats


def states(desk, minute=EIGHT):
    return [each.state for each in look(desk, minute).snapshot.listed]


@pytest.fixture
def pair(desk):
    """A checks in at 08:00 and B at 08:01, when they are called together."""

    def pair(model="even-out"):
        list_trucks(desk, TERMS, ROWS, model)
        (call,) = work_the_gate([desk], ROWS, {1: EIGHT, 2: EIGHT + 1})
        return call

    return pair


@pytest.mark.parametrize(("seed", "model"), list(enumerate(MODELS)))
def test_two_windows_over_midnight_call_what_replay_calls(desk, seed, model):
    day = gate_day(Pattern(14, 4, 2, 8), seed, mixed=seed % 2, start_min=EIGHT + 16 * 60 - 8)
    list_trucks(desk, day.terms, day.rows, model)
    chance, seen = random.Random(seed), {}

    def book_some(_):
        for call in gate_of(desk).calls:
            assert seen.setdefault(call.id, call) == call
            if chance.random() < 0.5:
                calling.book_left(desk, [call.id])

    calls = work_the_gate([desk, Desk(desk.path)], day.rows, day.check_in_min, book_some)
    book_all(desk)
    replayed = [facts(each) for each in replay(day.listed, day.check_in_min, day.terms, model, 0)]
    assert [facts(call.departure) for call in calls] == replayed
    booked = accounts.bookings(desk, None)
    assert sorted(repr(facts(each.departure)) for each in booked) == sorted(map(repr, replayed))
    assert {each.day for each in booked} == {DAY, date(2026, 3, 3)}
    numbers = [(each.day, each.departure.number) for each in booked if each.departure.number]
    assert len(set(numbers)) == len(numbers)
    assert not days.open_day(desk, DAY, Choices(model)).waiting
    assert problems(desk.path) == []


def test_a_window_that_is_overtaken_while_it_decides_calls_nobody_twice(desk, monkeypatch):
    list_trucks(desk, TERMS, ROWS)
    for truck in "AB":
        check_in(desk, truck, EIGHT)
    decide = calling.calls_at

    def overtaken(*arguments):
        monkeypatch.setattr(calling, "calls_at", decide)
        assert len(calling.call_due(Desk(desk.path), EIGHT)) == 1
        return decide(*arguments)

    monkeypatch.setattr(calling, "calls_at", overtaken)
    assert calling.call_due(desk, EIGHT) == []
    assert len(gate_of(desk).calls) == 1


def test_minutes_that_passed_with_no_window_open_are_made_up_for(desk):
    list_trucks(desk, TERMS, ROWS)
    check_in(desk, "A", EIGHT)
    (call,) = calling.call_due(Desk(desk.path), EIGHT + 600)
    (replayed,) = replay(trips_of(ROWS, TERMS), {1: EIGHT}, TERMS, "even-out", 0)
    assert facts(call.departure) == facts(replayed)
    book_all(desk)
    (booking,) = accounts.bookings(desk, None)
    assert booking.departure.net == -1000 * (call.departure.time_min - EIGHT) < 0
    assert problems(desk.path) == []


def test_a_doubled_check_in_is_refused_at_every_stage(desk):
    list_trucks(desk, TERMS, ROWS)
    first = check_in(desk, "A", EIGHT)
    with pytest.raises(Refusal, match="A is checked in already, since 08:00"):
        check_in(desk, "a", EIGHT + 1)
    calling.send_now(desk, first.id, EIGHT + 1)
    with pytest.raises(Refusal, match="A was called at 08:01"):
        checking_in.walk_in(desk, ROWS[0], EIGHT + 2)
    book_all(desk)
    for minute in (EIGHT + 3, EIGHT + 90):
        with pytest.raises(Refusal, match="A left at 08:01, in booking 1"):
            check_in(desk, "A", minute)
    assert states(desk) == ["left", "expected"]
    assert checking_in.walk_in(desk, ROWS[0], EIGHT + 90).day is None


def test_a_check_in_is_undone_only_while_the_truck_waits(desk, pair):
    call = pair()
    with pytest.raises(Refusal, match="withdraw its call first"):
        checking_in.undo_check_in(desk, call.check_ins[0].id)
    calling.withdraw(desk, call.id, EIGHT + 30)
    checking_in.undo_check_in(desk, max(each.id for each in call.check_ins))
    assert states(desk) == ["here", "expected"]
    (again,) = calling.call_due(desk, EIGHT + 31)
    assert (again.departure.time_min, again.departure.net) == (EIGHT + 31, -31_000)
    book_all(desk)
    assert problems(desk.path) == []


def test_a_platoon_waits_for_a_free_lane_and_no_number_is_given_twice(desk, pair):
    first = pair()
    for truck in "CD":
        checking_in.walk_in(desk, Row(0, truck, "Cirrus", 0), EIGHT + 2)
    (second,) = calling.call_due(desk, EIGHT + 2)
    assert [(each.lane, each.departure.number) for each in (first, second)] == [("1", 1), ("", 2)]
    calling.withdraw(desk, first.id, EIGHT + 2)
    assert [each.lane for each in gate_of(desk).calls] == ["1"]
    rows = [Row(n, f"X{n}", "Alfa", EIGHT + 60) for n in range(2)]
    plan = accounts.numbered_for_booking(desk, ledger_tools.planned(desk, rows))
    assert plan.departures[0].number == 3


def test_a_plan_cannot_book_a_truck_that_is_at_the_gate_or_came_late_through_it(desk):
    list_trucks(desk, TERMS, ROWS)
    plan = make_plan(trips_of(ROWS, TERMS), TERMS, "even-out")
    came = check_in(desk, "A", EIGHT + 45)
    with pytest.raises(Refusal, match="A checked in at 2026-03-02 08:45"):
        accounts.book_plan(desk, plan)
    calling.send_now(desk, came.id, EIGHT + 45)
    book_all(desk)
    with pytest.raises(Refusal, match="already in booking 1"):
        accounts.book_plan(desk, plan)


def test_a_row_that_is_delayed_after_its_check_in_is_not_expected_again(desk, pair):
    pair()
    list_trucks(desk, TERMS, [replace(row, ready_min=EIGHT + 40) for row in ROWS])
    book_all(desk)
    assert states(desk) == ["left", "left"]


def test_a_call_is_booked_as_it_was_made_whatever_has_changed_since(desk, pair):
    earlier = [replace(row, ready_min=EIGHT - 300) for row in ROWS]
    accounts.book_plan(desk, ledger_tools.planned(desk, earlier, "score"))
    call = pair("score")
    accounts.reverse(desk, 1, "never left")
    accounts.merge(desk, "A Frakt", "B Frakt")
    desk.save_terms(replace(TERMS, fuel_price=Decimal(99)))
    accounts.settle(desk, Period(DAY, DAY), close=True)
    assert book_all(desk) == [2]
    booking = accounts.bookings(desk, None)[1]
    assert facts(booking.departure) == facts(call.departure)
    assert [trip.score for trip in booking.departure.trips] == [-500_000, 500_000]
    assert booking.counts_late
    assert problems(desk.path) == []


def test_new_terms_keep_no_waiting_truck_back(desk):
    list_trucks(desk, TERMS, ROWS)
    came = check_in(desk, "A", EIGHT)
    upside_down = OwnTerms(leader_saving=Decimal(500), max_wait_min=0)
    desk.save_companies([Company("A Frakt", upside_down)], {})
    (call,) = calling.call_due(desk, came.until_min)
    assert book_all(desk) == [1]
    assert call.departure.leader.max_wait_min == 10


@pytest.mark.parametrize("model", ["even-out", "market", "stable"])
def test_a_corrected_call_keeps_its_waits_and_the_other_truck_is_expected_again(desk, pair, model):
    pair(model)
    book_all(desk)
    (alone,) = accounts.correct(desk, 1, ["B"], "flat tyre")
    assert (alone.departure.called, alone.departure.net) == (True, -1000)
    assert states(desk) == ["left", "expected"]
    accounts.reverse(desk, alone.id, "never left")
    assert states(desk) == ["expected", "expected"]
    assert problems(desk.path) == []


def test_a_restore_brings_back_the_calls_that_its_backup_had(desk, pair, tmp_path):
    call = pair()
    backups.back_up(desk, tmp_path / "copy", Watch())
    book_all(desk)
    backups.restore(tmp_path / "copy", desk.path, Watch())
    assert gate_of(desk).calls == (call,)
    assert book_all(desk) == [1]
    assert accounts.settle(desk, EVER).transfers[0].amount == 5250


def test_a_clock_that_was_set_back_is_named_while_trucks_wait(desk):
    list_trucks(desk, TERMS, ROWS)
    came = check_in(desk, "A", EIGHT)
    calling.call_due(desk, EIGHT)
    with pytest.raises(Refusal, match="in the future by this computer's clock"):
        check_in(desk, "B", EIGHT - 30)
    calling.send_now(desk, came.id, EIGHT - 30)
    assert check_in(desk, "B", EIGHT - 30).minute == EIGHT - 30


@pytest.mark.parametrize(
    ("forgery", "finding"),
    [
        ("DELETE FROM calls", "one call"),
        ("UPDATE calls SET scores_entry_id = 99", "earlier entry"),
        ("UPDATE listed_times SET truck_key = 'Z'", "listed times do not match"),
        ("UPDATE seats SET wait_cost = 0", "do not follow"),
        ("UPDATE seats SET score = 7", "score of A"),
    ],
)
def test_a_forged_call_is_caught_under_fresh_hashes(desk, monkeypatch, forgery, finding):
    list_trucks(desk, TERMS, ROWS, "score")
    calling.send_now(desk, check_in(desk, "A", EIGHT).id, EIGHT + 3)
    book_all(desk)
    monkeypatch.setattr(ledger_tools, "PARTS", ALL_PARTS)
    with behind_its_back(desk.path) as connection:
        assert connection.execute(forgery).rowcount
        ledger_tools.rehash(connection)
    assert finding in "".join(problems(desk.path))


def test_a_waiting_truck_names_the_trucks_that_could_go_farthest_with_it(desk):
    day = gate_day(Pattern(1, 1, 0, 20), 0)
    places = ["Oslo", "Oslo", "Oslo", "Göteborg", "Malmö", "Ystad"]
    rows = [Row(n, f"T{n}", "Alfa", EIGHT, place) for n, place in enumerate(places, 1)]
    list_trucks(desk, day.terms, [*rows, Row(9, "Late", "Alfa", EIGHT + 11, "Oslo")])
    came = check_in(desk, "T1", EIGHT)
    partners = look(desk, EIGHT).partners[came.id]
    assert (partners.trucks, partners.destinations) == (2, ("Oslo",))


def test_the_spread_that_was_seen_is_offered_once_there_are_enough_check_ins(desk):
    lateness_min = [*range(-12, 48)]
    assert spread_to_offer(lateness_min, terms_with()) == Spread(9, 44, 60)
    assert spread_to_offer(lateness_min[:49], terms_with()) is None
    assert (
        spread_to_offer(lateness_min, terms_with(arrives_early_min=8, arrives_late_min=45)) is None
    )
    rows = [Row(n, f"T{n}", "Alfa", EIGHT, alone=True) for n in range(1, 51)]
    list_trucks(desk, TERMS, rows)
    for listed in look(desk, EIGHT).snapshot.listed:
        checking_in.check_in(desk, listed, EIGHT + 30)
    calling.call_due(desk, EIGHT + 30)
    book_all(desk)
    assert look(desk, EIGHT + 31).spread == Spread(0, 30, 50)
    assert desk.terms().arrives_late_min == 1

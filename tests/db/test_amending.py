"""Corrections, mergers, and reversals of many. On the first day A leads, then B, then C."""

import shutil
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from core.by_hand import made_by_hand
from core.periods import Period
from core.roster import Company
from core.statements.issuing import Details
from core.terms import OwnTerms
from core.watch import Watch
from db.tables import OCCASIONAL_PARTS
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from operator_app.reports.statement_front import front_of
from operator_app.reports.statement_report import statement_report
from tests import ledger_tools
from tests.amending_tools import book, book_as, rows_of
from tests.fleets import trips_of
from tests.ledger_tools import EVER, behind_its_back, day, problems

FIRST, LATER = Period(day(0), day(0)), Period(day(1), day(9))


def report(desk, period, company):
    (statement,) = accounts.statements(desk, period, company, Watch())
    return statement_report(statement, front_of(statement, None, Watch()))


def test_a_correction_by_command_is_linked_and_frees_the_truck(run, desk):
    book(desk, "ABC")
    assert run("correct", 1, "--without", "c", "--reason", "flat", "--json").json[
        "booking_ids"
    ] == [2]
    old, new = run("history", "--json").json["bookings"]
    assert (old["reversal"]["replaced_by"], new["replaces"], new["made"]) == ([2], 1, "corrected")
    assert (new["time"], new["platoon"]) == (old["time"], old["platoon"])
    assert accounts.settle(desk, FIRST).balances == {"Alfa": 5250, "Alfa Frkt": 0, "Beta": -5250}
    assert "Corrected, replaces booking 1" in str(report(desk, FIRST, "Beta"))
    assert book(desk, "C") == [3]
    for number, truck, reason, fault in [
        (1, "A", "x", "Booking 2 took its place"),
        (2, "C", "x", "Its trucks are A, B"),
        (2, "A", " ", "needs a reason"),
        (3, "C", "x", "Reverse it instead"),
    ]:
        assert fault in run("correct", number, "--without", truck, "--reason", reason).err
    assert problems(desk.path) == []


def test_many_are_reversed_all_or_none(run, desk):
    for trucks, number in (("A", 0), ("B", 0), ("C", 0), ("D", 0), ("A", 1)):
        book(desk, trucks, day_number=number)
    assert run("reverse", 1, 2, 99, "--reason", "x").code == 1
    assert run("reverse", "--reason", "x").code == 2
    assert run("reverse", 3, 1, 3, "--reason", "x", "--json").json["reversed_ids"] == [3, 1]
    assert run("reverse", "--day", day(0), "--reason", "x", "--json").json["reversed_ids"] == [2, 4]
    assert "is left to reverse" in run("reverse", "--day", day(0), "--reason", "x").err


def test_a_merger_leaves_closed_days_alone_and_takes_their_corrections(run, desk):
    book(desk, "ABC")
    closed = accounts.settle(desk, FIRST, close=True)
    before = [report(desk, FIRST, name) for name in closed.balances]
    assert "no company" in run("merge", "Alfa Frkt", "Alpha").err
    assert run("merge", "alfa frkt", "Alfa", "--json").json["merged"] == "Alfa Frkt"
    accounts.correct(desk, 1, ["C"], "flat")
    assert accounts.settle(desk, LATER).balances == {"Alfa": 1750, "Beta": -1750}
    accounts.merge(desk, "Alfa", "Omega", ["Omega"])
    book(desk, "C", day_number=1)
    assert accounts.settle(desk, LATER).balances == {"Beta": -1750, "Omega": 1750}
    assert report(desk, LATER, "Alfa Frkt") == report(desk, LATER, "Omega")
    assert len(accounts.bookings(desk, None, "Alfa Frkt")) == 3
    assert "one account already" in run("merge", "Omega", "Alfa Frkt").err
    desk.save_companies([], {"Omega": "Alfa Frkt"})
    assert accounts.settle(desk, FIRST) == closed
    assert [report(desk, FIRST, name) for name in closed.balances] == before
    assert problems(desk.path) == []


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("amended") / "ledger.sqlite")
    book(desk, "ABCD", "score")
    book(desk, "ABCD", "score", 1)
    accounts.merge(desk, "Alfa Frkt", "Alfa")
    accounts.correct(desk, 1, ["D"], "flat")
    accounts.correct(desk, 3, ["A"], "flat too")
    terms = desk.terms()
    sold = made_by_hand(trips_of(rows_of("ABD", 2), terms, desk.register()), "market", terms)
    book_as(desk, sold)
    accounts.correct(desk, 5, [sold.leader.truck], "no seller")
    early, late = rows_of("AB", 3)
    early = replace(
        early,
        ready_min=early.ready_min - 10,
        own=OwnTerms(wait_cost_per_min=Decimal(99), free_wait_min=0),
    )
    book_as(desk, made_by_hand(trips_of([early, late], terms, desk.register()), "stable", terms))
    desk.save_companies([Company("Beta", details=Details("Kajen 1"))], {})
    accounts.settle(desk, EVER, close=True)
    return desk.path


@pytest.fixture
def ledger(original, tmp_path):
    return shutil.copy(original, tmp_path / "copy.sqlite")


def test_corrections_keep_the_first_scores_and_a_hand_made_loss_is_sound(ledger):
    _, second, _, twice, _, *alone, loss = accounts.bookings(Desk(ledger), None)
    assert all(trip.score for trip in second.departure.trips)
    assert {trip.truck: trip.score for trip in twice.departure.trips} == {"B": 0, "C": 0}
    assert [(each.replaces, len(each.departure.seats)) for each in alone] == [(5, 1), (5, 1)]
    assert [seat.net for seat in loss.departure.seats] == [(10500 - 99000) // 2] * 2
    assert problems(ledger) == []


def meddling():
    for table in (part.table() for part in OCCASIONAL_PARTS):
        name, first = table.name, f"entry_id = (SELECT min(entry_id) FROM {table.name})"
        rest = "".join(f", {column}" for column in table.columns.keys()[2:])
        yield name, f"DELETE FROM {name} WHERE {first}"
        yield name, f"INSERT INTO {name} SELECT entry_id, 9{rest} FROM {name} WHERE {first}"
        for column in table.columns:
            yield name, f"UPDATE {name} SET {column.name} = {column.name} + 99 WHERE {first}"


@pytest.mark.parametrize(("table", "sql"), list(meddling()))
def test_a_changed_removed_or_inserted_row_is_caught(ledger, table, sql):
    with behind_its_back(ledger) as connection:
        (entry_id,) = connection.execute(f"SELECT min(entry_id) FROM {table}").fetchone()
        connection.execute(sql)
    assert problems(ledger)[0].startswith(f"Entry {entry_id} ")


CORRECTED = "WHERE entry_id = (SELECT min(entry_id) FROM corrections)"


@pytest.mark.parametrize(
    ("forgery", "finding"),
    [
        (f"UPDATE seats SET score = score + 1 {CORRECTED}", "scores are not those of booking 1"),
        (f"UPDATE bookings SET time_min = time_min + 1 {CORRECTED}", "its minute"),
        (f"UPDATE platoons SET number = 9 {CORRECTED}", "keep the platoon number"),
        (f"UPDATE seats SET company_id = 2, company = 'Beta' {CORRECTED}", "not on the accounts"),
        ("UPDATE corrections SET replaced_booking_id = 2", "does not follow the reversal"),
        ("DELETE FROM corrections", "the score of"),
        ("DELETE FROM hand_made", "below zero"),
        (f"INSERT INTO hand_made SELECT entry_id, 0 FROM bookings {CORRECTED}", "wrongly marked"),
        ("UPDATE mergers SET into_company_id = company_id", "two separate accounts"),
        ("UPDATE mergers SET into_company_id = 2", "not on the accounts"),
    ],
)
def test_forgeries_are_caught_under_fresh_hashes(ledger, monkeypatch, forgery, finding):
    monkeypatch.setattr(ledger_tools, "PARTS", ledger_tools.PARTS + OCCASIONAL_PARTS)
    with behind_its_back(ledger) as connection:
        assert connection.execute(forgery).rowcount
        ledger_tools.rehash(connection)
    assert finding in "".join(problems(ledger))


def test_every_model_is_corrected_truck_by_truck_on_shared_roads_and_in_format_1(desk):
    desk = Desk(shutil.copy(Path(__file__).parents[1] / "ledgers" / "format-2.db", desk.path))
    standing = (each for each in accounts.bookings(desk, None) if not each.reversal)
    largest = {
        (each.departure.model, bool(each.departure.number)): each
        for each in sorted(standing, key=lambda each: len(each.departure.seats))
        if each.departure.is_platoon
    }
    assert {has_number for _, has_number in largest} == {False, True}
    for booking in largest.values():
        minute = booking.departure.time_min
        while booking.departure.is_platoon:
            trucks = [trip.truck for trip in booking.departure.trips]
            booking = accounts.correct(desk, booking.id, [trucks[1]], "stayed")[0]
            assert booking.departure.time_min == minute
            assert {trip.truck for trip in booking.departure.trips} == {trucks[0], *trucks[2:]}
    assert problems(desk.path) == []

"""Trucks kept apart, and platoons that the operator makes, corrects or renames."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from core.bookings import faults_of
from core.by_hand import corrected, made_by_hand
from core.day import Day, Roster
from core.errors import Refusal
from core.models import MODELS
from core.planner import make_plan
from core.plans import seats_of
from core.roster import Company, Register, Row
from core.standing import Choices, standing_of
from core.terms import OwnTerms
from tests.fleets import EIGHT, random_rows, terms_with, trips_of
from tests.road_fleets import road_rows, south_sweden

every_model = pytest.mark.parametrize("model", MODELS)
TERMS = terms_with()
ROWS = [Row(n, name, name, EIGHT + 2 * n) for n, name in enumerate("ABC")]


def nets(departure):
    return {seat.trip.truck: seat.net for seat in departure.seats}


@every_model
@pytest.mark.parametrize("on_roads", [False, True])
def test_groups_are_planned_as_if_each_were_the_whole_roster(model, on_roads):
    terms = south_sweden(max_platoon=3) if on_roads else terms_with(max_platoon=3)
    rows = road_rows(1, 16, terms, span_min=3) if on_roads else random_rows(1, 16, span_min=3)
    rows = [
        replace(r, platoon_group=["", "Volvo", "VOLVO", "DAF"][r.id % 4], alone=r.id < 2)
        for r in rows
    ]
    trips = trips_of(rows, terms)
    plan = make_plan(trips, terms, model)
    parts = [[t] for t in trips[:2]] + [
        [t for t in trips[2:] if t.id % 4 in k] for k in ({0}, {1, 2}, {3})
    ]
    apart = [make_plan(part, terms, model) for part in parts]
    assert set(seats_of(plan.departures)) == {
        s for each in apart for s in seats_of(each.departures)
    }
    assert plan.verdict.max_regret == max(each.verdict.max_regret for each in apart)
    assert any(each.is_platoon for each in plan.departures)


def test_a_row_overrides_its_companys_default_of_driving_alone():
    register = Register({"a": Company("A", alone=True), "b": Company("B", alone=True)})
    rows = [ROWS[0], replace(ROWS[1], alone=False), ROWS[2]]
    assert [trip.alone for trip in trips_of(rows, TERMS, register)] == [True, False, False]


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("even-out", {"A": 3000, "B": 5000, "C": 7000}),
        ("market", {"A": 2300, "B": 4300, "C": 8400}),
        ("stable", {"A": 5000, "B": 5000, "C": 5000}),
    ],
)
def test_a_platoon_made_by_hand_is_priced_by_its_models_rule(model, expected):
    platoon = made_by_hand(trips_of(ROWS, TERMS), model, TERMS, Decimal("0.4"))
    assert (platoon.time_min, platoon.made, nets(platoon)) == (EIGHT + 4, "by hand", expected)
    assert faults_of(platoon, TERMS, 0) == []


def test_under_stable_a_loss_is_split_equally_and_only_so():
    dear = replace(ROWS[0], own=OwnTerms(wait_cost_per_min=Decimal("100.01")))
    platoon = made_by_hand(trips_of([dear, *ROWS[1:]], TERMS), "stable", TERMS)
    # 210.00 − 400.04 − 20.00, with the leftover hundredths to the lowest tickets.
    assert nets(platoon) == {"A": -7001, "B": -7001, "C": -7002}
    assert faults_of(platoon, TERMS, 0) == []
    first, second, third = platoon.seats
    moved = (
        replace(first, payment=first.payment + 1),
        replace(second, payment=second.payment - 1),
        third,
    )
    assert faults_of(replace(platoon, seats=moved), TERMS, 0) == ["its total is not split equally"]


@pytest.mark.parametrize(
    ("change", "limit", "message"),
    [
        ({}, 2, "may have 2 trucks"),
        ({"alone": True}, 0, "A is marked to drive alone"),
        ({"destination": "Kiel"}, 0, "A and C share no road"),
        ({"platoon_group": "DAF"}, 0, "different platoon groups"),
        ({"max_wait_min": 3}, 0, "A waits only until 2026-03-02 08:03"),
    ],
)
def test_an_impossible_platoon_is_refused_with_the_cause(change, limit, message):
    terms = terms_with(max_platoon=limit)
    with pytest.raises(Refusal, match=message):
        made_by_hand(trips_of([ROWS[0].with_values(change), *ROWS[1:]], terms), "even-out", terms)


@every_model
@pytest.mark.parametrize("left_behind", [0, 2])
def test_a_corrected_platoon_leaves_at_the_same_minute(model, left_behind):
    platoon = replace(made_by_hand(trips_of(ROWS, TERMS), model, TERMS, Decimal("0.4")), number=7)
    left = corrected(platoon, {left_behind})
    assert [fault for each in left for fault in faults_of(each, TERMS, 0)] == []
    if model == "market" and left_behind == 2:
        assert [(each.is_platoon, each.net) for each in left] == [(False, 0)] * 2
    else:
        waiting = {0: 2000, 2: 6000}[left_behind]
        assert [(d.time_min, d.number, d.net) for d in left] == [(EIGHT + 4, 7, 10500 - waiting)]


@every_model
@pytest.mark.parametrize("change", [{"truck": "Z"}, {"company": "Omega"}])
def test_renaming_a_member_keeps_its_pin(model, change):
    rows = tuple(replace(row, ready_min=EIGHT) for row in ROWS)
    (platoon,) = make_plan(trips_of(rows, TERMS), TERMS, model).departures
    roster = Roster(rows).pinned([platoon], TERMS).with_values(0, change)
    (pin,) = standing_of(Day(date(2026, 3, 2), roster), TERMS, Register(), Choices(model), []).pins
    assert set(pin.departure.trips) == set(trips_of(roster.rows, TERMS))
    assert faults_of(pin.departure, TERMS, 0) == []
    assert roster.with_values(0, {"max_wait_min": 5}).pins == ()

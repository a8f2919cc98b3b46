import pytest

from core.bookings import faults_of
from core.planner import make_plan
from core.plans import seats_of
from core.solvers import price_war
from tests import brute_force
from tests.fleets import random_trips, terms_with


@pytest.mark.parametrize("limit", [0, 3])
def test_a_crowded_market_is_priced_in_parts_and_claims_no_equilibrium(limit, monkeypatch):
    monkeypatch.setattr(price_war, "MAX_COMPARISONS", 1_000)
    monkeypatch.setattr(price_war, "PART_TRUCKS", 10)
    terms = terms_with(max_platoon=limit)
    trips = random_trips(1, 90, terms, mixed=True, span_min=10)
    plan = make_plan(trips, terms, "market")
    assert sorted(seat.trip.id for seat in seats_of(plan.departures)) == list(range(90))
    assert [fault for each in plan.departures for fault in faults_of(each, terms, 0)] == []
    assert all(seat.net >= 0 for seat in seats_of(plan.departures))
    chosen = {d.leader.id: [t.id for t in d.trips[1:]] for d in plan.departures if d.is_platoon}
    assert chosen != brute_force.market_choices(*brute_force.market_of(plan), limit)
    assert plan.cut_short
    assert not plan.verdict.equilibrium

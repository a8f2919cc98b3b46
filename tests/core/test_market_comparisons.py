"""The market estimates its work once for each cluster."""

from core.planner import make_plan
from core.solvers import price_war
from core.trips import clusters
from tests.fleets import random_trips, terms_with


def test_a_cluster_is_counted_once(monkeypatch):
    terms = terms_with()
    trips = random_trips(1, 20, terms, span_min=5)
    (cluster,) = clusters(trips)
    count_comparisons = price_war._comparisons
    counted = []

    def note_and_count(market, terms):
        counted.append(len(market))
        return count_comparisons(market, terms)

    monkeypatch.setattr(price_war, "_comparisons", note_and_count)
    make_plan(trips, terms, "market")
    assert counted == [len(cluster)]

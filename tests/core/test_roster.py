from dataclasses import replace
from datetime import date
from decimal import Decimal

from core.names import draw_ticket
from core.planner import make_plan
from core.roster import Company, KnownTruck, Register, Row, resolve
from core.terms import OwnTerms
from core.trips import clusters
from tests.fleets import EIGHT, terms_with, trips_of

ROW = Row(2, "ABC 123", "Alfa", EIGHT)


def problems(*rows):
    return [(each.row, each.field) for each in resolve(rows, terms_with(), Register(), 0).problems]


def test_a_ticket_can_be_repeated_from_the_published_example():
    assert draw_ticket(0, date(2026, 3, 2), "abc 123").startswith("f2a9deaf80e6")


def test_a_ticket_takes_the_local_date():
    (trip,) = trips_of([replace(ROW, ready_min=EIGHT - 8 * 60)], terms_with())
    assert trip.ticket.startswith("f2a9deaf80e6")


def test_an_empty_cell_takes_the_company_default_then_the_terms():
    register = Register({"alfa": Company("ALFA", OwnTerms(max_wait_min=20, free_wait_min=4))})
    (trip,) = trips_of([replace(ROW, own=OwnTerms(free_wait_min=0))], terms_with(), register)
    assert (trip.company, trip.max_wait_min, trip.free_wait_min) == ("ALFA", 20, 0)
    assert trip.wait_cost(EIGHT + 3) == 3000


def test_money_wins_over_consumption_but_a_row_wins_over_its_company():
    register = Register({"alfa": Company("Alfa", OwnTerms(follower_saving=Decimal(50)))})
    thirsty = OwnTerms(consumption_l_per_100km=Decimal(40))
    owns = [OwnTerms(), thirsty, replace(thirsty, follower_saving=Decimal("77.775"))]
    rows = [replace(ROW, id=n, truck=f"T{n}", own=own) for n, own in enumerate(owns)]
    savings = [trip.follower_saving for trip in trips_of(rows, terms_with(), register)]
    assert savings == [5000, 12000, 7778]


def test_a_distance_comes_from_the_roster_then_the_routes_then_the_default():
    terms = terms_with(routes={"Hamburg": Decimal(340), "Oslo": Decimal(500)})
    places = [("oslo", Decimal(100)), ("HAMBURG", None), ("Kiel", None)]
    rows = [
        replace(ROW, id=n, truck=name, destination=name, distance_km=km)
        for n, (name, km) in enumerate(places)
    ]
    resolved = resolve(rows, terms, Register(), 0)
    assert [trip.route.distance_km for trip in resolved.trips] == [100, 340, 200]
    assert [note.split()[0] for note in resolved.notes] == ["Kiel"]


def test_a_roster_score_counts_only_for_a_truck_that_the_ledger_has_never_seen():
    register = Register(trucks={"ABC123": KnownTruck("abc-123", "Alfa", 250_000)})
    rows = [replace(ROW, score=Decimal(9)), replace(ROW, id=3, truck="NEW", score=Decimal("-1.5"))]
    trips = trips_of(rows, terms_with(), register)
    assert [(trip.truck, trip.score) for trip in trips] == [
        ("abc-123", 250_000),
        ("NEW", -1_500_000),
    ]


def test_rows_that_contradict_each_other_are_problems():
    later = replace(ROW, id=3, truck="abc-123", ready_min=EIGHT + 11)
    assert problems(ROW, later) == []
    assert problems(ROW, replace(later, ready_min=EIGHT + 10)) == [(3, "truck")]
    assert problems(replace(ROW, score=Decimal(1)), replace(later, score=Decimal(2))) == [
        (3, "score")
    ]
    assert problems(replace(ROW, own=OwnTerms(leader_saving=Decimal(106)))) == [
        (2, "leader_saving")
    ]


def test_a_wait_cost_is_rounded_once_after_the_free_minutes():
    own = OwnTerms(wait_cost_per_min=Decimal("7.125"), free_wait_min=2)
    (trip,) = trips_of([replace(ROW, own=own)], terms_with())
    assert [trip.wait_cost(EIGHT + minutes) for minutes in range(1, 6)] == [0, 0, 713, 1425, 2138]


def test_clusters_are_linked_through_other_trips():
    rows = [replace(ROW, id=n, truck=f"T{n}", ready_min=EIGHT + n) for n in (0, 10, 20, 31)]
    assert [len(each) for each in clusters(trips_of(rows, terms_with()))] == [3, 1]


def test_spontaneous_deals_a_minute_in_ticket_order():
    terms = terms_with(max_platoon=3)
    trips = trips_of([replace(ROW, id=n, truck=f"T{n}") for n in range(7)], terms)
    draw = sorted(trips, key=lambda trip: trip.ticket)
    plan = make_plan(trips, terms, "spontaneous")
    assert [[draw.index(trip) for trip in each.trips] for each in plan.departures] == [
        [0, 3, 6],
        [1, 4],
        [2, 5],
    ]

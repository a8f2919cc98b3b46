"""The worked example of a fork, as the window tells it."""

from dataclasses import replace
from decimal import Decimal

import pytest

from core.regret.options import Option
from operator_app.gui.ledger.booking_panel import BookingPanel
from operator_app.gui.plan.details import truck_report_for
from tests.operator_app.files.test_legs_on_paper import FORK, booking_of, together
from tests.window_tools import column_of

TERMS = replace(FORK, middle_saving_percent=Decimal(12))


@pytest.fixture
def planned(operator, rosters):
    operator.session.desk.save_terms(TERMS)
    operator.restart()
    operator.import_file(rosters / "fork.csv")
    operator.plan()
    return operator


def test_the_timeline_shows_how_far_each_truck_platoons(planned):
    names = [text for text, _ in planned.written("names")]
    assert names[0] == "P1  08:04  95 km together"
    assert planned.read_payment(names[0]) == "3 trucks as far as Helsingborg · 2 legs"
    assert names[1:] == ["A", "Göteborg", "B", "Stockholm", "C", "Jönköping"]
    assert [planned.read_payment(truck) for truck in "ABC"] == [
        "+36.57 leads · 95 of 305 km",
        "+39.73 leads later · 335 of 660 km",
        "−76.30 · 335 km",
    ]
    timeline = planned.page.timeline
    timeline.routes.setCurrentText("Stockholm")
    assert timeline.routes.currentData() == "Stockholm"
    lanes = timeline.plot.drawn.lanes
    assert lanes.hover_text(lanes.rows[0]).splitlines()[-2:] == [
        "Terminal to Helsingborg, 95 km: A leads B, C",
        "Helsingborg to Jönköping, 240 km: B leads C",
    ]


def test_the_details_give_the_arithmetic_of_each_leg(planned):
    planned.select("B")
    for text in (
        "Follows A at 08:04; leads from Helsingborg, alone from Jönköping",
        "Terminal to Helsingborg, 95 km Middle, place 2 of 3: A, B, C Fuel saving 59.85 "
        "346.50 × 95 ÷ 660 km + 9.97 in the middle Pays −23.27 59.85 − (0.00 + 1 × 59.85 + 49.88)",
        "Helsingborg to Jönköping, 240 km Leads, place 1 of 2: B, C",
        "Receives +63.00",
    ):
        assert text in planned.details


def test_an_option_says_how_far_it_is_shared(planned):
    standing = planned.session.standing
    a, b, c = standing.departures[0].trips
    (other,) = together([a, c]).departures
    options = [
        Option("join", other.time_min, 0, 3, other),
        Option("join", other.time_min, 0, 2, other, price=100),
        Option("breakaway", other.time_min, 0, 1, trip_ids=(c.id,)),
        Option("alone", other.time_min, 0, 0),
    ]
    shared = [each[1] for each in truck_report_for(standing).options(b, options)]
    assert shared == ["335 km", "95 km", "335 km", ""]


def test_a_booking_shows_its_legs_and_the_middle_saving(planned, qtbot):
    panel = BookingPanel(planned.session)
    qtbot.addWidget(panel)
    booking = booking_of(planned.session.standing.plan)
    panel.show_bookings([replace(booking, recorded_at="2026-03-02T07:04:00+00:00")])
    assert "305 to 660 km" in panel.facts.text()
    assert "one between two others 12%" in panel.facts.text()
    assert column_of(panel.seats, "Role")[1] == "follower, leads from Helsingborg"
    assert column_of(panel.legs, "Position") == ["leads", "middle", "last", "leads", "last"]
    panel.show_bookings([])
    assert panel.tabs.count() == 1


def test_a_booking_names_the_leaders_rule_only_for_a_platoon(planned, qtbot):
    panel = BookingPanel(planned.session)
    qtbot.addWidget(panel)
    plan = planned.session.standing.plan
    for shown, named in ((plan, True), (together(plan.departures[0].trips[:1]), False)):
        panel.show_bookings([replace(booking_of(shown), recorded_at="2026-03-02T07:04:00+00:00")])
        assert ("Leader:" in panel.facts.text()) == named

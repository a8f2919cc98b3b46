"""The worked example of a fork, as exports, the board, slips and statements tell it."""

import random
from dataclasses import replace
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from core.bookings import BookedPlan, Booking, Reversal
from core.changes import changes
from core.models import MODELS
from core.netting import Settlement
from core.periods import Period
from core.plans import Plan, Verdict
from core.solvers.task import Group
from core.statements.account import Statement, lines_of
from core.watch import Watch
from operator_app.desk import accounts
from operator_app.desk.rosters import load_roster
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import open_source
from operator_app.files.terms_file import read_terms
from operator_app.files.writing import exports
from operator_app.files.writing.slips import slips_paper
from operator_app.reports.ledger_report import bookings_table
from operator_app.reports.plan_report import grouped, legs_table
from operator_app.reports.statement_front import front_of
from operator_app.reports.statement_report import statement_report
from operator_app.reports.truck_report import TruckReport
from tests.conftest import ROSTERS
from tests.fleets import EIGHT, random_rows, terms_with, trips_of
from tests.operator_app.files.test_exports import pages_of, words_in

pytestmark = pytest.mark.usefixtures("qapp")
DAY = date(2026, 3, 2)
FORK = read_terms(ROSTERS / "fork.toml", terms_with())
SWEDEN = read_terms(ROSTERS / "south-sweden.toml", terms_with(middle_saving_percent=Decimal(12)))


@pytest.fixture
def fork(desk):
    return load_roster(open_source(ROSTERS / "fork.csv"), ImportOptions(DAY), FORK, desk)


def together(trips, model="even-out", terms=FORK):
    """A plan in which all leave at once, whatever a solver would choose."""
    group = Group(tuple(trips), max(trip.ready_min for trip in trips))
    if model == "market":
        price = round(trips[0].route.follower_saving / 2)
        group = replace(group, price=price, price_step=Decimal("0.5"))
    if model == "stable":
        group = replace(group, payments=dict.fromkeys((trip.id for trip in trips), 0))
    return Plan(model, "best", 0, terms, (MODELS[model].departure(group),), Verdict())


def crowd(seed):
    rng = random.Random(seed)
    places = [name for name in SWEDEN.routes if name != "Ystad"]
    rows = [
        replace(row, ready_min=EIGHT, destination=rng.choice(places), distance_km=None)
        for row in random_rows(seed, 30, mixed=True)
    ]
    return [trip for trip in trips_of(rows, SWEDEN) if trip.route.first_place == "Malmö"]


def booking_of(plan, reversal=None):
    departure = plan.departures[0]
    booked = BookedPlan(1, "best", 0, plan.terms, equilibrium=True)
    return Booking(
        1, booked, departure, tuple(t.id for t in departure.trips), DAY, "", "", reversal
    )


def statement_for(trip, booking):
    period = Period(DAY, DAY)
    settlement = Settlement(
        period=period, closed=False, currency="SEK", balances={}, transfers=[], seal="seal"
    )
    names = {each.id: each.company for each in booking.departure.trips}
    lines = lines_of([booking], trip.id, period)
    return Statement(trip.company, settlement, lines, {}, names, {trip.company: trip.id})


def tables_of(statement):
    return statement_report(statement, front_of(statement, None, Watch())).tables


def test_the_workbook_has_the_legs(fork, tmp_path):
    exports.write_plan(tmp_path / "p.xlsx", together(fork.trips), fork.reading.rows, Watch())
    book = openpyxl.load_workbook(tmp_path / "p.xlsx")
    assert [row[2:9] for row in book["Legs"].values][1:] == [
        ("Terminal", "Helsingborg", 95, "A", "leads", 0, 33.26),
        ("Terminal", "Helsingborg", 95, "B", "middle", 49.88, -16.63),
        ("Terminal", "Helsingborg", 95, "C", "last", 49.88, -16.63),
        ("Helsingborg", "Jönköping", 240, "B", "leads", 0, 63),
        ("Helsingborg", "Jönköping", 240, "C", "last", 126, -63),
    ]
    assert [(row[2], *row[6:8]) for row in book["Departures"].values][1:] == [
        ("Göteborg", None, 95),
        ("Stockholm", "Helsingborg", 335),
        ("Jönköping", None, 335),
    ]


@pytest.mark.parametrize("suffix", exports.ROSTER_FORMATS)
@pytest.mark.parametrize("own_km", [None, Decimal(650)])
def test_an_exported_plan_keeps_each_trucks_own_route(fork, desk, tmp_path, suffix, own_km):
    a, b, c = fork.reading.rows
    rows = [a, replace(b, distance_km=own_km), c]
    trips, path = trips_of(rows, FORK), tmp_path / f"p{suffix}"
    exports.write_plan(path, together(trips), rows, Watch())
    again = load_roster(open_source(path), ImportOptions(DAY), FORK, desk)
    assert list(again.trips) == list(trips)


@pytest.mark.parametrize("model", ["even-out", "score", "market"])
@pytest.mark.parametrize("seed", range(3))
def test_a_trucks_legs_add_up_to_its_amounts(model, seed):
    (departure,) = together(crowd(seed), model, SWEDEN).departures
    table = legs_table([departure], "UTC")
    rows = [dict(zip((h.title for h in table.headings), r, strict=True)) for r in table.rows]
    assert len({row["To"] for row in rows}) > 1
    for seat in departure.seats:
        own = [row for row in rows if row["Truck"] == seat.trip.truck]
        assert sum(row["Saving"] for row in own) * 100 == seat.saving
        assert sum(row["Payment"] or 0 for row in own) * 100 == seat.payment
        assert sum(row.get("Points", 0) for row in own) * 10**6 == seat.score_change


def test_the_board_says_where_the_platoon_parts(fork, tmp_path):
    exports.write_plan(tmp_path / "b.pdf", together(fork.trips), [], Watch())
    (page,) = pages_of(tmp_path / "b.pdf")
    assert "08:04 P1 95 km together as far as Helsingborg · 2 legs" in page
    assert "B Boreal Trans Stockholm" in page
    assert "At Helsingborg (km 95): B leads C to Jönköping; A goes on alone." in page
    assert "At Jönköping (km 335): B goes on alone; C arrives." in page


@pytest.mark.parametrize(
    ("model", "truck", "told"),
    [
        (
            "even-out",
            0,
            "B next At Helsingborg the platoon parts. Drive on alone. Your company is credited",
        ),
        (
            "even-out",
            1,
            "For Stockholm Platoon P1, place 2 of 3 Behind A At Helsingborg the platoon parts. You "
            "lead from there. At Jönköping the platoon parts. Drive on alone. Your company "
            "saves about 49.88 SEK on fuel. Your company is credited 46.37 "
            "SEK. Even out: −16.63 to Helsingborg, +63.00 to Jönköping",
        ),
        (
            "even-out",
            2,
            "Behind B Others leave at Helsingborg. Stay behind B. Your company saves about "
            "175.88 SEK on fuel. Your company is billed 79.63",
        ),
        ("score", 1, "Behind A At Helsingborg the platoon parts. Follow C. At Jönköping"),
        ("score", 2, "Others leave at Helsingborg. Keep the lead. Score +0.334 pt"),
        (
            "market",
            2,
            "Behind B At Helsingborg the platoon parts. Drive on alone. Your company saves about "
            "49.88 SEK on fuel. Your company is billed 24.94",
        ),
    ],
)
def test_a_slip_says_how_to_go_on(fork, tmp_path, model, truck, told):
    paper = slips_paper(together(fork.trips, model), {fork.trips[truck].id})
    (tmp_path / "s.pdf").write_bytes(paper.pdf_bytes(Watch()))
    assert told in pages_of(tmp_path / "s.pdf")[0]


def test_plain_slips_are_eight_to_a_page():
    trips = trips_of(random_rows(1, 16, span_min=0), terms_with())
    assert len(slips_paper(together(trips, terms=terms_with())).pages) == 2


def test_a_driver_whose_way_on_alone_has_changed_is_listed(fork):
    a, b, c = fork.reading.rows
    before = together(fork.trips, "stable").departures
    after = together(
        trips_of([a, b, replace(c, destination="Stockholm")], FORK), "stable"
    ).departures
    found = changes(before, after)
    assert [each.trip.truck for each in found] == ["B"]
    table = TruckReport(FORK.timezone, DAY, grouped, {}, {}).changes_table(found)
    assert table.rows[0][-1] == (
        "leads from Helsingborg, alone from Jönköping → leads from Helsingborg"
    )


def test_a_long_line_is_told_by_who_left_it(fork):
    a, b, _ = fork.reading.rows
    rows = [a, *(replace(b, id=10 + number, truck=f"B{number}") for number in range(6))]
    trips = trips_of(rows, FORK)
    statement = statement_for(trips[1], booking_of(together(trips)))
    first, second = tables_of(statement)[-1].rows
    assert sorted(first[4].split(", ")) == [row.truck for row in rows]
    assert second[4] == "as before, without A"


def test_a_booking_lists_every_destination(fork):
    table = bookings_table([booking_of(together(fork.trips))])
    assert table.rows[0][3] == "Göteborg, Stockholm, Jönköping"


def test_a_statement_has_its_own_legs_and_a_reversal_cancels_them(fork):
    booking = booking_of(together(fork.trips), Reversal("never left", DAY, "", ""))
    legs = tables_of(statement_for(fork.trips[2], booking))[-1]
    first, second, *cancelled = map(legs.texts, legs.rows)
    assert first[2:] == [
        "Terminal to Helsingborg, 95 km",
        "last, 3 of 3",
        "A, B, C",
        "175.88 × 95 ÷ 335 km",
        "(49.88 − 0.00) ÷ 3",
        "49.88",
        "-16.63",
    ]
    assert second[4] == "B, C"
    assert [row[-1] for row in (second, *cancelled)] == ["-63.00", "+16.63", "+63.00"]


@pytest.mark.parametrize("model", MODELS)
def test_a_statement_does_not_tell_what_others_save_or_where_they_went(fork, tmp_path, model):
    ours, *theirs = fork.trips
    theirs = [
        replace(t, leader_saving=777, follower_saving=18888, wait_cost_millionths_per_min=9_990_000)
        for t in theirs
    ]
    booking = booking_of(together([ours, *theirs], model))
    secrets = ["Stockholm", "Jönköping", "660", "335", "240", "7.77", "188.88", "9.99", "08:03"]
    secrets += [
        f"{seat.saving / 100:.2f}"
        for seat in booking.departure.seats
        if seat.trip is not ours and seat.saving
    ]
    for suffix in exports.STATEMENT_FORMATS:
        exports.write_statement(tmp_path / f"s{suffix}", statement_for(ours, booking), Watch())
        words = words_in(tmp_path / f"s{suffix}")
        assert all(each in words for each in ("Göteborg", "Helsingborg", "Boreal"))
        assert [each for each in secrets if each in words] == []


def test_a_booked_platoon_reaches_the_statement_with_its_legs(fork, desk):
    desk.save_terms(FORK)
    accounts.book_plan(desk, together(fork.trips))
    (statement,) = accounts.statements(desk, Period(DAY, DAY), "Boreal Trans", Watch())
    trips, *_, legs = tables_of(statement)
    assert trips.rows[0][4:6] == ["Stockholm", "follower, leads from Helsingborg"]
    assert [legs.texts(row)[-1] for row in legs.rows] == ["-16.63", "+63.00"]

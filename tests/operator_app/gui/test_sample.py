from itertools import combinations

import pytest
from PySide6.QtGui import QColor

from core.models import MODELS
from core.money import points
from core.plans import seats_of
from operator_app.gui.formats import money_text, number_text
from operator_app.gui.plan.booking import BookingForm
from operator_app.gui.theme import SERIES
from tests.fleets import random_rows
from tests.window_tools import column_of


def test_the_first_start_offers_three_ways_and_shows_the_sample_planned(operator, desk):
    welcome = operator.page.welcome
    assert [each.text() for each in welcome.buttons] == ["Import…", "Add truck", "Try the sample"]
    assert welcome.example.isVisible()
    assert "41 trucks" in welcome.caption.text()
    assert not operator.page.plan_button.isEnabled()
    assert not desk.has_ledger


@pytest.mark.parametrize("model", MODELS)
def test_the_sample_is_planned_and_shown(operator, model):
    operator.press("Try the sample")
    operator.plan(MODELS[model].title)
    plan, table = operator.session.standing.plan, operator.page.payments.by_truck
    seats = list(seats_of(plan.departures))
    assert (plan.model, len(seats)) == (model, 41)
    assert column_of(table, "Truck") == [seat.trip.truck for seat in seats]
    if model == "score":
        changes = [number_text(points(seat.score_change), signed=True) for seat in seats]
        assert column_of(table, "Points") == changes
    else:
        assert column_of(table, "Payment") == [money_text(s.payment, signed=True) for s in seats]
    for seat in seats:
        operator.select(seat.trip.truck)
        assert f"Net {money_text(seat.net)}" in operator.details
        assert "Its other options" in operator.details
        if seat.role != "alone" and model != "score":
            assert operator.read_payment(seat.trip.truck).startswith(
                money_text(seat.payment, signed=True)
            )


def test_the_sample_never_reaches_the_real_ledger(operator, desk):
    operator.press("Try the sample")
    operator.expect(BookingForm)
    operator.press("Book…")
    assert len(operator.session.standing.booking_of) == 41
    operator.press("Leave the sample")
    assert operator.page.welcome.isVisible()
    assert not desk.has_ledger


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_the_timeline_draws_each_wait_in_its_companys_colour(operator, rosters, theme):
    operator.menu(theme)
    operator.import_file(rosters / "three-trucks.csv")
    operator.plan()
    plot = operator.page.timeline.plot
    image, rows = plot.grab().toImage(), dict(operator.written("names"))

    def length_px(truck, colour):
        y_px = round(plot.box.scenePos().y() + rows[truck].center().y())
        columns = range(round(plot.box.scenePos().x()), image.width())
        return sum(image.pixelColor(x, y_px) == QColor(colour) for x in columns)

    # A waits four minutes, B two, and C not at all.
    a, b, c = map(length_px, "ABC", SERIES)
    assert a > 100
    assert a / b == pytest.approx(2, abs=0.15)
    assert 0 < c < 12
    assert (image.pixelColor(5, image.height() - 5).lightness() < 128) == (theme == "Dark")


def test_company_colours_outlast_a_booking_and_a_change_of_day(operator):
    def colours():
        return operator.page.timeline.plot.drawn.lanes.colour_of

    operator.import_text("truck,company,ready\nA,Zeta,8:00\nB,Alfa,9:00\n")
    operator.plan()
    before = colours()
    operator.expect(BookingForm)
    operator.press("Book…")
    assert colours() == before
    operator.import_text("truck,company,ready\nA,Zeta,2026-03-05 8:00\n")
    operator.plan()
    assert colours() == {"Zeta": before["Zeta"]}


def test_labels_never_overlap_at_any_zoom(operator):
    operator.load(random_rows(1, 600, span_min=600, routes=3))
    operator.plan()
    counts = []
    for _ in range(18):
        for item in ("names", "bars"):
            places = [place.adjusted(0, 1, 0, -1) for _, place in operator.written(item)]
            assert not any(a.intersects(b) for a, b in combinations(places, 2))
        counts.append(len(operator.written("names")))
        operator.menu("Zoom out")
    assert 0 < counts[-1] < counts[0]


def test_the_axis_on_the_night_that_the_clocks_change(operator):
    def labels(first, second):
        operator.import_text(f"truck,company,ready\nA,X,{first}\nB,X,{second}\n")
        operator.plan()
        axis = operator.page.timeline.plot.axis
        return axis.tickStrings(axis.tickValues(0, 4, 1000)[0][1], 1, 1)

    assert labels("2026-03-29 01:58", "2026-03-29 03:01")[1:3] == ["01:59", "03:00"]
    autumn = labels("2026-10-25 02:58+02:00", "2026-10-25 02:01+01:00")
    assert autumn[1:3] == ["02:59 CEST", "02:00 CET"]
    assert operator.platoons == {"A B": "02:01+01:00"}


def test_names_stay_text_in_the_window(operator):
    names = ["=1+1", "<b>x</b>", "[red]", "1E5", "Łódź"]
    operator.import_text("truck,company,ready\n" + "".join(f"{n},{n},8:00\n" for n in names))
    operator.plan()
    assert column_of(operator.page.roster.table, "Truck") == names
    assert set(names) <= dict(operator.written("names")).keys()
    for name in names:
        operator.select(name)
        assert operator.details.startswith(f"{name} {name}")

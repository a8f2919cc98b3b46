"""What must be readable in a 1366 px window, with German plates and long names."""

from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtGui import QColor

from core.planner import make_plan
from core.watch import Watch
from operator_app.files.writing import exports
from operator_app.files.writing.board import board_paper
from operator_app.gui.plan.by_hand import ByHandForm
from operator_app.gui.plan.handouts import PrintForm
from operator_app.gui.theme import colours, company_colours
from operator_app.gui.timeline.badges import initials_of
from operator_app.gui.timeline.lanes import Lanes, lanes_of
from tests.fleets import random_trips, terms_with
from tests.operator_app.files.test_exports import pages_of
from tests.window_tools import column_of, titles_of

PLATES = ["WÜM-MW 1044E", "HH-AB 1234", "NWM-WW 1030"]
COMPANY = "Müller Spedition GmbH"
ROSTER = f"""truck,company,ready,destination,sailing
{PLATES[0]},{COMPANY},8:00,Hamburg,Nils Holgersson
{PLATES[1]},{COMPANY},8:02,Hamburg,Nils Holgersson
{PLATES[2]},{COMPANY},8:03,Helsingborg,Nils Holgersson
"""


@pytest.fixture
def planned(operator):
    operator.import_text(ROSTER)
    operator.select(PLATES[2])
    operator.press("Send alone")
    operator.plan()
    return operator


def in_view(table, title):
    column = titles_of(table).index(title)
    right_px = table.columnViewportPosition(column) + table.columnWidth(column)
    return table.columnWidth(column) > 0 and right_px <= table.viewport().width()


def test_plates_are_whole_and_the_main_columns_in_view(planned):
    roster, payments = planned.page.roster.table, planned.page.payments.by_truck
    for table in (roster, payments):
        plate_px = table.fontMetrics().horizontalAdvance(PLATES[0])
        assert table.columnWidth(titles_of(table).index("Truck")) >= plate_px + 8
    assert in_view(roster, "Destination")
    assert in_view(roster, "Status")
    assert in_view(payments, "Net")
    assert {*PLATES, COMPANY} <= dict(planned.written("names")).keys()


def test_a_lone_truck_has_its_own_heading(planned):
    names = [text for text, _ in planned.written("names")]
    assert names[names.index(PLATES[2]) - 1] == "Alone  08:03  Helsingborg"


def test_the_now_line_breaks_off_at_labels(planned):
    plot = planned.page.timeline.plot
    plot.show_now(planned.session.standing.departures[0].time_min + 1)
    labels = [at for _, at in planned.written("bars")]
    image, corner, bad = plot.grab().toImage(), plot.box.scenePos(), QColor(colours().bad)
    x_px = plot.drawn.x_px(plot.drawn.now_min)

    def has_line(top, bottom):
        pixels = (
            image.pixelColor(int(corner.x() + x_px) + beside, round(corner.y() + y_px))
            for y_px in range(round(top), round(bottom))
            for beside in (-1, 0, 1)
        )
        return any(
            abs(each.red() - bad.red()) + abs(each.blue() - bad.blue()) < 70 and each.green() < 90
            for each in pixels
        )

    crossed = [at for at in labels if at.left() < x_px < at.right()]
    assert crossed
    assert not any(has_line(at.top(), at.bottom()) for at in crossed)
    assert has_line(labels[-1].bottom(), plot.box.height())


def test_forty_companies_differ_in_colour_and_in_initials():
    names = [f"{a} {b}" for a in ("Alfa", "Aros", "Boreal", "24") for b in "ABCDEFGHI7"]
    assert len(set(company_colours(names, {}).values())) == 40
    initials = initials_of(names)
    assert len(set(initials.values())) == 40
    assert (initials["Alfa B"], initials["Aros B"], initials["24 7"]) == ("AB", "AB2", "#")


def test_compare_marks_the_model_in_use(planned):
    page = planned.window.compare_page
    for model in ("Market", "Even out"):
        planned.window.tabs.setCurrentWidget(planned.page)
        planned.page.picker.setCurrentText(model)
        planned.window.tabs.setCurrentWidget(page)
        planned.settle()
        marked = [each for each in column_of(page.models, "Model") if "in use" in each]
        assert marked == [f"{model} (in use)"]


def test_a_platoon_made_by_hand_is_marked(planned):
    planned.select(*PLATES[:2])
    planned.expect(ByHandForm)
    planned.press("Make platoon…")
    planned.select(PLATES[0])
    assert "This departure was made by hand." in planned.details
    assert planned.written("bars")[0][0].startswith("made by hand")


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize(("made", "mark"), [("by hand", "made by hand"), ("corrected",) * 2])
def test_the_board_and_the_timeline_say_how_a_platoon_was_made(tmp_path, made, mark):
    plan = make_plan(random_trips(1, 3, terms_with(), span_min=0), terms_with(), "even-out")
    plan = replace(plan, departures=(replace(plan.departures[0], made=made),))
    exports.write_plan(tmp_path / "b.pdf", plan, [], Watch())
    assert mark in pages_of(tmp_path / "b.pdf")[0]
    lanes = Lanes(lanes_of(plan.departures, None), {}, {}, "UTC", date(2026, 3, 2))
    assert lanes.beside(lanes.rows[0]) == f"{mark} · 3 trucks"


@pytest.mark.usefixtures("qapp")
def test_a_board_row_is_no_taller_than_its_text():
    """A follower's company may fit on a line although it would not in the leader's bold."""
    plan = make_plan(random_trips(1, 2, terms_with(), span_min=0), terms_with(), "even-out")
    (platoon,) = plan.departures
    leader, follower = platoon.seats

    def height(leading, following):
        seats = (
            replace(seat, trip=replace(seat.trip, company=company))
            for seat, company in ((leader, leading), (follower, following))
        )
        departures = (replace(platoon, seats=tuple(seats)),)
        return board_paper(replace(plan, departures=departures), Watch()).y

    names = ["Spedition " + "nu " * words for words in range(14)]
    assert any(height("A", name) == height("A", "B") < height(name, "B") for name in names)


def test_slips_take_the_language_chosen_after_planning(planned, tmp_path):
    desk = planned.session.desk
    desk.save_terms(replace(desk.terms(), slip_language="sv", terminal_name="Ystad"))
    planned.session.after_ledger_change()
    planned.settle()
    planned.file = tmp_path / "slips.pdf"
    planned.expect(PrintForm, lambda form: (form.all_slips.click(), form.pdf_button.click()))
    planned.press("Print…")
    assert "måndag 2 mars 2026 · Ystad Avgång kl. 08:02" in pages_of(planned.file)[0]

"""What the gate tells the drivers: on their screen, and on slips."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from core.errors import Refusal
from core.roster import Company, Row
from operator_app.desk.gate import calling
from operator_app.desk.gate.looking import look
from operator_app.gui.gate.drivers_screen import DriversScreen
from operator_app.gui.gate.slips import CallSlipsForm, print_call_slips
from tests.fleets import EIGHT, terms_with
from tests.gate_tools import check_in, gate_of, list_trucks
from tests.operator_app.files.test_exports import pages_of

TERMS = terms_with(arrives_early_min=0, arrives_late_min=1, lanes=("2",), max_wait_min=20)


@pytest.fixture
def screen(qtbot):
    screen = DriversScreen()
    qtbot.addWidget(screen)
    return screen


def call_two_pairs(desk, terms=TERMS):
    """Calls a pair at 08:00 and another at 09:00. Returns the calls."""
    minutes = {"A": EIGHT, "B": EIGHT, "C": EIGHT + 60, "D": EIGHT + 60}
    rows = [Row(n, name, f"{name} Frakt", minutes[name]) for n, name in enumerate(minutes, 1)]
    list_trucks(desk, terms, rows)
    for pair in ("AB", "CD"):
        for truck in pair:
            check_in(desk, truck, minutes[truck])
        calling.call_due(desk, minutes[truck])
    return gate_of(desk).calls


def plates(call):
    return [trip.truck for trip in call.departure.trips]


def said(screen, desk):
    screen.show_standing(look(desk, EIGHT + 60))
    return {notice.truck: notice.text for page in screen.pages() for notice in page.notices}


def test_a_platoon_is_told_its_lane_once_one_is_free(desk, screen):
    first, second = call_two_pairs(desk)
    (a, b), (c, d) = plates(first), plates(second)
    assert said(screen, desk) == {
        a: "Lane 2, P1, you lead",
        b: f"Lane 2, P1, behind {a}",
        c: "No lane free yet: P2, you lead",
        d: f"No lane free yet: P2, behind {c}",
    }
    calling.book_left(desk, [first.id])
    assert said(screen, desk) == {c: "Lane 2, P2, you lead", d: f"Lane 2, P2, behind {c}"}


def test_a_terminal_without_lanes_names_none(desk, screen):
    a, b = plates(call_two_pairs(desk, replace(TERMS, lanes=()))[0])
    assert said(screen, desk)[b] == f"P1, behind {a}"


def test_each_company_is_told_in_its_language_or_the_terminals(desk, screen):
    rows = [Row(n, name, name, EIGHT) for n, name in enumerate("ABC", 1)]
    list_trucks(desk, replace(TERMS, slip_language="sv"), rows)
    desk.save_companies([Company("B", language="de"), Company("C", language="pl")], {})
    check_ins = [check_in(desk, truck, EIGHT) for truck in "ABC"]
    calling.send_now(desk, check_ins[2].id, EIGHT)
    assert said(screen, desk) == {
        "A": "Vänta, som längst till 08:20",
        "B": "Warten, bis spätestens 08:20",
        "C": "Jedź dalej samodzielnie",
    }


def test_pages_show_every_truck_and_keep_the_called_in_view(desk, screen):
    rows = [Row(n, f"T {n:02}", "Frakt", EIGHT) for n in range(1, 32)]
    list_trucks(desk, TERMS, rows)
    check_ins = [check_in(desk, row.truck, EIGHT) for row in rows]
    calling.send_now(desk, check_ins[-1].id, EIGHT)
    first = said(screen, desk)
    assert screen.page_timer.isActive()
    screen.page_timer.timeout.emit()
    second = said(screen, desk)
    assert first.keys() & second.keys() == {"T 31"}
    assert first.keys() | second.keys() == {row.truck for row in rows}
    screen.resize(1920, 1080)
    picture = screen.grab().toImage()
    assert picture.pixelColor(1900, 120).lightness() > 150 > picture.pixelColor(3, 600).lightness()


def test_f11_and_escape(screen, qtbot):
    screen.show()
    for key, is_full in [("F11", True), ("Escape", False), ("F11", True), ("F11", False)]:
        qtbot.keyClick(screen, getattr(Qt.Key, f"Key_{key}"))
        assert screen.isFullScreen() == is_full


@pytest.mark.parametrize(("lanes", "slips"), [(("2",), 2), ((), 0)])
def test_slips_name_the_lane(operator, desk, tmp_path, lanes, slips):
    calls = call_two_pairs(desk, replace(TERMS, lanes=lanes))
    operator.file = tmp_path / "slips.pdf"
    operator.expect(CallSlipsForm, lambda form: form.pdf_button.click())
    print_call_slips(operator.window, calls[::-1], look(desk, EIGHT + 60))
    (page,) = pages_of(operator.file)
    assert page.count("Line up in lane 2") == page.count("No lane is free yet") == slips
    assert page.count("Platoon P1") == page.count("Platoon P2") == 2
    assert page.index("Platoon P2") < page.index("Platoon P1")
    with pytest.raises(Refusal, match="No truck is called"):
        print_call_slips(operator.window, [], look(desk, EIGHT + 60))

from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from core.presets import PRESETS
from core.terms import Terms, amend
from operator_app.files.terms_file import read_terms
from operator_app.gui.editors.routes import RoutesForm
from operator_app.gui.editors.terms import TermsForm
from operator_app.gui.roads.stops import tree_stops

TWO_PLACES = "truck,company,ready,destination,km\nA,Alfa,8:00,Kiel,340\nB,Boreal,8:02,Ulm,900\n"


@pytest.fixture
def fork(operator, desk, rosters):
    desk.save_terms(read_terms(rosters / "fork.toml", desk.terms()))
    operator.session.after_ledger_change()


@pytest.fixture
def form(operator):
    """Opens the editor without blocking."""

    def opened():
        made = RoutesForm(operator.window, operator.session)
        made.show()
        made.activateWindow()
        operator.qtbot.waitUntil(made.isActiveWindow)
        return made

    return opened


def cell(form, place, column):
    return form.table.item([texts[0] for texts in form.table.texts()].index(place), column)


def test_places_are_entered_with_the_keyboard_alone(operator, desk, form):
    editor = form()
    operator.type("Malmo\n30\n\nLund\n50\n\nKalmar\n315\n\nHalmstad\n170\nma\nVarberg\n240\n\n")
    operator.type("Laholm\n150\n\nYstad\n48\n")
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Delete)
    operator.type("\nlund\n55\n\n")
    assert len(editor.picture.stops) == 8
    editor.table.begin_row()
    operator.type("\n\n")
    assert not editor.isVisible()
    assert desk.terms().routes == {
        "Malmo": 30, "Lund": 55, "Kalmar": 315, "Halmstad": 170, "Varberg": 240, "Laholm": 150,
        "Ystad": 48,
    }  # fmt: skip
    assert desk.terms().via == {
        "Lund": "Malmo", "Kalmar": "Lund", "Halmstad": "Malmo", "Varberg": "Halmstad",
        "Laholm": "Malmo",
    }  # fmt: skip


@pytest.mark.usefixtures("fork")
def test_renaming_and_removing_keep_the_places_beyond(desk, form):
    editor = form()
    for name in ("Stockholm", "Hbg"):
        editor.table.item(0, 0).setText(name)
    editor.table.setCurrentItem(cell(editor, "Jönköping", 0))
    editor.table.remove_selected()
    editor.ok_button.click()
    assert desk.terms().routes == {"Hbg": 95, "Göteborg": 305, "Stockholm": 660}
    assert desk.terms().via == {"Göteborg": "Hbg", "Stockholm": "Hbg"}


@pytest.mark.usefixtures("fork")
def test_a_fault_is_named_and_nothing_is_stored(desk, form):
    before = desk.terms()
    for place, column, text, message in (
        ("Helsingborg", 2, "stockholm", "is a loop"),
        ("Stockholm", 2, "Ulm", "Stockholm via Ulm: Ulm is an unknown place"),
        ("Stockholm", 1, "335", "Stockholm, at 335 km, is no farther than its via"),
        ("Stockholm", 1, "", "Stockholm has a via, but no distance"),
        ("Stockholm", 1, "0", "Stockholm: 0 is too small"),
        ("Stockholm", 0, "göteborg", "göteborg is listed twice"),
        ("Stockholm", 0, "", "Row 4 has no place"),
    ):
        editor = form()
        cell(editor, place, column).setText(text)
        editor.ok_button.click()
        assert message in editor.fault.text()
        assert editor.fault.isVisible()
        assert desk.terms() == before
        editor.hide()


def test_leaving_with_changes_asks_first(operator, form):
    editor = form()
    editor.table.item(0, 0).setText("Kiel")
    operator.expect(QMessageBox, lambda box: box.button(box.StandardButton.Cancel).click())
    editor.reject()
    assert editor.isVisible()


@pytest.mark.usefixtures("fork")
def test_a_file_and_pasted_rows_are_added_to_the_places(operator, desk):
    def paste(editor):
        QApplication.clipboard().setText("Gävle\t830\tUppsala\n")
        QTest.keyClick(editor.table, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
        editor.table.begin_row()
        QApplication.clipboard().setText("Borås\t350\tGöteborg\n")
        typing_in = editor.table.indexWidget(editor.table.currentIndex())
        QTest.keyClick(typing_in, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
        editor.ok_button.click()

    operator.file = operator.folder / "places.csv"
    operator.file.write_text("place,km,via\nUppsala,725,stockholm\nSTOCKHOLM,650,Helsingborg\n")
    operator.expect(RoutesForm, paste)
    operator.menu("Import places…")
    terms = desk.terms()
    assert terms.via["Borås"] == "Göteborg"
    assert [(terms.routes[p], terms.via[p]) for p in ("Göteborg", "Stockholm", "Gävle")] == [
        (305, "Helsingborg"),
        (650, "Helsingborg"),
        (830, "Uppsala"),
    ]


def test_the_picture_joins_each_place_to_its_via_and_no_road_crosses_a_name(rosters):
    terms = read_terms(rosters / "south-sweden.toml", Terms())
    stops = tree_stops(terms.routes, terms.via)
    assert {stop.name: stop.km for stop in stops[1:]} == terms.routes
    assert {stop.name: stops[stop.before].name for stop in stops if stop.before} == terms.via
    for index, stop in enumerate(stops[1:], 1):
        assert all(each.km > stops[stop.before].km for each in stops[stop.before + 1 : index + 1])


@pytest.mark.usefixtures("fork")
def test_the_roads_tab_follows_the_selection(operator, rosters):
    operator.import_file(rosters / "fork.csv")
    operator.plan()
    roads = operator.page.roads
    operator.page.payments.setCurrentWidget(roads)
    assert not any(stop.marked for stop in roads.stops)
    operator.select("C")
    assert [(s.name, s.km, s.before, s.marked, s.note) for s in roads.stops] == [
        ("Terminal", 0, None, False, "P1 leaves at 08:04"),
        ("Helsingborg", 95, 0, True, "A leads B, C"),
        ("Göteborg", 305, 1, False, "A alone from Helsingborg"),
        ("Jönköping", 335, 1, True, "B leads C (arrives)"),
        ("Stockholm", 660, 3, False, "B alone from Jönköping"),
    ]


@pytest.mark.usefixtures("fork")
def test_places_off_the_roads_and_odd_distances_are_pointed_out(operator):
    operator.import_text(TWO_PLACES + "C,Alfa,8:00,Stockholm,400\n")
    notice = operator.page.headline.notice.label.text()
    assert "Not among the roads: Kiel, Ulm" in notice
    assert "Stockholm run from 400 to 660 km" in notice


def test_the_advice_leads_to_the_editor_and_goes_once_there_is_a_via(operator, desk):
    def join(editor):
        assert editor.table.texts()[:2] == [["Kiel", "340", ""], ["Ulm", "900", ""]]
        cell(editor, "Ulm", 2).setText("Kiel")
        editor.ok_button.click()

    operator.import_text(TWO_PLACES)
    operator.expect(RoutesForm, join)
    operator.press("Set up roads…")
    assert not operator.page.roads_advice.isVisible()
    operator.plan()
    assert operator.platoons == {"A B": "08:02"}


def test_dismissed_advice_stays_away(operator):
    operator.import_text(TWO_PLACES)
    operator.press("Don't show again")
    operator.restart()
    assert len(operator.session.standing.waiting) == 2
    assert not operator.page.roads_advice.isVisible()


def test_a_preset_fills_in_the_savings_and_the_size_limit(operator, desk):
    def choose(source):
        def answer(form):
            form.presets.activated.emit(form.presets.findText(source, Qt.MatchFlag.MatchContains))
            assert form.credit.text()
            form.ok_button.click()

        operator.expect(TermsForm, answer)
        operator.menu("Terms…")
        t = desk.terms()
        middle = t.middle_saving_percent
        return t.leader_saving_percent, middle, t.follower_saving_percent, t.max_platoon

    assert choose("Daimler") == (2, 11, 9, 3)
    assert choose("NACFE") == (4, None, 10, 2)
    assert choose("HelmUK") == (0, None, Decimal("0.5"), 2)


def test_every_preset_is_valid_after_every_other():
    for first in PRESETS:
        for second in PRESETS:
            terms = amend(amend(Terms(), first.changes), second.changes)
            assert {key: getattr(terms, key) for key in second.changes} == second.changes

"""The wheel scrolls, and changes no field."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QScrollArea, QTabBar

from core.roster import Row
from operator_app.gui.editors.companies import CompaniesForm
from operator_app.gui.editors.terms import TermsForm
from tests.amending_tools import READY_MIN, rows_of

UP, DOWN = 120, -120


def turn_wheel(widget, angle):
    """Through the window, as the system would, so that the event can pass on to a parent."""
    window = widget.window()
    at = widget.mapTo(window, widget.rect().center())
    QTest.wheelEvent(window.windowHandle(), at, QPoint(0, angle))


def value_of(field):
    return field.text() if isinstance(field, QAbstractSpinBox) else field.currentIndex()


def assert_wheel_changes_nothing_in(window):
    kinds = QComboBox, QAbstractSpinBox, QTabBar
    fields = [each for kind in kinds for each in window.findChildren(kind) if each.isVisible()]
    assert fields
    for field in fields:
        before = value_of(field)
        for angle in (DOWN, UP):
            turn_wheel(field, angle)
            assert value_of(field) == before, field.accessibleName()


@pytest.mark.parametrize("view", ["Plan", "Ledger", "Study"])
def test_no_field_of_a_view_follows_the_wheel(operator, view):
    operator.load(rows_of("AB"))
    operator.menu(view)
    assert_wheel_changes_nothing_in(operator.window)


def test_no_field_of_the_terms_follows_the_wheel_even_with_the_focus(operator):
    def look(form):
        form.zones.setFocus()
        assert_wheel_changes_nothing_in(form)

    operator.expect(TermsForm, look)
    operator.menu("Terms…")


def test_the_companies_scroll_under_a_drop_down(operator):
    def scroll(form):
        platoons = form.table.cellWidget(3, form.table.columnCount() - 1)
        form.activateWindow()
        operator.qtbot.waitUntil(form.isActiveWindow)
        turn_wheel(platoons, DOWN)
        assert platoons.currentText() == "Yes"
        assert not platoons.hasFocus()
        assert form.table.verticalScrollBar().value() > 0

    operator.load(Row(n, f"T {n}", f"Company {n}", READY_MIN) for n in range(1, 41))
    operator.expect(CompaniesForm, scroll)
    operator.menu("Companies…")


def test_the_imports_choices_scroll_and_keep_their_columns(operator):
    def scroll(form):
        form.resize(form.width(), 400)
        operator.settle(form)
        turn_wheel(form.answers.boxes["truck"], DOWN)
        assert form.answers.boxes["truck"].currentText() == "truck"
        assert form.findChild(QScrollArea).verticalScrollBar().value() > 0

    operator.import_text("truck,company,ready\nA,Alfa,8:00\n", scroll)


def test_an_open_list_still_scrolls(operator):
    def scroll(form):
        form.zones.showPopup()
        bar = form.zones.view().verticalScrollBar()
        before = bar.value()
        turn_wheel(form.zones.view(), UP)
        after = bar.value()
        form.zones.hidePopup()
        assert after < before

    operator.expect(TermsForm, scroll)
    operator.menu("Terms…")

"""The tabs that are built when they are first wanted, and the window's start."""

import builtins
import gc

import pytest
from PySide6.QtWidgets import QSplitter, QToolButton

from operator_app.gui.parts.page import LazyPage
from operator_app.gui.starting import quick_start

TITLES = ["Plan", "Compare", "Ledger", "Scores", "Study"]


def built(window):
    return [type(page).__name__ for page in window.findChildren(LazyPage)]


@pytest.mark.parametrize("title", TITLES[1:])
def test_opening_a_tab_builds_that_view_alone(operator, title):
    window, tabs = operator.window, operator.window.tabs
    assert built(window) == []
    operator.menu(title)
    assert built(window) == [f"{title}Page"]
    assert [tabs.tabText(index) for index in range(tabs.count())] == TITLES
    assert tabs.currentIndex() == TITLES.index(title)
    assert tabs.currentWidget() is getattr(window, f"{title.lower()}_page")
    assert tabs.currentWidget().isVisible()


def test_building_a_view_leaves_the_open_one_open(operator):
    operator.menu("Scores")
    assert not operator.window.ledger_page.isVisible()
    assert not operator.window.study_page.isVisible()
    assert operator.window.scores_page.isVisible()


def test_a_views_panes_keep_their_sizes_over_a_shift_that_never_opens_it(operator):
    operator.menu("Scores")
    panes = operator.window.findChild(QSplitter, "scores")
    panes.moveSplitter(600, 1)
    share = panes.sizes()[0] / sum(panes.sizes())
    operator.menu("Plan")
    operator.restart()
    operator.restart()
    operator.menu("Scores")
    sizes = operator.window.findChild(QSplitter, "scores").sizes()
    assert sizes[0] / sum(sizes) == pytest.approx(share, abs=0.01)


def test_the_window_opens_on_the_tab_that_it_closed_on(operator):
    operator.menu("Ledger")
    operator.restart()
    assert built(operator.window) == ["LedgerPage"]
    assert operator.window.ledger_page.isVisible()


def test_a_filter_offers_to_clear_its_first_letter(operator):
    operator.menu("Scores")
    operator.focus()
    operator.menu("Find")
    operator.type("a")
    box = operator.window.scores_page.filter
    assert box.text() == "a"
    clear = box.findChild(QToolButton)
    assert clear.isVisible()
    clear.click()
    assert box.text() == ""


def test_a_failed_start_leaves_imports_and_garbage_collection_as_they_were():
    before = builtins.__import__, gc.get_threshold()
    with pytest.raises(ZeroDivisionError), quick_start():
        raise ZeroDivisionError
    gc.unfreeze()
    assert (builtins.__import__, gc.get_threshold()) == before

"""The views say which bookings no longer stand, which scores they chart and which day they show."""

from PySide6.QtCore import Qt

from core.roster import Row
from operator_app.desk import accounts, days
from tests.amending_tools import rows_of
from tests.fleets import EIGHT
from tests.window_tools import column_of


def book(operator, rows):
    session = operator.session
    operator.load(rows)
    operator.plan()
    session.after_booking(days.book(session.desk, session.standing, session.standing.unbooked))
    operator.settle()


def is_struck(view, row):
    font = view.rows.index(row, 0).data(Qt.ItemDataRole.FontRole)
    return font is not None and font.strikeOut()


def test_a_replaced_booking_is_struck_through_and_says_so(operator, desk):
    book(operator, rows_of("ABC"))
    accounts.correct(desk, 1, ["A"], "flat tyre")
    operator.menu("Ledger")
    page = operator.window.ledger_page
    assert column_of(page.bookings, "Undone") == ["", "REPLACED"]
    assert [is_struck(page.bookings, row) for row in (0, 1)] == [False, True]
    page.bookings.selectRow(1)
    assert page.booking.title.text() == "Booking 1 is replaced by booking 2"
    assert page.booking.undone.label.text().endswith("taken back, as of 2026-03-02: flat tyre")
    page.bookings.selectRow(0)
    assert page.booking.title.text() == "Booking 2"
    assert page.booking.undone.isHidden()


def test_the_chart_of_scores_says_which_companies_it_has(operator):
    book(operator, [Row(n, f"T{n}", f"Company {n}", EIGHT) for n in range(1, 9)])
    operator.menu("Scores")
    page = operator.window.scores_page
    assert page.chart_title.text().startswith("The 6 of 8 companies with the highest scores.")
    page.by_company.selectAll()
    assert page.chart_title.text() == "The first 6 by name of the 8 selected companies"
    page.by_truck.selectRow(0)
    assert page.chart_title.text() == "The selected trucks"
    operator.settle()


def test_compare_names_its_day(operator):
    operator.load(rows_of("AB"))
    operator.menu("Compare")
    assert operator.window.compare_page.title.text().startswith("Monday 2 March 2026: every model")

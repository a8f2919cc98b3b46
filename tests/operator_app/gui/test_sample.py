import pytest

from core.models import MODELS
from core.plans import seats_of
from operator_app.gui.formats import money_text
from operator_app.gui.window import MainWindow


@pytest.mark.parametrize("model", MODELS)
def test_the_sample_is_planned_and_shown(qtbot, desk, model):
    window = MainWindow(desk)
    qtbot.addWidget(window)
    window.show()
    page, session = window.plan_page, window.session
    page.sample_button.click()
    qtbot.waitUntil(lambda: page.roster.rows.rowCount() == 41)
    page.picker.setCurrentText(MODELS[model].title)
    page.plan_button.click()
    qtbot.waitUntil(lambda: session.standing.day.plan is not None)
    window.grab()
    seats = list(seats_of(session.standing.departures))
    table = page.payments.by_truck.rows
    assert [table.display(row, 2) for row in range(41)] == [seat.trip.truck for seat in seats]
    assert [table.display(row, 8) for row in range(41)] == [
        money_text(seat.payment, signed=True) for seat in seats
    ]
    names = [text for text, _ in page.timeline.plot.drawn.written["names"]]
    assert all(seat.trip.truck in names for seat in seats[:8])

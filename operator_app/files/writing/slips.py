"""A slip for each driver, eight to a page."""

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.models import MODELS
from core.money import money
from core.plans import Departure, Plan
from core.times import clock_text, local_date
from operator_app.files import plan_report
from operator_app.files.writing.paper import FAINT, RULE, Paper, Style

ACROSS, DOWN = 2, 4
INSET = 110


def slips_paper(plan: Plan, trip_ids: Collection[int] = ()) -> Paper:
    """For these trips, or for all."""
    paper = Paper("Drivers' slips")
    styles = Style(15, bold=True), Style(13, bold=True), Style(10), Style(8, colour=FAINT)
    width, height = paper.width / ACROSS, paper.height / DOWN
    printed = plan_report.printed_text(plan.terms.timezone)
    slips = [
        _lines(plan, departure, label, place)
        for departure, label in plan_report.labelled(plan.departures)
        for place, seat in enumerate(departure.seats)
        if not trip_ids or seat.trip.id in trip_ids
    ]
    for index, lines in enumerate(slips):
        down, across = divmod(index % (ACROSS * DOWN), ACROSS)
        if index and not (down or across):
            paper.new_page()
        area = QRectF(across * width, down * height, width, height)
        paper.draw(partial(_cutting_line, area))
        y, room = area.top() + INSET, width - 2 * INSET
        paper.text(printed, styles[-1], area.left() + INSET, area.bottom() - 1.2 * INSET, room)
        for size, text in lines:
            style = styles[size]
            if size < len(styles) - 1 or style.height(text, room) > 2 * style.line:
                text = style.shortened(text, room)
            paper.text(text, style, area.left() + INSET, y, room)
            y += style.height(text, room) + 20
    return paper


def _lines(plan: Plan, departure: Departure, label: str, place: int) -> list[tuple[int, str]]:
    """Each with its size, from 0 for the largest."""
    seat, zone, currency = departure.seats[place], plan.terms.timezone, plan.terms.currency
    day, model = local_date(departure.time_min, zone), MODELS[departure.model]
    destination = departure.route.destination
    lines = [
        (0, seat.trip.truck),
        (3, f"{plan_report.day_text(day)} · {seat.trip.company}"),
        (1, f"Leave at {clock_text(departure.time_min, zone, day)}"),
        (2, f"For {destination}" if destination else ""),
    ]
    if not departure.is_platoon:
        return [*lines, (2, "Drive alone. There is nothing to pay.")]
    ahead = departure.seats[place - 1].trip.truck
    order = f"Behind {ahead}" if place else f"You lead, with {departure.seats[1].trip.truck} next"
    if model.uses_scores:
        amount = f"Score {plan_report.payment_text(departure, seat)}"
    elif not seat.payment:
        amount = "Nothing to pay"
    else:
        verb = "You receive" if seat.payment > 0 else "You pay"
        amount = f"{verb} {money(abs(seat.payment))} {currency}"
    return [
        *lines,
        (2, f"Platoon {label}, place {place + 1} of {len(departure.seats)}"),
        (2, order),
        (1, amount),
        (3, f"{model.title}: {model.formula(departure, seat)}"),
    ]


def _cutting_line(area: QRectF, painter: QPainter) -> None:
    painter.setPen(QPen(QColor(RULE), 5, Qt.PenStyle.DashLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(area)

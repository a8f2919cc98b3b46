"""A slip for each driver, eight to a page unless their partings need more room."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.models import MODELS
from core.money import money
from core.plans import Plan, Seat
from core.roads.partings import Parting, partings
from core.times import clock_text, local_date
from core.watch import UNWATCHED, Watch
from operator_app.files import plan_report
from operator_app.files.leg_report import LegReport, place_name
from operator_app.files.writing.paper import FAINT, RULE, Paper, Style

ACROSS, DOWN = 2, 4
INSET, LINE_GAP = 110, 20
# Each is a whole sentence, so that it can be translated by itself.
TURNS = {
    "follower": "At {place} the platoon parts. Follow {ahead}.",
    "leader": "At {place} the platoon parts. You lead from there.",
    "alone": "At {place} the platoon parts. Drive on alone.",
}
OTHERS_LEAVE = {
    "follower": "Others leave at {place}. Stay behind {ahead}.",
    "leader": "Others leave at {place}. Keep the lead.",
}
STAY_TO_THE_END = "You drive in the platoon all the way."
LEG_AMOUNT = "{amount} to {place}"


class _Line(NamedTuple):
    """Sizes run from 0 for the largest. A line that need not be whole may be cut short."""

    size: int
    text: str
    whole: bool = False


def slips_paper(plan: Plan, trip_ids: Collection[int] = (), watch: Watch = UNWATCHED) -> Paper:
    """For these trips, or for all."""
    paper = Paper("Drivers' slips")
    styles = Style(15, bold=True), Style(13, bold=True), Style(10), Style(9), Style(8, colour=FAINT)
    width = paper.width / ACROSS
    room = width - 2 * INSET
    printed = plan_report.printed_text(plan.terms.timezone)

    def fitted(line: _Line) -> tuple[Style, str, float]:
        style, text = styles[line.size], line.text
        if not line.whole and (
            style is not styles[-1] or style.height(text, room) > 2 * style.line
        ):
            text = style.shortened(text, room)
        return style, text, style.height(text, room) + LINE_GAP

    slips = []
    for departure, label in plan_report.labelled(watch.through(plan.departures)):
        report = LegReport(departure)
        slips += [
            [fitted(line) for line in _lines(plan, report, label, place)]
            for place, seat in enumerate(departure.seats)
            if not trip_ids or seat.trip.id in trip_ids
        ]
    heights = [sum(height for *_, height in lines) + 2.3 * INSET for lines in slips]
    if max(heights, default=0) <= paper.height / DOWN:
        heights = [paper.height / DOWN] * len(slips)
    for first in range(0, len(slips), ACROSS):
        abreast, height = slips[first : first + ACROSS], max(heights[first : first + ACROSS])
        if paper.y and not paper.has_room(height):
            paper.new_page()
        for across, lines in enumerate(abreast):
            area = QRectF(across * width, paper.y, width, height)
            paper.draw(partial(_cutting_line, area))
            x, y = area.left() + INSET, area.top() + INSET
            paper.text(printed, styles[-1], x, area.bottom() - 1.2 * INSET, room)
            for style, text, line_height in lines:
                paper.text(text, style, x, y, room)
                y += line_height
        paper.y += height
    return paper


def _lines(plan: Plan, report: LegReport, label: str, place: int) -> list[_Line]:
    departure = report.departure
    seat, zone, currency = departure.seats[place], plan.terms.timezone, plan.terms.currency
    day, model = local_date(departure.time_min, zone), MODELS[departure.model]
    destination = seat.trip.route.destination
    lines = [
        _Line(0, seat.trip.truck),
        _Line(4, f"{plan_report.day_text(day)} · {seat.trip.company}"),
        _Line(1, f"Leave at {clock_text(departure.time_min, zone, day)}"),
        _Line(2, f"For {destination}" if destination else ""),
    ]
    if not departure.is_platoon:
        return [*lines, _Line(2, "Drive alone. There is nothing to pay.")]
    ahead = departure.seats[place - 1].trip.truck
    order = f"Behind {ahead}" if place else f"You lead, with {departure.seats[1].trip.truck} next"
    if model.uses_scores:
        amount = f"Score {plan_report.payment_text(departure, seat)}"
    elif not seat.payment:
        amount = "Nothing to pay"
    else:
        verb = "You receive" if seat.payment > 0 else "You pay"
        amount = f"{verb} {money(abs(seat.payment))} {currency}"
    onward = () if report.is_plain else _onward(partings(report.driven[seat.trip.id]))
    return [
        *lines,
        _Line(2, f"Platoon {label}, place {place + 1} of {len(departure.seats)}"),
        _Line(2, order),
        *(_Line(3, sentence, whole=True) for sentence in onward),
        _Line(1, amount),
        _Line(4, f"{model.title}: {_formula(report, seat)}", whole=not report.is_plain),
    ]


def _onward(found: Sequence[Parting]) -> Iterator[str]:
    if not found:
        yield STAY_TO_THE_END
    for (is_turn, role, ahead), run in groupby(found, lambda p: (p.is_turn, p.role, p.ahead)):
        places = ", ".join(place_name(each.place) for each in run)
        template = (TURNS if is_turn else OTHERS_LEAVE)[role]
        yield template.format(place=places, ahead=ahead.truck if ahead else "")


def _formula(report: LegReport, seat: Seat) -> str:
    """Several legs' arithmetic would fill the slip, so they give only their amounts."""
    parts = [] if report.is_plain else report.parts_of(seat.trip)
    if len(parts) == 1:
        return report.formula(seat, parts[0].formula)
    amounts = (
        LEG_AMOUNT.format(
            amount=plan_report.points_text(part.score_change)
            if part.score_change
            else plan_report.signed(money(part.payment or 0)),
            place=place_name(part.leg.end),
        )
        for part in parts
    )
    return report.formula(seat, ", ".join(amounts))


def _cutting_line(area: QRectF, painter: QPainter) -> None:
    painter.setPen(QPen(QColor(RULE), 5, Qt.PenStyle.DashLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(area)

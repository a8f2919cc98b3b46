"""Laying out the drivers' slips, eight to a page unless their partings need more room."""

from collections.abc import Collection, Mapping
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.plans import Plan
from core.roster import Company
from core.terms import Terms
from core.watch import UNWATCHED, Watch
from operator_app.files.writing.page_layout import FAINT, RULE, PageLayout, Style
from operator_app.reports import plan_report
from operator_app.reports.leg_report import LegReport
from operator_app.reports.slip_report import SlipLine, printed_line, slip_lines, wording_for

ACROSS, DOWN = 2, 4
INSET, LINE_GAP = 110, 14


def slips_paper(
    plan: Plan,
    trip_ids: Collection[int] = (),
    watch: Watch = UNWATCHED,
    terminal: Terms | None = None,
    companies: Mapping[str, Company] | None = None,
) -> PageLayout:
    """For these trips, or for all. `terminal` has today's name and language, not the plan's."""
    terminal = terminal or plan.terms
    paper = PageLayout("Drivers' slips")
    styles = Style(15, bold=True), Style(13, bold=True), Style(10), Style(9), Style(8, colour=FAINT)
    width = paper.width / ACROSS
    room = width - 2 * INSET

    def fitted(line: SlipLine) -> tuple[Style, str, float]:
        style = styles[line.size]
        text = line.text if line.whole else style.shortened(line.text, room)
        return style, text, style.height(text, room) + LINE_GAP

    slips = []
    for departure, label in plan_report.labelled(watch.through(plan.departures)):
        report = LegReport(departure)
        for place, seat in enumerate(departure.seats):
            if not trip_ids or seat.trip.id in trip_ids:
                words = wording_for(seat.trip.company, terminal, companies or {})
                told = slip_lines(plan, report, label, place, words, terminal.terminal_name)
                slips.append([*map(fitted, [*told, printed_line(terminal, words)])])
    heights = [sum(height for *_, height in lines) + 1.2 * INSET for lines in slips]
    if max(heights, default=0) <= paper.height / DOWN:
        heights = [paper.height / DOWN] * len(slips)
    for first in range(0, len(slips), ACROSS):
        abreast, height = slips[first : first + ACROSS], max(heights[first : first + ACROSS])
        if paper.y and not paper.has_room(height):
            paper.new_page()
        for across, (*lines, (small, printed, _)) in enumerate(abreast):
            area = QRectF(across * width, paper.y, width, height)
            paper.draw(partial(_cutting_line, area))
            x, y = area.left() + INSET, area.top() + 0.7 * INSET
            paper.text(printed, small, x, area.bottom() - 1.2 * INSET, room)
            for style, text, line_height in lines:
                paper.text(text, style, x, y, room)
                y += line_height
        paper.y += height
    return paper


def _cutting_line(area: QRectF, painter: QPainter) -> None:
    painter.setPen(QPen(QColor(RULE), 5, Qt.PenStyle.DashLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(area)

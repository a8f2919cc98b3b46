"""Laying out the drivers' slips, eight to a page unless their partings need more room."""

from collections.abc import Collection, Mapping
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.issued.instructions import instructions_in
from core.plans import Plan, numbered, seats_of
from core.roster import Company
from core.terms import Terms
from core.watch import UNWATCHED, Watch
from operator_app.files.writing.page_layout import FAINT, RULE, PageLayout, Style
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
    lanes: Mapping[int, str] | None = None,
) -> PageLayout:
    """Lays out the slips of these trips, or of all trips if none are given.

    `terminal` gives today's name and language, which may differ from those in the plan's terms.
    `lanes` gives a called trip's lane by its id, which is empty while no lane is free.
    """
    terminal = terminal or plan.terms
    paper = PageLayout("Drivers' slips")
    styles = Style(15, bold=True), Style(13, bold=True), Style(10), Style(9), Style(8, colour=FAINT)
    width = paper.width / ACROSS
    room = width - 2 * INSET

    def fitted(line: SlipLine) -> tuple[Style, str, float]:
        style = styles[line.size]
        text = line.text if line.whole else style.shortened(line.text, room)
        return style, text, style.height(text, room) + LINE_GAP

    departures = numbered(plan.departures, {each.key: each.number for each in plan.departures})
    wanted = trip_ids or {seat.trip.id for seat in seats_of(departures)}
    slips = []
    for departure in watch.through(departures):
        report = LegReport(departure)
        instructions = instructions_in([departure], wanted)
        for trip in departure.trips:
            if trip.id in instructions:
                words = wording_for(trip.company, terminal, companies or {})
                told = instructions[trip.id]
                lane = lanes.get(trip.id) if lanes else None
                said = slip_lines(told, trip, report, plan, words, terminal.terminal_name, lane)
                said.append(printed_line(terminal, words))
                slips.append([fitted(line) for line in said])
    heights = [sum(height for *_, height in lines) + 1.2 * INSET for lines in slips]
    if max(heights, default=0) <= paper.height / DOWN:
        heights = [paper.height / DOWN] * len(slips)
    for first in range(0, len(slips), ACROSS):
        abreast = slips[first : first + ACROSS]
        height = max(heights[first : first + ACROSS])
        if paper.y and not paper.has_room(height):
            paper.new_page()
        for across, slip in enumerate(abreast):
            # The last line, the time of printing, goes at the slip's foot.
            lines = slip[:-1]
            small, printed, _ = slip[-1]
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

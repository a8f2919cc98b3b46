"""The departure board: who leaves when and behind whom, beside a timeline.

It hangs where competitors read it, so it shows no payments, savings or costs.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from zoneinfo import ZoneInfo

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QColor, QPainter, QPen

from core.plans import Departure, Plan, Seat, seats_of
from core.times import local_time
from core.watch import Watch
from operator_app import marks
from operator_app.files.writing.page_layout import FAINT, INK, RULE, PageLayout, Style
from operator_app.files.writing.printed_report import shared_widths
from operator_app.reports import plan_report
from operator_app.reports.language import language_of, marked
from operator_app.reports.leg_report import LegReport, is_plain
from operator_app.reports.model_wording import model_title
from operator_app.reports.slip_wording import slip_wordings

GUTTER, PADDING = 70, 22
TITLES = (
    marked("Place"),
    marked("Truck"),
    marked("Company"),
    marked("Destination"),
    marked("Ready"),
)
# The key of each column in `TITLES`.
_KEYS = ("position", "truck", "company", "destination", "ready")
_MADE = {"by hand": marked("made by hand"), "corrected": marked("corrected")}
TIMELINE_SHARE, TIMELINE_SHARE_WITH_LEGS = 0.3, 0.18
STEPS_MIN = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)
# After this long without a departure the timeline starts afresh, so that waits stay readable.
LULL_MIN = 20
SECTION_GAP = 120
# The marks are drawn for a screen's pixels.
UNITS_PER_PX = 7


@dataclass(frozen=True)
class _Line:
    """A line of the board: a truck's `seat`, a sentence on a parting, or else a heading."""

    departure: Departure
    texts: Sequence[str]
    seat: Seat | None = None
    leads: bool = False
    is_parting: bool = False


def board_paper(plan: Plan, watch: Watch, language: str = "") -> PageLayout:
    """Lays out the board in the language with this code, or else in that of the plan's terms."""
    board = _Board(plan, language or plan.terms.slip_language, watch.stage(0, 0.3))
    return board.lay_out(watch.stage(0.3, 1))


class _Board:
    def __init__(self, plan: Plan, language: str, watch: Watch) -> None:
        self._plan, self._zone = plan, plan.terms.timezone
        self._words = words = language_of(language)
        self._day = plan_report.first_day(plan.departures, self._zone)
        title = words.say("Departures")
        if self._day:
            title += f", {slip_wordings()[language].date(self._day)}"
        self._paper = paper = PageLayout(title, words=words)
        self._plain, self._bold = Style(9.5), Style(9.5, bold=True)
        self._small, self._parting = Style(7.5, colour=FAINT), Style(8.5)
        self._has_legs = not all(map(is_plain, plan.departures))
        self._keys = [key for key in _KEYS if self._has_legs or key != "destination"]
        self._titles = [words.say(TITLES[_KEYS.index(key)]) for key in self._keys]
        if plan_report.all_called(plan.departures):
            at = self._keys.index("ready")
            self._keys.insert(at, "listed")
            self._titles[at : at + 1] = [words.say("Listed"), words.say("Came")]
        self._blocks = list(self._departure_blocks(watch))
        rows = [line.texts for block in self._blocks for line in block if line.seat]
        natural = [
            1.5 * GUTTER + max(self._bold.width(row[index]) for row in (self._titles, *rows))
            for index in range(len(self._titles))
        ]
        flexible = [key in ("truck", "company", "destination") for key in self._keys]
        share = TIMELINE_SHARE_WITH_LEGS if self._has_legs else TIMELINE_SHARE
        self._widths = shared_widths(natural, flexible, (1 - share) * paper.width)
        if self._has_legs:
            self._blocks = [[*map(self._with_short_company, block)] for block in self._blocks]

    def lay_out(self, watch: Watch) -> PageLayout:
        paper, plan, words = self._paper, self._plan, self._words
        now = datetime.now(ZoneInfo(self._zone))
        printed = words.say("Printed {moment}", moment=f"{words.day(now.date())} {now:%H:%M}")
        paper.footer += f". {printed}"
        paper.paragraph(paper.title, Style(17, bold=True))
        truck_count = sum(1 for _ in seats_of(plan.departures))
        platoon_count = sum(1 for departure in plan.departures if departure.is_platoon)
        legend = words.say(
            "{trucks}, {platoons}. Model: {model}. On the timeline a ring marks when a truck is "
            "ready, a bar its wait, and a diamond the leader.",
            trucks=words.say_counted("{count} truck", "{count} trucks", truck_count),
            platoons=words.say_counted("{count} platoon", "{count} platoons", platoon_count),
            model=model_title(plan.model, words),
        )
        if self._has_legs:
            legend += " " + words.say("A truck in bold leads, from the gate or from a parting.")
        paper.paragraph(legend, Style(8.5, colour=FAINT), gap=70)
        for lines, ends_page in self._sections(paper.y, watch):
            self._section(lines)
            if ends_page:
                paper.new_page()
            else:
                paper.y += SECTION_GAP
        return paper

    def _clock(self, minute: int) -> str:
        return self._words.clock(minute, self._zone, self._day)

    def _departure_blocks(self, watch: Watch) -> Iterator[list[_Line]]:
        words = self._words
        for departure, label in watch.through(list(plan_report.labelled(self._plan.departures))):
            report = LegReport(departure, words)
            parts = self._clock(departure.time_min), label or words.say("Alone")
            where = f"{report.together_text} {report.extent_text}"
            made = words.say(_MADE[departure.made]) if departure.made in _MADE else ""
            heading = filter(None, [*parts, where.strip(), made])
            block = [_Line(departure, ["   ".join(heading)])]
            for position, seat in enumerate(departure.seats, 1):
                places = {"leader": words.say("Leads"), "follower": str(position), "alone": ""}
                cells = {
                    "position": places[seat.role],
                    "truck": seat.trip.truck,
                    "company": seat.trip.company,
                    "destination": seat.trip.route.destination,
                    "listed": self._clock(seat.trip.as_listed().ready_min),
                    "ready": self._clock(seat.trip.ready_min),
                }
                texts = [cells[key] for key in self._keys]
                leads = seat.role == "leader" or bool(report.leads_from(seat.trip))
                block.append(_Line(departure, texts, seat, leads))
            partings = report.parting_texts()
            yield block + [_Line(departure, [text], is_parting=True) for text in partings]

    def _with_short_company(self, line: _Line) -> _Line:
        """Cuts the company's name short. Beside a destination it would wrap to three lines."""
        if line.seat is None:
            return line
        texts = list(line.texts)
        at = self._keys.index("company")
        texts[at] = self._style(line).shortened(texts[at], self._widths[at] - 1.2 * GUTTER)
        return replace(line, texts=texts)

    def _line_height(self, line: _Line) -> float:
        if line.is_parting:
            return PADDING + self._parting.height(line.texts[0], self._parting_width)
        return self._height(line.texts, self._style(line))

    def _style(self, line: _Line) -> Style:
        return self._plain if line.seat and not line.leads else self._bold

    @property
    def _parting_width(self) -> float:
        return sum(self._widths) - self._widths[0] - GUTTER

    def _height(self, texts: Sequence[str], style: Style | None = None) -> float:
        style = style or self._bold
        widths = self._widths if len(texts) > 1 else [self._paper.width]
        cells = zip(texts, widths, strict=True)
        return PADDING + max(style.height(text, width - GUTTER) for text, width in cells)

    def _sections(self, y: float, watch: Watch) -> Iterator[tuple[list[_Line], bool]]:
        """Yields the lines that share a header and a timeline, and whether a page ends there."""
        header = self._height(self._titles) + PADDING
        bottom = self._paper.height
        lines: list[_Line] = []
        y += header
        for heading, *seats in watch.through(self._blocks):
            heights = [self._line_height(line) for line in (heading, *seats)]
            # A platoon is split only where it would leave much of a page empty.
            together = sum(heights) if sum(heights) < bottom / 3 else sum(heights[:3])
            ready_min = min(trip.ready_min for trip in heading.departure.trips)
            lull = len(lines) > 8 and ready_min - lines[-1].departure.time_min > LULL_MIN
            new_header = header + SECTION_GAP if lull else 0
            if lines and y + new_header + together + PADDING > bottom:
                yield lines, True
                lines, y = [], header
            elif lull:
                yield lines, False
                lines, y = [], y + header + SECTION_GAP
            lines.append(heading)
            y += heights[0] + PADDING
            for line, height in zip(seats, heights[1:], strict=True):
                if y + height > bottom:
                    yield lines, True
                    continued = self._words.say("(continued)")
                    again = _Line(heading.departure, [f"{heading.texts[0]}   {continued}"])
                    lines, y = [again], header + self._height(again.texts) + PADDING
                lines.append(line)
                y += height
        if lines:
            yield lines, False

    def _section(self, lines: Sequence[_Line]) -> None:
        paper, top = self._paper, self._paper.y
        self._cells(self._titles, self._bold)
        paper.y += PADDING
        paper.rule(paper.y, paper.width, INK)
        middles = []
        for line in lines:
            middles.append(paper.y + (PADDING + self._plain.line) / 2)
            if line.seat:
                self._cells(line.texts, self._style(line))
            elif line.is_parting:
                x, y = GUTTER / 2 + self._widths[0], paper.y + PADDING / 2
                paper.text(line.texts[0], self._parting, x, y, self._parting_width)
                paper.y += self._line_height(line)
            else:
                paper.y += PADDING
                paper.band(self._height(line.texts), paper.width)
                room = paper.width - GUTTER
                paper.text(line.texts[0], self._bold, GUTTER / 2, paper.y + PADDING / 2, room)
                paper.y += self._height(line.texts)
        self._timeline(lines, middles, top)

    def _cells(self, texts: Sequence[str], style: Style) -> None:
        paper, x = self._paper, GUTTER / 2
        for text, width in zip(texts, self._widths, strict=True):
            paper.text(text, style, x, paper.y + PADDING / 2, width - GUTTER)
            x += width
        paper.y += self._height(texts, style)

    def _timeline(self, lines: Sequence[_Line], middles: Sequence[float], top: float) -> None:
        paper, label_width = self._paper, self._small.width("00:00")
        left, right = sum(self._widths) + label_width, paper.width - label_width / 2
        first_min = min(
            line.seat.trip.ready_min if line.seat else line.departure.time_min for line in lines
        )
        span_min = max(lines[-1].departure.time_min - first_min, 5)
        least_min = span_min * 1.4 * label_width / (right - left)
        step_min = next((s for s in STEPS_MIN if s >= least_min), 720 * math.ceil(least_min / 720))

        def x_of(minute: int) -> float:
            return left + (minute - first_min) * (right - left) / span_min

        first_tick_min = math.ceil(first_min / step_min) * step_min
        ticks = range(first_tick_min, first_min + span_min + 1, step_min)
        for minute in ticks:
            text = f"{local_time(minute, self._zone):%H:%M}"
            paper.text(text, self._small, x_of(minute) - label_width / 2, top + 30, paper.width)
        grid_top, bottom = top + self._height(self._titles) + PADDING, paper.y

        def drawing(painter: QPainter) -> None:
            painter.setPen(QPen(QColor(RULE), 2))
            for minute in ticks:
                painter.drawLine(QLineF(x_of(minute), grid_top, x_of(minute), bottom))
            painter.save()
            painter.scale(UNITS_PER_PX, UNITS_PER_PX)
            for line, y in zip(lines, middles, strict=True):
                if seat := line.seat:
                    ready, leaves = (
                        QPointF(x_of(minute), y) / UNITS_PER_PX
                        for minute in (seat.trip.ready_min, line.departure.time_min)
                    )
                    marks.draw_trip(painter, ready, leaves, seat.role, QColor(FAINT), INK, "white")
            painter.restore()

        paper.draw(drawing)

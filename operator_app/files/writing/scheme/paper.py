"""The report on paper: the verdict and the charts on the first page, and then the tables."""

import math

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from core.scheme.figures import Outcome
from core.watch import Watch
from operator_app.files.writing.page_layout import FAINT, INK, RULE, PageLayout, Style
from operator_app.files.writing.printed_report import print_table
from operator_app.reports.plan_report import grouped
from operator_app.reports.scheme import outcome_report
from operator_app.reports.scheme.charts import BAR_COLOUR, Bars, charts
from operator_app.reports.table import GroupedTable

PLOT_HEIGHT = 820
AXIS_WIDTH = 480
ROW_HEIGHT = 135
WIDEST_BAR = 400
MOST_DAY_LABELS = 8
GAP = 40


def report_paper(outcome: Outcome, watch: Watch) -> PageLayout:
    paper = PageLayout(outcome_report.title(outcome))
    paper.paragraph(paper.title, Style(15, bold=True), gap=60)
    paper.paragraph(outcome_report.headline(outcome), Style(10.5, bold=True))
    if not outcome.totals.trips:
        return paper
    for sentence in outcome_report.sentences(outcome):
        paper.paragraph(sentence, Style(9))
    paper.paragraph(outcome_report.METHOD, Style(7.5, colour=FAINT))
    for bars in charts(outcome):
        height = ROW_HEIGHT * len(bars.values) if bars.horizontal else PLOT_HEIGHT
        if not paper.has_room(height + 400):
            paper.new_page()
        paper.y += 90
        paper.paragraph(bars.title, Style(9.5, bold=True), gap=70)
        if bars.horizontal:
            _draw_rows(paper, bars)
        else:
            _draw_columns(paper, bars)
    tables = [outcome_report.weeks_table(outcome), *outcome_report.narrow_companies_tables(outcome)]
    for table, stage in watch.in_steps(tables):
        print_table(paper, GroupedTable(table), stage, fill=True)
    return paper


def axis_ticks(low: float, high: float) -> list[int]:
    """Returns a few round, evenly spaced numbers that span zero and both values."""
    low, high = min(low, 0), max(high, 1)
    least_step = max((high - low) / 5, 1)
    power = 10 ** math.floor(math.log10(least_step))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least_step)
    return [step * count for count in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _draw_columns(paper: PageLayout, bars: Bars) -> None:
    style = Style(7, colour=FAINT)
    values = [float(value) for value in bars.values]
    ticks = axis_ticks(min(values), max(values))
    scale = PLOT_HEIGHT / (ticks[-1] - ticks[0])
    zero_y = paper.y + ticks[-1] * scale
    plot_width = paper.width - AXIS_WIDTH
    for tick in ticks:
        y, text = zero_y - tick * scale, f"{tick:,}"
        _fill(paper, QRectF(AXIS_WIDTH, y - 1, plot_width, 3), RULE if tick else INK)
        width = style.width(text)
        paper.text(text, style, AXIS_WIDTH - GAP - width, y - style.line / 2, width)
    slot = plot_width / len(values)
    bar_width = min(0.75 * slot, WIDEST_BAR)
    labelled_every = math.ceil(len(values) / MOST_DAY_LABELS)
    for index, (label, value) in enumerate(zip(bars.labels, values, strict=True)):
        middle = AXIS_WIDTH + (index + 0.5) * slot
        _fill(paper, QRectF(middle - bar_width / 2, zero_y, bar_width, -value * scale), BAR_COLOUR)
        if index % labelled_every == 0:
            width = style.width(label)
            paper.text(label, style, middle - width / 2, paper.y + PLOT_HEIGHT + GAP, width)
    paper.y += PLOT_HEIGHT + GAP + style.line


def _draw_rows(paper: PageLayout, bars: Bars) -> None:
    style = Style(7)
    names_width = min(max(map(style.width, bars.labels)), 0.65 * paper.width)
    figures_width = max(style.width(grouped(value)) for value in bars.values)
    low, high = min(0, float(min(bars.values))), max(1, float(max(bars.values)))
    scale = (paper.width - names_width - figures_width - 3 * GAP) / (high - low)
    zero_x = names_width + 2 * GAP - low * scale
    for label, value in zip(bars.labels, bars.values, strict=True):
        length = float(value) * scale
        paper.text(style.shortened(label, names_width), style, 0, paper.y, names_width + GAP)
        _fill(paper, QRectF(zero_x, paper.y, length, style.line), BAR_COLOUR)
        paper.text(grouped(value), style, zero_x + max(length, 0) + GAP, paper.y, figures_width)
        paper.y += ROW_HEIGHT


def _fill(paper: PageLayout, area: QRectF, colour: str) -> None:
    paper.draw(lambda painter: painter.fillRect(area.normalized(), QColor(colour)))

"""A report on paper: its facts, then its tables, with their headers on every page."""

from collections.abc import Sequence

from core.watch import Watch
from operator_app.files.writing.page_layout import FAINT, INK, PageLayout, Style
from operator_app.reports.table import Report, Table

GUTTER, PADDING = 70, 22
SIZE_PT = 7.5


def report_paper(report: Report, watch: Watch) -> PageLayout:
    paper = PageLayout(report.title, landscape=True)
    paper.paragraph(report.title, Style(16, bold=True), gap=90)
    label_style = Style(9, colour=FAINT)
    indent = max(label_style.width(label) for label, _ in report.facts) + 2 * GUTTER
    for label, value in report.facts:
        style = Style(9, bold=not isinstance(value, str))
        paper.text(label, label_style, 0, paper.y, indent)
        paper.text(str(value), style, indent, paper.y, paper.width - indent)
        paper.y += style.height(str(value), paper.width - indent) + 25
    for table, stage in watch.in_steps(report.tables):
        _PrintedTable(paper, table, stage.stage(0, 0.3)).lay_out(stage.stage(0.3, 1))
    return paper


def shared_widths(natural: Sequence[float], flexible: Sequence[bool], room: float) -> list[float]:
    """The widest flexible columns give way until all fit."""
    columns = list(zip(natural, flexible, strict=True))
    room -= sum(width for width, gives in columns if not gives)
    waiting = sorted((width for width, gives in columns if gives), reverse=True)
    while waiting and waiting[-1] <= room / len(waiting):
        room -= waiting.pop()
    most = max(room / len(waiting), 3 * GUTTER) if waiting else max(natural)
    return [min(width, most) if gives else width for width, gives in columns]


class _PrintedTable:
    def __init__(self, paper: PageLayout, table: Table, watch: Watch) -> None:
        self._paper, self._table = paper, table
        self._plain, self._bold = Style(SIZE_PT), Style(SIZE_PT, bold=True)
        self._titles = [heading.title for heading in table.headings]
        self._lines: list[tuple[list[str], Style]] = []
        natural = [GUTTER + self._bold.width(title) for title in self._titles]
        for row in watch.through(table.rows_and_total):
            texts, style = table.texts(row), self._bold if row is table.total else self._plain
            self._lines.append((texts, style))
            natural = list(map(max, natural, (GUTTER + style.width(text) for text in texts)))
        flexible = [heading.kind == "text" for heading in table.headings]
        self._widths = shared_widths(natural, flexible, paper.width)

    def lay_out(self, watch: Watch) -> None:
        paper, heading = self._paper, Style(11, bold=True)
        paper.y += 140
        opening = sum(
            self._height(*line) for line in [(self._titles, self._bold), *self._lines[:2]]
        )
        if not paper.has_room(2 * heading.line + opening):
            paper.new_page()
        paper.paragraph(self._table.title, heading)
        if not self._lines:
            paper.paragraph("None.", Style(9))
            return
        self._header()
        for texts, style in watch.through(self._lines):
            if not paper.has_room(self._height(texts, style)):
                paper.new_page()
                self._header()
            self._line(texts, style)
            paper.rule(paper.y, sum(self._widths))

    def _header(self) -> None:
        self._paper.band(self._height(self._titles, self._bold), sum(self._widths))
        self._line(self._titles, self._bold)
        self._paper.rule(self._paper.y, sum(self._widths), INK)

    def _height(self, texts: Sequence[str], style: Style) -> float:
        cells = zip(texts, self._widths, strict=True)
        return 2 * PADDING + max(style.height(text, width - GUTTER + 1) for text, width in cells)

    def _line(self, texts: Sequence[str], style: Style) -> None:
        paper, x = self._paper, GUTTER / 2
        for text, heading, width in zip(texts, self._table.headings, self._widths, strict=True):
            inset = width - GUTTER - style.width(text) if heading.is_number else 0
            paper.text(text, style, x + inset, paper.y + PADDING, width - GUTTER + 1)
            x += width
        paper.y += self._height(texts, style)

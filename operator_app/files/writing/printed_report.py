"""A table on paper, with its header on every page."""

from collections.abc import Sequence

from core.watch import Watch
from operator_app.files.writing.page_layout import FAINT, INK, PageLayout, Style
from operator_app.reports.table import GroupedTable

GUTTER, PADDING = 60, 10
SIZE_PT = 7


def print_table(
    paper: PageLayout, grouped: GroupedTable, watch: Watch, *, fill: bool = False
) -> None:
    """With `fill` it is as wide as the page, however little it holds."""
    _PrintedTable(paper, grouped, watch.stage(0, 0.3), fill=fill).lay_out(watch.stage(0.3, 1))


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
    def __init__(
        self, paper: PageLayout, grouped: GroupedTable, watch: Watch, *, fill: bool
    ) -> None:
        self._paper, self._table, self._captions = paper, grouped.table, grouped.captions
        self._plain, self._bold = Style(SIZE_PT), Style(SIZE_PT, bold=True)
        table, faint = grouped.table, Style(SIZE_PT - 0.5, colour=FAINT)
        self._titles = [heading.title for heading in table.headings]
        self._lines: list[tuple[list[str], Style]] = []
        natural = [GUTTER + self._bold.width(title) for title in self._titles]
        for index, row in enumerate(watch.through(table.rows_and_total)):
            style = faint if index in grouped.minor_rows else self._plain
            texts, style = table.texts(row), self._bold if row is table.total else style
            self._lines.append((texts, style))
            natural = list(map(max, natural, (GUTTER + style.width(text) for text in texts)))
        flexible = [heading.kind == "text" for heading in table.headings]
        widths = shared_widths(natural, flexible, paper.width)
        stretch = max(1, paper.width / sum(widths)) if fill else 1
        self._widths = [width * stretch for width in widths]

    def lay_out(self, watch: Watch) -> None:
        paper, heading = self._paper, Style(11, bold=True)
        paper.y += 100 if paper.y else 0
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
        for index, (texts, style) in enumerate(watch.through(self._lines)):
            height = self._height(texts, style)
            captions = self._captions.get(index, ())
            self._caption(captions, height)
            self._make_room(height)
            if index and (not self._captions or style is self._bold):
                paper.rule(paper.y, sum(self._widths))
            self._line(texts, style)

    def _make_room(self, height: float) -> None:
        if not self._paper.has_room(height):
            self._paper.new_page()
            self._header()

    def _caption(self, texts: Sequence[str], row_height: float) -> None:
        """It stays on one page with its first row, unless it is long."""
        if not texts:
            return
        paper, width = self._paper, sum(self._widths) - GUTTER
        styles = [self._bold, *[self._plain] * (len(texts) - 1)]
        heights = [style.height(text, width) for text, style in zip(texts, styles, strict=True)]
        self._make_room(min(sum(heights) + row_height + 3 * PADDING, paper.height / 5))
        paper.rule(paper.y, sum(self._widths))
        paper.y += 3 * PADDING
        for text, style, height in zip(texts, styles, heights, strict=True):
            self._make_room(height)
            paper.text(text, style, GUTTER / 2, paper.y, width)
            paper.y += height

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

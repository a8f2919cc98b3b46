"""A table on paper, with its header on every page."""

from collections.abc import Sequence

from core.watch import Watch
from operator_app.files.writing.page_layout import FAINT, INK, PageLayout, Style
from operator_app.reports.table import GroupedTable

GUTTER = 60
PADDING = 10
SIZE_PT = 7


def print_table(
    paper: PageLayout, grouped: GroupedTable, watch: Watch, *, fill: bool = False
) -> None:
    """Adds the table to `paper`. With `fill`, a narrow table is stretched to the page's width."""
    _PrintedTable(paper, grouped, watch.stage(0, 0.3), fill=fill).lay_out(watch.stage(0.3, 1))


def shared_widths(natural: Sequence[float], flexible: Sequence[bool], room: float) -> list[float]:
    """Returns each column's width, with the widest flexible columns narrowed to fit in `room`.

    Three flexible columns of 200, 900 and 1,500 in a room of 1,600 get 200, 700 and 700. None is
    narrowed to less than three gutters, so the result may still be too wide.
    """
    columns = list(zip(natural, flexible, strict=True))
    room -= sum(width for width, is_flexible in columns if not is_flexible)
    unsettled = sorted((width for width, is_flexible in columns if is_flexible), reverse=True)
    # A column that is within an equal share of the remaining room keeps its width.
    while unsettled and unsettled[-1] <= room / len(unsettled):
        room -= unsettled.pop()
    cap = max(room / len(unsettled), 3 * GUTTER) if unsettled else max(natural)
    return [min(width, cap) if is_flexible else width for width, is_flexible in columns]


class _PrintedTable:
    def __init__(
        self, paper: PageLayout, grouped: GroupedTable, watch: Watch, *, fill: bool
    ) -> None:
        self._paper = paper
        self._table = grouped.table
        self._captions = grouped.captions
        self._plain = Style(SIZE_PT)
        self._bold = Style(SIZE_PT, bold=True)
        table = grouped.table
        faint = Style(SIZE_PT - 0.5, colour=FAINT)
        self._titles = [heading.title for heading in table.headings]
        self._is_number = [heading.is_number for heading in table.headings]
        self._rows: list[tuple[list[str], Style]] = []
        text_widths = [list(map(self._bold.width, self._titles))]
        for index, row in enumerate(watch.through(table.rows_and_total)):
            if row is table.total:
                style = self._bold
            elif index in grouped.minor_rows:
                style = faint
            else:
                style = self._plain
            texts = [
                paper.words.figures(text) if is_number else text
                for text, is_number in zip(table.texts(row), self._is_number, strict=True)
            ]
            self._rows.append((texts, style))
            text_widths.append(list(map(style.width, texts)))
        natural = [GUTTER + max(column) for column in zip(*text_widths, strict=True)]
        flexible = [heading.kind == "text" for heading in table.headings]
        widths = shared_widths(natural, flexible, paper.width)
        stretch = max(1, paper.width / sum(widths)) if fill else 1
        self._widths = [width * stretch for width in widths]
        self._rooms = [width - GUTTER + 1 for width in self._widths]

    def lay_out(self, watch: Watch) -> None:
        paper = self._paper
        heading = Style(11, bold=True)
        if paper.y > 0:
            paper.y += 100
        # The title stays on one page with the header and the first two rows.
        opening = sum(
            self._row_height(*line) for line in [(self._titles, self._bold), *self._rows[:2]]
        )
        if not paper.has_room(2 * heading.line + opening):
            paper.new_page()
        paper.paragraph(self._table.title, heading)
        if not self._rows:
            paper.paragraph(paper.words.say("None."), Style(9))
            return
        self._add_header()
        for index, (texts, style) in enumerate(watch.through(self._rows)):
            height = self._row_height(texts, style)
            captions = self._captions.get(index, ())
            self._add_caption(captions, height)
            self._make_room(height)
            # In a table with captions, only the captions and the total have a line above them.
            is_total = style is self._bold
            if index > 0 and (is_total or not self._captions):
                paper.rule(paper.y, sum(self._widths))
            self._add_row(texts, style, height)

    def _make_room(self, height: float) -> None:
        if not self._paper.has_room(height):
            self._paper.new_page()
            self._add_header()

    def _add_caption(self, texts: Sequence[str], row_height: float) -> None:
        """Adds a group's caption, on the same page as the group's first row unless it is long."""
        if not texts:
            return
        paper = self._paper
        width = sum(self._widths) - GUTTER
        styles = [self._bold] + [self._plain for _ in texts[1:]]
        heights = [style.height(text, width) for text, style in zip(texts, styles, strict=True)]
        self._make_room(min(sum(heights) + row_height + 3 * PADDING, paper.height / 5))
        paper.rule(paper.y, sum(self._widths))
        paper.y += 3 * PADDING
        for text, style, height in zip(texts, styles, heights, strict=True):
            self._make_room(height)
            paper.text(text, style, GUTTER / 2, paper.y, width)
            paper.y += height

    def _add_header(self) -> None:
        height = self._row_height(self._titles, self._bold)
        self._paper.band(height, sum(self._widths))
        self._add_row(self._titles, self._bold, height)
        self._paper.rule(self._paper.y, sum(self._widths), INK)

    def _row_height(self, texts: Sequence[str], style: Style) -> float:
        return 2 * PADDING + max(map(style.height, texts, self._rooms))

    def _add_row(self, texts: Sequence[str], style: Style, height: float) -> None:
        paper = self._paper
        x, y = GUTTER / 2, paper.y + PADDING
        for text, is_number, width in zip(texts, self._is_number, self._widths, strict=True):
            if is_number:
                paper.number(text, style, x + width - GUTTER, y)
            else:
                paper.text(text, style, x, y, width - GUTTER + 1)
            x += width
        paper.y += height

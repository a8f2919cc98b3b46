"""The tables of a web page. Nothing that it links to is opened."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from core.watch import Watch
from operator_app.files.reading.cells import BookSheet
from operator_app.files.reading.markup.grid_builder import CellAllowance, GridBuilder, count_in
from operator_app.files.reading.struck import Run, standing_text

CHUNK_CHARACTERS = 1 << 18
_STRIKING = ("s", "strike", "del")
_INLINE = (*_STRIKING, "span", "font", "div", "p", "a", "b", "i", "u", "em", "strong")
_BREAKING = ("br", "p", "div", "li")
_UNSHOWN = ("script", "style")
# Such as ".old", "td.old" and "tr.old td".
_CLASS_SELECTOR = re.compile(r"(?:^|\s)\w*\.([\w-]+)(?:[\s>]+t[dh])?$")
_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)


@dataclass
class _OpenCell:
    width: int
    height: int
    # The open tags, the cell's own first, and whether each strikes out its text.
    tags: list[tuple[str, bool]]
    runs: list[Run] = field(default_factory=list)


@dataclass
class _OpenTable:
    builder: GridBuilder
    cell: _OpenCell | None = None
    in_row: bool = False
    row_struck: bool = False


def striking_classes(style_sheet: str) -> set[str]:
    """Returns the CSS classes that strike their text out."""
    rules = (rule.rpartition("{") for rule in style_sheet.split("}"))
    return {
        match[1]
        for selectors, _, declarations in rules
        if "line-through" in declarations.lower()
        for selector in selectors.split(",")
        if (match := _CLASS_SELECTOR.search(selector.strip()[-200:]))
    }


def tables_in(
    text: str, style_sheet: str, allowance: CellAllowance, watch: Watch
) -> list[BookSheet]:
    """Returns the page's tables that are not empty.

    A table's name is its caption, if it has one.
    """
    page = _Page(striking_classes(style_sheet), allowance)
    for start in range(0, len(text), CHUNK_CHARACTERS):
        watch.expired()
        page.feed(text[start : start + CHUNK_CHARACTERS])
    page.close()
    while page.open_tables:
        page.handle_endtag("table")
    return [builder.sheet() for builder in page.builders if any(builder.grid)]


class _Page(HTMLParser):
    """Collects a page's tables. As in a browser, a cell or row ends where the next begins."""

    def __init__(self, classes: set[str], allowance: CellAllowance) -> None:
        super().__init__()
        self.builders: list[GridBuilder] = []
        self.open_tables: list[_OpenTable] = []
        self._classes, self._allowance = classes, allowance
        self._unshown: list[str] | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSHOWN:
            self._unshown = []
        elif tag == "table":
            self._allowance.take(200)  # The memory of an empty table, in cells.
            self.builders.append(GridBuilder("", self._allowance))
            self.open_tables.append(_OpenTable(self.builders[-1]))
        elif self.open_tables:
            self._start_tag_in_table(
                self.open_tables[-1], tag, {name: value or "" for name, value in attrs}
            )

    def _start_tag_in_table(self, table: _OpenTable, tag: str, attributes: dict[str, str]) -> None:
        style = attributes.get("style", "")
        struck = (
            tag in _STRIKING
            or "line-through" in style.lower()
            or not self._classes.isdisjoint(attributes.get("class", "").split())
        )
        if tag in ("tr", "td", "th", "caption"):
            _end_cell(table)
            if tag == "tr" or (tag != "caption" and not table.in_row):
                table.builder.start_row(
                    hidden="hidden" in attributes or bool(_HIDDEN.search(style))
                )
                table.in_row = True
                table.row_struck = struck and tag == "tr"
            if tag != "tr":
                width, height = (
                    count_in(attributes.get(n), 1) or 1 for n in ("colspan", "rowspan")
                )
                table.cell = _OpenCell(width, height, [(tag, struck or table.row_struck)])
        elif table.cell:
            if tag in _BREAKING:
                self.handle_data(" ")
            if tag in _INLINE:
                table.cell.tags.append((tag, struck or table.cell.tags[-1][1]))

    def handle_endtag(self, tag: str) -> None:
        if tag in _UNSHOWN:
            if tag == "style":
                self._classes |= striking_classes("".join(self._unshown or ()))
            self._unshown = None
        if not self.open_tables:
            return
        table = self.open_tables[-1]
        if tag in ("table", "tr", "td", "th", "caption"):
            _end_cell(table)
            if tag == "tr":
                table.in_row = False
            if tag == "table":
                self.open_tables.pop()
                # A table of one cell is only a frame around its text.
                if len(grid := table.builder.grid) == 1 and len(grid[0]) == 1:
                    self.handle_data(str(grid[0][0]))
        elif table.cell:
            # An end tag also closes the tags that were opened inside it.
            innermost_first = [name for name, _ in reversed(table.cell.tags[-20:])]
            if tag in innermost_first:
                closed_count = innermost_first.index(tag) + 1
                del table.cell.tags[-closed_count:]

    def handle_data(self, data: str) -> None:
        if self._unshown is not None:
            self._unshown.append(data)
        elif self.open_tables and (cell := self.open_tables[-1].cell):
            cell.runs.append((data, cell.tags[-1][1]))


def _end_cell(table: _OpenTable) -> None:
    cell, table.cell = table.cell, None
    if cell is None:
        return
    text = " ".join("".join(text for text, _ in cell.runs).split())
    if cell.tags[0][0] == "caption":
        table.builder.name = text[:60]
    else:
        table.builder.add(text, standing_text(cell.runs), cell.width, cell.height)

"""The tables of a web page. Nothing that it links to is opened."""

import re
from dataclasses import dataclass, field
from html import unescape

from core.errors import Refusal
from core.watch import Watch
from operator_app.files.reading.cells import BookSheet, too_large, watched
from operator_app.files.reading.markup.grid_builder import CellAllowance, GridBuilder, count_in
from operator_app.files.reading.struck import Run, standing_text

MAX_PIECES_PER_ROW = 100_000
MAX_TEXT_CHARACTERS = 100_000
# Each choice keeps what it has scanned, so the time is linear. That of html.parser is quadratic.
_PIECE = re.compile(
    r"""<!--.*?(?:-->|(?P<open_comment>\Z))
    | <(?P<unshown>script|style)\b[^<>]*+(?<!/)>(?P<code>.*?)(?:</(?P=unshown)\s*>|\Z)
    | <(?P<end>/)?(?P<tag>[a-z][^\s/<>]*+)
      (?P<attributes>(?:[^<>=]++|=\s*+(?:"[^"]*+"|'[^']*+')?){0,1000}+)(?P<closed>>)?
    | <(?:!\[CDATA\[(?P<literal>[^<>]*)\]\]|[!?][^<>]*+)>
    | (?P<text><?[^<]*+)""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_ATTRIBUTE = re.compile(r"""([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?""")
_STRIKING = ("s", "strike", "del")
_INLINE = (*_STRIKING, "span", "font", "div", "p", "a", "b", "i", "u", "em", "strong")
_BREAKING = ("br", "p", "div", "li")
# Such as ".old", "td.old" and "tr.old td".
_CLASS_SELECTOR = re.compile(r"(?:^|\s)\w*\.([\w-]+)(?:[\s>]+t[dh])?$")
_VAST_NUMBER = re.compile("&#[0-9]{600}")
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
) -> tuple[list[BookSheet], list[str]]:
    """Returns the page's filled tables, each named by any caption, and the text outside them."""
    page = _Page(striking_classes(style_sheet), allowance)
    for piece in watched(_PIECE.finditer(text), watch):
        page.read(piece)
    while page.open_tables:
        page.end_tag("table")
    tables = [builder.sheet() for builder in page.builders if any(builder.grid)]
    return tables, page.outside


class _Page:
    """Collects a page's tables. As in a browser, a cell or row ends where the next begins."""

    def __init__(self, classes: set[str], allowance: CellAllowance) -> None:
        self.builders: list[GridBuilder] = []
        self.open_tables: list[_OpenTable] = []
        self.outside: list[str] = []
        self._classes, self._allowance = classes, allowance
        self._pieces_in_row = 0

    def read(self, piece: re.Match[str]) -> None:
        self._pieces_in_row += 1
        if self._pieces_in_row > MAX_PIECES_PER_ROW:
            raise too_large(f"it has more than {MAX_PIECES_PER_ROW:,} tags without a new row")
        if piece["closed"]:
            tag = piece["tag"].lower()
            if not piece["end"]:
                self._start_tag(tag, piece["attributes"][:MAX_TEXT_CHARACTERS])
            if piece["end"] or piece[0].endswith("/>"):
                self.end_tag(tag)
        elif piece["text"] or piece["tag"] or piece["literal"]:
            # As a tag that is never closed, "x <y" is text.
            self._add_text(piece["literal"] or piece[0])
        elif (piece["unshown"] or "").lower() == "style":
            self._classes |= striking_classes(piece["code"])
        elif piece["open_comment"] is not None and self.open_tables:
            raise Refusal('A "<!--" in its table is never closed, and hides the rest. Remove it.')

    def _start_tag(self, tag: str, attribute_text: str) -> None:
        if tag == "table":
            self._allowance.take(200)  # The memory of an empty table, in cells.
            self.builders.append(GridBuilder("", self._allowance))
            self.open_tables.append(_OpenTable(self.builders[-1]))
        if tag == "table" or not self.open_tables:
            return
        table, found = self.open_tables[-1], _ATTRIBUTE.findall(attribute_text)
        attributes = {name.lower(): "".join(value) for name, *value in found}
        style = attributes.get("style", "")
        struck = (
            tag in _STRIKING
            or "line-through" in style.lower()
            or not self._classes.isdisjoint(attributes.get("class", "").split())
        )
        if tag in ("tr", "td", "th", "caption"):
            _end_cell(table)
            if tag == "tr" or (tag != "caption" and not table.in_row):
                is_hidden = "hidden" in attributes or bool(_HIDDEN.search(style))
                table.builder.start_row(hidden=is_hidden)
                table.in_row, self._pieces_in_row = True, 0
                table.row_struck = struck and tag == "tr"
            if tag != "tr":
                width = count_in(attributes.get("colspan"), 1) or 1
                height = count_in(attributes.get("rowspan"), 1) or 1
                table.cell = _OpenCell(width, height, [(tag, struck or table.row_struck)])
        elif table.cell:
            if tag in _BREAKING:
                self._add_text(" ")
            if tag in _INLINE:
                table.cell.tags.append((tag, struck or table.cell.tags[-1][1]))

    def end_tag(self, tag: str) -> None:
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
                    self._allowance.take(len(text := str(grid[0][0])))
                    self._add_text(text)
        elif table.cell:
            # An end tag also closes the tags that were opened inside it.
            innermost_first = [name for name, _ in reversed(table.cell.tags[-20:])]
            if tag in innermost_first:
                closed_count = innermost_first.index(tag) + 1
                del table.cell.tags[-closed_count:]

    def _add_text(self, text: str) -> None:
        if not self.open_tables:
            self.outside.append(" ".join(text.replace("&nbsp;", " ").split()))
        elif cell := self.open_tables[-1].cell:
            if len(text) > MAX_TEXT_CHARACTERS or ("&#" in text and _VAST_NUMBER.search(text)):
                raise too_large("one of its cells is enormous")
            cell.runs.append((unescape(text), cell.tags[-1][1]))


def _end_cell(table: _OpenTable) -> None:
    cell, table.cell = table.cell, None
    if cell is None:
        return
    text = " ".join("".join(text for text, _ in cell.runs).split())
    if cell.tags[0][0] == "caption":
        table.builder.name = text[:60]
    else:
        table.builder.add(text, standing_text(cell.runs), cell.width, cell.height)

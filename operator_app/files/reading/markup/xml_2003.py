"""The sheets of an Excel 2003 XML workbook."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from math import isfinite
from typing import cast
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from core.errors import Refusal
from core.watch import Watch
from operator_app.files.reading.cells import MAX_COLUMNS, MAX_ROWS, BookSheet, Cell, too_large
from operator_app.files.reading.markup.grid_builder import CellAllowance, GridBuilder, count_in
from operator_app.files.reading.struck import runs_in, standing_text
from operator_app.files.reading.workbook_reader.formatting import UNCALCULATED, as_shown, is_clock

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
CHUNK_CHARACTERS = 1 << 18
MAX_CHUNKS_PER_ROW = 8
# A time without a date is written as a moment of this day.
_DAY_ZERO = datetime(1899, 12, 31)
# Home-made exports leave "&" unescaped. Within CDATA that is right.
_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!#?\w+;)", re.DOTALL)
# Whether a style strikes out, and its number format.
Style = tuple[bool, str]
_PLAIN: Style = (False, "")


def sheets_in(text: str, allowance: CellAllowance, watch: Watch) -> list[BookSheet]:
    if "<!ENTITY" in text:
        raise Refusal("It is XML that defines entities, which are not read. Save it as XLSX.")
    styles: dict[str, Style] = {}
    column_styles: dict[int, str] = {}
    sheets, builder = [], GridBuilder("", allowance)
    try:
        for element in _ended_elements(text, watch):
            if (tag := _tag(element)) == "Style":
                styles[_attribute(element, "ID")] = _style(element, styles)
            elif tag == "Column":
                first = count_in(_attribute(element, "Index"), max(column_styles, default=0) + 1)
                last = min(first + count_in(_attribute(element, "Span"), 0), MAX_COLUMNS)
                allowance.take(MAX_COLUMNS)
                style_id = _attribute(element, "StyleID")
                column_styles |= dict.fromkeys(range(first, last + 1), style_id)
            elif tag == "Row":
                _add_row(builder, element, styles, column_styles)
            elif tag == "Worksheet":
                builder.name = _attribute(element, "Name")
                sheets.append(builder.sheet("Hidden" not in element.findtext(".//{*}Visible", "")))
                builder, column_styles = GridBuilder("", allowance), {}
            element.clear()
    except (ParseError, RecursionError) as fault:
        raise Refusal(
            f"It is an XML workbook that is cut off or damaged ({fault}). Export it again."
        ) from None
    return sheets


def _ended_elements(text: str, watch: Watch) -> Iterator[Element]:
    """Parses the text piece by piece, and yields each style, column, row and sheet as it ends."""
    if text.count("&") > 10 * MAX_ROWS:
        raise too_large('it has "&" more than a million times')
    text = _BARE_AMPERSAND.sub(lambda match: match[1] or "&amp;", text.strip())
    parser: XMLPullParser[Element] = XMLPullParser(["end"])
    last_yielded = 0
    for start in range(0, len(text), CHUNK_CHARACTERS):
        watch.expired()
        if start - last_yielded > MAX_CHUNKS_PER_ROW * CHUNK_CHARACTERS:
            raise too_large("it has megabytes of markup without a new row")
        parser.feed(text[start : start + CHUNK_CHARACTERS])
        if start + CHUNK_CHARACTERS >= len(text):
            parser.close()
        for event in parser.read_events():
            if _tag(element := cast(Element, event[-1])) in ("Style", "Column", "Row", "Worksheet"):
                last_yielded = start
                yield element


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attribute(element: Element, name: str) -> str:
    return element.get(f"{{{NAMESPACE}}}{name}") or element.get(name) or ""


def _style(element: Element, styles: dict[str, Style]) -> Style:
    """Returns whether a style strikes out, and its number format. Its parent gives the defaults."""
    struck, code = styles.get(_attribute(element, "Parent"), _PLAIN)
    if (font := element.find("{*}Font")) is not None:
        struck = _attribute(font, "StrikeThrough") == "1"
    if (number_format := element.find("{*}NumberFormat")) is not None:
        code = _attribute(number_format, "Format")
        if code.endswith(" Time"):
            code = "h:mm"
        elif re.fullmatch("[A-Z][a-z]+(?:[ /][A-Z][a-z]+)*", code):  # A name, such as "Fixed".
            code = "0%" if code == "Percent" else ""
    return struck, code


def _add_row(
    builder: GridBuilder, row: Element, styles: dict[str, Style], column_styles: dict[int, str]
) -> None:
    builder.start_row(count_in(_attribute(row, "Index"), 0), _attribute(row, "Hidden") == "1")
    for cell in row.iterfind("{*}Cell"):
        column = builder.move_to(count_in(_attribute(cell, "Index"), 0))
        own_style = _attribute(cell, "StyleID") or _attribute(row, "StyleID")
        struck, code = styles.get(own_style or column_styles.get(column + 1, ""), _PLAIN)
        value: Cell = UNCALCULATED if _attribute(cell, "Formula") else ""
        standing = None
        if (data := cell.find("{*}Data")) is not None:
            value = _value("".join(data.itertext()), _attribute(data, "Type"), code)
            # Rich text spells out its own formatting.
            struck = struck and not len(data)
            runs = runs_in(data, struck, lambda inner, around: around or _tag(inner) == "S")
            standing = standing_text(runs)
        width, height = (1 + count_in(_attribute(cell, n), 0) for n in ("MergeAcross", "MergeDown"))
        builder.add(value, standing, width, height)


def _value(text: str, kind: str, code: str) -> Cell:
    """Returns a cell's number, time or date as its format `code` shows it, or else its text."""
    with suppress(ValueError, OverflowError):
        if kind == "Number" and isfinite(number := float(text)):
            if is_clock(code) and 0 <= number < 2:
                return timedelta(seconds=round(number * 86_400))
            return as_shown(number, code)
        if kind == "DateTime":
            moment = datetime.fromisoformat(text.strip())
            if moment.tzinfo:
                return text
            moment = (moment + timedelta(milliseconds=500)).replace(microsecond=0)
            if moment < _DAY_ZERO + timedelta(days=1):
                return moment.time()
            if moment < _DAY_ZERO + timedelta(days=2):
                return moment - _DAY_ZERO
            return moment if moment.hour or moment.minute or "h" in code.lower() else moment.date()
    return text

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
from operator_app.files.reading.cells import BookSheet, Cell
from operator_app.files.reading.markup.grid_builder import CellAllowance, GridBuilder, count_in
from operator_app.files.reading.struck import runs_in, standing_text
from operator_app.files.reading.workbook_reader.formatting import UNCALCULATED, as_shown, is_clock

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
CHUNK_CHARACTERS = 1 << 18
# A time without a date is written as a moment of this day.
_DAY_ZERO = datetime(1899, 12, 31)
# Home-made exports leave "&" unescaped. Within CDATA that is right.
_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!#?\w+;)", re.DOTALL)
_NAMED_FORMATS = {"Percent": "0%"}
# Whether a style strikes out, and its number format.
Style = tuple[bool, str]
_PLAIN: Style = (False, "")


def sheets_in(text: str, allowance: CellAllowance, watch: Watch) -> list[BookSheet]:
    if "<!ENTITY" in text:
        raise Refusal("It is XML that defines entities, which are not read. Save it as XLSX.")
    styles: dict[str, Style] = {}
    sheets, builder = [], GridBuilder("", allowance)
    try:
        for element in _ended_elements(text, watch):
            if (tag := _tag(element)) == "Style":
                styles[_attribute(element, "ID")] = _style(element, styles)
            elif tag == "Row":
                _add_row(builder, element, styles)
                element.clear()
            elif tag == "Worksheet":
                builder.name = _attribute(element, "Name")
                sheets.append(builder.sheet("Hidden" not in element.findtext(".//{*}Visible", "")))
                builder = GridBuilder("", allowance)
    except (ParseError, RecursionError) as fault:
        raise Refusal(
            f"It is an XML workbook that is cut off or damaged ({fault}). Export it again."
        ) from None
    return sheets


def _ended_elements(text: str, watch: Watch) -> Iterator[Element]:
    """Parses the text piece by piece, and yields each element when its end tag is reached."""
    text = _BARE_AMPERSAND.sub(lambda match: match[1] or "&amp;", text.strip())
    parser: XMLPullParser[Element] = XMLPullParser(["end"])
    for start in range(0, len(text), CHUNK_CHARACTERS):
        watch.expired()
        parser.feed(text[start : start + CHUNK_CHARACTERS])
        if start + CHUNK_CHARACTERS >= len(text):
            parser.close()
        yield from (cast(Element, event[-1]) for event in parser.read_events())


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
        # Formats such as "Fixed" and "Short Time" are names, not codes.
        is_name = re.fullmatch("[A-Z][a-z]+(?:[ /][A-Z][a-z]+)*", code)
        if code.endswith(" Time"):
            code = "h:mm"
        elif is_name:
            code = _NAMED_FORMATS.get(code, "")
    return struck, code


def _add_row(builder: GridBuilder, row: Element, styles: dict[str, Style]) -> None:
    builder.start_row(count_in(_attribute(row, "Index"), 0), _attribute(row, "Hidden") == "1")
    for cell in row.iterfind("{*}Cell"):
        struck, code = styles.get(_attribute(cell, "StyleID") or _attribute(row, "StyleID"), _PLAIN)
        value: Cell = UNCALCULATED if _attribute(cell, "Formula") else ""
        standing = None
        if (data := cell.find("{*}Data")) is not None:
            value = _value("".join(data.itertext()), _attribute(data, "Type"), code)
            # Rich text spells out its own formatting.
            runs = runs_in(data, struck and not len(data), _strikes)
            standing = standing_text(runs)
        width, height = (1 + count_in(_attribute(cell, n), 0) for n in ("MergeAcross", "MergeDown"))
        builder.add(value, standing, width, height, count_in(_attribute(cell, "Index"), 0))


def _strikes(element: Element, struck_around: bool) -> bool:
    return struck_around or _tag(element) == "S"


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

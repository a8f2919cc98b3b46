"""The formatting of an ODS sheet, from its XML. That holds each cell's text as it is shown."""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from operator_app.files.reading.cells import RowAndColumn
from operator_app.files.reading.struck import runs_in, standing_text
from operator_app.files.reading.workbook_reader.formatting import Formatting, additions

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_TEXT_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}style-name"
_DEFAULT_STYLE = f"{TABLE}default-cell-style-name"
_SHOWN = re.compile(r'([^0-9"]*?)-?([0-9](?:[0-9.,\s]*[0-9])?)([^"]*)')
_MIDNIGHT = re.compile(r"[0-9]:00|\s0?0\.00")
# The empty rest of a sheet is written as one row, repeated a million times.
MOST_REPEATS = 1_000


def repeated(elements: Iterable[Element], kind: str) -> Iterator[tuple[Element, range]]:
    """Yields each of the "rows" or "columns" with the indexes that it is repeated over."""
    end = 0
    for element in elements:
        start, end = end, end + int(element.get(f"{TABLE}number-{kind}-repeated", 1))
        yield element, range(start, end)


def rows_of(table: Element) -> Iterator[tuple[Element, range]]:
    return repeated(table.iter(f"{TABLE}table-row"), "rows")


def _table_in(content: Element, name: str) -> Element:
    return next(each for each in content.iter(f"{TABLE}table") if each.get(f"{TABLE}name") == name)


def _places(rows: range, columns: range) -> Iterator[RowAndColumn]:
    return product(rows[:MOST_REPEATS], columns[:MOST_REPEATS])


def showing_midnight(content: bytes, name: str) -> Iterator[RowAndColumn]:
    for row, rows in rows_of(_table_in(fromstring(content), name)):
        for cell, columns in repeated(row, "columns"):
            if _MIDNIGHT.search("".join(cell.itertext())):
                yield from _places(rows, columns)


def formatting_of(archive: ZipFile, name: str) -> Formatting:
    parts = [each for each in ("styles.xml", "content.xml") if each in archive.namelist()]
    roots = [fromstring(archive.read(part)) for part in parts]
    table, striking, formatting = _table_in(roots[-1], name), _striking_styles(roots), Formatting()
    has_strikes = any(striking.values())
    column_styles = {
        index: column.get(_DEFAULT_STYLE, "")
        for column, indexes in repeated(table.iter(f"{TABLE}table-column"), "columns")
        for index in indexes[:MOST_REPEATS]
    }
    for row, rows in rows_of(table):
        if row.get(f"{TABLE}visibility", "visible") != "visible":
            formatting.hidden_rows.update(rows[:MOST_REPEATS])
        for cell, columns in repeated(row, "columns"):
            if (spanned := int(cell.get(f"{TABLE}number-rows-spanned", 1))) > 1:
                formatting.merged[rows.start, columns.start] = spanned
            if _VALUE in cell.attrib and additions(code := _format_of(cell)):
                formatting.formats.update(dict.fromkeys(_places(rows, columns), code))
            if has_strikes and len(cell):
                inherited = row.get(_DEFAULT_STYLE) or column_styles.get(columns.start, "")
                if (standing := _standing(cell, inherited, striking)) is not None:
                    formatting.struck.update(dict.fromkeys(_places(rows, columns), standing))
    return formatting


def _striking_styles(roots: list[Element]) -> dict[str, bool]:
    """Returns whether each style strikes out, by name. Styles that do not say are left out."""
    striking = {}
    for style in (each for root in roots for each in root.iter(f"{_STYLE}style")):
        name, parent = style.get(f"{_STYLE}name", ""), style.get(f"{_STYLE}parent-style-name", "")
        text = style.find(f"{_STYLE}text-properties")
        if text is not None and (line := text.get(f"{_STYLE}text-line-through-style")):
            striking[name] = line != "none"
        elif parent in striking:
            striking[name] = striking[parent]
    return striking


def _standing(cell: Element, inherited: str, striking: dict[str, bool]) -> str | None:
    """Returns the cell's text that is not struck out, or None if no text is struck out."""

    def strikes(span: Element, around: bool) -> bool:
        return striking.get(span.get(_TEXT_STYLE, ""), around)

    struck = striking.get(cell.get(f"{TABLE}style-name", inherited), False)
    lines = ([*runs_in(line, struck, strikes), (" ", False)] for line in cell.iterfind("{*}p"))
    return standing_text(run for line in lines for run in line)


def _format_of(cell: Element) -> str:
    """Returns a number format that would give the cell's shown text, or "" if there is none."""
    shown = "".join(text for line in cell.iterfind("{*}p") for text in line.itertext())
    if not (match := _SHOWN.fullmatch(shown)):
        return ""
    before, digits, after = match.groups()
    padded = digits.isdigit() and digits.startswith("0")
    return f'"{before}"{"0" * len(digits) if padded else "0"}"{after}"'

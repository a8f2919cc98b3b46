"""An ODS sheet's formatting and size, from its XML. That holds each cell's text as it is shown."""

import io
import re
from collections.abc import Iterable, Iterator
from itertools import product
from xml.etree.ElementTree import Element, fromstring, iterparse, register_namespace, tostring
from zipfile import ZipFile

from operator_app.files.reading.cells import MAX_CELLS, RowAndColumn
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


def showing_hours(data: bytes, name: str, among: set[RowAndColumn]) -> Iterator[RowAndColumn]:
    content = fromstring(ZipFile(io.BytesIO(data)).read("content.xml"))
    for row, rows in rows_of(_table_in(content, name)):
        for cell, columns in repeated(row, "columns"):
            if _MIDNIGHT.search("".join(cell.itertext())):
                yield from _places(rows, columns)


def formatting_of(data: bytes, name: str) -> Formatting:
    archive = ZipFile(io.BytesIO(data))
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
    """Returns a format with only the text shown around the number and its leading zeros, or ""."""
    shown = "".join(text for line in cell.iterfind("{*}p") for text in line.itertext())
    if not (match := _SHOWN.fullmatch(shown)):
        return ""
    before, digits, after = match.groups()
    padded = digits.isdigit() and digits.startswith("0")
    return f'"{before}"{"0" * len(digits) if padded else "0"}"{after}"'


def vast_sheets(data: bytes) -> tuple[set[str], dict[str, bytes]]:
    """Returns the names of the vast sheets, and the archive's parts that change to empty them."""
    content = ZipFile(io.BytesIO(data)).read("content.xml")
    if not re.search(rb"""-repeated=["'][0-9]{3}""", content):
        return set(), {}
    parser = iterparse(io.BytesIO(content), ["start-ns"])
    # Calamine knows the elements by their prefixes.
    for _, (prefix, address) in parser:
        register_namespace(prefix, address)
    root = parser.root  # type: ignore[attr-defined]
    vast = [table for table in root.iter(f"{TABLE}table") if _is_vast(table)]
    for table in vast:
        del table[:]
    names = {table.get(f"{TABLE}name") for table in vast}
    return names, {"content.xml": tostring(root, "utf-8")} if vast else {}


def _is_vast(table: Element) -> bool:
    height = width = 0
    for row, rows in rows_of(table):
        for cell, columns in repeated(row, "columns"):
            if len(cell) or any(key.endswith("}value-type") for key in cell.attrib):
                height, width = rows.stop, max(width, columns.stop)
    return height * width > MAX_CELLS

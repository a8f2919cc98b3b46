"""The formatting of an ODS sheet, from its XML. That holds each cell's text as it is shown."""

import io
import re
import zipfile
from itertools import product
from xml.etree import ElementTree

from operator_app.files.reading.struck import runs_in, standing_text
from operator_app.files.reading.workbook_reader.formatting import Formatting, additions

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_TEXT_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}style-name"
_DEFAULT_STYLE = f"{TABLE}default-cell-style-name"
_SHOWN = re.compile(r'([^0-9"]*?)-?([0-9](?:[0-9.,\s]*[0-9])?)([^"]*)')
# The empty rest of a sheet is written as one row, repeated a million times.
MOST_REPEATS = 1_000


def formatting_of(data: bytes, name: str) -> Formatting:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [each for each in ("styles.xml", "content.xml") if each in archive.namelist()]
        roots = [ElementTree.fromstring(archive.read(part)) for part in parts]
    tables = roots[-1].iter(f"{TABLE}table")
    striking = _striking_styles(roots)
    table = next(each for each in tables if each.get(f"{TABLE}name") == name)
    formatting, top = Formatting(), 0
    has_strikes = any(striking.values())
    column_styles = [
        column.get(_DEFAULT_STYLE, "")
        for column in table.iter(f"{TABLE}table-column")
        for _ in range(min(int(column.get(f"{TABLE}number-columns-repeated", 1)), MOST_REPEATS))
    ]
    for row in table.iter(f"{TABLE}table-row"):
        height = int(row.get(f"{TABLE}number-rows-repeated", 1))
        left = 0
        rows = range(top, top + min(height, MOST_REPEATS))
        if row.get(f"{TABLE}visibility", "visible") != "visible":
            formatting.hidden_rows.update(rows)
        for cell in row:
            width = int(cell.get(f"{TABLE}number-columns-repeated", 1))
            if (spanned := int(cell.get(f"{TABLE}number-rows-spanned", 1))) > 1:
                formatting.merged[top, left] = spanned
            if _VALUE in cell.attrib and additions(code := _format_of(cell)):
                columns = range(left, left + min(width, MOST_REPEATS))
                formatting.formats.update(dict.fromkeys(product(rows, columns), code))
            if has_strikes and len(cell):
                inherited = row.get(_DEFAULT_STYLE) or "".join(column_styles[left : left + 1])
                if (standing := _standing(cell, inherited, striking)) is not None:
                    repeated_cells = product(rows, range(left, left + min(width, MOST_REPEATS)))
                    formatting.struck.update(dict.fromkeys(repeated_cells, standing))
            left += width
        top += height
    return formatting


def _striking_styles(roots: list[ElementTree.Element]) -> dict[str, bool]:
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


def _standing(cell: ElementTree.Element, inherited: str, striking: dict[str, bool]) -> str | None:
    """Returns the cell's text that is not struck out, or None if no text is struck out."""

    def strikes(span: ElementTree.Element, around: bool) -> bool:
        return striking.get(span.get(_TEXT_STYLE, ""), around)

    struck = striking.get(cell.get(f"{TABLE}style-name", inherited), False)
    lines = ([*runs_in(line, struck, strikes), (" ", False)] for line in cell.iterfind("{*}p"))
    return standing_text(run for line in lines for run in line)


def _format_of(cell: ElementTree.Element) -> str:
    """Returns a number format that would give the cell's shown text, or "" if there is none."""
    shown = "".join(text for line in cell.iterfind("{*}p") for text in line.itertext())
    if not (match := _SHOWN.fullmatch(shown)):
        return ""
    before, digits, after = match.groups()
    padded = digits.isdigit() and digits.startswith("0")
    return f'"{before}"{"0" * len(digits) if padded else "0"}"{after}"'

"""The formatting of an ODS sheet, from its XML. That holds each cell's text as it is shown."""

import io
import re
import zipfile
from itertools import product
from xml.etree import ElementTree

from operator_app.files.reading.workbook_reader.formatting import Formatting, additions

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value"
_SHOWN = re.compile(r'([^0-9"]*?)-?([0-9](?:[0-9.,\s]*[0-9])?)([^"]*)')
# The empty rest of a sheet is written as one row, repeated a million times.
MOST_REPEATS = 1_000


def formatting_of(data: bytes, name: str) -> Formatting:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        tables = ElementTree.fromstring(archive.read("content.xml")).iter(f"{TABLE}table")
    table = next(each for each in tables if each.get(f"{TABLE}name") == name)
    formatting, top = Formatting(), 0
    for row in table.iter(f"{TABLE}table-row"):
        height, left = int(row.get(f"{TABLE}number-rows-repeated", 1)), 0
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
            left += width
        top += height
    return formatting


def _format_of(cell: ElementTree.Element) -> str:
    """A number format that would show the cell as it is shown."""
    shown = "".join(text for line in cell.iterfind("{*}p") for text in line.itertext())
    if not (match := _SHOWN.fullmatch(shown)):
        return ""
    before, digits, after = match.groups()
    padded = digits.isdigit() and digits.startswith("0")
    return f'"{before}"{"0" * len(digits) if padded else "0"}"{after}"'

"""Closing up the empty rows and columns between a table and a stray cell far from it.

Calamine sets aside memory for the whole rectangle that a sheet reaches over, which for the last
cell of an XLSX or ODS sheet is over 500 GB. An XLS sheet is small enough as it is.
"""

import io
import re
import zipfile
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from xml.etree import ElementTree

from operator_app.files.reading.books.ods import TABLE
from operator_app.files.reading.books.xlsx import sheet_parts

MAX_CELLS = 20_000_000
# A sheet that reaches over fewer cells is left as it is.
FEW_CELLS = 1_000_000
# By sheet that was closed up: where each of its rows was, from 0. None if it is still too large.
Origins = dict[str, list[int] | None]

_FAR = re.compile(rb"""r=["'](?:[A-Z]{2}|[A-Z][0-9]{6})""")
_EMPTY_CELL = re.compile(rb"<(?:\w+:)?c\s[^<>]*/>")
_CELL = re.compile(rb"""(<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["'])([A-Z]{1,3})([0-9]{1,7})""")
_ROW = re.compile(rb"""(<(?:\w+:)?row\s(?:[^<>]*?\s)?r=["'])([0-9]{1,7})""")
_RANGE = re.compile(rb"""(\sref=["'])([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})""")
_ROWS, _COLUMNS = f"{TABLE}number-rows-repeated", f"{TABLE}number-columns-repeated"


def closed_up(data: bytes) -> tuple[bytes, Origins]:
    """A sheet that stays too large is emptied, so that the others can be read."""
    origins: Origins = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            changed = {"content.xml": _ods_content(archive.read("content.xml"), origins)}
        else:
            changed = {
                part: _xlsx_sheet(archive.read(part), name, origins)
                for name, part in sheet_parts(archive).items()
            }
        if not origins:
            return data, origins
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as copy:
            for part in archive.namelist():
                copy.writestr(part, changed.get(part) or archive.read(part))
    return content.getvalue(), origins


def _letters(column: int) -> bytes:
    return (_letters(column // 26 - 1) if column >= 26 else b"") + bytes([65 + column % 26])


def _xlsx_sheet(content: bytes, name: str, origins: Origins) -> bytes:
    if not _FAR.search(content):
        return content
    filled = _EMPTY_CELL.sub(b"", content)
    cells = _CELL.findall(filled)
    rows = sorted({int(row) - 1 for *_, row in cells + _ROW.findall(filled)})
    columns = sorted({(len(letters), letters) for _, letters, _ in cells})
    if len({row for *_, row in cells}) * len(columns) > MAX_CELLS:
        origins[name] = None
        return b"<worksheet><sheetData></sheetData></worksheet>"
    width = sum((sign - 64) * 26**n for n, sign in enumerate(columns[-1][1][::-1])) if cells else 0
    if not cells or (rows[-1] + 1) * width <= max(FEW_CELLS, 2 * len(rows) * len(columns)):
        return content
    origins[name] = rows

    def place(letters: bytes, row: bytes) -> bytes:
        column = bisect_left(columns, (len(letters), letters))
        return b"%s%d" % (_letters(column), bisect_left(rows, int(row) - 1) + 1)

    def span(match: re.Match[bytes]) -> bytes:
        top, bottom = bisect_left(rows, int(match[3]) - 1) + 1, bisect_left(rows, int(match[5]))
        if (len(match[2]), match[2]) not in columns:
            return match[1] + b"A1:A1"
        right = _letters(bisect_left(columns, (len(match[4]), match[4])))
        return b"%s%s:%s%d" % (match[1], place(match[2], match[3]), right, max(top, bottom))

    filled = _CELL.sub(lambda match: match[1] + place(match[2], match[3]), filled)
    filled = _ROW.sub(lambda m: b"%s%d" % (m[1], bisect_left(rows, int(m[2]) - 1) + 1), filled)
    return _RANGE.sub(span, filled)


def _spans(
    elements: Iterable[ElementTree.Element], repeats: str
) -> Iterator[tuple[ElementTree.Element, range]]:
    start = 0
    for element in elements:
        span = range(start, start + int(element.get(repeats, 1)))
        yield element, span
        start = span.stop


def _is_filled(cell: ElementTree.Element) -> bool:
    return len(cell) > 0 or any(key.endswith("}value-type") for key in cell.attrib)


def _ods_content(content: bytes, origins: Origins) -> bytes:
    if not re.search(rb"""-repeated=["'][0-9]{3}""", content):
        return content
    parser = ElementTree.iterparse(io.BytesIO(content), ["start-ns"])
    # Calamine knows the elements by their prefixes.
    for _, (prefix, address) in parser:
        ElementTree.register_namespace(prefix, address)
    root = parser.root  # type: ignore[attr-defined]
    for table in list(root.iter(f"{TABLE}table")):
        _ods_table(table, table.get(f"{TABLE}name"), origins)
    return bytes(ElementTree.tostring(root, "utf-8")) if origins else content


def _ods_table(table: ElementTree.Element, name: str, origins: Origins) -> None:
    lines = list(_spans(table.iter(f"{TABLE}table-row"), _ROWS))
    rows: list[int] = []
    used: set[int] = set()
    for line, span in lines:
        if filled := [each for cell, each in _spans(line, _COLUMNS) if _is_filled(cell)]:
            rows += span
            used.update(*filled)
    columns = sorted(used)
    if len(rows) * len(columns) > MAX_CELLS:
        origins[name] = None
        del table[:]
    elif rows and (rows[-1] + 1) * (columns[-1] + 1) > FEW_CELLS:
        origins[name] = rows
        table[:] = _kept(lines, rows, _ROWS)
        for line in table:
            line[:] = _kept(_spans(line, _COLUMNS), columns, _COLUMNS)


def _kept(
    spans: Iterable[tuple[ElementTree.Element, range]], used: list[int], repeats: str
) -> list[ElementTree.Element]:
    """The rows or cells that lie at a used position, repeated only over those."""
    kept = []
    for element, span in spans:
        if count := bisect_left(used, span.stop) - bisect_left(used, span.start):
            element.set(repeats, str(count))
            merged = repeats.replace("repeated", "spanned")
            for cell in element.iterfind(f"*[@{merged}]"):
                stop = span.start + int(cell.attrib[merged])
                cell.set(merged, str(bisect_left(used, stop) - bisect_left(used, span.start)))
            kept.append(element)
    return kept

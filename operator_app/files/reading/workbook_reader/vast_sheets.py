"""Emptying the sheets that a stray far cell has made vast, so that the others can be read.

Calamine sets aside memory for the whole rectangle that a sheet reaches over, which for the last
cell of an XLSX or ODS sheet is over 500 GB. An XLS sheet is small enough as it is.
"""

import io
import re
import zipfile
from xml.etree import ElementTree

from operator_app.files.reading.cells import MAX_CELLS
from operator_app.files.reading.workbook_reader.ods import TABLE, repeated, rows_of
from operator_app.files.reading.workbook_reader.xlsx import cell_at, sheet_parts, sheet_xml

_FAR = re.compile(rb"""r=["'](?:[A-Z]{2}|[A-Z][0-9]{6})""")
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["']([A-Z]+)([0-9]+)[^<>]*(?<!/)>""")
_EMPTY_SHEET = b"<worksheet><sheetData></sheetData></worksheet>"


def without_vast_sheets(data: bytes) -> tuple[bytes, set[str]]:
    """Returns the workbook with its vast sheets emptied, and the names of those sheets."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            content, vast = _ods_content(archive.read("content.xml"))
            changed = {"content.xml": content}
        else:
            parts = sheet_parts(archive)
            vast = {name for name in parts if _is_vast_xlsx(sheet_xml(data, name))}
            changed = {parts[name]: _EMPTY_SHEET for name in vast}
        if not vast:
            return data, vast
        book = io.BytesIO()
        with zipfile.ZipFile(book, "w") as copy:
            for part in archive.namelist():
                copy.writestr(part, changed.get(part) or archive.read(part))
    return book.getvalue(), vast


def _is_vast_xlsx(content: bytes) -> bool:
    if not _FAR.search(content) or not (cells := _FILLED_CELL.findall(content)):
        return False
    _, letters = max((len(letters), letters) for letters, _ in cells)
    row, column = cell_at(f"{letters.decode()}{max(int(row) for _, row in cells)}")
    return (row + 1) * (column + 1) > MAX_CELLS


def _ods_content(content: bytes) -> tuple[bytes, set[str]]:
    """Returns an ODS file's content.xml with its vast sheets emptied, and their names."""
    if not re.search(rb"""-repeated=["'][0-9]{3}""", content):
        return content, set()
    parser = ElementTree.iterparse(io.BytesIO(content), ["start-ns"])
    # Calamine knows the elements by their prefixes.
    for _, (prefix, address) in parser:
        ElementTree.register_namespace(prefix, address)
    root = parser.root  # type: ignore[attr-defined]
    vast = [table for table in root.iter(f"{TABLE}table") if _is_vast_ods(table)]
    for table in vast:
        del table[:]
    names = {table.get(f"{TABLE}name") for table in vast}
    return ElementTree.tostring(root, "utf-8") if vast else content, names


def _is_vast_ods(table: ElementTree.Element) -> bool:
    height = width = 0
    for row, rows in rows_of(table):
        for cell, columns in repeated(row, "columns"):
            if len(cell) or any(key.endswith("}value-type") for key in cell.attrib):
                height, width = rows.stop, max(width, columns.stop)
    return height * width > MAX_CELLS

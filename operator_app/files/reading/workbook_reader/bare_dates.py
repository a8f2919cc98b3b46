"""Calamine gives midnight and a date without a time alike. Only the cell's format tells."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime

from operator_app.files.reading.cells import Grid, RowAndColumn
from operator_app.files.reading.workbook_reader.formatting import shows_hours
from operator_app.files.reading.workbook_reader.ods import showing_midnight
from operator_app.files.reading.workbook_reader.xls import format_code, open_book
from operator_app.files.reading.workbook_reader.xlsx import cell_at, sheet_xml, style_formats

_CELL_REFERENCE = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["'](\w+)""")


def spell_bare_dates(grid: Grid, data: bytes, name: str) -> None:
    """Turns dates that show no time into text, in columns where other cells have times.

    They are then reported as lacking a time, and not read as midnight.
    """
    timed = {column for row in grid for column, cell in enumerate(row) if type(cell) is datetime}
    bare = {
        (row, column)
        for column in timed
        for row, cells in enumerate(grid)
        if column < len(cells) and type(cells[column]) is date
    }
    if bare:
        for row, column in bare.difference(_showing_hours(data, name, bare)):
            grid[row][column] = str(grid[row][column])


def _showing_hours(data: bytes, name: str, among: set[RowAndColumn]) -> Iterator[RowAndColumn]:
    """Yields cells that are shown with a time. Only those `among` are sure to be tried."""
    if not data.startswith(b"PK"):
        book = open_book(data)
        sheet = book.sheet_by_name(name)
        yield from (each for each in among if shows_hours(format_code(book, sheet.cell(*each))))
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            yield from showing_midnight(archive.read("content.xml"), name)
        else:
            yield from _in_xlsx(archive, sheet_xml(data, name))


def _in_xlsx(archive: zipfile.ZipFile, content: bytes) -> Iterator[RowAndColumn]:
    styles = [style for style, code in style_formats(archive).items() if shows_hours(code)]
    # The pattern begins at the style attribute, since trying each cell from its start is slow.
    whole_number = (
        rf"""s=(?<=\ss=)["'](?:{"|".join(styles)})["'][^<>]*(?<!/)>"""
        r"(?:<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*<[^<>]*>))?\s*<(?:\w+:)?v>"
        r"[0-9]+(?:\.0*|\.0{7}[0-9]*|\.9{7}[0-9]*)?<"
    )
    for match in re.finditer(whole_number.encode(), content):
        if reference := _CELL_REFERENCE.match(content, content.rfind(b"<", 0, match.start())):
            yield cell_at(reference[1].decode())

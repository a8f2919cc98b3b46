"""Turns a workbook on standard input into pickled grids on standard output.

It runs as a process of its own. On a damaged or vastly sparse sheet calamine can abort or fill
the memory, and that must not take the window and the day's work with it.
"""

import io
import pickle
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any
from xml.etree import ElementTree

import python_calamine as calamine

MEMORY_BYTES = 3 << 30
MAX_CELLS = 20_000_000
_DURATION = re.compile(r"PT([0-9]{1,4})H([0-9]{2})M([0-9]{2}(?:\.[0-9]+)?)S")
# An error, or a formula that no spreadsheet has calculated yet.
_UNCALCULATED = re.compile(rb"""t=["']e["']|</(?:\w+:)?f>(?!\s*<(?:\w+:)?v>[^<])""")


def sheets(data: bytes) -> Iterator[tuple[str, bool, list[list[Any]] | None]]:
    """Each one's name, whether it is visible, and its cells, or None if it has too many."""
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        sheet, grid = book.get_sheet_by_name(about.name), None
        last_row, last_column = sheet.end or (0, 0)
        if (last_row + 1) * (last_column + 1) <= MAX_CELLS:
            grid = [list(map(_plain, row)) for row in sheet.to_python(skip_empty_area=False)]
            with suppress(zipfile.BadZipFile, KeyError):  # Not XLSX.
                for row, column, text in _shown_differently(data, about.name):
                    grid += [[] for _ in range(row + 1 - len(grid))]
                    grid[row] += [""] * (column + 1 - len(grid[row]))
                    grid[row][column] = text
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                _fill_down(grid[top : bottom + 1], left)
        yield about.name, about.visible == calamine.SheetVisibleEnum.Visible, grid


def _plain(cell: Any) -> Any:
    """Times past midnight, such as 24:10, arrive in two odd forms."""
    if isinstance(cell, datetime) and cell.date() == date(1900, 1, 1):
        return cell - datetime(1899, 12, 31)
    if isinstance(cell, str) and (match := _DURATION.fullmatch(cell)):
        return timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=float(match[3]))
    return cell


def _fill_down(rows: list[list[Any]], column: int) -> None:
    """A cell merged over several rows speaks for each of them that has other content."""
    for row in rows[1:]:
        if column < min(len(row), len(rows[0])) and any(cell != "" for cell in row):
            row[column] = rows[0][column]


def _shown_differently(data: bytes, name: str) -> Iterator[tuple[int, int, str]]:
    """XLSX cells that calamine gives as empty though they are not, or without leading zeros."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        content, digits_of = archive.read(_part_of(archive, name)), _padded_styles(archive)
    if not (digits_of or _UNCALCULATED.search(content)):
        return
    for cell in ElementTree.fromstring(content).iterfind(".//{*}c[@r]"):
        value, formula, kind = cell.findtext("{*}v"), cell.find("{*}f"), cell.get("t", "n")
        if kind == "e":
            text = value or "#ERROR"
        elif formula is not None and not value and kind != "str":
            text = "#UNCALCULATED"
        elif kind == "n" and value and value.isdigit() and cell.get("s") in digits_of:
            text = value.zfill(digits_of[cell.attrib["s"]])
        else:
            continue
        letters = cell.attrib["r"].rstrip("0123456789")
        column = sum((ord(each) - 64) * 26**power for power, each in enumerate(letters[::-1]))
        yield int(cell.attrib["r"][len(letters) :]) - 1, column - 1, text


def _part_of(archive: zipfile.ZipFile, name: str) -> str:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target_of = {link.get("Id"): link.attrib["Target"] for link in links}
    link_of = {
        sheet.get("name"): value
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }
    target = target_of[link_of[name]]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _padded_styles(archive: zipfile.ZipFile) -> dict[str, int]:
    """The styles with a number format such as 00000, and the digits of each."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    digits = {
        each.get("numFmtId"): len(code)
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if re.fullmatch("0{2,30}", code := each.get("formatCode", ""))
    }
    return {
        str(index): digits[style.get("numFmtId")]
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if style.get("numFmtId") in digits
    }


if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # The limit is lower already.
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    try:
        pickle.dump(list(sheets(sys.stdin.buffer.read())), sys.stdout.buffer)
    except calamine.PasswordError:
        sys.exit("password")

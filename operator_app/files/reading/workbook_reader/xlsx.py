"""An XLSX sheet's formatting and size, from its XML."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from xml.etree import ElementTree

from operator_app.files.reading.cells import MAX_CELLS, RowAndColumn
from operator_app.files.reading.struck import Run, standing_text
from operator_app.files.reading.workbook_reader.formatting import (
    UNCALCULATED,
    Formatting,
    additions,
    is_clock,
    is_day_end,
    shows_hours,
)

_BUILT_IN = {"9": "0%", "10": "0.00%", "22": "m/d/yy h:mm"} | dict.fromkeys(
    ("18", "19", "20", "21"), "h:mm"
)
# An error, a hidden row, or a formula that no spreadsheet has calculated yet.
# They stand apart, since a pattern that begins with fixed text is found many times faster.
_WORTH_PARSING = (
    re.compile(rb"""t=["']e["']"""),
    re.compile(rb"""hidden=["'][1t]"""),
    re.compile(rb"""f>(?<=[/:]f>)(?!\s*<(?:\w+:)?v>[^<])"""),
)
_STRIKE = re.compile(rb"""<(?:\w+:)?strike\b(?!\s+val=["'][0f])""")
_NEAR_ONE = re.compile(rb"v>(?:0\.9999|9\.9999|1(?:\.0+)?<|1\.0000)")
_CELL_REFERENCE = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["'](\w+)""")
_FAR = re.compile(rb"""r=["'](?:[A-Z]{2}|[A-Z][0-9]{6})""")
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["']([A-Z]+)([0-9]+)[^<>]*(?<!/)>""")
_EMPTY_SHEET = b"<worksheet><sheetData></sheetData></worksheet>"


def formatting_of(data: bytes, name: str) -> Formatting:
    content, codes = sheet_xml(data, name), style_formats(data)
    formatting = Formatting(struck=dict(_struck_cells(data, content)))
    clocks = {style for style, code in codes.items() if is_clock(code)}
    codes = {style: code for style, code in codes.items() if additions(code)}
    signs = (_NEAR_ONE, *_WORTH_PARSING) if clocks else _WORTH_PARSING
    if not (codes or any(sign.search(content) for sign in signs)):
        return formatting
    sheet = ElementTree.fromstring(content)
    for row in sheet.iterfind(".//{*}row[@hidden][@r]"):
        if row.get("hidden") in ("1", "true"):
            formatting.hidden_rows.add(int(row.attrib["r"]) - 1)
    for cell in sheet.iterfind(".//{*}c[@r]"):
        value, kind = cell.findtext("{*}v"), cell.get("t", "n")
        if kind == "e":
            formatting.errors[cell_at(cell.attrib["r"])] = value or "#VALUE!"
        elif not value and kind != "str" and cell.find("{*}f") is not None:
            formatting.errors[cell_at(cell.attrib["r"])] = UNCALCULATED
        elif value and kind == "n" and cell.get("s", "0") in clocks:
            if is_day_end(float(value)):
                formatting.day_ends.add(cell_at(cell.attrib["r"]))
        elif value and (code := codes.get(cell.get("s", "0"))):
            formatting.formats[cell_at(cell.attrib["r"])] = code
    return formatting


def _struck_cells(data: bytes, content: bytes) -> Iterator[tuple[RowAndColumn, str]]:
    """Yields each cell that has struck-out text, with the part of its text that is not."""
    styles, strings = _part(data, "xl/styles.xml"), _part(data, "xl/sharedStrings.xml")
    if not any(b"strike" in part and _STRIKE.search(part) for part in (styles, strings, content)):
        return
    style_sheet, shared = ElementTree.fromstring(styles), ElementTree.fromstring(strings)
    fonts = {str(n) for n, font in enumerate(style_sheet.iterfind("{*}fonts/*")) if _strikes(font)}
    cell_styles = enumerate(style_sheet.iterfind("{*}cellXfs/{*}xf"))
    striking = {str(n) for n, style in cell_styles if style.get("fontId") in fonts}
    number = 0
    for row in ElementTree.fromstring(content).iterfind("{*}sheetData/{*}row"):
        number, column = int(row.get("r", number + 1)), -1
        for cell in row.iterfind("{*}c"):
            column = cell_at(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
            struck, value = cell.get("s", row.get("s", "0")) in striking, cell.findtext("{*}v", "")
            string = shared[int(value)] if value and cell.get("t") == "s" else cell.find("{*}is")
            runs = [(value, struck)] if string is None else _runs(string, struck)
            if (standing := standing_text(runs)) is not None:
                yield (number - 1, column), standing


def _runs(string: ElementTree.Element, cell_struck: bool) -> Iterator[Run]:
    yield string.findtext("{*}t", ""), cell_struck
    for run in string.iterfind("{*}r"):
        font = run.find("{*}rPr")
        yield run.findtext("{*}t", ""), cell_struck if font is None else _strikes(font)


def _strikes(font: ElementTree.Element) -> bool:
    return any(each.get("val", "1") in ("1", "true") for each in font.iterfind("{*}strike"))


def cell_at(reference: str) -> RowAndColumn:
    """Returns the row and column of a cell's name, counted from 0: "B1" gives (0, 1)."""
    letters = reference.rstrip("0123456789")
    column = sum((ord(each) - 64) * 26**power for power, each in enumerate(letters[::-1]))
    return int(reference[len(letters) :]) - 1, column - 1


def _part(data: bytes, path: str) -> bytes:
    """Returns a part that the archive may lack, or else an empty element."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    return archive.read(path) if path in archive.namelist() else b"<none/>"


@lru_cache(maxsize=1)
def sheet_xml(data: bytes, name: str) -> bytes:
    """Returns a sheet's XML. The last one is cached, since several steps search it in turn."""
    return zipfile.ZipFile(io.BytesIO(data)).read(sheet_parts(data)[name])


def sheet_parts(data: bytes) -> dict[str, str]:
    """Returns the path of each sheet's file in the archive, by the sheet's name."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target_of = {link.get("Id"): link.attrib["Target"] for link in links}
    targets = {
        sheet.attrib["name"]: target_of[value]
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }
    return {name: t[1:] if t.startswith("/") else f"xl/{t}" for name, t in targets.items()}


def style_formats(data: bytes) -> dict[str, str]:
    """Returns the number format of each style that has one, by the style's index as text."""
    styles = ElementTree.fromstring(_part(data, "xl/styles.xml"))
    codes = _BUILT_IN | {
        each.attrib["numFmtId"]: each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        str(index): code
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (code := codes.get(style.get("numFmtId", ""), ""))
    }


def showing_hours(data: bytes, name: str, among: set[RowAndColumn]) -> Iterator[RowAndColumn]:
    """Yields the cells that show midnight, not a bare date. Only the XLS reader needs `among`."""
    content = sheet_xml(data, name)
    styles = [style for style, code in style_formats(data).items() if shows_hours(code)]
    # The pattern begins at the style attribute, since trying each cell from its start is slow.
    whole_number = (
        rf"""s=(?<=\ss=)["'](?:{"|".join(styles)})["'][^<>]*(?<!/)>"""
        r"(?:<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*<[^<>]*>))?\s*<(?:\w+:)?v>"
        r"[0-9]+(?:\.0*|\.0{7}[0-9]*|\.9{7}[0-9]*)?<"
    )
    for match in re.finditer(whole_number.encode(), content):
        if reference := _CELL_REFERENCE.match(content, content.rfind(b"<", 0, match.start())):
            yield cell_at(reference[1].decode())


def vast_sheets(data: bytes) -> tuple[set[str], dict[str, bytes]]:
    """Returns the names of the vast sheets, and the archive's parts that change to empty them."""
    parts = sheet_parts(data)
    vast = {name for name in parts if _is_vast(sheet_xml(data, name))}
    return vast, {parts[name]: _EMPTY_SHEET for name in vast}


def _is_vast(content: bytes) -> bool:
    if not _FAR.search(content) or not (cells := _FILLED_CELL.findall(content)):
        return False
    _, letters = max((len(letters), letters) for letters, _ in cells)
    row, column = cell_at(f"{letters.decode()}{max(int(row) for _, row in cells)}")
    return (row + 1) * (column + 1) > MAX_CELLS

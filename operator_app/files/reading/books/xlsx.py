"""The looks of an XLSX sheet, from its XML."""

import io
import re
import zipfile
from xml.etree import ElementTree

from operator_app.files.reading.books.looks import UNCALCULATED, Looks, Place, additions

_BUILT_IN = {"9": "0%", "10": "0.00%"}
# An error, a hidden row, or a formula that no spreadsheet has calculated yet.
_WORTH_PARSING = re.compile(
    rb"""t=["']e["']|hidden=["'][1t]|</(?:\w+:)?f>(?!\s*<(?:\w+:)?v>[^<])"""
)


def looks_of(data: bytes, name: str) -> Looks:
    looks = Looks()
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        content, codes = archive.read(_part_of(archive, name)), _telling_styles(archive)
    if not (codes or _WORTH_PARSING.search(content)):
        return looks
    sheet = ElementTree.fromstring(content)
    for row in sheet.iterfind(".//{*}row[@hidden][@r]"):
        if row.get("hidden") in ("1", "true"):
            looks.hidden_rows.add(int(row.attrib["r"]) - 1)
    for cell in sheet.iterfind(".//{*}c[@r]"):
        value, kind = cell.findtext("{*}v"), cell.get("t", "n")
        if kind == "e":
            looks.errors[_place(cell.attrib["r"])] = value or "#VALUE!"
        elif not value and kind != "str" and cell.find("{*}f") is not None:
            looks.errors[_place(cell.attrib["r"])] = UNCALCULATED
        elif value and (code := codes.get(cell.get("s", "0"))):
            looks.formats[_place(cell.attrib["r"])] = code
    return looks


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    column = sum((ord(each) - 64) * 26**power for power, each in enumerate(letters[::-1]))
    return int(reference[len(letters) :]) - 1, column - 1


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


def _telling_styles(archive: zipfile.ZipFile) -> dict[str, str]:
    """The number formats that add something, by style."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN | {
        each.attrib["numFmtId"]: each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        str(index): code
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if additions(code := codes.get(style.get("numFmtId", ""), ""))
    }

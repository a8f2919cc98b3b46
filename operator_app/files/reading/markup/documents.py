"""Recognising a marked-up file, decoding it, and handing it to the reader for its kind."""

import email
import re
from collections.abc import Iterator
from dataclasses import replace

from core.errors import Refusal
from core.names import name_key
from core.watch import Watch
from operator_app.files.reading.cells import BookSheet, Grid, RowAndColumn, Sheet, too_large
from operator_app.files.reading.decoding import SAMPLE_BYTES, declared, decode, guess_notes
from operator_app.files.reading.header_meanings import find_header
from operator_app.files.reading.markup import web_page, xml_2003
from operator_app.files.reading.markup.grid_builder import CellAllowance
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.sheet_choice import choose_sheet

ALL_TABLES = "All tables"
_TAGS = re.compile(rb"<(?:!doctype html|html|body|table|frameset)[\s>]", re.IGNORECASE)
_MIME = re.compile(
    rb"(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?content-type:\s*(?:multipart/|text/html)", re.I
)
_CHARSET = re.compile(rb"""<(?:meta|\?xml)[^<>]*?(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.I)
_WORKBOOK = re.compile(r"<(?:\w+:)?Workbook\s")
_HTML = re.compile(r"<html[\s>]", re.IGNORECASE)
_CLOSING = re.compile("</(?:table|body|html)", re.IGNORECASE)
_SHEET_LINK = re.compile(r'<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource\s+HRef="([^"]*)"')


def is_markup(data: bytes) -> bool:
    head = _head(data)
    if head.startswith(b"<"):
        return bool(_TAGS.search(head)) or xml_2003.NAMESPACE.encode() in head
    return bool(_MIME.match(head))


def read_markup(data: bytes, options: ImportOptions, watch: Watch) -> Sheet:
    allowance, sheets, notes, remarks = CellAllowance(), [], [], []
    pages = list(_pages(data, options))
    style_sheet = "\n".join(content.decode("latin-1") for _, content, _ in _parts(data, "text/css"))
    links = [link for _, text, _ in pages for link in _SHEET_LINK.findall(text[:SAMPLE_BYTES])]
    for address, text, encoding_notes in pages:
        if _WORKBOOK.search(text, 0, SAMPLE_BYTES) and not _HTML.search(text, 0, SAMPLE_BYTES):
            sheets += xml_2003.sheets_in(text, allowance, watch)
        else:
            name = next((name for name, link in links if address.endswith(link)), "")
            tables, outside = web_page.tables_in(text, style_sheet, allowance, watch)
            remarks += outside
            sheets += [replace(table, name=table.name or name) for table in tables]
            last_row = max(text.rfind("<tr"), text.rfind("<TR"))
            if tables and not _CLOSING.search(text, last_row):
                notes.append("The page stops inside a table, so it may have been cut off.")
        notes += encoding_notes
    if not sheets:
        raise _without_table(" ".join(text for _, text, _ in pages))
    sheet = choose_sheet(_with_pages_joined(sheets, options), options, watch)
    return replace(
        sheet,
        sheet_names=sheet.sheet_names if len(sheets) > 1 else (),
        notes=(*dict.fromkeys(notes), *sheet.notes),
        remarks=tuple(dict.fromkeys(remarks)),
    )


def _head(data: bytes) -> bytes:
    """Returns the file's beginning without NULs or a byte-order mark, so UTF-16 reads as ASCII."""
    return data[:SAMPLE_BYTES].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def _parts(data: bytes, kind: str) -> Iterator[tuple[str, bytes, str | None]]:
    """Yields the address, content and charset of each MHTML part that has this content type."""
    if _head(data).startswith(b"<"):
        return
    # The email package takes quadratic time over a long header.
    if re.search(rb"(?im)^content-type:(?:.|\n[ \t]){2000}", data):
        raise too_large("one of its headers is enormous")
    try:
        parts = list(email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf \t\r\n")).walk())
    except RecursionError:
        parts = []
    for part in parts:
        content = part.get_payload(decode=True) if part.get_content_type() == kind else None
        if isinstance(content, bytes):
            yield str(part.get("Content-Location", "")), content, part.get_content_charset()


def _pages(data: bytes, options: ImportOptions) -> Iterator[tuple[str, str, list[str]]]:
    """Yields each page's address, its text, and any note on its encoding."""
    is_mhtml = not _head(data).startswith(b"<")
    pages = _parts(data, "text/html") if is_mhtml else [("", data, None)]
    for address, content, charset in pages:
        labels = [charset or "", *(each.decode() for each in _CHARSET.findall(_head(content))[:3])]
        known = options.encoding or declared(content, labels)
        text, encoding = decode(content, known, lambda _: (0, "en"))
        yield address, text, [] if known else guess_notes(encoding)


def _without_table(text: str) -> Refusal:
    if re.search(r"<i?frame[\s>]", text, re.IGNORECASE):
        return Refusal(
            "It is a web page that only points at other files, which hold the rows. Choose the "
            "sheet in the folder beside it, such as sheet001.htm, or open it in a spreadsheet and "
            "save it as XLSX."
        )
    return Refusal(
        "It is a web page or XML with no table in it. Export the list again, as XLSX or CSV."
    )


def _with_pages_joined(sheets: list[BookSheet], options: ImportOptions) -> list[BookSheet]:
    """Returns the tables, each with a name of its own.

    A report may have a table for each page. So if the lists without a caption all have the same
    header, they are also joined into one sheet, "All tables", which comes first.
    """
    named: dict[str, BookSheet] = {}
    lists, headers = [], set()
    for number, sheet in enumerate(sheets, 1):
        is_new = sheet.name and name_key(sheet.name) not in named
        name = sheet.name if is_new else f"{sheet.name or 'Table'} {number}"
        named[name_key(name)] = replace(sheet, name=name)
        grid = sheet.grid or []
        index, fields = find_header(grid, options.columns)
        if fields and not sheet.name:
            lists.append(sheet)
            headers.add(tuple(grid[index]))
    if len(lists) < 2 or len(headers) > 1:
        return list(named.values())
    rows: Grid = []
    hidden: list[int] = []
    struck: dict[RowAndColumn, str] = {}
    for sheet in lists:
        hidden += [len(rows) + number for number in sheet.hidden_rows]
        struck |= {(len(rows) + row, column): text for (row, column), text in sheet.struck.items()}
        rows += sheet.grid or []
    return [BookSheet(ALL_TABLES, True, rows, hidden, struck=struck), *named.values()]

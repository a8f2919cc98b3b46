import io
import zipfile
from datetime import date
from pathlib import Path

import openpyxl

from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet

OFFICE = Path(__file__).parents[2] / "rosters" / "office"
CLEAN = [line.split(",") for line in (OFFICE / "clean.csv").read_text().splitlines()]


def load(content, **choices):
    data = content.encode() if isinstance(content, str) else content
    return load_sheet(Source("list.xls", data), ImportOptions(date(2026, 3, 2), **choices))


def sample(name):
    return (OFFICE / name).read_bytes()


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def ods(styles="", table="", manifest=""):
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "style", "table", "text", "manifest")
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "META-INF/manifest.xml", f"<manifest:manifest {spaces}>{manifest}</manifest:manifest>"
        )
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{styles}"
            "</office:automatic-styles><office:body><office:spreadsheet>"
            '<table:table table:name="L">'
            f"{table}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def xml_2003(*tables, styles=""):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    sheets = "".join(
        f'<Worksheet ss:Name="Day {n}"><Table>{table}</Table></Worksheet>'
        for n, table in enumerate(tables, 1)
    )
    return (
        f'\n<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
        f"<Styles>{styles}</Styles>{sheets}</Workbook>"
    )


def xml_cell(text, attributes="", kind="String"):
    return f'<Cell {attributes}><Data ss:Type="{kind}">{text}</Data></Cell>'


def xml_rows(rows):
    return "".join(f"<Row>{''.join(map(xml_cell, row))}</Row>" for row in rows)


def html_table(rows):
    return "<table>" + "".join("<tr><td>" + "<td>".join(row) for row in rows) + "</table>"

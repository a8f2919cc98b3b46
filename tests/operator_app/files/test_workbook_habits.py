"""Units in formats, times on midnight and stray cells, in each kind of workbook."""

import io
import zipfile
from datetime import UTC, date, datetime
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter

from core.errors import Refusal
from core.times import minute_of
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet, read_roster
from operator_app.files.reading.workbook_reader.formatting import as_shown
from tests.fleets import terms_with

DAY = date(2026, 3, 2)
MIDNIGHT = minute_of(datetime(2026, 3, 2, 23, tzinfo=UTC))
HEADER = ["truck", "company", "ready", "distance"]
# As in rosters/habits.xls, which also has a stray cell in the last corner of a second sheet.
TIMES = [0.9972222222222222, 0.9999999999999999, 1.0, 1.0000000000000002, 0.0]
MINUTES = [MIDNIGHT - 4, MIDNIGHT, MIDNIGHT, MIDNIGHT, MIDNIGHT - 24 * 60]
FAR = (1_048_575, 16_383)


def read(data, **choices):
    options = ImportOptions(DAY, **choices)
    return read_roster(load_sheet(Source("book", data), options), options, terms_with())


def xlsx(strays=(), notes=(), times=TIMES, code="hh:mm", **settings):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True} | settings) as book:
        other, sheet = book.add_worksheet("Notes"), book.add_worksheet("Trucks")
        sheet.write_row(2, 1, HEADER)
        for row, time in enumerate(times, 3):
            sheet.write_row(row, 1, [f"T{row}", "Alfa"])
            sheet.write(row, 3, time, book.add_format({"num_format": code}))
            sheet.write(row, 4, 200, book.add_format({"num_format": 'General" mi"'}))
        sheet.merge_range(3, 2, 4, 2, "Boreal")
        sheet.set_row(5, options={"hidden": True})
        for place in strays:
            sheet.write(*place, "x")
        for place in notes:
            other.write(*place, "x")
    return content.getvalue()


def with_vast_notes():
    """No row or column of a diagonal can be closed up."""
    book, content = openpyxl.load_workbook(io.BytesIO(xlsx())), io.BytesIO()
    for number in range(1, 5000):
        book["Notes"].cell(number, number, "x")
    book.save(content)
    return content.getvalue()


def ods(stray_on):
    def text(words):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return "".join(map(cell.format, words))

    rows = [text(HEADER)] + [
        text([f"T{row}", "Alfa"])
        + f'<table:table-cell office:value-type="time" office:time-value="PT{time}S"/>'
        '<table:table-cell office:value-type="float" office:value="200">'
        "<text:p>200 mi</text:p></table:table-cell>"
        for row, time in enumerate(
            ["23H56M00", "23H59M59.999999999", "24H00M00", "24H00M00.000000001", "00H00M00"]
        )
    ]
    tables = {
        name: "".join(f"<table:table-row>{row}</table:table-row>" for row in lines)
        for name, lines in (("Notes", [text("x")]), ("Trucks", rows))
    }
    tables[stray_on] += (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/>'
        '</table:table-row><table:table-row><table:table-cell table:number-columns-repeated="16383"'
        f"/>{text('x')}</table:table-row>"
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f'<table:table table:name="{n}">{t}</table:table>' for n, t in tables.items())
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>{body}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


BOOKS = {
    "xlsx": lambda _: xlsx(),
    "xlsx, 1904": lambda _: xlsx(date_1904=True),
    "xlsx, built-in format": lambda _: xlsx(code=20),
    "xlsx, stray on another sheet": lambda _: xlsx(notes=[(0, 0), FAR]),
    "xlsx, vast other sheet": lambda _: with_vast_notes(),
    "ods, stray on another sheet": lambda _: ods("Notes"),
    "xls": lambda rosters: (rosters / "habits.xls").read_bytes(),
}


@pytest.mark.parametrize("kind", BOOKS)
def test_miles_and_midnight_are_read_as_shown(rosters, kind):
    reading = read(BOOKS[kind](rosters))
    assert not reading.problems
    assert [row.ready_min for row in reading.rows] == MINUTES
    assert {row.distance_km for row in reading.rows} == {Decimal("321.8688")}


@pytest.mark.parametrize("book", [lambda: xlsx(strays=[FAR]), lambda: ods("Trucks")])
def test_a_far_cell_on_the_sheet_that_is_read_is_refused_with_the_remedy(book):
    with pytest.raises(Refusal, match="Delete any stray cell"):
        read(book())


def test_a_vast_sheet_is_refused_when_it_is_asked_for():
    with pytest.raises(Refusal, match='too large: the sheet "Notes"'):
        read(with_vast_notes(), sheet="Notes")


def test_a_calculated_midnight_with_a_date_is_the_next_day():
    reading = read(xlsx(times=[46083.99999999999, 46084.0, 46083.5], code="yyyy-mm-dd hh:mm"))
    assert [row.ready_min for row in reading.rows] == [MIDNIGHT, MIDNIGHT, MIDNIGHT - 720]


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ('General" mi"', "200 mi"),
        (r"GENERAL\ \m\i;\-General", "200 mi"),
        ('"€"General', "€200"),
        ('0.0E+00" mi"', "200 mi"),
        ("0.00E+00", 200),
        ("General", 200),
    ],
)
def test_a_format_keeps_its_unit(code, shown):
    assert as_shown(200, code) == shown

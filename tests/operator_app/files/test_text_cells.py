"""Exported text stays text, wherever a spreadsheet splits the line."""

import csv
import io
from datetime import date
from itertools import product

import pytest

from core.watch import Watch
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet, read_roster
from operator_app.files.writing.delimited import csv_bytes
from operator_app.reports.table import Heading, Table
from tests.fleets import terms_with

HEADINGS = [Heading("truck"), Heading("company"), Heading("ready")]


def spellings(signs):
    return ["".join(each) for size in range(1, 5) for each in product(signs, repeat=size)]


@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_begins_like_a_formula(separator):
    for text in [*spellings(",;\t\r\n\"' ="), "Alfa;=1+1", "a;+1", "a\t-1", "a\n@b"]:
        table = Table(text, [Heading(text)] * 2, [(text, text)])
        lines = io.StringIO(csv_bytes([table, table], Watch()).decode("utf-8-sig"), newline="")
        cells = [cell for row in csv.reader(lines, delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell.lstrip(" ").startswith(tuple("=+-@"))], text


def test_guarded_names_are_read_back_as_they_were():
    names = [f"{start}{each}x" for start in ("", "Alfa") for each in spellings(",;\"'=-")]
    names += ["Alfa; -North", '="007"']
    rows = [(f"T{number}", name, "08:00") for number, name in enumerate(names)]
    source = Source("export.csv", csv_bytes([Table("Roster", HEADINGS, rows)], Watch()))
    options = ImportOptions(date(2026, 3, 2))
    reading = read_roster(load_sheet(source, options), options, terms_with())
    assert [row.company for row in reading.rows] == names

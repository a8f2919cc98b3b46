import io
import random
import zipfile
from datetime import date

import pytest
import xlsxwriter

from core.errors import Refusal
from operator_app.desk.rosters import load_roster
from operator_app.files.reading.cells import MAX_BYTES, MAX_ROWS, Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet, read_roster
from tests.fleets import terms_with

OPTIONS = ImportOptions(date(2026, 3, 2))
HEADER = b"truck,company,ready\n"


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return content.getvalue()


def xlsx(*cells):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["truck", "company", "ready", "max_wait_min"])
        sheet.write_row(1, 0, ["A", "X", "8:00", 5])
        for cell in cells:
            sheet.write(*cell)
    return content.getvalue()


BAD_FILES = {
    "empty": (lambda: b"", "It is empty"),
    "blank": (lambda: b" \n;;;\n", "It is empty"),
    "binary": (lambda: random.Random(0).randbytes(5000), "binary file"),
    "pdf": (lambda: b"%PDF-1.4\n", "It is a PDF"),
    "web page": (lambda: b"<html><table></table></html>", "web page"),
    "cut in a row": (lambda: HEADER + b"A,X,8:00\nB,X", "cut off"),
    "cut in a quote": (lambda: HEADER + b'A,"X,8:00\n', "cut off"),
    "cut in a letter": (lambda: (HEADER.decode() + "Å,Ö").encode()[:-1], "cut off"),
    "cut workbook": (lambda: xlsx()[:2000], "cut off"),
    "other archive": (lambda: zipped({"letter.txt": "Hello"}), "not a workbook"),
    "many bytes": (lambda: HEADER + b" " * MAX_BYTES, "more than 50 MB"),
    "many rows": (lambda: HEADER + b"A,X,8:00\n" * (MAX_ROWS + 1), "more than 100,000 rows"),
    "zip bomb": (lambda: zipped({"xl/a.xml": bytes(MAX_BYTES + 1)}), "unpacks to more"),
    "vast sheet": (lambda: xlsx((1_048_575, 16_383, "x")), "too large"),
}


@pytest.mark.parametrize("kind", BAD_FILES)
def test_a_bad_file_is_refused_with_its_cause_and_nothing_is_stored(run, write, desk, kind):
    content, cause = BAD_FILES[kind]
    ran = run("plan", write(content()), "--book")
    assert (ran.code, ran.out) == (1, "")
    assert cause in ran.err
    assert not desk.has_ledger


SCRAPS = [
    *'",;\t\n\r\0.:-+/ 0123456789eE',
    *("99999999999999999999", "1e99", "NaN", "24:00", "2026-03-29 02:30", "0000-00-00", "١٢", "²"),
    *("9999-12-31 47:59", "0001-01-01 0:00+14", "sep=", "PM", "\ufeff", "=", "'", "+19:59"),
]


def mutated(rng, data):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 5, 20])):
        start = rng.randrange(len(data) + 1)
        scrap = rng.choice([rng.choice(SCRAPS).encode(), rng.randbytes(1), b""])
        data[start : start + rng.choice([0, 1, 1, 4, 16])] = scrap
    return bytes(data[: rng.choice([None, None, rng.randrange(len(data) + 1)])])


def test_mutated_text_yields_only_rosters_or_messages(rosters):
    rng, outcomes = random.Random(4), set()
    samples = [path.read_bytes() for path in sorted(rosters.glob("*.csv"))]
    for _ in range(3000):
        source = Source("fuzz", mutated(rng, rng.choice(samples)))
        try:
            reading = read_roster(load_sheet(source, OPTIONS), OPTIONS, terms_with())
        except Refusal:
            outcomes.add("refused")
            continue
        if not reading.questions:
            accounted = {row.id for row in reading.rows} | {each.row for each in reading.problems}
            assert accounted == set(reading.body)
        outcomes.add("asked" if reading.questions else "faulty" if reading.problems else "read")
    assert outcomes == {"refused", "asked", "faulty", "read"}


def test_mutated_workbooks_yield_only_rosters_or_messages(rosters, desk):
    rng, outcomes = random.Random(5), set()
    for number in range(90):
        if number % 3:
            whole = xlsx() if number % 3 == 1 else (rosters / "office.ods").read_bytes()
            with zipfile.ZipFile(io.BytesIO(whole)) as archive:
                parts = {name: archive.read(name) for name in archive.namelist()}
            name = rng.choice([each for each in parts if each.endswith(".xml")])
            data = zipped(parts | {name: mutated(rng, parts[name])})
        else:
            data = mutated(rng, (rosters / "office.xls").read_bytes())
        try:
            outcomes.add(bool(load_roster(Source("fuzz", data), OPTIONS, terms_with(), desk).trips))
        except Refusal:
            outcomes.add("refused")
    assert outcomes >= {True, "refused"}

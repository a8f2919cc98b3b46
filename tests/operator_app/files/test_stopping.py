"""Reading stops on Cancel, and the workbook reader stays within its limits."""

import sys
from datetime import date

import psutil
import pytest

from core.errors import Cancelled, Refusal
from core.watch import Watch
from operator_app.files.reading import child
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet, read_roster
from tests.fleets import terms_with

OPTIONS = ImportOptions(date(2026, 3, 2))
BOOK = Source("book.xls", b"\xd0\xcf\x11\xe0" + bytes(1 << 20))
HUNGRY = "import time; held = b'x' * (200 << 20); time.sleep(200)"


def cancelled_after(looks):
    answers = iter([False] * looks)
    return Watch(cancelled=lambda: next(answers, True))


def test_cancel_stops_the_reading_of_rows():
    rows = "".join(f"T{number},Alfa,08:00\n" for number in range(3000))
    source = Source("long.csv", f"truck,company,ready\n{rows}".encode())
    with pytest.raises(Cancelled):
        load_sheet(source, OPTIONS, cancelled_after(2))
    sheet = load_sheet(source, OPTIONS)
    for looks in (2, 20, 40):
        with pytest.raises(Cancelled):
            read_roster(sheet, OPTIONS, terms_with(), cancelled_after(looks))


def test_cancel_ends_the_workbook_reader(monkeypatch):
    monkeypatch.setattr(child, "reader_command", lambda: [sys.executable, "-c", HUNGRY])
    before = psutil.Process().children()
    with pytest.raises(Cancelled):
        load_sheet(BOOK, OPTIONS, cancelled_after(2))
    assert psutil.Process().children() == before


@pytest.mark.parametrize(
    "program",
    [HUNGRY, f"import subprocess, sys; subprocess.run([sys.executable, '-c', {HUNGRY!r}])"],
    ids=["directly", "through a starter, as on Windows"],
)
def test_a_reader_that_sets_itself_no_limit_is_stopped_at_the_cap(monkeypatch, program):
    monkeypatch.setattr(child, "reader_command", lambda: [sys.executable, "-c", program])
    monkeypatch.setattr(child, "MEMORY_BYTES", 100 << 20)
    with pytest.raises(Refusal, match="over 100 MB of memory"):
        load_sheet(BOOK, OPTIONS)

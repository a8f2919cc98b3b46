from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from xlsxwriter import Workbook

from core.errors import Refusal
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.places import read_places

TWO = [("Malmö", 30, ""), ("Lund", Decimal("50.5"), "Malmö")]


def read(data):
    data = data.encode() if isinstance(data, str) else data
    return read_places(Source("places", data), ImportOptions(date(2026, 3, 2)))[0]


@pytest.mark.parametrize(
    "data",
    [
        "place,km,via\nMalmö,30,\nLund,50.5,Malmö\n",
        "Våra vägar\n\nVia;Ort;Avstånd (km)\n-;Malmö;30\nMalmö;Lund;50,5\n".encode("cp1252"),
        "Destination;Avstånd (mil);Via\nMalmö;3;\nLund;5,05;Malmö\n",
        "Place\tDistance km\tVia\nMalmö\t30\t\nLund\t50,5\tMalmö",
        "Malmö\t30\nLund\t50,5\tMalmö",
    ],
)
def test_a_table_is_read_with_or_without_headers(data):
    assert read(data) == TWO


def test_a_workbook_is_read():
    file = BytesIO()
    with Workbook(file) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate([["Place", "Km", "Via"], TWO[0], ["Lund", 50.5, "Malmö"]]):
            sheet.write_row(index, 0, row)
    assert read(file.getvalue()) == TWO


def test_a_table_without_vias_says_nothing_of_them():
    assert read("place,km\nLund,50\n") == [("Lund", 50, None)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "lists no places"),
        ("truck,company\nA,Alfa\n", 'no columns headed "place" and "km"'),
        ("place,km\nLund,far\n", 'Row 2, Lund: "far" is not a number'),
        ("place,km\nLund,-5\n", 'Row 2, Lund: "-5" is negative'),
        ("place;km\nLund;1.250\n", "could be 1.25 or 1250"),
        ("place,km\nLund,5\nLUND,6\n", "Row 3: LUND is on row 2 too"),
        ("place,km\n,5\n", "Row 2 has no place"),
        ("place,km,via\nLund,50,5,Malmö\n", "Row 2 has too many cells"),
        ("place,distance (furlongs)\nLund,5\n", "another unit"),
        pytest.param("".join(f"P{n},5\n" for n in range(5001)), "5,001 places", id="too many"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(Refusal) as refusal:
        read(text)
    assert message in str(refusal.value)

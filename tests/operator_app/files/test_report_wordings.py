"""Wordings of booking, yard and finance reports, in rosters and in the other tables."""

import pytest

from core.errors import Refusal
from core.statements.company_numbers import checked_number
from core.watch import UNWATCHED
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.places import read_roads
from tests.operator_app.files.test_other_wordings import (
    HEADER,
    IBAN,
    OPTIONS,
    TRIP,
    asked,
    companies,
    roads,
)
from tests.operator_app.files.test_telling_columns import (
    ALL,
    WITHOUT_B,
    read,
    times,
    trucks,
    with_column,
)


@pytest.mark.parametrize(
    "column",
    [
        "Status|Scheduled|No Call No Show",
        "Status|Bekräftad|Avbruten",
        "Status|Confirmed|Refused at gate",
        "Status|Bekreftet|Kansellert",
        "Peruttu|0|1",
        "VOID_IND|N|Y",
    ],
)
def test_a_mark_that_cancels(column):
    assert trucks(with_column(*column.split("|"))) == WITHOUT_B


@pytest.mark.parametrize(
    "column",
    [
        "Showed up|yes|no",
        "Erschienen|ja|nein",
        "Confirmed|Yes|No",
        "Shipped on board|Y|N",
        "Löschkennzeichen||X",
        "is_archived|false|true",
        "Estado|Confirmado|Cancelado",
        "DNA reason||Did not arrive",
    ],
)
def test_a_mark_that_may_cancel_is_asked_about(column):
    cells = column.split("|")
    assert asked(with_column(*cells)) == ["cancelled"]
    assert trucks(with_column(*cells, columns={"cancelled": cells[0]})) == WITHOUT_B


@pytest.mark.parametrize("column", ["Shipped|Y|N", "Customs cleared|Yes|No", "Cost centre|10|20"])
def test_an_ordinary_column_is_not_asked_about(column):
    assert trucks(with_column(*column.split("|"))) == ALL


@pytest.mark.parametrize(
    ("row", "planned"),
    [
        ("B 2;X;06:00;AVBOKAD", False),
        ("B 2;X;06:00;*** STORNO ***", False),
        ("CANCELLED B 2;X;06:00;Kiel", False),
        ("B 2;X;06:00;Void-Vacon", True),
        ("B 2;Storno Trans;06:00;Kiel", True),
    ],
)
def test_a_word_written_over_a_trip(row, planned):
    reading = read(f"truck;company;ready;destination\nA 1;X;06:00;Kiel\n{row}\n")
    assert trucks(reading) == (["A 1", "B 2"] if planned else ["A 1"])


def test_the_values_of_an_unread_status_are_shown():
    notes = with_column("Slot state", "Booked", "Rolled").notes
    assert 'Planned, under "Slot state": "Booked" (2), "Rolled" (1).' in notes


@pytest.mark.parametrize(
    "header",
    ["Ready (Helsinki)", "Departure [London]", "Klar (Åbo-tid)", "Abfahrt (Ortszeit Klaipeda)"],
)
def test_a_town_of_another_zone_is_asked_about(header):
    text = f"truck;company;{header}\n{TRIP}"
    assert asked(read(text)) == ["timezone"]
    assert times(read(text, columns={"timezone": ""})) == ["06:00"]


@pytest.mark.parametrize(
    ("top", "expected"),
    [
        ("truck;company;Ready (Trelleborg)", "06:00"),
        ("truck;company;Ready (Helsinki, UTC)", "08:00"),
        ("truck;company;Ready (FI time)", "05:00"),
        ("Departures to Helsinki\ntruck;company;ready", "06:00"),
        ("Time zone: FLE Standard Time\ntruck;company;ready", "05:00"),
        ("Times in Coordinated Universal Time\ntruck;company;ready", "08:00"),
    ],
)
def test_a_zone_that_is_clear(top, expected):
    assert times(read(f"{top}\n{TRIP}")) == [expected]


@pytest.mark.parametrize("header", ["POL", "Port of loading", "IMO", "Vessel/Voyage", "M/S"])
def test_a_departure_in_a_ships_list_is_asked_about(header):
    text = f"truck;company;{header};POD;ETD;ETA\nA 1;X;DERSK;SETRG;00:30;06:00\n"
    assert asked(read(text)) == ["ready"]
    assert times(read(text, columns={"ready": "ETA"})) == ["06:00"]


@pytest.mark.parametrize(
    "header", ["Plant", "Shipping Point", "Versandstelle", "Pick-up point", "Cost centre / Site"]
)
def test_sites_whose_codes_look_like_times_are_asked_about(header):
    assert asked(with_column(header, "1000", "2000")) == ["only"]


def test_a_sum_without_a_label_is_left_out_and_named():
    reading = read("truck;company;ready;km\nA 1;X;06:00;300\nC 3;X;06:00;12\n;;;312\n")
    assert trucks(reading) == WITHOUT_B
    assert "Row 4 is a total or a comment, and was left out." in reading.notes
    assert roads("Place;via;km\nLund;;12\nKalmar;;300\n;;312\n")[0] == {"Lund": 12, "Kalmar": 300}


def test_a_last_row_with_only_a_time_is_no_sum():
    assert read(f"{HEADER}{TRIP}C 3;X;06:00\n;;0800\n").problems


@pytest.mark.parametrize(
    ("header", "chosen"), [("Cumulative km", {}), ("Total km", {"via": "From"})]
)
def test_the_terminal_is_no_via_where_km_count_from_it(header, chosen):
    text = f"From;To;{header}\nTrelleborg;Malmö;32\nMalmö;Helsingborg;97\n"
    options = ImportOptions(OPTIONS.day, columns=chosen)
    places, faults, _ = read_roads(Source("roads.csv", text.encode()), options, UNWATCHED, {})
    assert (places, faults) == ([("Malmö", 32, ""), ("Helsingborg", 97, "Malmö")], [])


@pytest.mark.parametrize(
    "header", ["Avstånd från Trelleborg (km)", "Entfernung ab Werk in km", "Road distance (km)"]
)
def test_more_headers_for_km(header):
    assert roads(f"Place;{header}\nLund;40\nI alt;40\n")[0] == {"Lund": 40}


def test_km_from_the_last_stop_do_not_count_from_the_terminal():
    with pytest.raises(Refusal, match="holds legs"):
        roads("Place;Km from last stop\nLund;40\nKalmar;260\n")


@pytest.mark.parametrize(
    "headers",
    [
        "company;company_number;Bank account",
        "Vendor name;Company registration number;Numer rachunku",
        "Kreditor;Tax number;Kontonummer (IBAN)",
    ],
)
def test_more_headers_for_companies(headers):
    text = f"{headers};Address\nAlfa AB;556036-0793;{IBAN};not provided\nNumber of vendors: 1;;;\n"
    assert companies(text) == {"Alfa AB": {"vat": "556036-0793", "iban": IBAN}}


@pytest.mark.parametrize(
    ("written", "stored"),
    [
        ("16556036-0793", "556036-0793"),
        ("165560360793", "5560360793"),
        ("Org.nr 556036-0793", "556036-0793"),
        ("Org.nr: 556036–0793", "556036-0793"),
        ("VAT NO974760673MVA", "NO974760673MVA"),
        ("VAT No SE556036079301", "SE556036079301"),
        ("USt-IdNr. DE136695976", "DE136695976"),
        ("Y-tunnus 0112038-9", "Y-TUNNUS 0112038-9"),
        ("CVR-nr. 13585628", "CVR-NR. 13585628"),
    ],
)
def test_a_number_with_a_label_or_a_prefix(written, stored):
    assert checked_number(written, "") == stored
    assert checked_number(stored, "") == stored


@pytest.mark.parametrize("written", ["16556036-0739", "Org.nr 556036-0739", "Org.nr"])
def test_a_label_does_not_excuse_a_wrong_number(written):
    with pytest.raises(Refusal):
        checked_number(written, "")

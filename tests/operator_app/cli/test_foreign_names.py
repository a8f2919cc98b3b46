"""Look-alike plates and names, Baltic and Turkish code pages, and company numbers."""

from datetime import date
from pathlib import Path

import pytest
from stdnum.pl import nip
from stdnum.se import orgnr

from core.errors import Refusal
from core.gate.listing import Listed, with_plate
from core.names import truck_key
from core.roster import Row
from core.spellings.likeness import KnownNames
from core.statements.details import checked_detail
from tests.operator_app.files.sheet_tools import load

FIELD = Path(__file__).parents[2] / "rosters" / "field"
LATIN, CYRILLIC, GREEK = "AB 1234 KE", "АВ 1234 КЕ", "ΑΒ 1234 ΚΕ"


def test_plates_that_look_the_same_are_warned_of_and_stay_two_trucks(run):
    ran = run("plan", FIELD / "plate-cyrillic.csv")
    assert (ran.code, ran.err.count("They look the same")) == (0, 1)
    assert truck_key(CYRILLIC) == "АВ1234КЕ"


@pytest.mark.parametrize(("old", "new"), [(LATIN, CYRILLIC), (CYRILLIC, LATIN), (GREEK, CYRILLIC)])
def test_a_plate_like_a_booked_one_can_be_joined_for_good(run, write, old, new):
    run("plan", write(f"truck,company,ready\n{old},Alfa,2026-03-01 8:00\n"), "--book")
    roster = write(f"truck,company,ready\n{new},Alfa,2026-03-02 8:00\n")
    assert f'--same "{new}={old}"' in run("plan", roster).err
    run("plan", roster, "--book", "--same", f"{new}={old}")
    assert f'Read "{new}" as "{old}".' in run("plan", roster).err


def test_an_answer_about_a_company_renames_no_truck(run, write):
    ran = run("plan", write("truck,company,ready\nA,Beta,8:00\n"), "--same", "A=Alfa")
    assert (ran.code, "Alfa" in ran.err) == (0, False)


def test_the_gate_finds_a_look_alike_after_the_plate_itself():
    plates = [f"{LATIN}X", CYRILLIC, LATIN, "AB 999"]
    listed = [Listed(date(2026, 3, 2), Row(1, each, "Alfa", 0), "expected") for each in plates]
    assert [each.row.truck for each in with_plate(listed, LATIN, 0)] == plates[2::-1]


def test_greek_capitals_are_warned_of(run):
    warnings = run("plan", FIELD / "greek-capitals.csv").err
    assert "another company" in warnings
    assert "another place" in warnings


@pytest.mark.parametrize(
    ("known", "new"),
    [("Κως", "ΚΩΣ"), ("Βόλος", "BOΛOΣ"), ("Орёл", "ОРЕЛ"), ("Київ", "Kиїв"), ("Kiel", "Кiеl")],
)
def test_names_in_mixed_scripts_are_alike(known, new):
    assert KnownNames([known], companies=False).like(new) == known


@pytest.mark.parametrize(
    ("name", "place"), [("baltic-cp1257.csv", "Šiauliai"), ("turkish-cp1254.csv", "İstanbul")]
)
def test_baltic_and_turkish_lists_are_read_rightly(name, place):
    sheet = load((FIELD / name).read_bytes())
    assert place in [row[3] for row in sheet.grid]
    assert "--encoding" in sheet.notes[0]


@pytest.mark.parametrize(
    ("page", "places"),
    [
        ("cp1252", "Århus Ærø Liège Logroño São Malmö"),
        ("cp1252", "Þórshöfn Hafnarfjörður Mývatn Göteborg"),
        ("cp1250", "Łódź Gdańsk Malmö"),
        ("cp1257", "Šiauliai Klaipėda"),
        ("cp1257", "Panevėžys Malmö"),
        ("cp1254", "İzmir Eskişehir Malmö"),
        ("cp1254", "İstanbul"),
    ],
)
def test_a_few_names_tell_the_code_page(page, places):
    rows = "".join(f"A,Alfa,8:00,{place}\n" for place in places.split())
    sheet = load(f"truck,company,ready,destination\n{rows}".encode(page))
    assert [row[3] for row in sheet.grid[1:]] == places.split()


def test_a_ukrainian_number_is_stored(run):
    assert run("companies", "--import", FIELD / "companies-ukrainian-number.csv").code == 0
    assert run("companies", "--json").json["companies"][0]["vat"] == "UA37480246"


@pytest.mark.parametrize(
    "number",
    [
        *("EE12345678", "EE100931558", "MD1008600038413", "1008600038413", "TR4540536920"),
        *("Amtsgericht Aachen HRB 11223", "HRB 11223, AG Aachen", "FN 122119m", "FR552008443"),
        *("NIP 8567346215", "856-734-62-15", "SE556036-0793", "CHE-107.787.577 IVA"),
    ],
)
def test_a_valid_number_is_taken_whatever_the_bank(number):
    assert checked_detail("vat", number) == number
    if not number.isdigit():
        assert checked_detail("vat", number, "LT") == number


def test_the_banks_country_tells_whose_plain_digits_are():
    assert checked_detail("vat", "8567346215", "PL") == "PL8567346215"
    assert checked_detail("vat", "37480246", "UA") == "UA37480246"
    with pytest.raises(Refusal, match="country first"):
        checked_detail("vat", "37480246")


def test_plain_digits_are_polish_only_if_they_cannot_be_a_mistyped_swedish_number():
    assert checked_detail("vat", "1234563218") == "1234563218"
    assert checked_detail("vat", "5560360793", "LT") == "5560360793"
    polish = [f"55603607{n:02}" for n in range(100) if nip.is_valid(f"55603607{n:02}")]
    mistyped = [number for number in polish if not orgnr.is_valid(number)]
    assert mistyped
    for number in mistyped:
        with pytest.raises(Refusal, match="country first"):
            checked_detail("vat", number)


@pytest.mark.parametrize("country", ["", "SE"])
def test_no_wrong_or_lost_digit_in_a_swedish_number_passes(country):
    right = "5560360793"
    digits = ["", *"0123456789"]
    for wrong in {right[:at] + d + right[at + 1 :] for at in range(10) for d in digits} - {right}:
        with pytest.raises(Refusal):
            checked_detail("vat", wrong, country)


@pytest.mark.parametrize(
    "text",
    [
        "company,NIP\nŻuraw,8567346215\n",
        "company,vat,iban\nŻuraw,8567346215,PL61109010140000071219812874\n",
    ],
)
def test_a_header_or_an_iban_tells_that_a_number_is_polish(run, write, text):
    assert run("companies", "--import", write(text)).code == 0
    assert run("companies", "--json").json["companies"][0]["vat"] == "PL8567346215"

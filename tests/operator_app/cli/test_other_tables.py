"""Tables of places and of companies, as offices write them."""

import re
from pathlib import Path

import openpyxl
import pytest

FIELD = Path(__file__).parents[2] / "rosters" / "field"
TWO = {"Helsingborg": "95", "Göteborg": "305"}, {"Göteborg": "Helsingborg"}
LEGS = (
    {"Malmö": "32", "Helsingborg": "97", "Göteborg": "312"},
    {"Helsingborg": "Malmö", "Göteborg": "Helsingborg"},
)
LEG_ROWS = "Malmö,Helsingborg,65\nTrelleborg,Malmö,32\nHelsingborg,Göteborg,215\n"
IBAN = "SE4650000000012345678901"


@pytest.fixture
def roads(run, write):
    def roads(table, *more):
        ran = run("terms", "--roads", write(table) if isinstance(table, str) else table, *more)
        stored = run("terms", "--json").json
        return ran, (stored["routes"], stored["via"])

    return roads


def advice(ran):
    assert ran.code == 1
    return re.findall(r'--column "([^"]*)"', " ".join(ran.err.split()))


@pytest.mark.parametrize("name", ["previous-place", "total", "terminal-at-zero"])
def test_places_from_the_field(roads, name):
    assert roads(FIELD / f"places-{name}.csv")[1] == TWO


def test_a_junction_beside_a_destination_is_its_via(roads):
    ran, stored = roads(FIELD / "places-junction.csv")
    assert (ran.code, stored) == (1, ({}, {}))
    assert "Malmö is an unknown place" in ran.err
    roads("place,km\nMalmö,32\n")
    assert roads(FIELD / "places-junction.csv")[1] == (
        TWO[0] | {"Malmö": "32"},
        LEGS[1],
    )


@pytest.mark.parametrize(
    "header",
    [
        "Från,Till,Avstånd",
        "Von,Nach,Entfernung (km)",
        "Skąd,Dokąd,Odległość",
        "Z,Do,km",
        "Van,Naar,Afstand",
        "De,À,km",
        "Start,End,km",
        "Origin,Destination,km",
        "Previous,Place,Leg km",
    ],
)
def test_legs_are_added_up(roads, header):
    assert roads(f"{header}\n{LEG_ROWS}")[1] == LEGS


def test_legs_go_on_from_a_stored_place(roads):
    assert roads(FIELD / "places-from-to.csv")[1] == LEGS
    routes, via = roads("from,to,km\nGöteborg,Oslo,290\n")[1]
    assert (routes["Oslo"], via["Oslo"]) == ("602", "Göteborg")


@pytest.mark.parametrize("rows", ["A,B,5\nC,D,6\n", "A,B,5\nB,A,5\n", "A,B,\nB,C,5\n"])
def test_legs_that_do_not_join_the_terminal_are_refused(roads, rows):
    ran, stored = roads(f"from,to,km\n{rows}")
    assert (ran.code, stored) == (1, ({}, {}))


def test_an_unknown_column_of_places_is_asked_about(roads):
    text = f"Whence,Place,km\n{LEG_ROWS}"
    assert advice(roads(text)[0]) == ["from=Whence", "via=Whence"]
    assert roads(text, "--column", "from=Whence")[1] == LEGS


@pytest.mark.parametrize("total", ["Summa,400", "Gesamt:,400 km", "Razem,400,-", "Total km,400"])
def test_titles_units_totals_and_unread_columns(roads, total):
    ran, stored = roads(
        "Our roads\n\nOrt,Avstånd,Via,Toll\n,(mil),,\n"
        f"Helsingborg,9.5,NULL,no\nGöteborg,30.5,Helsingborg,no\n{total}\n"
    )
    assert stored == TWO
    assert 'Ignored columns: "Toll"' in ran.err


def test_all_faults_of_roads_come_at_once(roads):
    rows = "".join(f"P{number},far,\n" for number in range(8))
    ran, stored = roads(f"place,km,via\n{rows}Lund,5,Nowhere\nEslöv,9,P1\n")
    assert (ran.code, stored) == (1, ({}, {}))
    assert (ran.err.count("is not a number"), ran.err.count("unknown place")) == (8, 1)


def test_the_sheet_is_asked_for(roads, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    book.active.append(["Made by the office"])
    sheet = book.create_sheet("Roads")
    for row in (["place", "km"], ["Lund", 50]):
        sheet.append(row)
    book.save(tmp_path / "r.xlsx")
    assert "--sheet" in roads(tmp_path / "r.xlsx")[0].err
    ran, stored = roads(tmp_path / "r.xlsx", "--sheet", "Roads", "--json")
    assert (ran.json["imported"], stored) == (["Lund"], ({"Lund": "50"}, {}))


@pytest.mark.parametrize("name", ["contact-name", "dash-null", "null-address", "total"])
def test_companies_from_the_field(run, name):
    listed = run("companies", "--import", FIELD / f"companies-{name}.csv", "--json").json
    assert listed["imported"] == ["Norrvik Frakt", "Sundby Cargo"]
    assert listed["companies"][0]["iban"] == IBAN
    assert not {"-", "NULL"} & {value for each in listed["companies"] for value in each.values()}


@pytest.mark.parametrize("header", ["Namn,Åkeri", "Name,Spedition", "Nazwa,Przewoźnik"])
def test_a_contact_person_is_no_company(run, write, header):
    text = f"{header},IBAN\nTest Person,Norrvik,{IBAN}\n"
    assert run("companies", "--import", write(text), "--json").json["imported"] == ["Norrvik"]


@pytest.mark.parametrize("header", ["Name,Employer", "Kontakt,Employer", "Name,Customer"])
def test_the_companies_column_is_asked_for(run, write, header):
    command = "companies", "--import", write(f"{header},IBAN\nTest Person,Alfa,{IBAN}\n")
    answer = f"company={header.split(',')[1]}"
    assert answer in advice(run(*command))
    assert run(*command, "--column", answer, "--json").json["imported"] == ["Alfa"]


def test_a_company_may_be_called_total(run, write):
    text = f"company,iban,vat\nTotal,{IBAN},\nTotal Cargo,,\nSuma,,1234567897\nAntal: 3,,\n"
    ran = run("companies", "--import", write(text), "--json", "--same", "Total Cargo=Total Cargo")
    assert ran.json["imported"] == ["Total", "Total Cargo", "Suma"]


def test_distances_from_the_terminal_keep_the_stored_vias(roads):
    roads(FIELD / "places-total.csv")
    assert roads("from,to,km\nPort,Helsingborg,95\nPort,Göteborg,305\n")[1] == TWO

"""The report on the scheme, against plans, hand arithmetic and what is owed."""

import zipfile
from collections import Counter

import pytest
from python_calamine import CalamineWorkbook

from tests.payment_tools import (
    APRIL,
    EXAMPLE,
    MARCH,
    book_two_months,
    close_both,
    open_amounts,
    references,
)

ALWAYS = "--from", "2000-01-01", "--to", "2099-12-31"
ROSTER = """truck,company,ready,destination,distance_km
A1,Alfa,2026-03-01 08:00,Sundsvall,700
B1,Boreal,2026-03-01 08:04,Sundsvall,700
C1,Cirrus,2026-03-01 08:07,Sundsvall,700
A2,Alfa,2026-03-16 09:00,Kiruna,900
"""


@pytest.fixture
def roster(tmp_path):
    path = tmp_path / "roster.csv"
    path.write_text(ROSTER)
    return path


def sheet(path, name):
    titles, *rows = CalamineWorkbook.from_path(path).get_sheet_by_name(name).to_python()
    return [dict(zip(titles, row, strict=True)) for row in rows if row[0] != "Total"]


@pytest.mark.parametrize("model", ["even-out", "score", "market", "cooperative"])
def test_one_booked_plan_gives_its_own_totals(run, roster, model):
    plan = run("plan", roster, "--model", model, "--book", "--json").json
    report = run("report", *MARCH, "--json").json
    assert plan["totals"]["platoons"] > 0
    assert report["totals"] == plan["totals"]
    for planned, reported in zip(plan["companies"], report["companies"], strict=True):
        assert planned.items() <= reported.items()
    assert [(week["from"], week["to"], week["trucks"]) for week in report["weeks"]] == [
        ("2026-03-01", "2026-03-01", 3),
        ("2026-03-02", "2026-03-08", 0),
        ("2026-03-09", "2026-03-15", 0),
        ("2026-03-16", "2026-03-22", 1),
    ]


def test_late_corrections_reversals_and_mergers_count_on_the_day_of_leaving(run, roster):
    run("plan", roster, "--book")
    assert run("settle", *MARCH, "--close").code == 0
    assert run("correct", 1, "--without", "A1", "--reason", "Flat tyre").code == 0
    assert run("reverse", 2, "--reason", "Never came").code == 0
    assert run("merge", "Cirrus", "Boreal").code == 0
    report = run("report", *MARCH, "--json").json
    assert [(each["company"], each["trucks"]) for each in report["companies"]] == [("Boreal", 2)]
    assert report["in_platoons"] == 2
    assert report["closed_days"] == 31
    assert run("report", *APRIL, "--json").json["totals"]["trucks"] == 0


def test_fuel_follows_each_bookings_own_terms(run, tmp_path):
    terms = tmp_path / "terms.toml"
    march = run("plan", EXAMPLE / "march.csv", "--book", "--json").json["totals"]
    terms.write_text("fuel_price = 20\nco2_kg_per_litre = 1")
    assert run("terms", "--set", terms).code == 0
    april = run("plan", EXAMPLE / "april.csv", "--book", "--json").json["totals"]
    totals = run("report", *ALWAYS, "--json").json["totals"]
    for key in ("fuel_saved_l", "co2_saved_kg"):
        assert totals[key] == pytest.approx(march[key] + april[key], abs=0.002)


def test_the_journal_balances_and_ends_on_what_is_owed(run, tmp_path):
    close_both(run)
    assert run("reverse-payment", 2, "--reason", "Bounced").code == 0
    assert run("write-off", references(run)["Boreal"], "--reason", "=1+1").code == 0
    assert run("reverse-payment", 3, "--reason", "Found").code == 0
    assert run("merge", "Boreal", "Delta").code == 0
    path = tmp_path / "report.xlsx"
    assert run("report", "--from", "2026-04-01", "--to", "2099-12-31", "--out", path).code == 0
    by_entry = Counter()
    for line in sheet(path, "Journal"):
        by_entry[line["Entry"]] += round(100 * ((line["Debit"] or 0) - (line["Credit"] or 0)))
    assert len(by_entry) == 7
    assert set(by_entry.values()) == {0}
    assert "=1+1" in {line["Note"] for line in sheet(path, "Journal")}
    balances = {row["Account"]: row for row in sheet(path, "Balances")}
    assert balances["Boreal"]["Opening balance"] == 262.5
    assert balances["Bank"]["Closing balance"] == -262.5
    items, carried = open_amounts(run)
    assert {
        name: f"{-row['Closing balance']:.2f}"
        for name, row in balances.items()
        if row["Account type"] == "Company" and row["Closing balance"]
    } == items | carried
    assert "xl/charts/chart4.xml" in zipfile.ZipFile(path).namelist()


@pytest.mark.parametrize("name", ["report.pdf", "report.xlsx"])
@pytest.mark.parametrize("is_booked", [False, True])
def test_files_are_written_with_and_without_trips(run, tmp_path, name, is_booked):
    if is_booked:
        book_two_months(run)
    ran = run("report", *ALWAYS, "--out", tmp_path / name)
    assert ("No booked truck left" in ran.out) != is_booked
    assert (tmp_path / name).read_bytes().startswith((b"%PDF", b"PK"))


def test_other_formats_are_refused(run, tmp_path):
    assert ".pdf, .xlsx" in run("report", *MARCH, "--out", tmp_path / "report.csv").err


def test_waiting_in_vain_is_that_of_the_gate(run, write):
    roster = write(
        "truck,company,ready,destination,distance_km,checked_in\n"
        "A1,Alfa,2026-03-02 08:00,Sundsvall,1000,2026-03-02 08:00\n"
        "B1,Boreal,2026-03-02 08:08,Sundsvall,1000,2026-03-02 11:00\n"
    )
    replay = run("replay", roster, "--book", "--json").json
    report = run("report", *MARCH, "--json").json
    assert report["totals"] == replay["totals"]
    assert report["waited_in_vain"] == replay["waited_in_vain"] | {
        "wait_min": replay["totals"]["wait_min"]
    }
    assert report["waited_in_vain"]["trucks"] == 1

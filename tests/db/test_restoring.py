"""A restore says what it takes away, and no statement number or reference is given twice."""

import io
import json
import shutil
from pathlib import Path

import pypdf
import pytest
from stdnum import iso11649

from core.errors import Refusal
from core.watch import Watch
from db import backups
from tests.ledger_tools import problems

MARCH = "--from", "2026-03-01", "--to", "2026-03-31"
HEAD = "truck,company,ready\n"


@pytest.fixture
def book(run, write):
    def book(day, *companies):
        rows = "".join(f"{name[0]},{name},2026-03-{day:02} 08:00\n" for name in companies)
        assert run("plan", write(HEAD + rows), "--book").code == 0

    return book


@pytest.fixture
def close_and_sign(run, tmp_path):
    def close_and_sign(name, company="Alfa", period=MARCH):
        assert run("settle", *period, "--close").code == 0
        assert run("statement", company, *period, "--out", tmp_path / name).code == 0
        assert run("check", tmp_path / name).code == 0
        return json.loads((tmp_path / name).read_text())

    return close_and_sign


@pytest.fixture
def backup(run, book, tmp_path):
    """Has booking 1. The ledger has bookings 2 and 3 as well."""
    book(2, "Alfa", "Boreal")
    run("backup", tmp_path / "backup")
    book(3, "Alfa", "Cirrus")
    book(5, "Alfa", "Boreal")
    return tmp_path / "backup"


def references(signed):
    return {each["reference"] for each in signed["statement"]["transfers"]}


def test_a_restore_names_the_closings_and_bookings_that_go(run, backup):
    run("reverse", 1, "--reason", "wrong")
    run("settle", *MARCH, "--close")
    ran = run("restore", backup, "--json")
    assert "The closing of 2026-03-01 to 2026-03-31 would go" in ran.err
    assert "2 bookings of 2026-03-03 to 2026-03-05 would go: numbers 2 to 3." in ran.err
    lost = ran.json["lost"]
    assert lost["closings"] == [{"from": "2026-03-01", "to": "2026-03-31"}]
    assert (lost["booking_ids"], lost["reversals"]) == ([2, 3], 1)


def test_a_restore_at_a_keyboard_asks_first(run, backup, desk, monkeypatch):
    monkeypatch.setattr("operator_app.cli.ledger.can_ask", lambda: True)
    monkeypatch.setattr("sys.stdin", io.StringIO("n\n"))
    before = desk.path.read_bytes()
    assert run("restore", backup).code == 1
    assert desk.path.read_bytes() == before


def test_a_booking_made_after_the_question_stops_the_restore(backup, book, desk):
    agreed = backups.loss_from_restoring(backup, desk.path)
    book(9, "Alfa", "Boreal")
    before = desk.path.read_bytes()
    with pytest.raises(Refusal, match="since you were asked"):
        backups.restore(backup, desk.path, Watch(), agreed)
    assert desk.path.read_bytes() == before


def test_each_closing_after_a_restore_has_new_numbers_and_names_the_old(
    run, backup, book, close_and_sign, desk, tmp_path
):
    first = close_and_sign("1.json")
    run("restore", backup)
    second = close_and_sign("2.json")
    run("restore", backup)
    book(6, "Alfa", "Boreal", "Cirrus")
    third = close_and_sign("3.json")
    signed = first, second, third
    numbers = [each["statement"]["number"] for each in signed]
    assert len(set(numbers)) == 3
    assert [each["statement"].get("replaces") for each in signed] == [
        None,
        numbers[:1],
        numbers[:2],
    ]
    assert [each["format"] for each in signed] == [1, 2, 2]
    every_reference = [reference for each in signed for reference in references(each)]
    assert len(set(every_reference)) == len(every_reference) >= 3
    assert all(map(iso11649.is_valid, every_reference))
    run("statement", "Alfa", *MARCH, "--out", tmp_path / "3.pdf")
    text = " ".join(pypdf.PdfReader(tmp_path / "3.pdf").pages[0].extract_text().split())
    assert f"This replaces statement {numbers[0]} and {numbers[1]}" in text
    assert "DRAFT" not in text
    assert problems(desk.path) == []


def test_a_company_with_another_id_after_the_restore_gets_its_own_old_number(
    run, backup, book, close_and_sign
):
    old = close_and_sign("old.json", "Cirrus")["statement"]
    run("restore", backup)
    book(4, "Delta", "Cirrus")
    book(6, "Echo", "Cirrus")
    run("merge", "Cirrus", "Echo")
    new = close_and_sign("new.json", "Echo")["statement"]
    assert new["account"] != old["account"]
    assert new["replaces"] == [old["number"]]


def test_only_the_reopened_days_get_new_numbers(run, backup, close_and_sign):
    run("settle", "--from", "2026-03-03", "--to", "2026-03-31", "--close")
    run("restore", backup)
    signed = close_and_sign("s.json", period=("--from", "2026-03-01", "--to", "2026-03-02"))
    assert (signed["format"], signed["statement"]["number"]) == (1, "20260301-20260302-1")


def test_restoring_the_replaced_ledger_brings_its_statements_back(
    run, backup, close_and_sign, tmp_path
):
    first = close_and_sign("1.json")
    run("restore", run("restore", backup, "--json").json["kept"])
    run("statement", "Alfa", *MARCH, "--out", tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == first


@pytest.mark.parametrize("disaster", ["gone", "damaged"])
def test_numbers_are_new_even_if_the_closing_was_lost_with_the_ledger(
    run, backup, close_and_sign, desk, disaster
):
    first = close_and_sign("1.json")
    desk.path.unlink()
    if disaster == "damaged":
        desk.path.write_bytes(b"noise" * 99)
    ran = run("restore", backup, "--json")
    assert (ran.json["lost"], "is unknown" in ran.err) == (None, True)
    second = close_and_sign("2.json")
    assert second["statement"]["number"] != first["statement"]["number"]
    assert references(first).isdisjoint(references(second))


@pytest.mark.parametrize("old_format", ["1", "2"])
def test_the_closings_of_a_ledger_that_was_never_upgraded_are_seen(run, backup, desk, old_format):
    shutil.copy(Path(__file__).parents[1] / "ledgers" / f"format-{old_format}.db", desk.path)
    assert len(run("restore", backup, "--json").json["lost"]["closings"]) == 1

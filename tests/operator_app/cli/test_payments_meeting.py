"""Payments where they meet mergers, renamings, restores, changed terms and older ledgers."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from core.errors import Refusal
from operator_app.desk.desk import Desk
from operator_app.desk.payments import recording
from tests.ledger_tools import problems
from tests.payment_tools import (
    APRIL,
    EXAMPLE,
    MARCH,
    book_two_months,
    close_both,
    close_march,
    open_amounts,
    references,
)

MAY = "--from", "2026-05-01", "--to", "2026-05-31"
JUNE = "--from", "2026-06-01", "--to", "2026-06-30"
NEW_IBAN = "company,iban\nAlfa,GB82WEST12345698765432\n"


@pytest.fixture
def written(run, tmp_path):
    """Signs the statement of every company in these months, and returns the files."""

    def written(*months, label=""):
        paths = []
        for month in months:
            settled = run("settle", *month, "--json").json
            for name in {each["company"] for each in settled["balances"] + settled["accounts"]}:
                paths.append(tmp_path / f"{name}{month[1]}{label}.json")
                assert run("statement", name, *month, "--out", paths[-1]).code == 0
        return paths

    return written


@pytest.fixture
def faults(run, desk):
    return lambda paths: run("check", *paths, "--json").json["problems"] + problems(desk.path)


@pytest.fixture
def go_through_terminal(run, write):
    def switch(is_on):
        terms = (EXAMPLE / "terms.toml").read_text().replace("true", str(is_on).lower())
        assert run("terms", "--set", write(terms, "terms.toml")).code == 0

    return switch


@pytest.fixture
def march_between_companies(run, go_through_terminal):
    book_two_months(run)
    go_through_terminal(False)
    assert run("settle", *MARCH, "--close").code == 0
    return references(run)


def test_merged_companies_owe_each_other_nothing(run, march_between_companies):
    run("merge", "Boreal", "Alfa")
    items = run("owed", "--json").json["items"]
    assert [(each["from"], each["to"]) for each in items] == [("Delta", "Cirrus")]


def test_a_refusal_advises_only_what_would_work(run, march_between_companies):
    reference = march_between_companies["Boreal"]
    run("paid", reference)
    assert "reverse that first" in run("paid", reference).err
    assert "reverse that first" in run("write-off", reference, "--reason", "gone").err


def test_a_payment_cannot_be_dated_before_its_period(run):
    refused = run("paid", close_march(run)["Boreal"], "--on", "2025-04-10")
    assert refused.code == 1
    assert "2025-04-10 is before" in refused.err
    assert run("payments", "--json").json["payments"] == []


def test_months_closed_out_of_order_come_to_the_same(run, written, faults):
    book_two_months(run)
    run("settle", *APRIL, "--close")
    run("settle", *MARCH, "--close")
    amounts = {"Alfa": "315.00", "Boreal": "-315.00", "Cirrus": "52.50", "Delta": "-52.50"}
    assert open_amounts(run) == (amounts, {})
    assert faults(written(MARCH, APRIL)) == []


def test_accounts_outlast_a_month_between_companies(run, go_through_terminal, written, faults):
    march = close_march(run)
    go_through_terminal(False)
    run("settle", *APRIL, "--close")
    run("paid", march["Boreal"], "--amount", "200")
    go_through_terminal(True)
    may = run("settle", *MAY, "--close", "--json").json
    assert {each["company"]: each["to_pay"] for each in may["accounts"]} == {
        "Alfa": "262.50",
        "Boreal": "-62.50",
        "Cirrus": "26.25",
        "Delta": "-26.25",
    }
    assert faults(written(MARCH, APRIL, MAY)) == []


def test_an_account_goes_on_past_a_month_in_which_it_had_nothing(run, tmp_path, written, faults):
    close_both(run)
    payment = run("paid", references(run)["Alfa"], "--json").json
    run("settle", *MAY, "--close")
    empty = tmp_path / "empty.json"
    assert run("statement", "Alfa", *MAY, "--out", empty, "--json").json["payment"] == "0.00"
    run("reverse-payment", payment["id"], "--reason", "returned by the bank")
    run("settle", *JUNE, "--close")
    assert open_amounts(run)[0]["Alfa"] == "52.50"
    assert faults([empty, *written(MARCH, APRIL, MAY, JUNE)]) == []


def test_a_reissue_after_a_merger_passes_with_all_else(run, written, faults):
    march = close_march(run)
    old = written(MARCH, label="old")
    run("paid", march["Boreal"], "--amount", "200")
    run("merge", "Boreal", "Cirrus")
    assert run("reissue", *MARCH, "--json").json["reissued"] == ["Boreal"]
    run("reverse-payment", 1, "--reason", "wrong company")
    run("settle", *APRIL, "--close")
    assert open_amounts(run)[0]["Cirrus"] == "-262.50"
    assert faults(old + written(MARCH, APRIL)) == []


def test_a_renamed_company_keeps_its_account_and_its_reference(run, desk, written, faults):
    march = close_march(run)
    desk.save_companies([], {"Boreal": "Borealis"})
    assert references(run)["Borealis"] == march["Boreal"]
    run("paid", march["Boreal"], "--amount", "200")
    run("settle", *APRIL, "--close")
    assert open_amounts(run)[0]["Borealis"] == "-115.00"
    assert faults(written(MARCH, APRIL)) == []


def test_two_programs_that_record_all_that_is_open_record_it_once(run, desk):
    reference = close_march(run)["Boreal"]
    with ThreadPoolExecutor(2) as pool:
        tries = [pool.submit(recording.pay, Desk(desk.path), reference) for _ in range(2)]
    assert {type(each.exception()) for each in tries} == {type(None), Refusal}
    assert [each.amount for each in recording.owed(desk).payments] == [26250]


def test_a_new_iban_is_reissued_to_both_sides(run, write, march_between_companies, written, faults):
    old = written(MARCH, label="old")
    run("companies", "--import", write(NEW_IBAN))
    assert run("reissue", *MARCH, "--json").json["reissued"] == ["Alfa", "Boreal"]
    assert references(run) == march_between_companies
    assert faults(old + written(MARCH)) == []


def test_a_month_closed_again_after_a_restore_passes_with_all_else(
    run, write, tmp_path, written, faults
):
    march = close_march(run)
    run("backup", tmp_path / "copy")
    run("paid", march["Alfa"])
    run("settle", *APRIL, "--close")
    run("companies", "--import", write(NEW_IBAN))
    run("reissue", *APRIL)
    old, undone = written(APRIL, label="old"), references(run)
    run("restore", tmp_path / "copy")
    run("settle", *APRIL, "--close")
    assert open_amounts(run)[0]["Alfa"] == "315.00"
    assert "No transfer has the reference" in run("paid", undone["Boreal"]).err
    assert faults(old + written(MARCH, APRIL)) == []


@pytest.mark.parametrize("old_format", [1, 2])
def test_a_closing_of_an_earlier_format_can_be_paid(run, desk, old_format):
    shutil.copy(Path(__file__).parents[2] / "ledgers" / f"format-{old_format}.db", desk.path)
    first, *others = run("owed", "--json").json["items"]
    assert run("paid", first["reference"], "--json").json["amount"] == first["amount"]
    assert run("owed", "--json").json["items"] == others
    assert problems(desk.path) == []


def test_history_marks_a_booking_that_no_longer_stands_beside_its_number(run):
    book_two_months(run)
    assert "Undone" not in run("history").out
    run("reverse", 1, "--reason", "never left")
    run("correct", 2, "--without", "D1", "--reason", "flat tyre")
    starts = [line.split()[:2] for line in run("history").out.splitlines()]
    assert [each for each in starts if each and each[-1].isupper()] == [
        ["1", "REVERSED"],
        ["2", "REPLACED"],
    ]

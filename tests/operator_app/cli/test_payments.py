"""Settling through the terminal, and recording what has been paid."""

import json

import pytest

from db.tables import ALL_PARTS
from operator_app.desk import keys
from operator_app.files.signatures import sign
from tests import ledger_tools
from tests.ledger_tools import behind_its_back, problems
from tests.payment_tools import (
    APRIL,
    COMPANIES,
    MARCH,
    book_two_months,
    close_both,
    close_march,
    open_amounts,
    references,
)

CARRIED = {"Cirrus": "26.25", "Delta": "-26.25"}


def transfers(settled):
    return [(each["from"], each["to"], each["amount"]) for each in settled["transfers"]]


@pytest.fixture
def signed(run, tmp_path):
    def signed(company, month, name=""):
        path = tmp_path / f"{company}{month[1]}{name}.json"
        assert run("statement", company, *month, "--out", path).code == 0
        return path

    return signed


def test_two_months_give_the_table_of_the_manual_and_their_statements_pass(run, signed, desk):
    close_both(run)
    march, april = (run("settle", *month, "--json").json for month in (MARCH, APRIL))
    assert transfers(march) == [("Quay 2", "Alfa", "262.50"), ("Boreal", "Quay 2", "262.50")]
    assert [each["carried"] for each in march["accounts"]] == ["0.00", "0.00", "26.25", "-26.25"]
    assert [each["payment"] for each in april["balances"]] == ["52.50", "-52.50", "26.25", "-26.25"]
    brought_forward = [each["brought_forward"] for each in april["accounts"]]
    assert brought_forward == ["0.00", "-62.50", "26.25", "-26.25"]
    assert transfers(april) == [
        ("Quay 2", "Alfa", "52.50"),
        ("Boreal", "Quay 2", "115.00"),
        ("Quay 2", "Cirrus", "52.50"),
        ("Delta", "Quay 2", "52.50"),
    ]
    files = [signed(company, month) for company in COMPANIES for month in (MARCH, APRIL)]
    assert {json.loads(each.read_text())["format"] for each in files} == {2}
    assert run("check", *files, "--json").json["problems"] == []
    assert "is owed 167.50 and owes 105.00 SEK. It has paid out 62.50 more" in run("owed").out
    assert problems(desk.path) == []


def test_a_draft_shows_what_closing_will_give(run):
    close_march(run)
    draft = run("settle", *APRIL, "--json").json
    assert transfers(draft) == transfers(run("settle", *APRIL, "--close", "--json").json)
    assert ("Boreal", "Quay 2", "315.00") in transfers(draft)


def test_a_payment_may_be_too_large_or_under_an_earlier_reference(run):
    march = close_both(run)
    spaced = f"{march['Boreal'][:4]} {march['Boreal'][4:].lower()}"
    assert "85.00 too much" in run("paid", spaced, "--amount", "200,00", "--on", "2026-05-04").out
    items, carried = open_amounts(run)
    assert ("Boreal" in items, carried) == (False, {"Boreal": "85.00"})


def test_a_write_off_is_the_terminals_loss_until_it_is_reversed(run, desk):
    march = close_march(run)
    written_off = run("write-off", march["Boreal"], "--reason", "bankrupt", "--json").json
    assert (written_off["amount"], written_off["open"]) == ("262.50", "0.00")
    assert run("owed", "--json").json["written_off"] == "262.50"
    assert run("reverse-payment", written_off["id"], "--reason", "they paid").code == 0
    assert "reversed already" in run("reverse-payment", written_off["id"], "--reason", "x").err
    assert open_amounts(run) == ({"Alfa": "262.50", "Boreal": "-262.50"}, CARRIED)
    assert run("payments", "--json").json["payments"][0]["reversal"]["reason"] == "they paid"
    assert problems(desk.path) == []


def test_merging_joins_two_running_accounts(run, signed):
    march = close_march(run)
    run("merge", "Boreal", "Cirrus")
    assert open_amounts(run) == ({"Alfa": "262.50", "Cirrus": "-236.25"}, {"Delta": "-26.25"})
    assert run("paid", march["Boreal"], "--amount", "36.25").code == 0
    april = run("settle", *APRIL, "--close", "--json").json
    assert ("Cirrus", "Quay 2", "226.25") in transfers(april)
    assert run("check", signed("Cirrus", MARCH), signed("Cirrus", APRIL)).code == 0


def test_a_company_with_no_trips_gets_a_statement_while_anything_is_open(run, signed):
    close_both(run)
    may = "--from", "2026-05-01", "--to", "2026-05-31"
    assert run("settle", *may, "--close", "--json").json["balances"] == []
    assert run("check", signed("Boreal", APRIL), signed("Boreal", may)).code == 0
    assert [item["amount"] for item in run("owed", "--json").json["items"]][1] == "115.00"


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (("paid", "RF00 1"), 1, "No transfer has the reference"),
        (("paid", "Boreal", "--amount", "0"), 1, "above zero"),
        (("paid", "Boreal", "--amount", "1,250"), 2, "is not an amount"),
        (("paid", "Boreal", "--on", "2999-01-01"), 1, "in the future"),
        (("paid", "Alfa"), 1, "Nothing is open"),
        (("write-off", "Alfa", "--reason", "x"), 1, "Nothing is open"),
        (("write-off", "Boreal", "--reason", " "), 1, "needs a reason"),
        (("reverse-payment", "7", "--reason", "x"), 1, "no payment 7"),
    ],
)
def test_a_wrong_payment_is_refused_and_stores_nothing(run, desk, arguments, code, message):
    march = close_march(run)
    run("paid", march["Alfa"])
    before = desk.path.read_bytes()
    ran = run(*(march.get(each, each) for each in arguments))
    assert (ran.code, message in ran.err) == (code, True)
    assert desk.path.read_bytes() == before


@pytest.mark.parametrize(
    ("terms", "message"),
    [('terminal_iban = ""', "need terminal_iban"), ('terminal_name = "Alfa"', "name of a company")],
)
def test_closing_needs_a_terminal_that_can_be_paid(run, write, terms, message):
    book_two_months(run)
    run("terms", "--set", write(terms, "terms.toml"))
    assert message in run("settle", *MARCH, "--close").err
    assert not run("settle", *MARCH, "--json").json["closed"]


def test_between_companies_transfers_stay_open_one_by_one(run, write, signed, desk):
    book_two_months(run)
    run("terms", "--set", write("settle_through_terminal = false", "terms.toml"))
    for month in (MARCH, APRIL):
        run("settle", *month, "--close")
    statement = json.loads(signed("Boreal", MARCH).read_text())
    reference = statement["statement"]["transfers"][0]["reference"]
    assert statement["format"] == 1
    assert "Only 262.50 is open" in run("paid", reference, "--amount", "300").err
    assert run("paid", reference, "--amount", "62.50").code == 0
    items = run("owed", "--json").json["items"]
    assert sorted((each["company"], each["to"], each["open"]) for each in items) == [
        ("Boreal", "Alfa", "200.00"),
        ("Boreal", "Alfa", "52.50"),
        ("Delta", "Cirrus", "26.25"),
        ("Delta", "Cirrus", "26.25"),
    ]
    assert problems(desk.path) == []


@pytest.mark.parametrize("last", ["2026-04-30", "2026-03-15"])
def test_closed_days_that_are_not_one_period_offer_no_transfers(run, tmp_path, last):
    close_both(run)
    days = "--from", "2026-03-01", "--to", last
    settled = run("settle", *days, "--json").json
    assert (settled["transfers"], settled["billed_in"][0]["to"]) == ([], "2026-03-31")
    assert settled["balances"][0]["payment"] == ("315.00" if "04" in last else "262.50")
    assert "billed in 2026-03-01 to 2026-03-31" in run("settle", *days).out
    assert "billed in" in run("statement", "Alfa", *days, "--out", tmp_path / "s.json").err


def test_a_reissue_mends_details_and_keeps_amounts_and_references(run, write, signed, desk):
    march = close_march(run)
    old = signed("Alfa", MARCH)
    assert "show today's details already" in run("reissue", *MARCH).err
    run("companies", "--import", write("company,iban\nAlfa,DE89370400440532013000\n"))
    assert run("reissue", *MARCH, "--json").json["reissued"] == ["Alfa"]
    new = signed("Alfa", MARCH, "new")
    before, after = (json.loads(each.read_text())["statement"] for each in (old, new))
    assert (after["number"], after["replaces"]) == (f"{before['number']}-r2", [before["number"]])
    assert after["transfers"][0]["iban"] == "DE89370400440532013000"
    assert references(run) == march
    notes = " ".join(run("check", old, new, signed("Boreal", MARCH), "--json").json["notes"])
    assert "superseded by its reissue" in notes
    assert "The IBAN of Alfa changes" in notes
    assert problems(desk.path) == []


def test_a_restore_names_the_payments_that_go(run, tmp_path):
    march = close_march(run)
    run("backup", tmp_path / "copy")
    run("paid", march["Alfa"])
    assert run("restore", tmp_path / "copy", "--json").json["lost"]["payments"] == 1


def shift(account, **amounts):
    account.update({key: f"{float(account[key]) + by:.2f}" for key, by in amounts.items()})


@pytest.mark.parametrize(
    ("forge", "alone", "message"),
    [
        (lambda a: shift(a, brought_forward=-10), True, "It brings forward"),
        (lambda a: shift(a, to_pay=-10), True, "Its account comes to"),
        (lambda a: shift(a, min_transfer=100), True, "should transfer 0.00"),
        (lambda a: a.update(previous_closing_entry=0), True, "from no earlier statement"),
        (lambda a: a.update(previous_closing_entry=1), False, "skips statement"),
        (
            lambda a: (shift(a, previous_to_pay=-10), shift(a["changes"][0], amount=10)),
            False,
            "which left -262.50",
        ),
    ],
)
def test_check_follows_the_account(run, signed, desk, forge, alone, message):
    close_both(run)
    path = signed("Boreal", APRIL)
    file = json.loads(path.read_text())
    forge(file["statement"]["running_account"])
    file["signature"] = sign(file["statement"], keys.private_key(desk)).hex()
    path.write_text(json.dumps(file))
    assert run("check", path).code == (1 if alone else 0)
    assert message in run("check", signed("Boreal", MARCH), path).out


@pytest.mark.parametrize(
    ("forgery", "finding"),
    [
        ("UPDATE running_accounts SET brought_forward = 1", "running accounts do not follow"),
        ("UPDATE through_terminal SET min_transfer = 0", "running accounts do not follow"),
        ("UPDATE payments SET amount = amount + 1", "running accounts do not follow"),
        ("UPDATE payments SET reference = 'RF1'", "no earlier closing has a transfer"),
        ("UPDATE payments SET amount = -amount", "above zero"),
        ("UPDATE payments SET kind = 'write-off'", "gives no reason"),
        ("UPDATE payment_reversals SET payment_id = 9", "does not exist"),
    ],
)
def test_forged_payments_are_caught_under_fresh_hashes(run, desk, monkeypatch, forgery, finding):
    close_both(run)
    run("reverse-payment", 1, "--reason", "returned")
    monkeypatch.setattr(ledger_tools, "PARTS", ALL_PARTS)
    with behind_its_back(desk.path) as connection:
        assert connection.execute(forgery).rowcount
    assert "do not match its hash" in problems(desk.path)[0]
    with behind_its_back(desk.path) as connection:
        ledger_tools.rehash(connection)
    assert finding in "".join(problems(desk.path))

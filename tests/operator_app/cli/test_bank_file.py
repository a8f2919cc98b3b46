"""Ordering payouts from the bank."""

import socket
from dataclasses import replace
from datetime import date
from xml.etree import ElementTree

import pytest

from core.payments.orders import Payout
from core.terms import Terms
from operator_app.desk.payments.bank_out import ordered_but_unpaid
from operator_app.files.bank.pain import pain_bytes
from tests.payment_tools import APRIL, MARCH, book_two_months, close_both, close_march, references

ALFA_IBAN, OTHER_IBAN = "SE4650000000012345678901", "SE1950000000012345678902"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "payouts.xml"


def texts(path, tag):
    return [each.text for each in ElementTree.parse(path).iterfind(f".//{{*}}{tag}")]


def ids(path):
    return [texts(path, tag) for tag in ("MsgId", "PmtInfId", "EndToEndId")]


def set_iban(desk, name, iban):
    company = next(each for each in desk.register().companies.values() if each.name == name)
    desk.save_companies([replace(company, details=replace(company.details, iban=iban))], {})


def test_what_is_open_is_ordered_in_sek_without_a_connection(run, out, monkeypatch):
    march = close_march(run)
    run("paid", march["Alfa"], "--amount", "62.45")
    attempts = []
    monkeypatch.setattr(socket.socket, "connect", lambda *call: attempts.append(call))
    monkeypatch.setattr(socket, "getaddrinfo", lambda *call: attempts.append(call))
    assert run("bank-file", *MARCH, "--out", out, "--json").json["total"] == "200.05"
    assert attempts == []
    assert b'<InstdAmt Ccy="SEK">200.05<' in out.read_bytes()
    assert texts(out, "IBAN") == ["SE4550000000058398257466", ALFA_IBAN]
    assert texts(out, "EndToEndId") == texts(out, "Ustrd") == [march["Alfa"]]
    assert texts(out, "SvcLvl") == []


@pytest.mark.parametrize(
    ("name", "written"),
    [("Łąka <b>Å</b> & Söner", "Laka <b>A</b> & Soner"), ("Ż" * 90, "Z" * 70)],
)
def test_names_stay_text_and_fit_the_schema(run, desk, out, name, written):
    close_march(run)
    desk.save_companies([], {"Alfa": name})
    assert run("bank-file", *MARCH, "--out", out).code == 0
    assert texts(out, "Nm")[-1] == written


def test_euros_go_as_sepa_also_to_a_payee_without_a_bic(out):
    terms = Terms(
        currency="EUR", terminal_name="Kai", terminal_iban=OTHER_IBAN, terminal_bic="ESSESESS"
    )
    out.write_bytes(
        pain_bytes("M1", terms, [Payout("RF1", "Alfa", 5, ALFA_IBAN, "")], date(2026, 4, 2))
    )
    assert [texts(out, tag) for tag in ("Cd", "ChrgBr", "InstdAmt")] == [
        ["SEPA"],
        ["SLEV"],
        ["0.05"],
    ]


def test_a_late_iban_gets_a_file_of_its_own_and_a_repeat_keeps_its_ids(run, desk, out):
    close_both(run)
    april = references(run)
    set_iban(desk, "Cirrus", "")
    first = run("bank-file", *APRIL, "--out", out)
    assert "Left out Cirrus, 52.50 SEK. It has no IBAN" in first.err
    first_ids = ids(out)
    assert first_ids[2] == [april["Alfa"]]
    assert "written again" in run("bank-file", *APRIL, "--out", out).err
    assert ids(out) == first_ids

    set_iban(desk, "Cirrus", OTHER_IBAN)
    second = run("bank-file", *APRIL, "--out", out)
    assert "Left out Alfa, 52.50 SEK. It is ordered already" in second.err
    assert f"Cirrus is paid to {OTHER_IBAN}, but its statement has DE89" in second.err
    assert ids(out)[2] == [april["Cirrus"]]
    assert ids(out)[0] != first_ids[0]

    run("paid", april["Cirrus"])
    assert run("bank-file", *APRIL, "--out", out, "--json").json["repeat"]
    assert ids(out) == first_ids


def test_a_merger_does_not_order_a_payout_again(run, desk, out):
    close_both(run)
    set_iban(desk, "Cirrus", "")
    run("bank-file", *APRIL, "--out", out)
    assert run("merge", "Cirrus", "Alfa").code == 0
    assert run("bank-file", *APRIL, "--out", out, "--json").json["total"] == "52.50"


def test_the_same_ids_follow_after_a_restore(run, out, tmp_path):
    close_march(run)
    run("backup", tmp_path / "copy.sqlite")
    run("bank-file", *MARCH, "--out", out)
    before = ids(out)
    assert run("restore", tmp_path / "copy.sqlite").code == 0
    assert not run("bank-file", *MARCH, "--out", out, "--json").json["repeat"]
    assert ids(out) == before


def test_an_unrecorded_payout_is_named_at_the_closing_and_in_the_next_file(run, desk, out):
    march = close_march(run)
    run("bank-file", *MARCH, "--out", out)
    assert "not recorded as paid: Alfa 262.50" in run("settle", *APRIL, "--close").err
    assert "never recorded as paid: Alfa 262.50" in run("bank-file", *APRIL, "--out", out).err
    run("paid", march["Alfa"], "--amount", "262.50")
    waiting = {each.company: each.amount for each in ordered_but_unpaid(desk)}
    assert waiting == {"Alfa": 5250, "Cirrus": 5250}


def test_periods_that_cannot_be_paid_are_refused(run, desk, out):
    def refusal(period):
        ran = run("bank-file", *period, "--out", out)
        assert (ran.code, out.exists(), ordered_but_unpaid(desk)) == (1, False, [])
        return ran.err

    march = close_march(run)
    assert "not a closed period" in refusal(APRIL)
    run("paid", march["Alfa"])
    assert "nothing left to pay" in refusal(MARCH)
    run("settle", *APRIL, "--close")
    assert "brought forward" in refusal(MARCH)


def test_a_period_between_companies_is_refused(run, desk, out):
    book_two_months(run)
    desk.save_terms(replace(desk.terms(), settle_through_terminal=False))
    run("settle", *MARCH, "--close")
    assert "between the companies" in run("bank-file", *MARCH, "--out", out).err

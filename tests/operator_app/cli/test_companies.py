"""The companies' details, from their import to the statements that keep them."""

import json
import shutil
from datetime import datetime
from itertools import combinations
from pathlib import Path

import openpyxl
import pytest

from core.errors import Refusal
from core.statements.details import checked_detail
from tests.ledger_tools import behind_its_back, problems

LEDGERS = Path(__file__).parents[2] / "ledgers"
MARCH = "--from", "2026-03-01", "--to", "2026-03-31"
SWEDISH, GERMAN = "SE4550000000058398257466", "DE89370400440532013000"
DETAILS = (
    "Company;Address;VAT no.;IBAN;BIC;E-mail\n"
    'alfa frakt;"Kajen 1\n231 61 Trelleborg";SE123456789701;se45 5000 0000 0583 9825 7466;'
    "essesess;pay@alfa.example\n"
    f"Boreal;Kai 2;DE136695976;{GERMAN};COBADEFF;\n"
)


@pytest.fixture
def booked(run, write):
    text = "truck,company,ready\nA,Alfa Frakt,2026-03-02 08:00\nB,Boreal,2026-03-02 08:00\n"
    assert run("plan", write(text), "--book").code == 0


@pytest.fixture
def load(run, write):
    return lambda text, *more: run("companies", "--import", write(text, "c.csv"), "--json", *more)


def listed(run):
    return {each.pop("company"): each for each in run("companies", "--json").json["companies"]}


@pytest.mark.parametrize(
    ("field", "right", "wrong"),
    [
        ("vat", "123456-7897", "123456-7898"),
        ("vat", "PL 8567346215", "PL 8567346216"),
        ("vat", "NO 995 525 828 MVA", "NO 995 525 829 MVA"),
        ("vat", "2077474-0", "2077474-1"),
        ("vat", "Aachen HRB 11223", "ask Åsa"),
        ("iban", GERMAN, GERMAN.replace("532", "523")),
        ("bic", "COBADEFF", "COBADEF"),
        ("email", "a@b.example", "a@b"),
    ],
)
def test_a_mistyped_detail_is_refused(field, right, wrong):
    assert checked_detail(field, right) == right
    with pytest.raises(Refusal):
        checked_detail(field, wrong)


def test_details_are_stored_and_an_empty_cell_changes_nothing(run, booked, load):
    assert load(DETAILS).json["added"] == []
    assert load(f"company,iban,address\nBoreal,{SWEDISH},\nCirrus,,\n").json["added"] == ["Cirrus"]
    alfa, boreal, _ = (list(each.values()) for each in listed(run).values())
    address = "Kajen 1, 231 61 Trelleborg"
    assert alfa == [address, "SE123456789701", SWEDISH, "ESSESESS", "pay@alfa.example"]
    assert boreal == ["Kai 2", "DE136695976", SWEDISH, "", ""]


def test_a_workbook_is_read_too(run, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Our customers"], ["Åkeri", "Org.nr"], ["Alfa", 1234567897]):
        book.active.append(row)
    book.save(tmp_path / "c.xlsx")
    assert run("companies", "--import", tmp_path / "c.xlsx").code == 0
    assert listed(run)["Alfa"]["vat"] == "1234567897"


def test_all_faults_come_at_once_and_nothing_is_stored(run, load, tmp_path):
    ran = load(f"company,iban,vat\nAlfa,SE12,SE1\n,,\n,{GERMAN},\nALFA,,\nBo,{GERMAN},\nC,1,2,3\n")
    starts = (
        'Row 2, iban: "SE12" ',
        'Row 2, vat: "SE1" ',
        "Row 4, company",
        "Row 5, co",
        "Row 7 has",
    )
    assert all(map(str.startswith, ran.err.splitlines()[1:], starts))
    assert (ran.code, len(ran.err.splitlines()), listed(run)) == (1, 6, {})
    assert [each.name for each in tmp_path.iterdir()] == ["c.csv"]


@pytest.mark.parametrize("meant", ["Alfa Frakt", "Alfa Frakt AB"])
def test_a_likely_misspelling_is_asked_about(run, booked, load, meant):
    text, answer = f"company,iban\nAlfa Frakt AB,{SWEDISH}\n", f"Alfa Frakt AB={meant}"
    assert f'--same "{answer}"' in load(text).err
    assert load(text, "--same", answer).json["imported"] == load(text).json["imported"] == [meant]
    assert [name for name, each in listed(run).items() if each["iban"]] == [meant]


def test_details_follow_a_rename_and_a_merge(run, booked, load, desk):
    load(
        f"company,address,iban,bic\nAlfa Frakt,Kajen 1,{SWEDISH},ESSESESS\nBoreal,Kai 2,,COBADEFF\n"
    )
    desk.save_companies([], {"Alfa Frakt": "Omega"})
    assert listed(run)["Omega"]["iban"] == SWEDISH
    run("merge", "Omega", "Boreal")
    assert list(listed(run)["Boreal"].values()) == ["Kai 2", "", SWEDISH, "ESSESESS", ""]


def test_a_closed_statement_keeps_what_it_was_issued_with(
    run, booked, load, write, desk, tmp_path, monkeypatch
):
    def signed():
        assert run("statement", "Boreal", *MARCH, "--out", tmp_path / "s.json").code == 0
        return (tmp_path / "s.json").read_bytes()

    load(DETAILS)
    terms = 'terminal_name = "Port"\nterminal_address = "Pier 1"\nterminal_vat = "123456-7897"\n'
    run("terms", "--set", write(f"{terms}payment_days = 10", "t.toml"))
    late = datetime.fromisoformat("2026-04-01 22:30+00:00")
    monkeypatch.setattr("operator_app.desk.desk.now", lambda: late)
    assert run("settle", *MARCH, "--close").err == ""
    before = signed()
    statement = json.loads(before)["statement"]
    assert (statement["issued"], statement["due"]) == ("2026-04-02", "2026-04-12")
    assert all(each in before.decode() for each in (SWEDISH, "Pier 1", "Kai 2"))
    load(f"company,address,iban\nAlfa Frakt,Else,{GERMAN}\nBoreal,Where,\n")
    desk.save_companies([], {"Alfa Frakt": "Omega"})
    run("merge", "Boreal", "Omega")
    changes = 'terminal_name = "X"\ntimezone = "UTC"\npayment_days = 0'
    assert run("terms", "--set", write(changes, "t.toml")).code == 0
    assert signed() == before
    assert problems(desk.path) == []
    with behind_its_back(desk.path) as connection:
        connection.execute("UPDATE issued_details SET iban = ?", [GERMAN])
    assert "(closing): its rows do not match" in problems(desk.path)[0]


def test_missing_details_are_named_and_block_nothing(run, booked, load, tmp_path):
    load("company,address,vat\nAlfa Frakt,Kajen 1,SE123456789701\nBoreal,Kai 2,\n")
    closing = run("settle", *MARCH, "--close")
    assert closing.err.splitlines()[:-1] == [
        "The terminal has no name, no address, no VAT or organisation number.",
        "Alfa Frakt has no IBAN, no BIC.",
        "Boreal has no VAT or organisation number.",
    ]
    written = run("statement", "Alfa Frakt", *MARCH, "--out", tmp_path / "s.json")
    assert (closing.code, written.code) == (0, 0)
    assert ("no IBAN" in written.err, "Boreal" in written.err) == (True, False)


def test_a_period_closed_in_format_1_gives_statements_that_pass(run, load, write, desk, tmp_path):
    shutil.copy(LEDGERS / "format-1.db", desk.path)
    printed = json.loads((LEDGERS / "format-1.json").read_text())
    command, settled = next((k, v) for k, v in printed.items() if v.get("closed"))
    names = [each["company"] for each in settled["balances"]]

    def signed(name):
        path = tmp_path / f"{names.index(name)}.json"
        ran = run("statement", name, *command.split()[1:], "--out", path, "--json")
        assert ran.json["seal"] == settled["seal"]
        return path

    files = list(map(signed, names))
    assert len(files) > 1
    for some in (*combinations(files, 1), *combinations(files, 2)):
        assert run("check", *some, "--json").json["ok"]
    payee = settled["transfers"][0]["to"]
    before = json.loads(signed(payee).read_text())["statement"]
    load(f"company,iban\n{payee},{GERMAN}\n")
    run("terms", "--set", write('timezone = "Pacific/Kiritimati"\npayment_days = 5', "t.toml"))
    after = json.loads(signed(payee).read_text())["statement"]
    assert after["transfers"][0]["iban"] == GERMAN
    assert [key for key in before if before[key] != after[key]] == ["transfers"]
    assert problems(desk.path, printed["verify"]["seal"]) == []

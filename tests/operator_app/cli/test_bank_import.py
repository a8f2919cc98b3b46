"""Recording the payments in a bank's file. All values are made up."""

import io
from dataclasses import replace
from datetime import date

import pytest
import xlsxwriter

from core.errors import Refusal
from core.periods import Period
from core.statements.issuing import payment_reference
from core.terms import Terms
from core.watch import Watch
from operator_app.files.bank.opening import read_bank_file
from operator_app.files.reading.cells import MAX_BYTES, Source
from operator_app.files.reading.options import ImportOptions
from tests.payment_tools import MARCH, book_two_months, close_march, open_amounts, references

IBAN, OTHER_IBAN = "SE4550000000058398257466", "DE89370400440532013000"
REF = payment_reference(Period(date(2026, 3, 1), date(2026, 3, 31)), 2, 0)


def camt(*entries, version="053.001.02", iban=IBAN, currency="SEK"):
    outer, inner = ("Stmt", "Stmt") if "053" in version else ("DbtCdtNtfctn", "Ntfctn")
    return (
        f'<?xml version="1.0"?><Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.{version}">'
        f"<BkToCstmr{outer}><{inner}><Acct><Id><IBAN>{iban}</IBAN></Id><Ccy>{currency}</Ccy></Acct>"
        f"{''.join(entries)}</{inner}></BkToCstmr{outer}></Document>"
    )


def entry(amount, *details, way="CRDT", status="BOOK", day="2026-04-14", bank_id="", back="false"):
    return (
        f'<Ntry><NtryRef>1</NtryRef><Amt Ccy="SEK">{amount}</Amt><CdtDbtInd>{way}</CdtDbtInd>'
        f"<RvslInd>{back}</RvslInd><Sts>{status}</Sts><BookgDt><Dt>{day}</Dt></BookgDt>"
        f"<AcctSvcrRef>{bank_id}</AcctSvcrRef><NtryDtls>"
        f"{''.join(f'<TxDtls>{each}</TxDtls>' for each in details)}</NtryDtls></Ntry>"
    )


def free(*texts):
    return f"<RmtInf>{''.join(f'<Ustrd>{text}</Ustrd>' for text in texts)}</RmtInf>"


def structured(reference):
    return f"<RmtInf><Strd><CdtrRefInf><Ref>{reference}</Ref></CdtrRefInf></Strd></RmtInf>"


@pytest.fixture
def take(run, write):
    """Imports a file, and counts what was recorded, reversed, known and unmatched."""

    def take(content):
        result = run("paid", "--import", write(content, "bank.dat"), "--json").json
        take.reasons = [each["reason"] for each in result["unmatched"]]
        return tuple(len(result[key]) for key in ("recorded", "reversed", "known", "unmatched"))

    return take


def test_statement_notification_and_table_overlap_without_doubling(run, take):
    march = close_march(run)
    boreal = march["Boreal"]
    payout = f"<Refs><EndToEndId>{march['Alfa']}</EndToEndId></Refs>"
    statement = camt(
        entry("100", free("march " + boreal[:9].lower(), boreal[9:]), bank_id="A"),
        entry("100.00", structured(boreal), bank_id="A"),
        entry("262.50", payout, way="DBIT", bank_id="B"),
    )
    assert take(statement) == (3, 0, 0, 0)
    assert take(statement) == (0, 0, 3, 0)
    parts = (
        '<Amt Ccy="SEK">100</Amt>' + structured(boreal),
        '<AmtDtls><TxAmt><Amt Ccy="SEK">100</Amt></TxAmt></AmtDtls>' + free(boreal),
    )
    batch = entry("200", *parts, status="<Cd>BOOK</Cd>", bank_id="A")
    assert take(camt(batch, version="054.001.13")) == (0, 0, 2, 0)
    assert take("Datum;Text;Belopp\n" + f"2026-04-14;{boreal};100,00\n" * 2) == (0, 0, 2, 0)
    assert open_amounts(run)[0] == {"Boreal": "-62.50"}
    assert take(camt(entry("100", free(boreal), bank_id="C"))) == (1, 0, 0, 0)
    assert run("verify").code == 0


def test_a_payment_and_its_reversal_count_once_in_any_order(run, take):
    text = free(close_march(run)["Boreal"])
    back = entry("262.50", text, way="DBIT", back="true", day="2026-04-15")
    assert take(camt(back)) == (0, 0, 0, 1)
    both = camt(back, entry("262.50", text))
    assert take(both) == (1, 1, 0, 0)
    assert take(both) == (0, 0, 2, 0)
    assert open_amounts(run)[0]["Boreal"] == "-262.50"
    assert run("verify").code == 0


def test_a_payment_entered_by_hand_is_not_recorded_again_even_once_it_came_back(run, take):
    boreal = close_march(run)["Boreal"]
    run("paid", boreal)
    paid = entry("262.50", free(boreal))
    assert take(camt(paid)) == (0, 0, 0, 1)
    assert "entered by hand" in take.reasons[0]
    both = camt(paid, entry("262.50", free(boreal), way="DBIT", back="1", day="2026-04-15"))
    assert take(both) == (0, 1, 0, 1)
    assert take(both) == (0, 0, 1, 1)


def test_doubtful_lines_are_listed_with_their_reasons(run, take):
    march = close_march(run)
    text = free(march["Boreal"])
    lines = {
        "not booked": entry("1", text, status="PDNG"),
        "in EUR": entry("1", text).replace("SEK", "EUR"),
        "no reference": entry("1", free("Rent")),
        "several references": entry("1", free(*march.values())),
        "wrong way": entry("1", text, way="DBIT"),
        "do not add up": entry("2", text, text),
        "future": entry("1", text, day="2199-01-01"),
    }
    assert take(camt(*lines.values())) == (0, 0, 0, 7)
    for words, reason in zip(lines, take.reasons, strict=True):
        assert words in reason


def test_a_reference_between_companies_is_listed(run, desk, take):
    book_two_months(run)
    desk.save_terms(replace(desk.terms(), settle_through_terminal=False))
    run("settle", *MARCH, "--close")
    assert take(camt(entry("1", free(references(run)["Boreal"])))) == (0, 0, 0, 1)
    assert "between two companies" in take.reasons[0]


def test_a_fault_late_in_the_file_stores_nothing(run, write):
    text = free(close_march(run)["Boreal"])
    ran = run("paid", "--import", write(camt(entry("1", text), entry("x", text)), "april.xml"))
    assert ran.code == 1
    assert "april.xml" in ran.err
    assert run("payments", "--json").json["payments"] == []


@pytest.mark.parametrize("given", [(), (REF, "--import", "x"), ("--import", "x", "--amount", "1")])
def test_paid_takes_a_reference_or_a_file(run, given):
    assert run("paid", *given).code == 2


def read(content):
    data = content.encode() if isinstance(content, str) else content
    options, terms = ImportOptions(date(2026, 5, 1)), Terms(terminal_iban=IBAN)
    return read_bank_file(Source("april.dat", data), options, terms, Watch())


def workbook():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "yyyy-mm-dd"}) as book:
        book.add_worksheet("Om").write(0, 0, "Export")
        sheet = book.add_worksheet("Konto")
        sheet.write_row(3, 0, ["Bokföringsdatum", "Verifikationsnummer", "Text", "Belopp"])
        sheet.write_row(4, 0, [date(2026, 4, 14), 7001, REF, 1262.5])
        sheet.write_row(5, 0, [date(2026, 4, 14), 7002, "Avgift", -40])
    return file.getvalue()


TABLES = {
    "swedish": (
        "* Transaktioner Period 2026-04-01\nRadnummer,Valuta,Bokföringsdag,Referens,Belopp\n"
        f"1,SEK,2026-04-14,{REF},1262.50\n2,SEK,2026-04-14,Avgift,-40.00\n3,SEK,Reserverat,K,-9\n"
    ).encode("cp1252"),
    "german": (
        f"Konto;{IBAN}\n\nBuchungstag;Valuta;Verwendungszweck;Umsatz;Soll/Haben;Info\n"
        f"14.04.26;15.04.26;{REF};1.262,50;H;Umsatz gebucht\n14.04.26;;Entgelt;40,00;S;\n"
        "15.04.26;;Karte;9,00;S;Umsatz vorgemerkt\n"
    ),
    "polish": (
        "Lista operacji, kwiecień, 2026\n#Data księgowania;#Tytuł;#Obciążenia;#Uznania;\n"
        f"14.04.2026;{REF};;1 262,50 SEK;\n14.04.2026;Opłata;-40,00 SEK;;\n;Saldo końcowe;;5,00\n"
    ).encode("cp1250"),
    "english": (
        "Date\tDescription\tPaid out (SEK)\tPaid in (SEK)\tStatus\n"
        f"14 Apr 2026\t{REF}\t\t1,262.50\tPosted\n14 Apr 2026\tFee\t40.00\t\tPosted\n"
        "15 Apr 2026\tCard\t9.00\t\tDeclined\n"
    ).encode("utf-16"),
    "workbook": workbook(),
}


@pytest.mark.parametrize("shape", TABLES)
def test_tables_of_different_banks_give_the_same_lines(shape):
    booked = [line for line in read(TABLES[shape]) if line.is_booked]
    assert [line.amount for line in booked] == [126250, -4000]
    assert {(line.day, line.currency) for line in booked} == {(date(2026, 4, 14), "SEK")}
    assert REF in booked[0].text


ENTITY = '<!DOCTYPE Document [<!ENTITY a "b">]><Document>&a;</Document>'
REFUSED = {
    "damaged or cut off": camt(entry("1"))[:-30],
    "no valid amount": camt(entry("1.005")),
    "not a bank's camt": "<Document><CstmrCdtTrfInitn/></Document>",
    "not a bank's file": "truck,company,ready\nA,Alfa,08:00\n",
    "of the account DE89": camt(iban=OTHER_IBAN),
    "the terminal's is SE45": f"Konto;{OTHER_IBAN}\nDatum;Text;Belopp\n",
    "It is in EUR": camt(currency="EUR"),
    "It is in PLN": "Data;Opis;Kwota (PLN)\n2026-04-14;x;1\n",
    "DOCTYPE": ENTITY,
    "entity declarations": ENTITY.encode("utf-16"),
    "Row 2 has more cells": "Date,Text,Amount\n2026-04-14,x,262,50\n",
    "cut off": "Date,Text,Amount,Balance\n2026-04-14,x,26",
    "#DIV/0!": "Date,Text,Amount,Currency\n2026-04-14,x,#DIV/0!,SEK\n",
    "for its amount": "Date,Text,Amount\n2026-04-14,x,many\n",
}


@pytest.mark.parametrize("words", REFUSED)
def test_bad_files_are_refused_by_name(words):
    with pytest.raises(Refusal, match=rf"april\.dat.*{words}"):
        read(REFUSED[words])


def test_a_file_over_the_limit_is_refused():
    with pytest.raises(Refusal, match=r"april\.dat.*50 MB"):
        read(bytes(MAX_BYTES + 1))

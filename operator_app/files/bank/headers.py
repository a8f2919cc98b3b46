"""What banks call the columns of a table, in English, Swedish, German and Polish."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from anyascii import anyascii

from operator_app.files.reading.cells import HEADER_ROWS, Cell, Grid, text_of


def key_of(text: str) -> str:
    """Returns the text's letters for comparing: "#Data księgowania" gives "dataksiegowania"."""
    letters = re.sub("[^a-z]", "", anyascii(text).lower())
    # German banks write both Währung and Waehrung.
    return re.sub("([aou])e", r"\1", letters)


def _keys(names: str) -> list[str]:
    return [key_of(name) for name in names.split(",")]


# Where a table has several of one kind, the earlier name wins.
_NAMES = {
    "day": _keys(
        "booking date, booked, date booked, posting date, posted date, post date, entry date,"
        "completed date, bokföringsdag, bokföringsdatum, bokförd, bokfört, bokningsdag,"
        "reskontradatum, buchungstag, buchungsdatum, buchung, data księgowania, date, datum, data,"
        "transaction date, transaktionsdag, transaktionsdatum, data operacji, data transakcji,"
        "value date, valutadag, valutadatum, wertstellung, data waluty"
    ),
    "amount": _keys(
        "amount, transaction amount, belopp, insättning/uttag, betrag, umsatz, kwota,"
        "kwota operacji, kwota transakcji, amount in, belopp i, betrag in, umsatz in, kwota w"
    ),
    "in": _keys(
        "credit, credits, credit amount, paid in, money in, in, deposit, deposits, insättning,"
        "insättningar, inbetalning, kredit, haben, gutschrift, eingang, uznania, uznanie,"
        "wpływy, ma"
    ),
    "out": _keys(
        "debit, debits, debit amount, paid out, money out, out, withdrawal, withdrawals, uttag, ut,"
        "utbetalning, debet, soll, belastung, ausgang, obciążenia, obciążenie, wydatki, wn"
    ),
    "direction": _keys(
        "direction, debit/credit, credit/debit, d/c, c/d, dr/cr, cr/dr, credit debit indicator,"
        "debet/kredit, kredit/debet, riktning, soll/haben, s/h, soll/haben-kennzeichen, strona,"
        "wn/ma, kierunek"
    ),
    "type": _keys("type, transaction type, typ, umsatztyp, typ operacji, typ transakcji"),
    "currency": _keys("currency, ccy, währung, waluta, valuta"),
    "status": _keys("status, state, info, stan"),
    "account": _keys(
        "client account, own account, auftragskonto, iban auftragskonto, eget konto,rachunek własny"
    ),
    "balance": _keys(
        "balance, saldo, bokfört saldo, kontostand, saldo po operacji, saldo po transakcji"
    ),
}
_TEXT_STEMS = _keys(
    "ref, text, descr, detail, messag, memo, narrat, remitt, purpose, particular, meddel, beskriv,"
    "rubrik, ocr, zweck, tytu, opis"
)
INCOMING = _keys("c, cr, crdt, credit, in, k, kredit, insättning, h, haben, eingang, ma, uznanie")
OUTGOING = _keys("d, dr, dbit, debit, out, debet, ut, uttag, s, soll, ausgang, wn, obciążenie")
BOOKED = _keys(
    "booked, book, posted, completed, cleared, settled, executed, bokförd, bokfört, utförd,"
    "genomförd, gebucht, umsatz gebucht, zaksięgowana, zaksięgowano, zrealizowana, zrealizowano"
)
PENDING = _keys(
    "pending, reserved, reserverat, reserverad, preliminär, vorgemerkt, umsatz vorgemerkt, offen,"
    "oczekująca, blokada"
)
_CURRENCY_IN_HEADER = re.compile(r"[\s(\[]+([A-Z]{3}|€)[)\]]?$")


class Header(NamedTuple):
    row_index: int
    # Each kind's column, counting from 0.
    columns: dict[str, int]
    # As in "Amount (EUR)", or empty.
    currency: str


def find_header(grid: Grid) -> Header | None:
    """Returns the first row that names a day, an amount and a text."""
    for row_index, row in enumerate(grid[:HEADER_ROWS]):
        columns, currency = _columns(row)
        has_amount = "amount" in columns or ("in" in columns and "out" in columns)
        has_text = any(stem in key_of(text_of(cell)) for cell in row for stem in _TEXT_STEMS)
        if "day" in columns and has_amount and has_text:
            return Header(row_index, columns, currency)
    return None


def _columns(row: Sequence[Cell]) -> tuple[dict[str, int], str]:
    titles = [text_of(cell) for cell in row]
    whole = [key_of(title) for title in titles]
    bare = [key_of(re.sub(r"\(.*\)", "", _CURRENCY_IN_HEADER.sub("", title))) for title in titles]
    columns = {}
    for kind, names in _NAMES.items():
        found = [keys.index(name) for name in names for keys in (whole, bare) if name in keys]
        if found:
            columns[kind] = found[0]
    money_column = columns.get("amount", columns.get("in"))
    if money_column is None:
        return columns, ""
    named = _CURRENCY_IN_HEADER.search(titles[money_column])
    return columns, named[1].replace("€", "EUR") if named else ""

"""A bank's statement (camt.053) or notification (camt.054), in the versions .02 to .13."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from core.errors import Refusal
from core.money import to_hundredths
from core.names import tidy
from core.payments.matching import BankLine
from core.terms import Terms
from core.watch import Watch
from operator_app.files.bank.account import check_account, check_currency
from operator_app.files.reading.cells import watched

_AMOUNT = re.compile(r"\+?(?:[0-9]{1,12}(?:\.[0-9]{0,5})?|\.[0-9]{1,5})")
# `NtryRef` is not among them, since many banks merely count a file's entries with it.
_TRANSACTION_IDS = "Refs/AcctSvcrRef", "Refs/TxId", "Refs/UETR", "Refs/ClrSysRef"
_NO_ID = "", "NOTPROVIDED", "NONREF"
_TEXTS = (
    "RltdPties/Dbtr//Nm",
    "RltdPties/Cdtr//Nm",
    "RmtInf/Strd/CdtrRefInf/Ref",
    "RmtInf/Strd/RfrdDocInf/Nb",
    "RmtInf/Strd/AddtlRmtInf",
    "RmtInf/Ustrd",
    "Refs/EndToEndId",
    "AddtlTxInf",
)
_CHUNK_BYTES = 1 << 20


def read_camt(data: bytes, terms: Terms, watch: Watch) -> list[BankLine]:
    """Returns the lines of the terminal's account. Those of other accounts are passed over."""
    root = _parse(data, watch)
    reports = root.findall(".//BkToCstmrStmt/Stmt")
    reports += root.findall(".//BkToCstmrDbtCdtNtfctn/Ntfctn")
    if not reports:
        raise Refusal(
            "It is not a bank's camt.053 or camt.054. Fetch one of those from the bank, or the "
            "account's transactions as CSV or XLSX."
        )
    ibans = [_text(report, "Acct/Id/IBAN").replace(" ", "").upper() for report in reports]
    if all(ibans):
        check_account(set(ibans), terms)
    own = [
        report
        for report, iban in zip(reports, ibans, strict=True)
        if not terms.terminal_iban or iban in ("", terms.terminal_iban)
    ]
    check_currency({_text(report, "Acct/Ccy") or terms.currency for report in own}, terms)
    lines: list[BankLine] = []
    in_earlier_reports: set[BankLine] = set()
    number = 0
    for report in own:
        found = []
        for entry in watched(report.iterfind("Ntry"), watch):
            number += 1
            found += _entry_lines(entry, f"Entry {number}")
        # One file may hold statements that overlap.
        lines += [line for line in found if replace(line, place="") not in in_earlier_reports]
        in_earlier_reports |= {replace(line, place="") for line in found if line.bank_ids}
    return lines


def _parse(data: bytes, watch: Watch) -> Element:
    """Returns the tree without namespaces, which differ from version to version."""

    def refuse_doctype(*_: object) -> None:
        raise Refusal(
            "It has a DOCTYPE or entity declarations, which no bank's statement has. Fetch the "
            "file from the bank again."
        )

    builder = TreeBuilder()
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.StartElementHandler = lambda tag, values: builder.start(tag.rpartition(" ")[2], values)
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(" ")[2])
    parser.CharacterDataHandler = builder.data
    try:
        for start in range(0, len(data), _CHUNK_BYTES):
            watch.expired()
            parser.Parse(data[start : start + _CHUNK_BYTES], False)
        parser.Parse(b"", True)
    except (expat.ExpatError, LookupError, ValueError):
        raise _damaged(f"Line {parser.CurrentLineNumber}", "is not valid XML") from None
    return builder.close()


def _entry_lines(entry: Element, place: str) -> list[BankLine]:
    """Returns a line for the entry, or for each transaction if it is a batch."""
    whole = _entry_line(entry, place)
    details = entry.findall("NtryDtls/TxDtls")
    if not details:
        return [whole]
    if len(details) == 1 and _text(entry, "NtryDtls/Btch/NbOfTxs") in ("", "1"):
        # The entry has what was booked, also where the payer sent another currency.
        return [_with_details(whole, details[0])]
    lines = []
    for number, detail in enumerate(details, 1):
        amounts = [
            amount
            for path in (
                "Amt",
                "AmtDtls/TxAmt/Amt",
                "AmtDtls/CntrValAmt/Amt",
                "AmtDtls/InstdAmt/Amt",
            )
            for amount in detail.iterfind(path)
            if amount.get("Ccy") == whole.currency
        ]
        if not amounts:
            break
        direction = _text(detail, "CdtDbtInd") or _text(entry, "CdtDbtInd")
        amount = _signed(amounts[0], direction, place)
        part = replace(whole, place=f"{place}.{number}", amount=amount, text="")
        lines.append(_with_details(part, detail))
    if len(lines) == len(details) and sum(line.amount for line in lines) == whole.amount:
        return lines
    text = " ".join(_with_details(replace(whole, text=""), detail).text for detail in details)
    doubt = "It is a batch whose parts do not add up to its amount. Record them by hand."
    return [replace(whole, text=text, doubt=doubt)]


def _entry_line(entry: Element, place: str) -> BankLine:
    amount = entry.find("Amt")
    status = _text(entry, "Sts/Cd") or _text(entry, "Sts/Prtry") or _text(entry, "Sts")
    if amount is None or not amount.get("Ccy") or not status:
        raise _damaged(place, "lacks its amount, currency or status")
    is_booked = status == "BOOK"
    days = (_text(entry, path) for path in ("BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt", "ValDt/DtTm"))
    try:
        day = date.fromisoformat(next(filter(None, days), "")[:10])
    except ValueError:
        if is_booked:
            raise _damaged(place, "has no valid date") from None
        day = None
    return BankLine(
        place,
        day,
        _signed(amount, _text(entry, "CdtDbtInd"), place),
        amount.attrib["Ccy"],
        _text(entry, "AddtlNtryInf"),
        _ids(entry, "AcctSvcrRef"),
        is_booked,
        is_reversal=_text(entry, "RvslInd") in ("true", "1"),
    )


def _with_details(line: BankLine, detail: Element) -> BankLine:
    texts = [tidy(each.text or "") for path in _TEXTS for each in detail.iterfind(path)]
    ids = _ids(detail, *_TRANSACTION_IDS)
    if line.amount < 0:
        # The terminal's own end-to-end ids never repeat, whereas a payer's may.
        ids += _ids(detail, "Refs/EndToEndId")
    return replace(
        line,
        text=" ".join(dict.fromkeys(text for text in (*texts, line.text) if text not in _NO_ID)),
        bank_ids=tuple(dict.fromkeys(line.bank_ids + ids)),
        is_reversal=line.is_reversal or detail.find("RtrInf") is not None,
    )


def _signed(amount: Element, direction: str, place: str) -> int:
    text = (amount.text or "").strip()
    if not _AMOUNT.fullmatch(text) or Decimal(text) * 100 % 1 or direction not in ("CRDT", "DBIT"):
        raise _damaged(place, "has no valid amount and direction")
    hundredths = to_hundredths(Decimal(text))
    return hundredths if direction == "CRDT" else -hundredths


def _ids(element: Element, *paths: str) -> tuple[str, ...]:
    return tuple(text for path in paths if (text := _text(element, path)) not in _NO_ID)


def _text(element: Element, path: str) -> str:
    return tidy(element.findtext(path) or "")


def _damaged(place: str, fault: str) -> Refusal:
    return Refusal(
        f"It is damaged or cut off: {place.lower()} {fault}. Fetch it from the bank again."
    )

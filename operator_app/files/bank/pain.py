"""The terminal's payouts as an ISO 20022 credit transfer initiation."""

import re
from collections.abc import Sequence
from datetime import date
from xml.etree import ElementTree

from anyascii import anyascii
from sepaxml import SepaTransfer
from sepaxml.validation import ValidationError, try_valid_xml

from core.errors import Refusal
from core.payments.orders import Payout
from core.terms import Terms

SCHEMA = "pain.001.001.09"
NAME_LENGTH = 70


def pain_bytes(message_id: str, terms: Terms, payouts: Sequence[Payout], day: date) -> bytes:
    """Returns an order to pay on that day, checked against the schema that sepaxml brings."""
    is_sepa = terms.currency == "EUR"
    terminal = {
        "name": _bank_name(terms.terminal_name),
        "IBAN": terms.terminal_iban,
        "BIC": terms.terminal_bic,
        "currency": terms.currency,
        "batch": True,
        "domestic": not is_sepa,
    }
    transfer = SepaTransfer(terminal, schema=SCHEMA, clean=False)
    for payout in payouts:
        payment = {
            "name": _bank_name(payout.company),
            "IBAN": payout.iban,
            "amount": payout.amount,
            "description": payout.reference,
            "endtoend_id": payout.reference,
            "execution_date": day,
        }
        if payout.bic:
            payment["BIC"] = payout.bic
        transfer.add_payment(payment)
    document = ElementTree.fromstring(transfer.export(validate=False))
    # sepaxml draws its ids by chance, and asks for one lump sum on the account, without references.
    fixed = {"MsgId": message_id, "PmtInfId": f"{message_id}-1", "BtchBookg": "false"}
    if not is_sepa:
        fixed["ChrgBr"] = "SHAR"
    for tag, text in fixed.items():
        for element in document.iterfind(f".//{{*}}{tag}"):
            element.text = text
    ElementTree.indent(document)
    content: bytes = ElementTree.tostring(document, "UTF-8", xml_declaration=True)
    try:
        try_valid_xml(content, SCHEMA)
    except ValidationError:
        raise Refusal(
            f"The payouts do not make a valid {SCHEMA}, so nothing was written. Check that the "
            "currency is a code such as SEK, and the IBANs and BICs."
        ) from None
    return content


def _bank_name(name: str) -> str:
    """Returns the name in printable ASCII, since banks need not take other letters."""
    words = re.findall("[!-~]+", anyascii(name))
    return " ".join(words)[:NAME_LENGTH].strip() or "NOTPROVIDED"

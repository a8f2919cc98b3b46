"""The details of a company or the terminal: checking them, joining them and naming gaps."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace

from core.errors import Refusal
from core.names import name_key, tidy
from core.netting import Transfer
from core.statements.company_numbers import checked_number
from core.statements.issuing import Details, Parties

DETAIL_FIELDS = tuple(each.name for each in fields(Details))
DETAIL_TITLES = {
    "address": "Address",
    "vat": "VAT or organisation number",
    "iban": "IBAN",
    "bic": "BIC",
    "email": "Email",
}
MAX_DETAIL_LENGTH = 200


def checked_detail(name: str, text: str, country: str = "") -> str:
    """Returns a detail, such as an IBAN, in the form that is stored, or refuses it.

    The refusal continues a sentence that begins with the value. `country`, such as the first two
    letters of the company's IBAN, decides whose number it is if the number does not say.
    """
    lines = [tidy(line).rstrip(",") for line in text.splitlines()]
    text = ", ".join(line for line in lines if line)
    if len(text) > MAX_DETAIL_LENGTH:
        raise Refusal(f"is too long. Write at most {MAX_DETAIL_LENGTH} characters")
    if text and name == "vat":
        return checked_number(text, country.upper())
    return _CHECKS[name](text) if text and name in _CHECKS else text


def filled_from(own: Details, other: Details) -> Details:
    """Returns `own` with its empty details taken from `other`. A BIC goes with its IBAN."""
    bank = other if other.iban and not own.iban else own
    filled = Details(*(getattr(own, name) or getattr(other, name) for name in DETAIL_FIELDS))
    return replace(filled, iban=bank.iban, bic=bank.bic)


def updated(details: Details, values: Mapping[str, str]) -> Details:
    """Returns the details with these values.

    A changed IBAN drops the old BIC, since the new account may be at another bank.
    """
    if details.iban and values.get("iban", details.iban) != details.iban:
        details = replace(details, bic="")
    return replace(details, **values)


def missing_from(
    parties: Parties, accounts: Mapping[str, int], transfers: Sequence[Transfer], only: str | None
) -> list[str]:
    """Returns a sentence for each party that lacks details, such as "Alfa has no IBAN."

    With `only`, it covers just that company's statement. Only a payee needs bank details.
    """

    def sentence(who: str, values: Mapping[str, str]) -> list[str]:
        gaps = [title for title, value in values.items() if not value]
        return [f"{who} has no {', no '.join(gaps)}."] if gaps else []

    def identity(details: Details) -> dict[str, str]:
        return {"address": details.address, DETAIL_TITLES["vat"]: details.vat}

    shown = {name for name in accounts if only is None or name_key(name) == name_key(only)}
    payees = {each.payee for each in transfers if shown & {each.payer, each.payee}}
    sentences = sentence(
        "The terminal", {"name": parties.terminal_name} | identity(parties.terminal)
    )
    for name, account in accounts.items():
        details = parties.of(account)
        needed = identity(details) if name in shown else {}
        if name in payees:
            needed |= {"IBAN": details.iban, "BIC": details.bic}
        sentences += sentence(name, needed)
    return sentences


def _iban(text: str) -> str:
    from stdnum import iban  # It is slow to import.

    if not iban.is_valid(text, check_country=False):
        raise Refusal(
            "is not a valid IBAN. Look for a mistyped or missing character; it begins with the "
            "country, as in SE45 5000 0000 0583 9825 7466"
        )
    return str(iban.compact(text))


def _bic(text: str) -> str:
    from stdnum import bic

    if not bic.is_valid(text):
        raise Refusal("is not a valid BIC. Write its 8 or 11 characters, as in ESSESESS")
    return str(bic.compact(text))


def _email(text: str) -> str:
    if not re.fullmatch(r"[^@\s,;]+@[^@\s,;]+\.[^@\s,;.]+", text):
        raise Refusal("is not an email address. Write one, as in accounts@example.com")
    return text


_CHECKS: dict[str, Callable[[str], str]] = {
    "iban": _iban,
    "bic": _bic,
    "email": _email,
}

"""VAT and organisation numbers: whose a number is, and whether its check digits are right.

One mistyped number in ten passes another country's check, so a number that may be Swedish is never
tried as a Polish one.
"""

import re
from importlib import import_module

from core.errors import Refusal

# python-stdnum's checks of each country's company numbers, beside that of its VAT numbers.
_REGISTERS = {
    "AZ": ("voen",),
    "EE": ("registrikood",),
    "FR": ("siren", "siret"),
    "MD": ("idno",),
    "NO": ("orgnr",),
    "RO": ("onrc",),
    "RU": ("inn", "ogrn"),
    "SE": ("orgnr",),
    "TR": ("vkn",),
    "UA": ("edrpou", "rntrc"),
}
# python-stdnum has no check for these, so only their length is checked.
_UNCHECKED = re.compile(r"UA\d{12}|MD\d{7}|BA\d{12,13}|GE\d{9}|KZ\d{12}|KRS\d{10}")
# Ways of writing that only one country has.
_OWN_SHAPES = {
    r"\d{6}-\d{4}": "SE",
    r"\d{7}-\d": "FI",
    r"\d{3}-\d{3}-\d\d-\d\d|\d{3}-\d\d-\d\d-\d{3}": "PL",
}
# Whose plain digits are taken to be, when nothing else is known.
_USUAL_DIGITS = {r"\d{10}": "SE", r"[89]\d{8}": "NO", r"\d{8}": "DK", r"1\d{12}": "MD"}
# How Swedish companies, partnerships and associations begin. Other plain digits may be Polish.
_SWEDISH_STARTS = ("556", "559", "516", "916", "969", "716", "769", "802")
_REGISTER_NAMES = {"NIP": "PL", "CVR": "DK", "IDNO": "MD", "ЄДРПОУ": "UA", "Y-TUNNUS": "FI"}
# A label that names no country, such as "Org.nr" or "VAT no:". Before plain digits, NO is Norway.
_LABEL = re.compile(
    r"^(?:ORG(?:ANISATIONS)?|VAT|MOMS(?:REG)?|UST-ID)[. -]*"
    r"(?:NUMMER|NR|NO(?=[.:]| [A-Z]{2}| \d{6}-))?[.: ]*"
)
# Swedish registers put 16 before a company's number, where a person's has the century.
_SWEDISH_CENTURY = re.compile(r"^16(?=\d\d[2-9]\d{3}-\d{4}$|55[69]\d{7}$)")
_COURT = re.compile(r"\b(?:Amtsgericht|Registergericht|AG)\b|[,:]", re.IGNORECASE)
_SEPARATORS = re.compile("[ .:-]")


def checked_number(text: str, likely_country: str) -> str:
    """Returns the number as it is stored, or refuses it.

    If only `likely_country` tells whose it is, that is put first, so that it stays valid alone.
    """
    number = _SWEDISH_CENTURY.sub("", _LABEL.sub("", text.upper().replace("–", "-")))
    if re.search(r"\bHR[AB]\b", number):
        if _passes("de.handelsregisternummer", " ".join(_COURT.sub(" ", text).split())):
            return text
    elif re.fullmatch(r"FN ?\d+ ?[A-Z]", number):
        if _passes("at.businessid", text.lower().removeprefix("fn")):
            return text
    elif written := _with_written_country(number):
        if _is_valid(*written):
            return number
    else:
        digits = _SEPARATORS.sub("", number)
        usual_country = _country_by(_USUAL_DIGITS, digits)
        country = likely_country if likely_country.isalpha() else usual_country
        if usual_country == "SE" and _may_be_swedish(digits) and country != "PL":
            country = "SE"
        elif usual_country == "SE" and not likely_country and _is_valid("PL", digits):
            return number
        if _is_valid(country, digits):
            return number if country == usual_country else country + digits
    raise Refusal(
        "is not a valid VAT or organisation number. Look for a mistyped digit, or write the "
        "number with its country first, as in SE123456789701 or PL8567346215"
    )


def _with_written_country(number: str) -> tuple[str, str] | None:
    """Returns the country that the number itself shows, and the rest of the number."""
    for name, country in _REGISTER_NAMES.items():
        if number.startswith(name):
            rest = _SEPARATORS.sub("", number.removeprefix(name)).removeprefix("NR")
            return country, rest.removeprefix(country)
    if re.match("[A-Z]{2}", number):
        return number[:2], number[2:].strip()
    country = _country_by(_OWN_SHAPES, number)
    return (country, number) if country else None


def _may_be_swedish(digits: str) -> bool:
    """Returns whether ten digits begin as a Swedish company's do, or one slip away from that."""
    for start in _SWEDISH_STARTS:
        slips = sum(1 for typed, meant in zip(digits, start, strict=False) if typed != meant)
        is_one_slip = slips == 1 or sorted(digits[:3]) == sorted(start)
        if slips == 0 or (is_one_slip and _is_valid("SE", start + digits[3:])):
            return True
    return False


def _country_by(shapes: dict[str, str], number: str) -> str:
    return next((country for shape, country in shapes.items() if re.fullmatch(shape, number)), "")


def _is_valid(country: str, number: str) -> bool:
    if _UNCHECKED.fullmatch(country + _SEPARATORS.sub("", number)):
        return True
    if any(_passes(f"{country.lower()}.{kind}", number) for kind in _REGISTERS.get(country, ())):
        return True
    return bool(country) and _passes("vatin", country + number)


def _passes(check: str, number: str) -> bool:
    return bool(import_module(f"stdnum.{check}").is_valid(number))

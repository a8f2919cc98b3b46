"""Numbers as people write them. A column decides whether its comma or its point is decimal."""

import re
from collections.abc import Iterable
from datetime import time, timedelta
from decimal import Decimal
from fractions import Fraction

from core.errors import Refusal
from core.money import plain
from core.terms import WHOLE_NUMBERS, checked_number
from operator_app.files.reading.cells import BadCell, Cell, half_width, text_of
from operator_app.files.reading.words import currency_marks, is_empty_mark, squash, vocabulary
from operator_app.files.text_cells import unguarded

_NUMBER = re.compile(
    r"(?P<before>[^\d.,+\-(]*(?:\.(?= ))? ?)(?P<sign>[+\-]?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]{0,40}[0-9])?)(?P<exponent>[eE][+\-]?[0-9]{1,2})?"
    r"(?:[.,]-{1,2}|\.)? ?(?P<after>[^\d\-]*(?:100 ?km)?|:-)"
)
# Most cells are plain digits, and take a quicker path.
_PLAIN = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,20})?")
_DURATION = re.compile(r"([0-9]{1,2}):([0-5][0-9])(?::00)?")
_SIGNS = str.maketrans("−–’", "--'")
_OTHER = {".": ",", ",": "."}
# What may stand before each decimal mark: plain digits, or thousands that are all marked alike.
_WHOLES = {
    mark: re.compile(rf"[0-9]*|[1-9][0-9]{{0,2}}([{other}' ])[0-9]{{3}}(?:\1[0-9]{{3}})*")
    for mark, other in _OTHER.items()
}
_WITHOUT_MARKS = str.maketrans("", "", ".,' ")


class Ambiguous(BadCell):
    """The cell is one number with a decimal point, and another with a decimal comma."""


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """Returns the marks that these cells prove to be decimal.

    "12,5" proves the comma. "1,250" proves nothing, since it can be read both ways.
    """
    marks = set()
    for text in cells:
        if isinstance(text, str) and (match := _NUMBER.fullmatch(_cleaned(text))):
            fitting = [mark for mark in ".," if _with_mark(match["digits"], mark) is not None]
            if len(fitting) == 1:
                marks.add(fitting[0])
    return marks


def read_number(
    cell: Cell, field: str, currency: str, mark: str | None, factor: Fraction = Fraction(1)
) -> Decimal | int | None:
    """Returns the value in the field's own unit, or None for an empty cell.

    `mark` is the column's decimal mark, if known. `factor` converts from the header's unit, unless
    the cell names its own. Raises Ambiguous if the mark is unknown and both readings are in range.
    """
    text = text_of(cell)
    if _PLAIN.fullmatch(text) and factor == 1 and (mark == "." or not isinstance(cell, str)):
        return _checked(field, Decimal(text))
    text = _cleaned(half_width(text))
    if not text or is_empty_mark(text, of_name=False):
        return None
    if field in WHOLE_NUMBERS and (minutes := _minutes(cell, text)) is not None:
        return _checked(field, minutes)
    match = _NUMBER.fullmatch(text)
    if match is None:
        raise BadCell("is not a number. Write digits, such as 12.5, or leave it empty")
    factor = _unit_factor(match["before"] + " " + match["after"], field, currency) or factor
    readings = {}
    possible_marks = ".," if isinstance(cell, str) else "."
    for possible in possible_marks:
        if (digits := _with_mark(match["digits"], possible)) is not None:
            value = Decimal(match["sign"] + digits + (match["exponent"] or ""))
            readings[possible] = value if factor == 1 else _converted(value, factor)
    if not readings:
        raise BadCell("has its marks in odd places. Write it like 1234.5")
    if mark in readings:
        return _checked(field, readings[mark])
    allowed = {value for value in readings.values() if _in_range(field, value)}
    if len(allowed) > 1:
        raise Ambiguous(f"could be {' or '.join(map(plain, sorted(allowed)))}")
    return _checked(field, min(allowed or readings.values()))


def bare_number(text: str, mark: str) -> Decimal | None:
    """Reads a number without a unit, or returns None. It tries `mark` as the decimal mark first."""
    text = _cleaned(text)
    sign, digits = ("-", text[1:]) if text.startswith("-") else ("", text.removeprefix("+"))
    readings = (_with_mark(digits, each) for each in (mark, _OTHER[mark]))
    return next((Decimal(sign + each) for each in readings if each), None)


def _converted(value: Decimal, factor: Fraction) -> Decimal:
    """Returns the value times the factor, rounded to six decimals."""
    millionths = round(Fraction(value) * factor * 10**6)
    return Decimal(plain(Decimal(millionths).scaleb(-6)))


def _cleaned(text: str) -> str:
    return unguarded(text_of(text)).translate(_SIGNS)


def _with_mark(digits: str, mark: str) -> str | None:
    """Returns "1290.50" for "1.290,50" and a comma, or None if `mark` cannot be decimal there."""
    whole, _, fraction = digits.partition(mark)
    if _WHOLES[mark].fullmatch(whole) and (
        (fraction.isascii() and fraction.isdigit()) or not fraction
    ):
        return whole.translate(_WITHOUT_MARKS) + (f".{fraction}" if fraction else "")
    return None


def _minutes(cell: Cell, text: str) -> Decimal | None:
    """Returns the minutes of a wait written like 1:30, or None if it is written otherwise.

    From 5:00 on it is refused, since minutes and seconds may be meant.
    """
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, timedelta):
        if cell >= timedelta(hours=5):
            raise BadCell("could be hours or minutes. Write the number of minutes")
        return Decimal(round(cell.total_seconds())) / 60
    if match := _DURATION.fullmatch(text):
        if int(match[1]) >= 5 and text.count(":") == 1:
            raise BadCell("could be hours or minutes. Write the number of minutes")
        return Decimal(60 * int(match[1]) + int(match[2]))
    return None


def _unit_factor(unit: str, field: str, currency: str) -> Fraction | None:
    """Returns the factor of a unit written in the cell, or None if there is no unit."""
    if not unit.strip():
        return None
    entry = vocabulary()["fields"][field]
    rest = unit.lower()
    if entry.get("money"):
        for currency_mark in sorted(currency_marks(currency), key=len, reverse=True):
            rest = rest.replace(currency_mark, "")
    if not rest.strip(" ."):
        return None
    for name, factor in entry.get("units", {}).items():
        if squash(rest) == squash(name):
            return Fraction(factor)
    in_money = f", in {currency}" if entry.get("money") else ""
    raise BadCell(f"is not a number in this column's unit. Write just the digits{in_money}")


def _in_range(field: str, value: Decimal) -> bool:
    try:
        checked_number(field, value)
    except Refusal:
        return False
    return True


def _checked(field: str, value: Decimal) -> Decimal | int:
    try:
        return checked_number(field, value)
    except Refusal as fault:
        raise BadCell(str(fault)) from None

"""What a spreadsheet shows beyond the bare values that calamine gives."""

import re
from dataclasses import dataclass, field
from functools import cache

from operator_app.files.reading.cells import RowAndColumn
from operator_app.files.text_cells import unmistakable

UNCALCULATED = "#UNCALCULATED"
_TOKENS = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(?i:e[+-]0+)|((?i:general)|.)'
)
_WORD_OR_SIGN = re.compile(r"[^\W\d_]|[%€£$]")


@dataclass
class Formatting:
    """What one sheet shows beyond its values. Rows and columns count from 0."""

    errors: dict[RowAndColumn, str] = field(default_factory=dict)
    # Number formats, where they add something to the number.
    formats: dict[RowAndColumn, str] = field(default_factory=dict)
    # Times of day that are 24:00. Calamine gives them as 00:00, or as a date.
    day_ends: set[RowAndColumn] = field(default_factory=set)
    # The top cell of each merged range, and its number of rows.
    merged: dict[RowAndColumn, int] = field(default_factory=dict)
    # The cells with struck-out text, each with the part of its text that is not struck out.
    struck: dict[RowAndColumn, str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)


@cache
def additions(code: str) -> tuple[str, int, str] | None:
    """Returns what a number format adds: text before, the length padded with zeros, text after.

    The format 00000 gives ("", 5, ""). A format that adds no unit and no zeros gives None.
    """
    before, digits, after = "", "", ""
    for quoted, escaped, currency, sign in _TOKENS.findall(code):
        if sign == ";":
            break
        if sign.lower() == "general":
            digits += "#"
        elif sign and sign in "0#?.,":
            digits += sign
        elif digits:
            after += quoted + escaped + currency + sign
        else:
            before += quoted + escaped + currency + sign
    padded = len(digits) if re.fullmatch("00+", digits) else 0
    if not digits:
        return None
    before, after = (each if _WORD_OR_SIGN.search(each) else "" for each in (before, after))
    return (before, padded, after) if before or padded or after else None


@cache
def is_clock(code: str) -> bool:
    """Tells whether a number format shows a time of day without a date."""
    signs = {sign.lower() for *_, sign in _TOKENS.findall(code)}
    return "h" in signs and signs.isdisjoint("dy")


def shows_hours(code: str) -> bool:
    return any(sign.lower() == "h" for *_, sign in _TOKENS.findall(code))


def is_day_end(days: float) -> bool:
    """Tells whether a time in days is 24:00, to the second, since sums of times are inexact."""
    return round(days * 86_400) == 86_400


def as_shown(number: float, code: str) -> str | float:
    """Returns the number as text with its format's unit or leading zeros, or as it is without.

    No decimals are lost. The unit matters, since "100 mi" is not 100 km.
    """
    if (added := additions(code)) is None:
        return number
    before, padded, after = added
    digits = f"{number * (100 if '%' in after else 1):.15g}".zfill(padded)
    return before + unmistakable(digits) + after

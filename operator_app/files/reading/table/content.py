"""Tests of what a cell looks like, for use where no header says what it is."""

import re
from collections.abc import Callable, Sequence
from datetime import date

from operator_app.files.reading.cells import BadCell, Cell, text_of
from operator_app.files.reading.times import Stamp, read_stamp
from operator_app.files.reading.words import has_any, squashed, words_of
from operator_app.files.reading.zones import zone_pattern

_NUMBER = re.compile(r"[-+]?[0-9][0-9 .,']*")
_BARE_TIME = re.compile(r"[0-2][0-9][0-5][0-9]|[0-2]?[0-9][.,][0-5][0-9]")
_PLATE = re.compile(r"(?=.*[0-9])(?=.*[^\W\d])(?:[^\Wa-z]|[ -]){2,14}")
_LONGEST_PHRASE = 4
# Dates without a year are tried in a leap year, so that 29 February is one too.
_LEAP_YEAR = date(2024, 7, 1)


def mostly(looks: Callable[[Cell], bool], cells: Sequence[Cell]) -> bool:
    """Tells whether more than half of the cells pass the test `looks`."""
    return 2 * sum(map(looks, cells)) > len(cells)


def _stamp(cell: Cell) -> Stamp:
    try:
        return read_stamp(cell, None, _LEAP_YEAR, dates=True)
    except BadCell:
        return Stamp()


def is_number(cell: Cell) -> bool:
    return bool(_NUMBER.fullmatch(text_of(cell)))


def is_time(cell: Cell) -> bool:
    """Tells whether the cell has a time of day. A bare number does not, as it may be a distance."""
    return not is_number(cell) and _stamp(cell).seconds is not None


def may_be_time(cell: Cell) -> bool:
    """Tells whether the cell is a time, or a number that could be one, such as 0805 or 8.05."""
    return is_time(cell) or bool(_BARE_TIME.fullmatch(text_of(cell)))


def has_date(cell: Cell) -> bool:
    text = text_of(cell)
    if is_number(cell) and text.count(".") < 2:
        return False
    return any(map(str.isdigit, text)) and _stamp(cell).real_day is not None


def is_plate(cell: Cell) -> bool:
    return bool(_PLATE.fullmatch(text_of(cell))) and not is_time(cell) and not has_date(cell)


def is_name(cell: Cell) -> bool:
    return any(map(str.isalpha, text_of(cell))) and not is_time(cell) and not has_date(cell)


def is_zone(cell: Cell) -> bool:
    """Tells whether the cell can only be a time zone. "Z", "+1" or "local" may be anything."""
    match = zone_pattern().match(text_of(cell))
    return match is not None and len(match[0]) > 2 and match[0].lower() != "local"


def has_word(list_name: str) -> Callable[[Cell], bool]:
    """Returns a test of whether a cell has a word from this list of the vocabulary."""
    return lambda cell: has_any(list_name, text_of(cell))


def says_cancelled(cell: Cell) -> bool:
    """Tells whether the cell says that a trip is cancelled.

    "Cancelled, not paid" does. "Not yet cancelled" and "Cancelled: no" do not.
    """
    words, negations = words_of(text_of(cell)[:200]), squashed("negations")
    return "".join(words) in squashed("cancelled_alone") or any(
        "".join(words[start:end]) in squashed("cancelled")
        and negations.isdisjoint(words[max(start - 2, 0) : start])
        and "".join(words[end:]) not in negations
        for start in range(len(words))
        for end in range(start + 1, min(start + _LONGEST_PHRASE, len(words)) + 1)
    )

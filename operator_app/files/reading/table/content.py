"""What a cell looks like, for where no header says what it is."""

import re
from collections.abc import Callable, Sequence
from datetime import date

from operator_app.files.reading.cells import BadCell, Cell, text_of
from operator_app.files.reading.times import Stamp, read_stamp
from operator_app.files.reading.words import squashed, words_of

_NUMBER = re.compile(r"[-+]?[0-9][0-9 .,']*")
_BARE_TIME = re.compile(r"[0-2][0-9][0-5][0-9]|[0-2]?[0-9][.,][0-5][0-9]")
_PLATE = re.compile(r"(?=.*[0-9])(?=.*[^\W\d])(?:[^\Wa-z]|[ -]){2,14}")
_LONGEST_PHRASE = 4
# Any date without a year exists in it.
_LEAP_YEAR = date(2024, 7, 1)


def mostly(looks: Callable[[Cell], bool], cells: Sequence[Cell]) -> bool:
    return 2 * sum(map(looks, cells)) > len(cells)


def _stamp(cell: Cell) -> Stamp:
    try:
        return read_stamp(cell, None, _LEAP_YEAR, dates=True)
    except BadCell:
        return Stamp()


def is_number(cell: Cell) -> bool:
    return bool(_NUMBER.fullmatch(text_of(cell)))


def is_time(cell: Cell) -> bool:
    """Not a bare number, which may as well be a distance."""
    return not is_number(cell) and _stamp(cell).seconds is not None


def may_be_time(cell: Cell) -> bool:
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


def has_word(list_name: str) -> Callable[[Cell], bool]:
    return lambda cell: not squashed(list_name).isdisjoint(words_of(text_of(cell)))


def says_cancelled(cell: Cell) -> bool:
    """As "Cancelled, not paid" does, but not "Not yet cancelled" or "Cancelled: no"."""
    words, negations = words_of(text_of(cell)[:200]), squashed("negations")
    return any(
        "".join(words[start:end]) in squashed("cancelled")
        and negations.isdisjoint(words[max(start - 2, 0) : start])
        and "".join(words[end:]) not in negations
        for start in range(len(words))
        for end in range(start + 1, min(start + _LONGEST_PHRASE, len(words)) + 1)
    )

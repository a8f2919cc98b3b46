"""What a header's words mean, and from that, which row is the header and what each column holds."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from itertools import islice

from core.names import name_key
from core.wording import first_few
from operator_app.files.reading.cells import HEADER_ROWS, MAX_COLUMNS, Cell, Grid, text_of
from operator_app.files.reading.options import (
    NUMBER_FIELDS,
    REQUIRED_FIELDS,
    SELECTING_FIELDS,
    Question,
)
from operator_app.files.reading.words import currency_marks, squash, squashed, vocabulary, words_of
from operator_app.files.reading.zones import zone_pattern

_VAGUENESS = {"vague": 1, "vaguer": 2}
# Where a keyboard lacks them, ä, ö and ü are typed as two letters.
_TWO_LETTERS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa"})
_BRACKETED = re.compile(r"[(\[].*")


@dataclass(frozen=True)
class Meaning:
    """The field that a header names. Its vagueness is 0 for a clear name, and up to 2."""

    field: str
    vagueness: int
    language: str
    # What follows the name in the header.
    unit: tuple[str, ...] = ()


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    # Turns the column's numbers into the field's own unit.
    factor: Fraction = Fraction(1)


@cache
def _known_names() -> dict[str, Meaning]:
    """Returns the meaning of every header in the vocabulary, by its squashed spelling."""
    names: dict[str, Meaning] = {}
    for field, entry in vocabulary()["fields"].items():
        for language, spellings in entry.items():
            if isinstance(spellings, list):
                meaning = Meaning(field, _VAGUENESS.get(language, 0), language)
                for spelling in spellings:
                    names.setdefault(squash(spelling), meaning)
                    names.setdefault(squash(spelling.translate(_TWO_LETTERS)), meaning)
    return names


def _factor(field: str, unit: Sequence[str], currencies: Sequence[str]) -> Fraction | None:
    """Returns the factor from this unit to the field's own, such as from miles to km.

    No unit gives 1. Words that are not a unit of the field give None.
    """
    entry = vocabulary()["fields"].get(field, {})
    ignored = squashed("per_words") | squashed("linking_words")
    if entry.get("money"):
        ignored |= {squash(mark) for currency in currencies for mark in currency_marks(currency)}
    spelt = "".join(word for word in unit if word not in ignored)
    factors = {"": "1"} | {squash(name): each for name, each in entry.get("units", {}).items()}
    return Fraction(factors[spelt]) if spelt in factors else None


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning | None:
    """Returns what a header means, or None if it is unknown or is a delivery's date or time.

    It must begin with a known name. Only a unit or text in brackets may follow that.
    """
    header = header[:120]
    if squash(header) not in _known_names():
        header = zone_pattern().sub("", header)
    words = words_of(header)
    before_bracket = len(words_of(_BRACKETED.sub("", header)))
    for length in range(min(len(words), 8), 0, -1):
        known = _known_names().get("".join(words[:length]))
        unit = words[length:]
        if known and known.field in ("ready", "date") and squashed("delivery_words") & {*unit}:
            return None
        if known and (
            length == before_bracket
            or _factor(known.field, unit, list(vocabulary()["currencies"])) is not None
        ):
            return Meaning(known.field, known.vagueness, known.language, unit)
    naming = set(words[:before_bracket]) - squashed("site_qualifiers") - squashed("header_parts")
    if naming and naming <= squashed("site_words"):
        return Meaning("origin", _VAGUENESS["vaguer"], "en")
    return None


def is_check_in(header: str) -> bool:
    """Tells whether the header names the time when a truck really came."""
    name = zone_pattern().sub("", _BRACKETED.sub("", header[:120]))
    return squash(name) in squashed("check_in_headers")


def is_unit(text: str) -> bool:
    """Tells whether the text is a unit, such as "miles", "SEK/min", "hh:mm" or text in brackets."""
    words, currencies = words_of(text[:120]), list(vocabulary()["currencies"])
    return bool(words) and (
        bool(_BRACKETED.match(text) or zone_pattern().fullmatch(text))
        or squashed("time_patterns").issuperset(words)
        or any(_factor(f, words, currencies) is not None for f in ("ready", *NUMBER_FIELDS))
    )


def _meanings(row: Sequence[Cell]) -> list[Meaning]:
    texts = (cell for cell in row[:MAX_COLUMNS] if isinstance(cell, str) and cell)
    return [meaning for text in texts if (meaning := meaning_of(text))]


def fields_named(row: Sequence[Cell], chosen: Mapping[str, str]) -> set[str]:
    """Returns the fields that a row would name as a header, other than the selecting ones.

    `chosen` holds the headers that the user picked, by field.
    """
    texts = {name_key(text_of(cell)) for cell in row[:MAX_COLUMNS]} if chosen else set()
    asked_for = {field for field, header in chosen.items() if header and name_key(header) in texts}
    # A report's title often has a "From" and a "Status" too.
    return (asked_for | {meaning.field for meaning in _meanings(row)}) - {*SELECTING_FIELDS}


def find_header(grid: Grid, chosen: Mapping[str, str]) -> tuple[int, int]:
    """Returns the index of the first row that names the most fields, and how many it names.

    If no row names two fields, it returns the index of the first of the widest rows, and 0.
    """
    filled = (index for index, row in enumerate(grid) if any(cell != "" for cell in row))
    rows = {index: grid[index][:MAX_COLUMNS] for index in islice(filled, HEADER_ROWS)}
    named = {index: len(fields_named(row, chosen)) for index, row in rows.items()}
    best = max(named, key=named.__getitem__, default=0)
    if named.get(best, 0) > 1:
        return best, named[best]
    widths = {index: sum(1 for cell in row if text_of(cell)) for index, row in rows.items()}
    return max(widths, key=widths.__getitem__, default=0), 0


def main_language(row: Sequence[Cell]) -> str:
    languages = Counter(each.language for each in _meanings(row) if not each.vagueness)
    return max(languages, key=languages.__getitem__, default="en")


def labels(header_row: Sequence[Cell]) -> list[str]:
    """Returns the headers made distinct, so that each can be asked for by name.

    A second "Time" becomes "Time (2)", and an empty third header becomes "column 3".
    """
    seen: Counter[str] = Counter()
    distinct = []
    for number, cell in enumerate(header_row, 1):
        text = text_of(cell) or f"column {number}"
        seen[name_key(text)] += 1
        distinct.append(text if seen[name_key(text)] == 1 else f"{text} ({seen[name_key(text)]})")
    return distinct


def map_columns(
    header_row: Sequence[Cell], has_values: Sequence[bool], chosen: Mapping[str, str], currency: str
) -> tuple[dict[str, Column], list[Question]]:
    """Returns each field's column, and a question for each field that is missing or in doubt.

    The user's `chosen` headers come first. `has_values` tells for each column whether it is filled.
    """
    headers = labels(header_row)
    columns, questions = chosen_columns(headers, chosen, currency)
    taken = {column.index for column in columns.values()}
    candidates: dict[str, dict[int, Meaning]] = defaultdict(dict)
    for index, cell in enumerate(header_row):
        meaning = meaning_of(text_of(cell))
        if meaning and meaning.field not in chosen and index not in taken:
            candidates[meaning.field][index] = meaning
    for field, meanings in candidates.items():
        # Filled columns rank first, then clear headers.
        best, *others = sorted(meanings, key=lambda i: (not has_values[i], meanings[i].vagueness))
        header, own = headers[best], meanings[best]
        factor = _factor(field, own.unit, [currency]) if field in NUMBER_FIELDS else Fraction(1)
        rivals = [
            headers[i]
            for i in others
            if has_values[i]
            and (meanings[i].vagueness == own.vagueness or _may_displace(headers[i], header))
        ]
        if rivals and field not in SELECTING_FIELDS:
            cause = f"The columns {quoted([header, *rivals])} could each be {field}."
            questions.append(ask_between(cause, field, [header, *rivals]))
        elif factor is None:
            is_money = vocabulary()["fields"][field].get("money")
            money = f" (amounts are in {currency})" if is_money else ""
            cause = (
                f'The column "{header}" looks like {field}, but in another unit{money}. '
                "Convert it, or choose it to take its numbers as they stand."
            )
            questions.append(ask_between(cause, field, [header]))
        else:
            columns[field] = Column(best, header, factor)
    if "date" in columns and "ready" not in (*columns, *candidates, *chosen):
        columns["ready"] = columns.pop("date")
    asked = {question.option for question in questions}
    for field in REQUIRED_FIELDS:
        if field not in columns and field not in asked:
            cause = f"No column holds {field}. The headers are {quoted(headers)}."
            questions.append(ask_between(cause, field, ["HEADER"]))
    return columns, questions


def _may_displace(vaguer: str, header: str) -> bool:
    """Tells whether a vaguer header, such as "Start", may be meant instead of an "Arrival".

    An arrival is the ready time at a terminal, but beside a start it may be the trip's end.
    """
    arrivals = squashed("arrival_words")
    if squash(vaguer) in squashed("record_headers"):
        return False
    return not arrivals.isdisjoint(words_of(header)) and arrivals.isdisjoint(words_of(vaguer))


def chosen_columns(
    headers: Sequence[str], chosen: Mapping[str, str], currency: str
) -> tuple[dict[str, Column], list[Question]]:
    """Returns the columns that the user chose, and a question for each header that is missing."""
    index_of = {name_key(header): index for index, header in enumerate(headers)}
    columns, questions = {}, []
    for field, wanted in chosen.items():
        if (index := index_of.get(name_key(wanted))) is not None:
            header = headers[index]
            columns[field] = Column(index, header, factor_in(header, field, currency))
        elif wanted:
            cause = f'No column is headed "{wanted}". The headers are {quoted(headers)}.'
            questions.append(ask_between(cause, field, ["HEADER"]))
    return columns, questions


def factor_in(header: str, field: str, currency: str) -> Fraction:
    """Returns the factor of the longest ending of the header that is a unit, or else 1."""
    words = words_of(header)
    factors = (_factor(field, words[start:], [currency]) for start in range(len(words)))
    return next(filter(None, factors), Fraction(1))


def ask_between(cause: str, field: str, headers: Sequence[str]) -> Question:
    """Returns the question of which of these headers holds the field."""
    return Question(cause, field, " or ".join(f'--column "{field}={each}"' for each in headers))


def quoted(texts: Iterable[object]) -> str:
    """Returns the first 30 texts in quotation marks, and how many more there are."""
    return first_few([f'"{str(text)[:60]}"' for text in texts], 30)

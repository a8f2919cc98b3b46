"""Which row is the header, and which column holds which field."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from itertools import islice

from core.names import name_key
from operator_app.files.reading.cells import HEADER_ROWS, MAX_COLUMNS, Cell, Grid, text_of
from operator_app.files.reading.options import (
    FIELDS,
    NUMBER_FIELDS,
    REQUIRED_FIELDS,
    SELECTING_FIELDS,
    Question,
)
from operator_app.files.reading.words import (
    currency_marks,
    squash,
    squashed,
    vocabulary,
    words_of,
)

_VAGUENESS = {"vague": 1, "vaguer": 2}
_PER = frozenset({"per", "pro", "par", "za", "na", "aux", "pa"})
_BRACKETED = re.compile(r"[(\[].*")


@dataclass(frozen=True)
class Meaning:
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

    @property
    def in_utc(self) -> bool:
        return words_of(self.header)[-1:] in (("utc",), ("gmt",))


@cache
def _known_names() -> dict[str, Meaning]:
    names: dict[str, Meaning] = {}
    for field, entry in vocabulary()["fields"].items():
        for language, spellings in entry.items():
            if isinstance(spellings, list):
                meaning = Meaning(field, _VAGUENESS.get(language, 0), language)
                for spelling in spellings:
                    # Where a keyboard lacks them, ä, ö and ü are typed as two letters.
                    typed = spelling.translate({228: "ae", 246: "oe", 252: "ue", 229: "aa"})
                    names.setdefault(squash(spelling), meaning)
                    names.setdefault(squash(typed), meaning)
    return names | {
        squash(field): names.get(squash(field), Meaning(field, 0, "en")) for field in FIELDS
    }


def _factor(field: str, unit: Sequence[str], currencies: Sequence[str]) -> Fraction | None:
    """None if these words are no unit of the field."""
    entry = vocabulary()["fields"][field]
    idle = _PER | squashed("linking_words")
    if entry.get("money"):
        idle |= {squash(mark) for currency in currencies for mark in currency_marks(currency)}
    if field not in NUMBER_FIELDS:
        idle |= {"utc", "gmt", "local", "cet", "cest"}
    spelt = "".join(word for word in unit if word not in idle)
    factors = {"": "1"} | {squash(name): each for name, each in entry.get("units", {}).items()}
    return Fraction(factors[spelt]) if spelt in factors else None


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning | None:
    words = words_of(header[:120])
    before_bracket = len(words_of(_BRACKETED.sub("", header[:120])))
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
    return None


def is_unit(text: str) -> bool:
    """Such as "miles", "SEK/min", "hh:mm" or anything in brackets."""
    words, currencies = words_of(text[:120]), list(vocabulary()["currencies"])
    return bool(words) and (
        bool(_BRACKETED.match(text))
        or squashed("time_patterns").issuperset(words)
        or any(_factor(f, words, currencies) is not None for f in ("ready", *NUMBER_FIELDS))
    )


def _meanings(row: Sequence[Cell]) -> list[Meaning]:
    texts = (cell for cell in row[:MAX_COLUMNS] if isinstance(cell, str) and cell)
    return [meaning for text in texts if (meaning := meaning_of(text))]


def fields_named(row: Sequence[Cell], chosen: Mapping[str, str]) -> set[str]:
    texts = {name_key(text_of(cell)) for cell in row[:MAX_COLUMNS]} if chosen else set()
    asked_for = {field for field, header in chosen.items() if header and name_key(header) in texts}
    # A report's title often has a "From" and a "Status" too.
    return (asked_for | {meaning.field for meaning in _meanings(row)}) - {*SELECTING_FIELDS}


def find_header(grid: Grid, chosen: Mapping[str, str]) -> tuple[int, int]:
    """The index of the row that names the most fields, and how many it names."""
    filled = (index for index, row in enumerate(grid) if any(cell != "" for cell in row))
    scores = []
    for index in islice(filled, HEADER_ROWS):
        texts = [text for cell in grid[index][:MAX_COLUMNS] if (text := text_of(cell))]
        fields = fields_named(grid[index], chosen)
        # Where next to nothing is recognised, the first row of the table's full width will do.
        scores.append((len(fields) if len(fields) > 1 else 0, len(texts), -index))
    if not scores:
        return 0, 0
    named, _, index = max(scores, key=lambda s: (s[0], 0 if s[0] else s[1], s[2]))
    return -index, named


def main_language(row: Sequence[Cell]) -> str:
    languages = Counter(each.language for each in _meanings(row) if not each.vagueness)
    return max(languages, key=languages.__getitem__, default="en")


def labels(header_row: Sequence[Cell]) -> list[str]:
    """The headers, made distinct so that each can be asked for by name."""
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
    headers = labels(header_row)
    columns, questions = _chosen_columns(headers, chosen, currency)
    taken = {column.index for column in columns.values()}
    candidates = defaultdict(list)
    for index, cell in enumerate(header_row):
        meaning = meaning_of(text_of(cell))
        if meaning and meaning.field not in chosen and index not in taken:
            candidates[meaning.field].append(
                ((not has_values[index], meaning.vagueness), index, meaning)
            )
    for field, claims in candidates.items():
        (rank, index, meaning), *others = sorted(claims, key=lambda claim: claim[:2])
        header = headers[index]
        factor = _factor(field, meaning.unit, [currency]) if field in NUMBER_FIELDS else Fraction(1)
        rivals = [
            headers[each]
            for other, each, _ in others
            if not other[0] and (other == rank or _may_displace(headers[each], header))
        ]
        if rivals and field not in SELECTING_FIELDS:
            cause = f"The columns {_quoted([header, *rivals])} could each be {field}."
            questions.append(ask_between(cause, field, [header, *rivals]))
        elif factor is None:
            money = (
                f" (amounts are in {currency})"
                if vocabulary()["fields"][field].get("money")
                else ""
            )
            cause = (
                f'The column "{header}" looks like {field}, but in another unit{money}. '
                "Convert it, or choose it to take its numbers as they stand."
            )
            questions.append(ask_between(cause, field, [header]))
        else:
            columns[field] = Column(index, header, factor)
    if "date" in columns and "ready" not in (*columns, *candidates, *chosen):
        columns["ready"] = columns.pop("date")
    asked = {question.option for question in questions}
    for field in REQUIRED_FIELDS:
        if field not in columns and field not in asked:
            cause = f"No column holds {field}. The headers are {_quoted(headers)}."
            questions.append(ask_between(cause, field, ["HEADER"]))
    return columns, questions


def _may_displace(vaguer: str, header: str) -> bool:
    """An arrival is the ready time at a terminal, but beside a start it may be the trip's end."""
    arrivals = squashed("arrival_words")
    return (
        not arrivals.isdisjoint(words_of(header))
        and arrivals.isdisjoint(words_of(vaguer))
        and squash(vaguer) not in squashed("record_headers")
    )


def _chosen_columns(
    headers: Sequence[str], chosen: Mapping[str, str], currency: str
) -> tuple[dict[str, Column], list[Question]]:
    index_of = {name_key(header): index for index, header in enumerate(headers)}
    columns, questions = {}, []
    for field, wanted in chosen.items():
        if (index := index_of.get(name_key(wanted))) is not None:
            words = words_of(headers[index])
            factors = (_factor(field, words[start:], [currency]) for start in range(len(words) + 1))
            columns[field] = Column(index, headers[index], next(filter(None, factors)))
        elif wanted:
            cause = f'No column is headed "{wanted}". The headers are {_quoted(headers)}.'
            questions.append(ask_between(cause, field, ["HEADER"]))
    return columns, questions


def ask_between(cause: str, field: str, headers: Sequence[str]) -> Question:
    return Question(cause, field, " or ".join(f'--column "{field}={each}"' for each in headers))


def _quoted(headers: Sequence[str]) -> str:
    return ", ".join(f'"{header[:60]}"' for header in headers[:30]) + (", …" * (len(headers) > 30))

"""The reader's vocabulary, from `resources/roster_words.toml`."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from typing import Any

import resources

# Letters that Unicode does not decompose, and signs that carry meaning in a unit.
_RESPELT = str.maketrans(
    {"ł": "l", "ø": "o", "æ": "ae", "%": " percent ", "€": " eur ", "£": " gbp ", "$": " usd "}
)


@cache
def vocabulary() -> dict[str, Any]:
    return tomllib.loads(resources.read("roster_words.toml").decode())


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """Returns the words in lower case, without accents or punctuation. `camelCase` is two."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold().translate(_RESPELT)
    letters = unicodedata.normalize("NFKD", spaced)
    return tuple(
        re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    )


def squash(text: str) -> str:
    """Returns the text's words run together, for comparing: "Reg. Nr" gives "regnr"."""
    return "".join(words_of(text))


@cache
def squashed(list_name: str) -> frozenset[str]:
    """Returns a list of the vocabulary with each entry squashed."""
    return frozenset(map(squash, vocabulary()[list_name]))


def has_any(list_name: str, text: str) -> bool:
    """Tells whether the text has a word from this list of the vocabulary."""
    return not squashed(list_name).isdisjoint(words_of(text))


def currency_marks(currency: str) -> list[str]:
    """Returns the ways to write this currency, in lower case."""
    return [currency.lower(), *vocabulary()["currencies"].get(currency, [])]


def is_empty_mark(text: str, *, of_name: bool) -> bool:
    """Tells whether the text stands for an empty cell. "None" and "Nan" can be names."""
    words, text = vocabulary(), text.lower()
    return text in words["empty_names"] or (not of_name and text in words["empty_numbers"])

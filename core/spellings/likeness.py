"""When a new name is probably another spelling of a known one. Nothing is joined unasked."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from anyascii import anyascii

from core.names import as_it_looks

# Legal forms that may end a company's name, written without their full stops.
_LEGAL_FORMS = (
    "ab|publ|hb|kb|as|a s|asa|aps|oy|oyj|gmbh|mbh|ag|kg|ohg|ug|ek|co|bv|nv|vof|bvba|sa|sas|sarl"
    "|srl|spa|sl|sp z oo|spzoo|sp zoo|sp j|sp k|sro|kft|doo|ou|uab|sia|ooo|ltd|limited|plc|llc|inc"
    "|aktiebolag|αε|επε|ικε|οε|оод|еоод"
)
_LEGAL_ENDING = re.compile(f"(?<=.)(?: (?:{_LEGAL_FORMS}))+$")
_LEGAL_START = re.compile("^(?:ab|oy|uab|sia|ooo|ооо|тов|aktiebolaget) ")
_AND = frozenset({"and", "und", "och", "og", "en", "et"})
_TWO_LETTERS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})
_UNACCENTED = str.maketrans("άέήίόύώϊϋё", "αεηιουωιυе")
# Shorter words that differ by a letter are often two real names.
TYPO_LETTERS = 6


class KnownNames:
    """An index of names, in which to look for one that a new name resembles."""

    def __init__(self, names: Iterable[str], *, companies: bool) -> None:
        self._companies = companies
        self._by_key: dict[str, str] = {}
        # For typos: "Boreal Trans" is stored as {("", "trans"): {"boreal": "Boreal Trans"}}.
        self._by_rest: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        for words in self._readings(name):
            self._by_key.setdefault("".join(words), name)
            for rest, word in _long_words(words):
                self._by_rest[rest].setdefault(word, name)

    def like(self, name: str) -> str | None:
        """Returns a known name that this one resembles, or None.

        They may differ in accents, stops, letter width, look-alike letters or legal form, or by
        one typo in a long word.
        """
        readings = self._readings(name)
        for words in readings:
            if match := self._by_key.get("".join(words)):
                return match
        for rest, word in _long_words(readings[0]):
            if (others := self._by_rest.get(rest)) and (near := _one_slip_away(word, others)):
                return others[near]
        return None

    def _readings(self, name: str) -> list[list[str]]:
        """Returns the name's plain words, without legal form, in each way that it can be read.

        Those are with ö as o, with ö as oe, and with Latin letters for those that look the same.
        """
        name = unicodedata.normalize("NFKC", name).casefold()
        # Greek capitals drop their accents, and Russian often writes ё without its dots.
        name = name.translate(_UNACCENTED)
        readings = []
        look = as_it_looks(name).casefold()
        for spelling in dict.fromkeys([name, name.translate(_TWO_LETTERS), look]):
            # Other scripts stay as they are, since different names there can sound alike.
            plain = "".join(anyascii(c) if c < "\u0370" else c for c in spelling).replace(".", "")
            text = " ".join(word for word in re.findall(r"[^\W_]+", plain) if word not in _AND)
            if self._companies:
                text = _LEGAL_START.sub("", _LEGAL_ENDING.sub("", text))
            readings.append(text.split() or [name])
        return readings


def _long_words(words: list[str]) -> list[tuple[tuple[str, ...], str]]:
    """Returns a pair for each long word: the words with that one blanked out, and the word."""
    return [
        ((*words[:index], "", *words[index + 1 :]), word)
        for index, word in enumerate(words)
        if len(word) >= TYPO_LETTERS and word.isalpha()
    ]


def _one_slip_away(word: str, others: Iterable[str]) -> str | None:
    """Returns one of `others` that differs by a letter changed, added, lost or swapped, or None."""
    from rapidfuzz import distance, process  # It is slow to import, and seldom needed.

    found = process.extractOne(word, list(others), scorer=distance.OSA.distance, score_cutoff=1)
    return found[0] if found else None

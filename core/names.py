"""When two spellings are one name, and the ticket that settles draws between trucks."""

import hashlib
import re
import unicodedata
from datetime import date
from functools import lru_cache

# Control and direction marks could redraw a terminal or disguise a name.
_INVISIBLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]"
)
_SPACES_AND_HYPHENS = re.compile("[\\s\\-\u2010-\u2015]")
# The Cyrillic and the Greek capitals that are drawn as Latin ones.
_AS_LATIN = str.maketrans("АВЕКМНОРСТУХІЈЅΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEKMHOPCTYXIJSABEZHIKMNOPTYX")
_date_text = lru_cache(maxsize=64)(date.isoformat)


def tidy(text: str) -> str:
    """Returns the text on one line, with single spaces and composed accents."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub(" ", text)).split())


@lru_cache(maxsize=1 << 14)
def truck_key(truck: str) -> str:
    """Returns what identifies a truck: "abc-123" and "ABC 123" both give "ABC123"."""
    return _SPACES_AND_HYPHENS.sub("", truck).upper()


@lru_cache(maxsize=1 << 14)
def name_key(name: str) -> str:
    """Returns what identifies a company or a place: "Alfa Frakt" gives "alfafrakt"."""
    return "".join(name.split()).casefold()


def as_it_looks(name: str) -> str:
    """Returns the name in capitals, with Latin letters for the ones that look the same."""
    return name.upper().translate(_AS_LATIN)


@lru_cache(maxsize=1 << 14)
def plate_look(truck: str) -> str:
    """Returns what plates share that look the same. It finds a truck, but never identifies one."""
    return as_it_looks(truck_key(truck))


def ticket_text(seed: int, ready_date: date, truck: str) -> str:
    return f"{seed}|{_date_text(ready_date)}|{truck_key(truck)}"


def draw_ticket(seed: int, ready_date: date, truck: str) -> str:
    """Returns the truck's ticket for that day, a hash. The lowest ticket wins a draw."""
    return hashlib.sha256(ticket_text(seed, ready_date, truck).encode()).hexdigest()

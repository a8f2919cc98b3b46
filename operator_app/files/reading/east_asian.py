"""Recognising Chinese, Japanese and Korean code pages.

A few names are often valid in several of them, so the user is shown each reading and chooses.
"""

import codecs
import re

from operator_app.files.reading.options import Question

# Each code page's language, and the byte ranges of its everyday characters.
_PAGES = {
    "cp932": ("Japanese", rb"[\x81-\x83\x88-\x98].|[\xa6-\xdf]"),
    "cp949": ("Korean", rb"[\xa1\xa3\xb0-\xc8][\xa1-\xfe]"),
    "gb18030": ("simplified Chinese", rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]"),
    "cp950": ("traditional Chinese", rb"[\xa1\xa4-\xc6]."),
}
EAST_ASIAN_PAGES = tuple(_PAGES)
# Misread European text has lone characters among Latin letters. So has only a number plate.
_OWN_WORDS = re.compile(r"[^\0-\x7f]{2,}|(?<!\w)[^\0-\x7f](?=[A-Z]\W?[0-9])")


def ask_if_east_asian(sample: bytes) -> None:
    readings = {}
    for page in _PAGES:
        try:
            # The sample may end in the middle of a character.
            text = codecs.getincrementaldecoder(page)().decode(sample)
        except UnicodeDecodeError:
            continue
        if words := _OWN_WORDS.findall(text):
            readings[page] = _everyday_share(text, words, page), " ".join(dict.fromkeys(words))
    ranked = sorted(readings, key=lambda page: -readings[page][0])
    if not ranked or readings[ranked[0]][0] < 0.5:
        return
    shown = "; ".join(f'{page} ({_PAGES[page][0]}) "{readings[page][1][:16]}"' for page in ranked)
    best, *others = (readings[page][0] for page in ranked)
    name = "NAME" if others and best - others[0] < 0.1 else ranked[0]
    raise Question(
        f"It is not UTF-8, and seems to be Chinese, Japanese or Korean. It can be read as {shown}.",
        "encoding",
        f"--encoding {name}, choosing the one that reads rightly",
        ranked,
    )


def _everyday_share(text: str, words: list[str], page: str) -> float:
    everyday = re.compile(_PAGES[page][1], re.DOTALL)
    spelt = (letter.encode(page, "replace") for word in words for letter in word)
    # Most half-width kana share their byte with a European capital, so those count for less.
    weight = sum(
        0.4 if len(each) == 1 and each >= b"\xc0" else 1
        for each in spelt
        if everyday.fullmatch(each)
    )
    return weight / sum(not letter.isascii() for letter in text)

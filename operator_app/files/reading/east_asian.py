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
# Two or more characters in a row, or the one that begins a Chinese number plate. Other lone
# characters among Latin letters are a sign of misread European text.
_OWN_WORDS = re.compile(r"[^\0-\x7f]{2,}|(?<!\w)[^\0-\x7f](?=[A-Z]\W?[0-9])")


def ask_if_east_asian(sample: bytes) -> None:
    """Raises a Question that shows each reading, if the sample seems to be East Asian text."""
    shares: dict[str, float] = {}
    examples: dict[str, str] = {}
    for page in _PAGES:
        try:
            # The sample may end in the middle of a character.
            text = codecs.getincrementaldecoder(page)().decode(sample)
        except UnicodeDecodeError:
            continue
        if words := _OWN_WORDS.findall(text):
            shares[page] = _everyday_share(text, words, page)
            examples[page] = " ".join(dict.fromkeys(words))[:16]
    ranked = sorted(shares, key=lambda page: -shares[page])
    if not ranked or shares[ranked[0]] < 0.5:
        return
    shown = "; ".join(f'{page} ({_PAGES[page][0]}) "{examples[page]}"' for page in ranked)
    is_close = len(ranked) > 1 and shares[ranked[0]] - shares[ranked[1]] < 0.1
    name = "NAME" if is_close else ranked[0]
    raise Question(
        f"It is not UTF-8, and seems to be Chinese, Japanese or Korean. It can be read as {shown}.",
        "encoding",
        f"--encoding {name}, choosing the one that reads rightly",
        ranked,
    )


def _everyday_share(text: str, words: list[str], page: str) -> float:
    """Returns the share, from 0 to 1, of the non-ASCII characters that are in everyday use."""
    everyday = re.compile(_PAGES[page][1], re.DOTALL)
    spelt = (letter.encode(page, "replace") for word in words for letter in word)
    # Most half-width kana share their byte with a European capital, so those count for less.
    weight = sum(
        0.4 if len(each) == 1 and each >= b"\xc0" else 1
        for each in spelt
        if everyday.fullmatch(each)
    )
    return weight / sum(not letter.isascii() for letter in text)

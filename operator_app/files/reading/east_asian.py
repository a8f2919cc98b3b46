"""Recognising Chinese, Japanese and Korean code pages.

A few names are often valid in several of them, so the user is shown each reading and chooses.
"""

import codecs
import re

from operator_app.files.reading.options import Question

# Two or more characters in a row, or the one that begins a Chinese number plate. Other lone
# characters among Latin letters are a sign of misread European text.
_OWN_WORDS = re.compile(r"[^\0-\x7f]{2,}|(?<!\w)[^\0-\x7f](?=[A-Z]\W?[0-9])")


def ask_if_east_asian(sample: bytes, pages: dict[str, list[str]]) -> None:
    """Raises a Question that shows each reading, if the sample seems to be in one of `pages`."""
    shares: dict[str, float] = {}
    readings: dict[str, str] = {}
    for page, (language, everyday) in pages.items():
        try:
            # The sample may end in the middle of a character.
            text = codecs.getincrementaldecoder(page)().decode(sample)
        except UnicodeDecodeError:
            continue
        if words := _OWN_WORDS.findall(text):
            shares[page] = _everyday_share(text, words, page, everyday)
            example = " ".join(dict.fromkeys(words))[:16]
            readings[page] = f'{page} ({language}) "{example}"'
    ranked = sorted(shares, key=lambda page: -shares[page])
    if not ranked or shares[ranked[0]] < 0.5:
        return
    shown = "; ".join(readings[page] for page in ranked)
    is_close = len(ranked) > 1 and shares[ranked[0]] - shares[ranked[1]] < 0.1
    name = "NAME" if is_close else ranked[0]
    raise Question(
        f"It is not UTF-8, and seems to be Chinese, Japanese or Korean. It can be read as {shown}.",
        "encoding",
        f"--encoding {name}, choosing the one that reads rightly",
        ranked,
    )


def _everyday_share(text: str, words: list[str], page: str, pattern: str) -> float:
    """Returns the share, from 0 to 1, of the non-ASCII characters that are in everyday use."""
    everyday = re.compile(pattern.encode(), re.DOTALL)
    spelt = (letter.encode(page, "replace") for word in words for letter in word)
    # Most half-width kana share their byte with a European capital, so those count for less.
    weight = sum(
        0.4 if len(each) == 1 and each >= b"\xc0" else 1
        for each in spelt
        if everyday.fullmatch(each)
    )
    return weight / sum(not letter.isascii() for letter in text)

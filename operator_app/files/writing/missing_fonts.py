"""Finding the names that print as boxes, because no font on this computer has their letters.

Pages are drawn far below the command or view that asked for them, and one request may draw many
files. So the commands and the window each listen here once, and warn when the work is done.
"""

import unicodedata
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from itertools import groupby

from core.wording import first_lines

# Each name, with the first of its characters that no font has.
Unprintable = dict[str, str]
Listener = Callable[[Unprintable], object]
MOST_NAMED = 8
_PUNCTUATION = ".,:;()…"
_listeners: list[Listener] = []


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Has `listener` told of the unprintable names that are drawn while the block runs.

    If blocks are nested, only the innermost listener is called. It is called on the thread that
    draws.
    """
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.pop()


def report_unprintable(texts: Collection[str], has_font: Callable[[str], bool]) -> None:
    """Tells the listener of the words in these texts that have a character with no font."""
    characters = set("".join(text for text in texts if not text.isascii()))
    missing = {letter for letter in characters if not letter.isspace() and not has_font(letter)}
    if not missing or not _listeners:
        return
    names = {name for text in texts for name in _runs_of_words_with(missing, text)}
    tell_listener({name: next(each for each in name if each in missing) for name in names})


def tell_listener(unprintable: Unprintable) -> None:
    """Passes on names that were found here, or in a process that drew pages for this one."""
    if unprintable and _listeners:
        _listeners[-1](unprintable)


def _runs_of_words_with(missing: set[str], text: str) -> Iterator[str]:
    """Yields each run of neighbouring words that all have one of the `missing` characters."""
    for is_printable, words in groupby(text.split(), missing.isdisjoint):
        if not is_printable:
            yield " ".join(words).strip(_PUNCTUATION)


def warning_text(unprintable: Unprintable) -> str:
    """Returns the warning that lists the names.

    The screen lacks the font too, so each line gives a character's Unicode name, which says what
    script it belongs to.
    """
    ordered = sorted(unprintable)
    # A name that was shortened to fit sorts just before the whole one.
    followed = zip(ordered, [*ordered[1:], ""], strict=True)
    names = [name for name, following in followed if not following.startswith(name)]
    described = [f"  {_described(unprintable[name])} in {name}" for name in names]
    lines = first_lines(described, MOST_NAMED, "  and {} more")
    return "\n".join(
        [
            "No font on this computer has all the letters of these names, so they print as boxes:",
            "",
            *lines,
            "",
            "Install a font that has them, such as one of the Noto fonts. Then start Platoon Desk "
            "again, and print or save once more.",
        ]
    )


def _described(character: str) -> str:
    return f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()

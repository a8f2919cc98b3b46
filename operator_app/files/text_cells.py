"""Keeping a cell's text from being taken for a formula, or for another number."""

import re

# A spreadsheet that splits at semicolons or tabs also starts a cell after each of those in a text,
# and after a line break: it overlooks quotation marks that follow a comma.
_CELL_START = r"(?:^|(?<=[;\t\r\n]))"
_FORMULA_AHEAD = r"""(?=['"\s]*[=+\-@])"""
_FORMULA = re.compile(_CELL_START + _FORMULA_AHEAD)
# The reader also meets the other common guard, as in ="00417".
_GUARDED = re.compile(rf"""{_CELL_START}'{_FORMULA_AHEAD}|^="(.*)"$""")


def guarded(text: str) -> str:
    """Returns the text with an apostrophe before anything that a spreadsheet would run."""
    return _FORMULA.sub("'", text)


def unguarded(text: str) -> str:
    """Returns the text without the apostrophes that `guarded` adds, or the wrapping of ="00417"."""
    if "'" not in text and not text.startswith("="):
        return text
    return _GUARDED.sub(lambda match: match[1] or "", text)


def unmistakable(digits: str) -> str:
    """Adds a zero after exactly three decimals, as much of Europe reads 7.125 as thousands."""
    return re.sub(r"\.[0-9]{3}$", r"\g<0>0", digits)

"""Keeping a cell's text from being taken for a formula, or for another number."""

import re

_FORMULA = re.compile(r"'*[=+\-@]")
# The reader also meets the other common guard, as in ="00417".
_GUARDED = re.compile(r"""^'(?='*[=+\-@])|^="(.*)"$""")


def guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return _GUARDED.sub(lambda match: match[1] or "", text) if text[:1] in "'=" else text


def unmistakable(digits: str) -> str:
    """7.125 would read as seven thousand in much of Europe, and 7.1250 cannot."""
    return re.sub(r"\.[0-9]{3}$", r"\g<0>0", digits)

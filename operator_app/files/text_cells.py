"""Keeping users' text from running as a formula when a spreadsheet opens it."""

import re

_FORMULA = re.compile(r"'*[=+\-@]")
# The reader also meets the other common guard, as in ="00417".
_GUARDED = re.compile(r"""^'(?='*[=+\-@])|^="(.*)"$""")


def guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return _GUARDED.sub(lambda match: match[1] or "", text) if text[:1] in "'=" else text

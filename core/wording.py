"""Shortening a long list for a message."""

from collections.abc import Sequence


def first_few(names: Sequence[str], most: int) -> str:
    """Returns "a, b and 3 more" for five names if `most` is 2, and "a, b" for two."""
    shown = ", ".join(names[:most])
    if len(names) <= most:
        return shown
    return f"{shown} and {len(names) - most:,} more"


def first_lines(lines: Sequence[str], most: int, rest: str = "And {} more.") -> list[str]:
    """Returns the first `most` lines. If there are more, `rest` follows with their number."""
    if len(lines) <= most:
        return list(lines)
    return [*lines[:most], rest.format(f"{len(lines) - most:,}")]

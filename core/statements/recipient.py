"""How a company is written to today, whatever its details were at a closing."""

from typing import NamedTuple

from core.languages import DEFAULT_LANGUAGE


class Recipient(NamedTuple):
    language: str = DEFAULT_LANGUAGE
    email: str = ""

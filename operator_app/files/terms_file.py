"""Terms from a TOML file."""

import tomllib
from decimal import Decimal
from pathlib import Path

from core.errors import Refusal
from core.terms import Terms, amend
from operator_app.files.reading.decoding import decode
from operator_app.files.reading.roster import open_source


def read_terms(path: Path, base: Terms) -> Terms:
    """`base`, with the keys that the file gives overridden."""
    source = open_source(path)
    try:
        text, _ = decode(source.data, None, lambda _: (0, "en"))
    except Refusal:
        raise Refusal(f"{path} is not readable text. Save it as UTF-8.") from None
    try:
        return amend(base, tomllib.loads(text, parse_float=Decimal))
    except (ValueError, ArithmeticError, RecursionError) as fault:
        raise Refusal(
            f"{path} is not valid TOML: {fault}. Write lines such as fuel_price = 15.5 and "
            'currency = "SEK".'
        ) from None
    except Refusal as faults:
        raise Refusal(f"{path} has faulty terms:\n{faults}") from None

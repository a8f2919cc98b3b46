"""Reading the terms from a TOML file, and writing them as TOML or JSON."""

import json
import tomllib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from core.currency import amounts_text, carried_over
from core.errors import Refusal
from core.names import name_key, tidy
from core.terms import Terms, amend
from operator_app.files.reading.decoding import decode
from operator_app.files.reading.roster import open_source


class Overlay(NamedTuple):
    """Terms with a file laid over them, and the places and vias that the file did not name."""

    terms: Terms
    kept_places: list[str]
    kept_via: dict[str, str]
    warnings: list[str]


def read_terms(
    path: Path, base: Terms, warn: Callable[[list[str]], None] = lambda _: None
) -> Terms:
    """Returns `base` with the values that the file gives. Warnings are passed to `warn`."""
    overlay = lay_over(path, base)
    warn(overlay.warnings)
    return overlay.terms


def lay_over(path: Path, base: Terms) -> Overlay:
    """Returns `base` with the file's values, and what was kept because the file omits it."""
    source = open_source(path)
    try:
        text, _ = decode(source.data, None, lambda _: (0, "en"))
    except Refusal:
        raise Refusal(f"{path} is not readable text. Save it as UTF-8.") from None
    try:
        given = tomllib.loads(text, parse_float=Decimal)
        terms = amend(base, given)
    except (ValueError, ArithmeticError, RecursionError) as fault:
        raise Refusal(
            f"{path} is not valid TOML: {fault}. Write lines such as fuel_price = 15.5 and "
            'currency = "SEK".'
        ) from None
    except Refusal as faults:
        raise Refusal(f"{path} has faulty terms:\n{faults}") from None
    kept_via = {name: terms.via[name] for name in _unnamed(terms.via, given.get("via", ()))}
    warnings = []
    if kept := carried_over(base, terms, given):
        warnings.append(
            f"The currency changes from {base.currency} to {terms.currency}, and no amount is "
            f"converted: {amounts_text(terms, kept)}. Set {' and '.join(kept)} in {path}."
        )
    return Overlay(terms, _unnamed(terms.routes, given.get("routes", ())), kept_via, warnings)


def _unnamed(places: Iterable[str], named: Iterable[str]) -> list[str]:
    """Returns the places that are not among those named."""
    keys = {name_key(tidy(name)) for name in named}
    return [place for place in places if name_key(place) not in keys]


def terms_json(terms: Terms) -> dict[str, Any]:
    return dict(msgspec.to_builtins(terms))


def terms_toml(terms: Terms, *, only_ascii: bool = False) -> str:
    """Returns all the terms as TOML, unrounded. `only_ascii` writes other letters as escapes."""
    lines, tables = [], []
    for key, value in asdict(terms).items():
        if isinstance(value, Mapping):
            tables += ["", f"[{key}]", *(f"{_toml(k)} = {_toml(v)}" for k, v in value.items())]
        else:
            lines.append(f"{key} = {_toml(value)}")
    text = "\n".join([*lines, *tables])
    if only_ascii:
        return "".join(each if each.isascii() else f"\\U{ord(each):08X}" for each in text)
    return text


def _toml(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | Decimal):
        return str(value)
    # JSON's strings are TOML's too. TOML has no null, and an empty string unsets a term.
    return json.dumps(value or "", ensure_ascii=False)

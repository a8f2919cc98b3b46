"""Notes on what a terminal may change, but a company should know of before it pays."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from core.names import name_key
from core.statements.document import Document, Line, PublicTerms

NAMED_VALUES = 6
_TERM_TITLES = {
    "seed": "seed of the draw",
    "fuel_price": "fuel price",
    "consumption_l_per_100km": "standard consumption in litres per 100 km",
    "leader_saving_percent": "leader's saving in percent",
    "follower_saving_percent": "follower's saving in percent",
    "middle_saving_percent": "middle truck's saving in percent",
    "price_steps": "list of price steps",
    "max_platoon": "size limit of a platoon",
}
# The terms that amounts grow with. Their extremes are named, however often they change.
_RATES = frozenset(_TERM_TITLES) - {"seed", "price_steps", "max_platoon"}
_UNSET = "none"


class _Use(NamedTuple):
    line: Line
    terms: PublicTerms


class _Stated(NamedTuple):
    """A value, with the booking or statement on which it stands."""

    value: str
    where: str

    def __str__(self) -> str:
        return f"{self.value} on {self.where}"


def changed_terms(documents: Sequence[Document]) -> Iterator[str]:
    """Yields a note for each term that is not the same on every line."""
    uses = [
        _Use(line, document.terms[line.terms]) for document in documents for line in document.lines
    ]
    uses.sort(key=lambda use: (use.line.left, use.line.booking))
    first_uses = [next(run) for _, run in groupby(uses, key=lambda use: use.terms)]
    for name, title in _TERM_TITLES.items():
        changes = _without_repeats(
            [
                _Stated(_term_text(terms, name), f"{line.left.date()} (booking {line.booking})")
                for line, terms in first_uses
            ]
        )
        if len(changes) < 2:
            continue
        text = f"The {title} changes: {_listed(changes)}."
        if name in _RATES and len(changes) > NAMED_VALUES:
            by_size = sorted(
                (each for each in changes if each.value != _UNSET),
                key=lambda each: Decimal(each.value),
            )
            text += f" The lowest is {by_size[0]}, and the highest is {by_size[-1]}."
        if name == "seed":
            yield f"{text} The seed can decide who leads, so ask the terminal why."
        else:
            yield f"{text} Compare that with the terms that you agreed to."


def changed_payment_details(documents: Sequence[Document]) -> Iterator[str]:
    """Yields a note for each payee with more than one IBAN, and one if the currency changes."""
    in_order = sorted(documents, key=lambda each: (each.issued, each.closing_entry))
    ibans: dict[str, list[_Stated]] = defaultdict(list)
    spelling = {}
    for document in in_order:
        for each in document.transfers:
            if each.iban:
                spelling[name_key(each.payee)] = each.payee
                ibans[name_key(each.payee)].append(_Stated(each.iban, document.number))
    for key, stated in ibans.items():
        if len(changes := _without_repeats(stated)) > 1:
            yield (
                f"The IBAN of {spelling[key]} changes: {', '.join(map(str, changes))}. Have the "
                "payee confirm it, by a way that you trust."
            )
    currencies = _without_repeats([_Stated(each.currency, each.number) for each in in_order])
    if len(currencies) > 1:
        yield f"The currency changes: {_listed(currencies)}. Ask the terminal why."


def _term_text(terms: PublicTerms, name: str) -> str:
    if name == "price_steps":
        return " / ".join(terms.price_steps)
    value = getattr(terms, name)
    if value is None or (name == "max_platoon" and not value):
        return _UNSET
    return str(value)


def _without_repeats(stated: Sequence[_Stated]) -> list[_Stated]:
    """Returns the first of each run of equal values, so 15, 15, 16, 15 gives 15, 16, 15."""
    return [next(run) for _, run in groupby(stated, key=lambda each: each.value)]


def _listed(changes: Sequence[_Stated]) -> str:
    text = ", ".join(map(str, changes[:NAMED_VALUES]))
    if (more := len(changes) - NAMED_VALUES) > 0:
        return f"{text}, and {more:,} more"
    return text

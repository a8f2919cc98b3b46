"""The amounts that a change of currency leaves as they were, since nothing is converted."""

from collections.abc import Callable, Collection
from decimal import Decimal

from core.money import plain
from core.terms import Terms

_AMOUNTS = {
    "fuel_price": "fuel costs {} a litre",
    "wait_cost_per_min": "waiting costs {} a minute",
}


def carried_over(before: Terms, after: Terms, given: Collection[str]) -> list[str]:
    """Their keys, but for those that were `given` anew. Zero is the same in any currency."""
    if before.currency == after.currency:
        return []
    return [
        key
        for key in _AMOUNTS
        if key not in given and getattr(after, key) == getattr(before, key) != 0
    ]


def amounts_text(
    terms: Terms, keys: Collection[str] = _AMOUNTS, show: Callable[[Decimal], str] = plain
) -> str:
    return " and ".join(
        _AMOUNTS[key].format(f"{show(getattr(terms, key))} {terms.currency}") for key in keys
    )

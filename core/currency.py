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
    """Returns the keys of the amounts that kept their figure when the currency changed.

    Keys that the user has `given` anew are left out. So is zero, the same in any currency.
    """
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
    """Returns a text such as "fuel costs 15 EUR a litre and waiting costs 10 EUR a minute"."""
    return " and ".join(
        _AMOUNTS[key].format(f"{show(getattr(terms, key))} {terms.currency}") for key in keys
    )

"""Exact amounts: money in integer hundredths, scores in integer millionths."""

from decimal import ROUND_HALF_UP, Decimal

POINT = 1_000_000
# Utilities are floats counted in hundredths, so this is 0.000001 of the currency.
NO_GAIN = 1e-4


def round_half_up(value: Decimal) -> int:
    return int(value.to_integral_value(ROUND_HALF_UP))


def divide_half_up(amount: int, parts: int) -> int:
    """Returns `amount / parts` rounded half away from zero, so 5 / 2 is 3 and -5 / 2 is -3."""
    share = (2 * abs(amount) + parts) // (2 * parts)
    return share if amount >= 0 else -share


def to_hundredths(amount: Decimal) -> int:
    return round_half_up(amount * 100)


def to_millionths(amount: Decimal) -> int:
    return round_half_up(amount * POINT)


def money(hundredths: int) -> Decimal:
    return Decimal(hundredths).scaleb(-2)


def term_text(hundredths: int) -> str:
    """Returns the amount as it is written within a sum: `+ 1.50` or `− 1.50`."""
    return f"{'−' if hundredths < 0 else '+'} {money(abs(hundredths))}"


def points(millionths: int) -> Decimal:
    return Decimal(millionths).scaleb(-6)


def plain(number: Decimal) -> str:
    """Returns the number as text without an exponent or trailing zeros: 2.50E+2 gives "250"."""
    return format(number.normalize(), "f")

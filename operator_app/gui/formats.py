"""Numbers and text as the window shows them."""

import html
from decimal import Decimal

from PySide6.QtCore import QLocale

from core.errors import Refusal
from core.money import money, plain
from operator_app.files.reading.numbers import bare_number


def number_text(number: Decimal, *, signed: bool = False) -> str:
    """Returns the number with the locale's marks, such as "1,234.50".

    With `signed`, a positive number gets a plus.
    """
    locale = QLocale()
    text = format(number, "+,f" if signed and number else ",f")
    marks = {",": locale.groupSeparator(), ".": locale.decimalPoint(), "-": "−"}
    return "".join(marks.get(character, character) for character in text)


def money_text(hundredths: int, *, signed: bool = False) -> str:
    return number_text(money(hundredths), signed=signed)


def tooltip(text: str) -> str:
    """Returns HTML that shows the text as it is.

    Given plain text, Qt would guess whether it is HTML.
    """
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def typed_text(value: object) -> str:
    """Returns a number as the operator would type it, such as "12,5", and "" for anything else."""
    if not isinstance(value, Decimal | int | float):
        return ""
    return plain(Decimal(str(value))).replace(".", decimal_mark())


def typed_number(text: str, place: str) -> Decimal:
    """Returns the number that the operator typed.

    `place` is the name of the field, for the refusal.
    """
    if (number := bare_number(text, decimal_mark())) is None:
        raise Refusal(
            f'{place}: "{text}" is not a number. Write digits, such as 12{decimal_mark()}5.'
        )
    return number

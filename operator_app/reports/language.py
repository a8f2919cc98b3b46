"""The words, numbers and dates of one language, for all that drivers and companies read.

A message is written in English where it is used, and `resources/languages` has a gettext catalogue
for each other language. English needs none, so it never imports Babel.
"""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from gettext import GNUTranslations, NullTranslations

import resources
from core.languages import DEFAULT_LANGUAGE
from core.periods import Period
from core.times import clock_text, local_date

_DECIMAL_NUMBER = re.compile(r"[0-9]+\.[0-9]+")
_WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"
_MONTHS = "January February March April May June July August September October November December"


def marked(message: str) -> str:
    """Marks a message for the catalogues, where a table holds it until it is said."""
    return message


# A month's statements repeat the same few amounts and formulas.
@lru_cache(maxsize=20_000)
def _with_marks(text: str, decimal_mark: str, thousands_mark: str) -> str:
    marks = {ord("."): decimal_mark, ord(","): thousands_mark}
    return _DECIMAL_NUMBER.sub(lambda found: f"{Decimal(found[0]):,f}".translate(marks), text)


@dataclass(frozen=True)
class Language:
    """The defaults are English, which has ISO dates and leaves numbers as programs read them."""

    code: str = DEFAULT_LANGUAGE
    catalogue: NullTranslations = field(default_factory=NullTranslations)
    decimal_mark: str = "."
    thousands_mark: str = ","
    # Both are names with spaces between them. A month has the form that it takes in a date.
    weekdays: str = _WEEKDAYS
    months: str = _MONTHS

    def say(self, message: str, **fields: object) -> str:
        return self.catalogue.gettext(message).format(**fields)

    def say_counted(self, one: str, several: str, count: int, **fields: object) -> str:
        """Returns the plural form that suits `count`, which also fills the field {count}."""
        shown = f"{count:,}".replace(",", self.thousands_mark)
        return self.catalogue.ngettext(one, several, count).format(count=shown, **fields)

    def figures(self, text: str) -> str:
        """Returns the text with this language's marks in each decimal number.

        The text must hold no names, since a name such as "Depot 2.0" would be changed too.
        """
        if self.code == DEFAULT_LANGUAGE:
            return text
        return _with_marks(text, self.decimal_mark, self.thousands_mark)

    def number(self, number: Decimal) -> str:
        return self.figures(f"{number:f}")

    def plain(self, number: Decimal) -> str:
        """Returns the number without trailing zeros."""
        return self.number(number.normalize())

    def day(self, day: date) -> str:
        if self.code == DEFAULT_LANGUAGE:
            return day.isoformat()
        from babel.dates import format_date

        return format_date(day, "medium", self.code)

    def period(self, period: Period) -> str:
        return self.say(
            "{first} to {last}", first=self.day(period.first), last=self.day(period.last)
        )

    def clock(self, minute: int, timezone: str, day: date | None = None) -> str:
        """Returns the local date and time, or only the time if it falls on `day`."""
        own_day = local_date(minute, timezone)
        time = clock_text(minute, timezone, own_day)
        return time if own_day == day else f"{self.day(own_day)} {time}"

    def first_few(self, names: Sequence[str], most: int) -> str:
        """Returns "a, b and 3 more" for five names if `most` is 2."""
        shown = ", ".join(names[:most])
        if len(names) <= most:
            return shown
        return self.say_counted(
            "{names} and {count} more", "{names} and {count} more", len(names) - most, names=shown
        )


ENGLISH = Language()


@cache
def language_of(code: str) -> Language:
    """Returns the language with this code, such as "sv". Its catalogue is compiled in memory."""
    if code == DEFAULT_LANGUAGE:
        return ENGLISH
    from babel import dates, numbers
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    mofile.write_mo(compiled, pofile.read_po(io.BytesIO(resources.read(f"languages/{code}.po"))))
    compiled.seek(0)
    weekdays = dates.get_day_names("wide", locale=code)
    months = dates.get_month_names("wide", locale=code)
    return Language(
        code,
        GNUTranslations(compiled),
        decimal_mark=numbers.get_decimal_symbol(code),
        thousands_mark=numbers.get_group_symbol(code),
        weekdays=" ".join(weekdays[index] for index in range(7)),
        months=" ".join(months[number] for number in range(1, 13)),
    )

"""A slip's sentences, dates and numbers in one language."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache

import resources
from core.money import points
from operator_app.reports.plan_report import grouped, signed


@dataclass(frozen=True)
class SlipWording:
    sentences: Mapping[str, str]

    def say(self, sentence: str, **fields: object) -> str:
        return self.sentences[sentence].format(**fields)

    def number(self, number: Decimal) -> str:
        marks = {ord("."): self.say("decimal_mark"), ord(","): self.say("thousands_mark")}
        return grouped(number).translate(marks)

    def points(self, change: int) -> str:
        return self.say("points", number=signed(round(points(change), 3), self.number))

    def date(self, day: date) -> str:
        weekday = self.say("weekdays").split()[day.weekday()]
        month = self.say("months").split()[day.month - 1]
        return self.say("date", weekday=weekday, day=day.day, month=month, year=day.year)


@cache
def slip_wordings() -> Mapping[str, SlipWording]:
    """Returns the wording of each language, by its code, such as "sv"."""
    languages = tomllib.loads(resources.read("slip_sentences.toml").decode())
    return {code: SlipWording(sentences) for code, sentences in languages.items()}

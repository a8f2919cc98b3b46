"""A slip's sentences, dates and numbers in one language."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache

from core.languages import LANGUAGES
from core.models import MODELS
from core.money import points
from operator_app.reports.language import language_of, marked
from operator_app.reports.model_wording import model_title
from operator_app.reports.plan_report import grouped, signed

# What a driver's slip and the drivers' screen say, by the name that `SlipWording.say` takes.
_SENTENCES = {
    "date": marked("{weekday} {day} {month} {year}"),
    "printed": marked("Printed {date}, {time}"),
    "leave": marked("Leave at {time}"),
    "destination": marked("For {place}"),
    "alone": marked("Drive alone. There is nothing to pay."),
    "place": marked("Platoon {platoon}, place {position} of {trucks}"),
    "lead": marked("You lead, with {truck} next"),
    "behind": marked("Behind {truck}"),
    "parts_follower": marked("At {place} the platoon parts. Follow {truck}."),
    "parts_leader": marked("At {place} the platoon parts. You lead from there."),
    "parts_alone": marked("At {place} the platoon parts. Drive on alone."),
    "stays_follower": marked("Others leave at {place}. Stay behind {truck}."),
    "stays_leader": marked("Others leave at {place}. Keep the lead."),
    "all_the_way": marked("You drive in the platoon all the way."),
    "score": marked("Score {points} for this truck."),
    "points": marked("{number} pt"),
    "saves": marked("Your company saves about {amount} on fuel."),
    "billed": marked("Your company is billed {amount}."),
    "credited": marked("Your company is credited {amount}."),
    "not_billed": marked("Your company is billed nothing."),
    "driver": marked("The driver pays nothing."),
    "leg": marked("{amount} to {place}"),
    "lane": marked("Line up in lane {lane}"),
    "lane_to_come": marked("No lane is free yet. Watch the screen."),
    "screen_called": marked("Called"),
    "screen_waiting": marked("Waiting"),
    "screen_nobody": marked("No truck is waiting"),
    "screen_wait": marked("Wait, until {time} at the latest"),
    "screen_alone": marked("Drive on alone"),
    "screen_lead": marked("{platoon}, you lead"),
    "screen_behind": marked("{platoon}, behind {truck}"),
    "screen_in_lane": marked("Lane {lane}, {place}"),
    "screen_no_lane": marked("No lane free yet: {place}"),
}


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
def _wording_in(code: str) -> SlipWording:
    language = language_of(code)
    sentences = {name: language.catalogue.gettext(text) for name, text in _SENTENCES.items()}
    for model in MODELS:
        sentences[f"model_{model}"] = model_title(model, language)
    sentences["decimal_mark"] = language.decimal_mark
    sentences["thousands_mark"] = language.thousands_mark
    sentences["weekdays"] = language.weekdays
    sentences["months"] = language.months
    return SlipWording(sentences)


class _Wordings(Mapping[str, SlipWording]):
    """Loads a language only when it is asked for."""

    def __getitem__(self, code: str) -> SlipWording:
        if code not in LANGUAGES:
            raise KeyError(code)
        return _wording_in(code)

    def __iter__(self) -> Iterator[str]:
        return iter(LANGUAGES)

    def __len__(self) -> int:
        return len(LANGUAGES)


def slip_wordings() -> Mapping[str, SlipWording]:
    """Returns the wording of each language, by its code, such as "sv"."""
    return _Wordings()

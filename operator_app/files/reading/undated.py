"""The day of times that have no date: from a title, or from their weekdays."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from operator_app.files.reading.cells import Cell, text_of
from operator_app.files.reading.dates import NEAR, YEARS, numbered, spelt_out, split_date
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.words import squash, squashed, words_of

_WORD_START = re.compile(r"(?<![^\W_])(?<![0-9][./:-])[^\W_]")
_NOT_IN_A_NUMBER = re.compile(r"(?![./-]?[0-9])")
_FULL_YEAR = re.compile(r"(?<![0-9])(?:[0-9]{4}|[0-9]{8})(?![0-9])")
# As in "2-3 March 2026" and "2.-3.3.2026", whose first day has no month of its own.
_DAY_RANGE = re.compile(
    r"(?<![0-9./:-])([0-9]{1,2}\.?) ?[-–] ?([0-9]{1,2}\.?) ?"
    r"([^\W\d_]{3,}(?: [0-9]{4})?|(?<=\.)[0-9]{1,2}\.[0-9]*)"
)
LONGEST_TITLE = 300


def title_lines(rows: Sequence[Sequence[Cell]], sheet_name: str | None) -> list[str]:
    """From the rows above the header."""
    lines = [" ".join(filter(None, map(text_of, row))) for row in rows]
    return [line[:LONGEST_TITLE] for line in (*lines, sheet_name) if line]


def day_from_titles(titles: Sequence[str], options: ImportOptions) -> tuple[date, list[str]]:
    """The day of times without a date, and any note on it."""
    spelt = {title: _DAY_RANGE.sub(_both_days, title.lower()) for title in titles}
    found = {day: title for title in titles for day in _days_in(spelt[title], options)}
    if not found or (options.day in found and (options.day_chosen or len(found) == 1)):
        return options.day, []
    named = " or ".join(map(spelt_out, sorted(found)))
    quoted = " and ".join(f'"{title[:60]}"' for title in dict.fromkeys(found.values()))
    cause = f"Going by {quoted}, the list is for {named}"
    if options.day_chosen:
        return options.day, [f"{cause}, but its times were put on {options.day}, as chosen."]
    if len(found) > 1 and options.day not in found:
        flags = " or ".join(f"--date {day}" for day in sorted(found))
        raise Question(f"{cause}. Its times have no dates.", "day_chosen", flags)
    day = options.day if options.day in found else min(found)
    return day, [f"{cause}, so its times were put on {day}."]


def days_of_weekdays(weekdays: Sequence[int], day: date) -> dict[int, date]:
    """The shortest run of days that has these weekdays, one of which must be that of `day`."""
    first = min(weekdays, key=lambda start: max((each - start) % 7 for each in weekdays))
    if day.isoweekday() not in weekdays:
        coming = day + timedelta((first - day.isoweekday()) % 7)
        cause = (
            f"The times begin on a {coming:%A}, but the day being planned is {spelt_out(day)}. "
            f"Plan the right {coming:%A} instead, or add dates."
        )
        raise Question(cause, "day", f"--date {coming} for the next one")
    start = day - timedelta((day.isoweekday() - first) % 7)
    return {each: start + timedelta((each - first) % 7) for each in weekdays}


def _both_days(match: re.Match[str]) -> str:
    first, last, month = match.groups()
    is_month = month[0].isdigit() or squash(month.split()[0]) in numbered("months")
    return f"{first} {month}, {last} {month}" if is_month else match[0]


def _days_in(title: str, options: ImportOptions) -> Iterator[date]:
    """Each day that a date in the title can mean."""
    end = 0
    for start in (match.start() for match in _WORD_START.finditer(title)):
        split = start >= end and split_date(title[start:], options.day, dates=True)
        if not split or not _NOT_IN_A_NUMBER.match(split[1]):
            continue
        (written, rest), before = split, words_of(title[end:start])
        spelling = title[start : len(title) - len(rest)]
        weekday = numbered("weekdays").get(before[-1]) if before else None
        # Such as "page 1/2" or "version 2.3".
        if written.near and not (weekday or spelling == title or re.search("[a-z]", spelling)):
            continue
        end = start + len(spelling)
        if not squashed("made_on_words").isdisjoint(before[-4:]):
            continue
        orders = [options.date_order] if options.date_order else written.orders
        days = [day for day in map(written.under, orders) if day and day.year in YEARS]
        if not _FULL_YEAR.search(spelling):
            days = [day for day in days if abs(day - options.day) <= NEAR]
        yield from [day for day in days if day.isoweekday() == weekday] or days

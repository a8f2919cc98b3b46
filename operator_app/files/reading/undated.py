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
    """Returns the texts that may name the list's day: the rows given, and the sheet's name."""
    lines = [" ".join(filter(None, map(text_of, row))) for row in rows]
    return [line[:LONGEST_TITLE] for line in (*lines, sheet_name) if line]


def day_from_titles(titles: Sequence[str], options: ImportOptions) -> tuple[date, list[str]]:
    """Returns the day for times without a date, and any note on it.

    A day that the user chose wins, then one that a title names, then the day being planned. Raises
    a Question if the titles name several days, and the day being planned is not among them.
    """
    spelt = {title: _DAY_RANGE.sub(_both_days, title.lower()) for title in titles}
    title_by_day = {day: title for title in titles for day in _days_in(spelt[title], options)}
    if not title_by_day or (
        options.day in title_by_day and (options.day_chosen or len(title_by_day) == 1)
    ):
        return options.day, []
    named = " or ".join(map(spelt_out, sorted(title_by_day)))
    quoted = " and ".join(f'"{title[:60]}"' for title in dict.fromkeys(title_by_day.values()))
    cause = f"Going by {quoted}, the list is for {named}"
    if options.day_chosen:
        return options.day, [f"{cause}, but its times were put on {options.day}, as chosen."]
    if len(title_by_day) > 1 and options.day not in title_by_day:
        flags = " or ".join(f"--date {day}" for day in sorted(title_by_day))
        raise Question(f"{cause}. Its times have no dates.", "day_chosen", flags)
    day = options.day if options.day in title_by_day else min(title_by_day)
    return day, [f"{cause}, so its times were put on {day}."]


def days_of_weekdays(weekdays: Sequence[int], day: date) -> dict[int, date]:
    """Returns a date for each weekday, in the shortest run of days that includes `day`.

    Raises a Question if the weekday of `day` is not among them.
    """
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
    """Writes out a range of days, so that "2-3 march" becomes "2 march, 3 march"."""
    first, last, month = match.groups()
    is_month = month[0].isdigit() or squash(month.split()[0]) in numbered("months")
    return f"{first} {month}, {last} {month}" if is_month else match[0]


def _days_in(title: str, options: ImportOptions) -> Iterator[date]:
    """Yields each day that a date in the title can mean, except for dates of printing."""
    end = 0
    for start in (match.start() for match in _WORD_START.finditer(title)):
        if start < end:
            continue
        split = split_date(title[start:], options.day, dates=True)
        if not split or not _NOT_IN_A_NUMBER.match(split[1]):
            continue
        written, rest = split
        before = words_of(title[end:start])
        spelling = title[start : len(title) - len(rest)]
        weekday = numbered("weekdays").get(before[-1]) if before else None
        # Two bare numbers in a longer title, as in "page 1/2" or "version 2.3", are no date.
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

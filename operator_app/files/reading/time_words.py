"""The words in a ready time: weekdays, "Uhr", "+1" and those that say nothing."""

import re
from functools import cache

from operator_app.files.reading.cells import BadCell
from operator_app.files.reading.dates import numbered
from operator_app.files.reading.words import squash, squashed, vocabulary, words_of

_WORD = re.compile(r"(?<![^\W\d_])(?:[ap]\.? ?m\b\.?|[hu](?= ?[0-9]{2})|([^\W\d_]+)\.?)")
_CLOCK_OR_DATE = re.compile(r" ?(?:$|[0-9]{1,2}[:h]|[0-9]{2}/(?:0[0-9]|1[0-2]))")
# The T and Z of an ISO time are no words.
_HAS_WORD = re.compile(r"[^\W\d_tz]")
_PLAIN_OFFSET = re.compile(r"(?:utc|gmt|[0-9]t[0-9:.]+|[0-9]{2}.* [0-9]+:[0-9]+:[0-9.]+) ?$")
_DAYS_LATER = r"(?P<bracket>[(\[])?\+ ?(?P<days>[1-9]) ?(?P<unit>{})?[)\]]?$"
_ONLY_CLOCK = re.compile(r"[0-9]{1,4}(?:[:.h][0-9]{2}){0,2} ?(?:[ap]m)? ?")


@cache
def any_of(list_name: str) -> str:
    """Returns a pattern that matches any whole word of this list of the vocabulary."""
    words = "|".join(map(re.escape, vocabulary()[list_name]))
    return rf"(?<![^\W\d_])(?:{words})(?![^\W\d_])"


def without_words(text: str) -> tuple[str, int | None]:
    """Returns the text without weekday and filler words, and the weekday (Monday is 1) or None.

    Whole hours are written out, so "mon 8 uhr" gives "8:00" and 1.
    """
    if not _HAS_WORD.search(text):
        return text.strip(", "), None
    weekdays = set()

    def blank(match: re.Match[str]) -> str:
        if weekday := _weekday(match):
            weekdays.add(weekday)
            return " "
        is_filler = squash(match[1] or "") in squashed("time_fillers")
        return " " if is_filler else match[0]

    if ":" not in text:
        for pattern in _whole_hours():
            text = pattern.sub(r" \1:00 ", text)
    text = _WORD.sub(blank, text).replace("( )", " ")
    if len(weekdays) > 1:
        raise BadCell("names more than one weekday. Keep one")
    return " ".join(text.split()).strip(", "), min(weekdays, default=None)


def without_days_later(text: str) -> tuple[str, int]:
    """Returns the text without a timetable's mark for a later day, and the number of days.

    "00:10+1" gives "00:10" and 1. An offset such as +01:00 is left as it is.
    """
    if "+" not in text or not (match := re.search(_DAYS_LATER.format(any_of("day_words")), text)):
        return text, 0
    rest = text[: match.start()]
    if not (match["bracket"] or match["unit"]):
        if _PLAIN_OFFSET.search(rest):
            return text, 0
        if match["days"] != "1" or not _ONLY_CLOCK.fullmatch(rest):
            raise BadCell(
                f"could end in a later day or in an offset. Write (+{match['days']}) for the day, "
                f"or +0{match['days']}:00 for the offset"
            )
    return rest.strip(), int(match["days"])


def _weekday(match: re.Match[str]) -> int | None:
    """Returns the weekday that the matched word names, with Monday as 1, or None."""
    word, text = squash(match[1] or ""), match.string
    if word in squashed("time_fillers") and text[: match.start()].rstrip()[-1:].isdigit():
        return None  # As in 2nd.
    if word in (months := numbered("months")):
        # The French "mar." is Tuesday, where it cannot be March.
        has_month = any(each in months for each in words_of(text[match.end() :]))
        if match.start() or not (has_month or _CLOCK_OR_DATE.match(text, match.end())):
            return None
    return numbered("weekdays").get(word)


@cache
def _whole_hours() -> tuple[re.Pattern[str], ...]:
    """Returns the patterns for an hour without minutes, as in "8 Uhr" and in "kl 8"."""
    hour = r"(?<![0-9:.,+hu])([0-9]{1,2})"
    return (
        re.compile(rf"{hour} ?(?:{any_of('after_hour')}(?! ?[0-9]{{2}}(?![0-9./-]))|(?=[ap]m\b))"),
        re.compile(rf"{any_of('before_hour')}\.? ?([0-9]{{1,2}})(?![0-9]| ?[:.,/hu] ?[0-9])"),
    )

"""Time zones as a header, a title or a cell names them."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from operator_app.files.reading.cells import BadCell, Cell, text_of
from operator_app.files.reading.time_words import any_of
from operator_app.files.reading.words import squashed, vocabulary, words_of

_UNKNOWN = "names an unknown time zone. Write it like UTC+3 or Europe/Riga"
_AREAS = "europe|america|asia|africa|atlantic|australia|pacific|etc"


@cache
def zone_pattern() -> re.Pattern[str]:
    """Returns the pattern of a zone: "Europe/Riga", "UTC+3", "(+03:00)" or a word such as "EET"."""
    return re.compile(
        rf"(?P<place>(?:{_AREAS})/[a-z_/+0-9-]+)"
        r"|(?:(?:utc|gmt) ?|^|(?<=[(\[ ])(?=\+[0-9]{2}:?[03]0\b)|(?<=[(\[])(?=.[0-9]{2}:))"
        r"(?P<sign>[-+−–]) ?(?P<h>0?[0-9]|1[0-4])(?::?(?P<m>[0-5][0-9]))?(?![0-9.]| ?(?:d|min|tag))"
        rf"|{any_of('zones')}|(?<![^(\[])z(?![^)\]])|(?-i:{any_of('unclear_zones')}|U(?:tc|TC)$)",
        re.IGNORECASE,
    )


def zone_named(text: str, local: tzinfo, day: date) -> tzinfo | None:
    """Returns the zone that the text names, or None. Raises BadCell if it is unknown or unclear."""
    try:
        zones = [_zone(match, local) for match in zone_pattern().finditer(text)]
    except (ZoneInfoNotFoundError, KeyError, ValueError, OSError):
        raise BadCell(_UNKNOWN) from None
    if len({datetime.combine(day, time(12), zone).utcoffset() for zone in zones}) > 1:
        raise BadCell("names more than one time zone. Keep one")
    return zones[0] if zones else None


def read_zone(cell: Cell, usual: tzinfo, local: tzinfo, day: date) -> tzinfo:
    """Reads a cell in a column of zones. An empty one is `usual`, and a bare 3 is UTC+3."""
    text = text_of(cell).lstrip("'")
    if not text or text.lower() in vocabulary()["empty_names"]:
        return usual
    if zone := zone_named(f"+{text}" if text.isdigit() else text, local, day):
        return zone
    raise BadCell(_UNKNOWN)


def titles_with_zones(titles: Sequence[str]) -> list[str]:
    """Returns the titles that give the list's zone, unlike "GMT Cargo" or "Printed 05:00 UTC"."""
    found = []
    for title in titles:
        words = words_of(title)
        is_of_times = not squashed("times_words").isdisjoint(words)
        is_of_printing = not squashed("made_on_words").isdisjoint(words)
        if match := zone_pattern().search(title):
            in_a_name = re.match(r" [^\W\d]", title[match.end() :]) and "utc" not in words
            if is_of_times or not (is_of_printing or in_a_name):
                found.append(title)
    return found


def _zone(match: re.Match[str], local: tzinfo) -> tzinfo:
    if match["sign"]:
        offset = timedelta(hours=int(match["h"]), minutes=int(match["m"] or 0))
        return timezone(offset if match["sign"] == "+" else -offset)
    if place := match["place"]:
        return ZoneInfo(place.title() if place.islower() or place.isupper() else place)
    name = "UTC" if match[0] in "zZ" else vocabulary()["zones"][match[0].lower()]
    return ZoneInfo(name) if name else local

"""Time zones as a header, a title or a cell names them."""

import re
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from operator_app.files.reading.cells import BadCell, Cell, text_of
from operator_app.files.reading.time_words import any_of
from operator_app.files.reading.undated import LONGEST_TITLE
from operator_app.files.reading.words import has_any, squash, vocabulary, words_of

_UNKNOWN = "names an unknown time zone. Write it like UTC+3 or Europe/Riga"
_AFTER_CLOCK = re.compile(r"[0-9]:[0-9]{2} ?\(?$")
_AREAS = "europe|america|asia|africa|atlantic|australia|pacific|etc"


@cache
def zone_pattern() -> re.Pattern[str]:
    """Returns the pattern of a zone: "Europe/Riga", "UTC+3", "(+03:00)" or a word such as "EET"."""
    return re.compile(
        rf"(?P<place>(?:{_AREAS})/[a-z_/+0-9-]+)"
        r"|(?:(?:utc|gmt) ?|^|(?<=[(\[ ])(?=\+[0-9]{2}:?[03]0\b)|(?<=[(\[])(?=.[0-9]{2}:))"
        r"(?P<sign>[-+−–]) ?(?P<h>0?[0-9]|1[0-4])(?::?(?P<m>00|30|45))?(?![0-9.]| ?(?:d|min|tag))"
        rf"|{any_of('zones')}|(?<![^(\[])z(?![^)\]])|(?-i:{any_of('unclear_zones')}|U(?:tc|TC)$)",
        re.IGNORECASE,
    )


def zone_named(text: str, local: tzinfo, day: date) -> tzinfo | None:
    """Returns the zone that the text names, or None. Raises BadCell if it is unknown or unclear."""
    try:
        zones = [_zone(match, local) for match in zone_pattern().finditer(text)]
    except (ZoneInfoNotFoundError, KeyError, ValueError, OSError):
        raise BadCell(_UNKNOWN) from None
    noon = datetime.combine(day, time(12))
    if len({zone.utcoffset(noon) for zone in zones}) > 1:
        raise BadCell("names more than one time zone. Keep one")
    if not zones or has_any("local_words", text):
        for name, towns in vocabulary()["zone_towns"].items():
            is_named = any(squash(town) in words_of(text) for town in towns)
            if is_named and ZoneInfo(name).utcoffset(noon) != local.utcoffset(noon):
                raise BadCell(f"names a place in another time zone. For its time, write {name}")
    return zones[0] if zones else None


def read_zone(cell: Cell, usual: tzinfo, local: tzinfo, day: date) -> tzinfo:
    """Reads a cell in a column of zones. An empty one is `usual`, and a bare 3 is UTC+3."""
    text = text_of(cell).lstrip("'")
    if not text or text.lower() in vocabulary()["empty_names"]:
        return usual
    if zone := zone_named(f"+{text}" if text.isdigit() else text, local, day):
        return zone
    raise BadCell(_UNKNOWN)


def states_zone(text: str) -> bool:
    """Tells whether a remark says what zone the times are in, unlike "Print time 05:00 UTC"."""
    return has_any("times_words", text[:LONGEST_TITLE]) and any(
        match[0].lower() != "local" and not _AFTER_CLOCK.search(text, 0, match.start())
        for match in zone_pattern().finditer(text[:LONGEST_TITLE])
    )


def is_title_with_zone(title: str) -> bool:
    """Tells whether a title gives the list's zone, unlike "GMT Cargo" or "Printed 05:00 UTC"."""
    if not (match := zone_pattern().search(title)):
        return False
    in_a_name = re.match(r" [^\W\d]", title[match.end() :]) and "utc" not in words_of(title)
    return states_zone(title) or not (in_a_name or has_any("made_on_words", title))


def _zone(match: re.Match[str], local: tzinfo) -> tzinfo:
    if match["sign"]:
        offset = timedelta(hours=int(match["h"]), minutes=int(match["m"] or 0))
        return timezone(offset if match["sign"] == "+" else -offset)
    if place := match["place"]:
        return ZoneInfo(place.title() if place.islower() or place.isupper() else place)
    name = "UTC" if match[0] in "zZ" else vocabulary()["zones"][match[0].lower()]
    return ZoneInfo(name) if name else local
